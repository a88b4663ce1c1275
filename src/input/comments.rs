//! The actuary's comments on the triggers.

use std::ops::ControlFlow;

use super::table::{Content, DataRow, Heading, Role, Schema, Table};
use super::{Cell, Fault, Faults, Hints, Source};
use crate::base::keyword::{By, Keyword, keywords};
use crate::filings::trustee::{Comment, Trigger};

keywords! {
    Column {
        Tariff = "tariff" | "tarif",
        Unit = "unit" | "einheit" | "beobachtungseinheit",
        Basis = "basis" | "rechnungsgrundlage",
        Trigger = "trigger" | "ausloeser",
        Comment = "comment" | "comments" | "kommentar" | "bemerkung",
    }
}

pub struct CommentsFile {
    pub comments: Vec<Comment>,
    pub warnings: Vec<String>,
}

struct Comments;

impl Schema for Comments {
    fn expected(&self) -> String {
        "the columns tariff and comment".to_owned()
    }

    fn is_header(&self, headings: &[Heading]) -> bool {
        let has = |column| headings.iter().any(|heading| Column::find(&heading.name) == Some(column));
        has(Column::Tariff) && has(Column::Comment)
    }

    fn role(&self, heading: &Heading) -> Option<Role> {
        let column = Column::find(&heading.name)?;
        let content = if column == Column::Comment { Content::Prose } else { Content::Name };
        Some(Role { content, is_key: column == Column::Tariff })
    }
}

/// A row whose comment is empty says nothing, so the report's own CSV can be filled in and given back.
pub fn read_comments(source: &Source, hints: &Hints) -> Result<CommentsFile, Faults> {
    source.require_config_size()?;
    let table = Table::open(source, hints, &Comments)?;
    let places = places(&table)?;
    let mut faults = Faults::default();
    let mut comments = Vec::new();
    let warnings = table.rows(&mut |row| {
        comments.extend(faults.record(comment(&table, &places, &row)).flatten());
        if faults.cut_short { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    faults.or(CommentsFile { comments, warnings })
}

fn places(table: &Table<'_>) -> Result<By<Column, Option<usize>>, Fault> {
    let mut places = By::<Column, Option<usize>>::default();
    for (place, heading) in table.headings().iter().enumerate() {
        if let Some(column) = Column::find(&heading.name)
            && places[column].replace(place).is_some()
        {
            return Err(table.fault(table.header_line(), "the header has this column twice").in_field(column));
        }
    }
    Ok(places)
}

fn comment(table: &Table<'_>, places: &By<Column, Option<usize>>, row: &DataRow<'_>) -> Result<Option<Comment>, Fault> {
    if let Some(flaw) = &row.flaw {
        return Err(table.fault(row.line, flaw));
    }
    let fault = |column: Column, cause: &str| table.fault(row.line, cause).in_field(column);
    let text_in = |column: Column| {
        let cell = places[column].and_then(|place| row.cells.get(place)).filter(|cell| !cell.is_empty());
        cell.map(Cell::as_str).transpose().map_err(|cause| fault(column, &cause))
    };
    let Some(text) = text_in(Column::Comment)? else { return Ok(None) };
    let tariff = text_in(Column::Tariff)?.ok_or_else(|| fault(Column::Tariff, "is empty"))?;
    let trigger = text_in(Column::Trigger)?.map(Trigger::parse).transpose();
    Ok(Some(Comment {
        line: row.line,
        tariff: tariff.into(),
        unit: text_in(Column::Unit)?.map(String::from),
        basis: text_in(Column::Basis)?.map(String::from),
        trigger: trigger.map_err(|cause| fault(Column::Trigger, &cause))?,
        text: without_controls(text),
    }))
}

/// Exports pad with them, and a terminal would obey them. Line breaks stay.
fn without_controls(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ").trim().to_owned()
}
