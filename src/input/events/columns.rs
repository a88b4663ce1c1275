//! A table of events: which of its columns holds which field.

use crate::base::keyword::Keyword;
use crate::cover::{Field, Shape};
use crate::input::notation::Evidence;
use crate::input::record::is_number;
use crate::input::table::{Heading, Table};
use crate::input::{Cell, Draft, Fault, Hints, Notation, Source};

/// A row with this many of the needed fields is the header, so that the message can name one that is missing.
const FIELDS_OF_A_HEADER: usize = 3;

struct Column {
    place: usize,
    field: Field,
}

pub struct EventTable<'a> {
    pub table: Table<'a>,
    columns: Vec<Column>,
}

impl<'a> EventTable<'a> {
    pub fn open(source: &'a Source, hints: &Hints) -> Result<Self, Fault> {
        let table = Table::open(source, hints, "id, person, cover, type and effective", &is_header)?;
        let columns = columns_of(&table)?;
        for needed in Field::NEEDED {
            if columns.iter().all(|column| column.field != needed) {
                return Err(table.fault(table.header_line(), "the header has no such column").in_field(needed));
            }
        }
        Ok(Self { table, columns })
    }

    /// The titles that name no field.
    pub fn unknown_titles(&self) -> impl Iterator<Item = &str> {
        let unknown = self.table.headings.iter().filter(|heading| field_of(heading).is_none());
        unknown.map(|heading| heading.title.as_str()).filter(|title| !title.is_empty())
    }

    pub fn survey(&self) -> Evidence {
        let number_places = self.places(is_number);
        let date_places = self.places(|shape| matches!(shape, Shape::Date));
        self.table.survey(&number_places, &date_places)
    }

    fn places(&self, is_wanted: fn(Shape) -> bool) -> Vec<usize> {
        self.columns.iter().filter(|column| is_wanted(column.field.shape())).map(|column| column.place).collect()
    }

    pub fn draft(&self, cells: &[Cell<'_>], notation: &Notation<'_>) -> Draft {
        let mut draft = Draft::default();
        for &Column { place, field } in &self.columns {
            let cell = cells.get(place).unwrap_or(&Cell::Empty);
            draft.set_under(Some(&self.table.headings[place]), field, cell, notation);
        }
        if let Some(cause) = self.table.overhang(cells) {
            draft.refuse_record(cause);
        }
        draft
    }
}

fn field_of(heading: &Heading) -> Option<Field> {
    Field::find(&heading.name)
}

fn is_header(headings: &[Heading]) -> bool {
    headings.iter().filter_map(field_of).filter(|field| field.is_needed()).count() >= FIELDS_OF_A_HEADER
}

fn columns_of(table: &Table<'_>) -> Result<Vec<Column>, Fault> {
    let mut columns: Vec<Column> = Vec::new();
    for (place, heading) in table.headings.iter().enumerate() {
        let Some(field) = field_of(heading) else { continue };
        if let Some(earlier) = columns.iter().find(|column| column.field == field) {
            let first = &table.headings[earlier.place].title;
            let second = &heading.title;
            let cause = format!("has two columns, {first:?} and {second:?}; remove or rename one");
            return Err(table.fault(table.header_line(), cause).in_field(field));
        }
        columns.push(Column { place, field });
    }
    Ok(columns)
}
