//! Tells what kind of file holds the events, and hands on its records one by one.

use std::ops::ControlFlow;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::columns::{EventColumns, EventTable};
use super::ignored::Ignored;
use super::lines::{Format, Lines};
use super::mapped::MappedTable;
use crate::cover::Record;
use crate::input::table::Table;
use crate::input::workbook::is_workbook;
use crate::input::{Draft, Fault, Hints, Notation, Problem, Source, encoding};

/// Gets each line's number, and its record or what is wrong with it.
type Sink<'s> = &'s mut dyn FnMut(u64, Result<Record, Vec<Problem>>) -> ControlFlow<()>;

/// How a file holds its events.
pub(super) enum Container<'a> {
    Empty,
    JsonLines(Lines<'a>),
    /// With hints that name the encoding of a text file, which saves a second pass to detect it.
    Table(Hints),
}

impl<'a> Container<'a> {
    pub(super) fn of(source: &'a Source, hints: &Hints) -> Result<Self, Fault> {
        if is_workbook(&source.head()?) {
            return Ok(Self::Table(hints.clone()));
        }
        let encoding = encoding::detect(source, hints)?;
        let lines = Lines { source, encoding };
        match lines.format()? {
            Format::Empty => Ok(Self::Empty),
            Format::JsonArray { line } => {
                Err(source.fault("is a JSON array; write one object on each line (JSON Lines)").at(line))
            }
            Format::JsonLines if hints.map.is_some() => {
                Err(source.fault("is JSON Lines, but --map reads the columns of CSV files and workbooks"))
            }
            Format::JsonLines => Ok(Self::JsonLines(lines)),
            Format::Delimited => Ok(Self::Table(Hints { encoding: Some(encoding), ..hints.clone() })),
        }
    }

    fn encoding(&self) -> Option<&'static Encoding> {
        match self {
            Self::Empty => None,
            Self::JsonLines(lines) => Some(lines.encoding),
            Self::Table(hints) => hints.encoding,
        }
    }
}

pub struct EventFile<'a> {
    source: &'a Source,
    sink: Sink<'a>,
    ignored: Ignored,
    warnings: Vec<String>,
}

impl<'a> EventFile<'a> {
    /// Hands each record to `sink`, and returns the warnings. A fault is one after which no further record can be read.
    pub fn read(source: &'a Source, hints: &Hints, sink: Sink<'a>) -> Result<Vec<String>, Fault> {
        let mut file = Self { source, sink, ignored: Ignored::default(), warnings: Vec::new() };
        let container = Container::of(source, hints)?;
        if container.encoding() == Some(WINDOWS_1252) && hints.encoding.is_none() {
            let advice = hints.advice("--encoding names another", "send UTF-8 if that is wrong");
            file.warn(&format!("is not UTF-8, so it was read as Windows-1252; {advice}"));
        }
        match container {
            Container::Empty => file.warn("is empty"),
            Container::JsonLines(lines) => file.read_json_lines(&lines, hints)?,
            Container::Table(hints) => file.read_table(&hints)?,
        }
        for warning in file.ignored.warnings() {
            file.warn(&warning);
        }
        Ok(file.warnings)
    }

    fn read_json_lines(&mut self, lines: &Lines<'_>, hints: &Hints) -> Result<(), Fault> {
        let survey = || lines.survey_json();
        let notation = Notation::of_file(hints, &survey).for_json();
        lines.each(&mut |line, json| {
            let draft = Draft::from_json(json, &notation, |key| self.ignored.note_unknown(key));
            self.hand_on(line, draft)
        })
    }

    fn read_table(&mut self, hints: &Hints) -> Result<(), Fault> {
        if let Some(map) = &hints.map {
            let events = MappedTable::open(self.source, hints, map)?;
            if let Some(warning) = events.unread_warning() {
                self.warn(&warning);
            }
            return self.read_rows(&events.table, &events, hints);
        }
        let events = EventTable::open(self.source, hints)?;
        for title in events.unknown_titles() {
            self.ignored.note_unknown(title);
        }
        for field in events.fields() {
            self.ignored.note_column(field);
        }
        self.read_rows(&events.table, &events, hints)
    }

    fn read_rows(&mut self, table: &Table<'_>, columns: &dyn EventColumns, hints: &Hints) -> Result<(), Fault> {
        let survey = || columns.survey();
        let notation = Notation::of_file(hints, &survey);
        let warnings = table.rows(&mut |row| match row.flaw {
            Some(cause) => (self.sink)(row.line, Err(vec![Problem::of_record(cause)])),
            None => self.hand_on(row.line, columns.draft(row.cells, &notation)),
        })?;
        self.warnings.extend(warnings);
        Ok(())
    }

    fn hand_on(&mut self, line: u64, draft: Draft) -> ControlFlow<()> {
        let record = draft.finish(|event_type, field| self.ignored.note_unused(event_type, field));
        (self.sink)(line, record)
    }

    fn warn(&mut self, warning: &str) {
        self.warnings.push(format!("{}: {warning}", self.source.name));
    }
}
