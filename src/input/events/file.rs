//! Tells what kind of file holds the events, and hands on its records one by one.

use std::ops::ControlFlow;

use encoding_rs::WINDOWS_1252;

use super::columns::EventTable;
use super::ignored::Ignored;
use super::lines::{Format, Lines};
use super::mapped::MappedTable;
use crate::cover::Record;
use crate::input::column_map::ColumnMap;
use crate::input::table::is_workbook;
use crate::input::{Draft, Fault, Hints, Notation, Problem, Source, encoding};

/// Gets each line's number, and its record or what is wrong with it.
type Sink<'s> = &'s mut dyn FnMut(u64, Result<Record, Vec<Problem>>) -> ControlFlow<()>;

pub struct EventFile<'a> {
    source: &'a Source,
    sink: Sink<'a>,
    ignored: Ignored,
    encoding_is_guessed: bool,
    /// The warning of the columns that a map leaves out.
    unmapped: Option<String>,
}

impl<'a> EventFile<'a> {
    /// Hands each record to `sink`, and returns the warnings. A fault is one after which no further record can be read.
    pub fn read(source: &'a Source, hints: &Hints, sink: Sink<'a>) -> Result<Vec<String>, Fault> {
        let mut file = Self { source, sink, ignored: Ignored::default(), encoding_is_guessed: false, unmapped: None };
        if is_workbook(&source.head()?) {
            file.read_table(hints)?;
            return Ok(file.warnings());
        }
        let encoding = encoding::detect(source, hints)?;
        file.encoding_is_guessed = encoding == WINDOWS_1252 && hints.encoding.is_none();
        let lines = Lines { source, encoding };
        match lines.format()? {
            Format::Empty => return Ok(vec![format!("{}: is empty", source.name)]),
            Format::JsonArray { line } => {
                return Err(source.fault("is a JSON array; write one object on each line (JSON Lines)").at(line));
            }
            Format::JsonLines if hints.map.is_some() => {
                return Err(source.fault("is JSON Lines, but --map reads the columns of CSV and xlsx files"));
            }
            Format::JsonLines => file.read_json_lines(&lines, hints)?,
            // Naming the encoding saves a second pass to detect it.
            Format::Delimited => file.read_table(&Hints { encoding: Some(encoding), ..hints.clone() })?,
        }
        Ok(file.warnings())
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
            return self.read_mapped(hints, map);
        }
        let events = EventTable::open(self.source, hints)?;
        for title in events.unknown_titles() {
            self.ignored.note_unknown(title);
        }
        let survey = || events.survey();
        let notation = Notation::of_file(hints, &survey);
        events.table.rows(&mut |line, cells| self.hand_on(line, events.draft(cells, &notation)))
    }

    fn read_mapped(&mut self, hints: &Hints, map: &ColumnMap) -> Result<(), Fault> {
        let events = MappedTable::open(self.source, hints, map)?;
        self.unmapped = events.unread_warning();
        let survey = || events.survey();
        let notation = Notation::of_file(hints, &survey);
        events.table.rows(&mut |line, cells| self.hand_on(line, events.draft(cells, &notation)))
    }

    fn hand_on(&mut self, line: u64, draft: Draft) -> ControlFlow<()> {
        let record = draft.finish(|event_type, field| self.ignored.note_unused(event_type, field));
        (self.sink)(line, record)
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.encoding_is_guessed {
            warnings.push("is not UTF-8, so it was read as Windows-1252; --encoding names another".to_owned());
        }
        warnings.extend(self.unmapped.clone());
        warnings.extend(self.ignored.warnings());
        warnings.into_iter().map(|warning| format!("{}: {warning}", self.source.name)).collect()
    }
}
