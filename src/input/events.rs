//! Streams the events of a JSON Lines, CSV or xlsx file.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::notation::Evidence;
use super::table::{Heading, Table};
use super::text::{self, Text};
use super::{Cell, Draft, Fault, Hints, Notation, Problem, Source, json, workbook};
use crate::base::keyword::{Keyword, nearest};
use crate::base::limits;
use crate::cover::{EventType, Field, Record, Shape};

const NEEDED: [Field; 5] = [Field::Id, Field::Person, Field::Cover, Field::Type, Field::Effective];

/// One record of a file, by its line.
pub type Found = (u64, Result<Record, Vec<Problem>>);

pub struct EventFile<'a> {
    source: &'a Source,
    hints: &'a Hints,
    unknown: BTreeSet<String>,
    unused: BTreeSet<(Field, EventType)>,
    encoding: Option<&'static Encoding>,
}

type Sink<'s> = &'s mut dyn FnMut(Found) -> ControlFlow<()>;

impl<'a> EventFile<'a> {
    /// Hands each record to `sink`, and returns the warnings. A fault is one after which no further record can be read.
    pub fn read(source: &'a Source, hints: &'a Hints, sink: Sink<'_>) -> Result<Vec<String>, Fault> {
        let mut file = Self { source, hints, unknown: BTreeSet::new(), unused: BTreeSet::new(), encoding: None };
        if workbook::is_workbook(&source.head()?) {
            file.read_table(hints, sink)?;
            return Ok(file.warnings());
        }
        let encoding = text::detect(source, hints)?;
        file.encoding = Some(encoding);
        let mut first = None;
        each_line(source, encoding, &mut |number, line| {
            first = Some((number, line[0], line.len() == 1 || line[1..].trim_ascii_start().starts_with(b"{")));
            ControlFlow::Break(())
        })?;
        match first {
            None => return Ok(vec![format!("{}: is empty", source.name)]),
            Some((_, b'{', _)) => file.read_json_lines(encoding, sink)?,
            Some((number, b'[', true)) => {
                return Err(source.fault("is a JSON array; write one object on each line (JSON Lines)").at(number));
            }
            Some(_) => file.read_table(&Hints { encoding: Some(encoding), ..hints.clone() }, sink)?,
        }
        Ok(file.warnings())
    }

    fn note_unknown(&mut self, name: &str) {
        if self.unknown.len() < limits::FAULTS && !self.unknown.contains(name) {
            self.unknown.insert(name.chars().take(limits::FIELD_BYTES).collect());
        }
    }

    fn finish(&mut self, draft: Draft) -> Result<Record, Vec<Problem>> {
        draft.finish(|event_type, field| {
            self.unused.insert((field, event_type));
        })
    }

    fn read_json_lines(&mut self, encoding: &'static Encoding, sink: Sink<'_>) -> Result<(), Fault> {
        let source = self.source;
        let survey = || {
            let mut evidence = Evidence::default();
            // A fault here is met again, and reported, by the pass that reads the values.
            let _ = each_line(source, encoding, &mut |_, line| {
                let _ = json::read_object(line, |key, cell| match Field::find(key).map(Field::shape) {
                    Some(Shape::Date) => evidence.note_date(&cell),
                    Some(shape) if is_number(shape) => evidence.note_number(&cell),
                    _ => {}
                });
                ControlFlow::Continue(())
            });
            evidence
        };
        let notation = Notation::of_file(self.hints, &survey).for_json();
        each_line(source, encoding, &mut |number, line| {
            let draft = Draft::from_json(line, &notation, |key| self.note_unknown(key));
            sink((number, self.finish(draft)))
        })
    }

    fn read_table(&mut self, hints: &Hints, sink: Sink<'_>) -> Result<(), Fault> {
        let field_of = |heading: &Heading| Field::find(&heading.name);
        let is_header = |headings: &[Heading]| {
            headings.iter().filter_map(field_of).filter(|field| NEEDED.contains(field)).count() >= 3
        };
        let table = Table::open(self.source, hints, "id, person, cover, type and effective", &is_header)?;
        self.encoding = table.encoding();
        let mut columns: Vec<(usize, Field)> = Vec::new();
        let in_header = |cause: String| self.source.fault(cause).at(table.header_line);
        for (place, field) in
            table.headings.iter().enumerate().filter_map(|(place, heading)| Some((place, field_of(heading)?)))
        {
            if let Some((first, _)) = columns.iter().find(|(_, known)| *known == field) {
                let titles = (&table.headings[*first].title, &table.headings[place].title);
                return Err(in_header(format!(
                    "has two columns, {:?} and {:?}; remove or rename one",
                    titles.0, titles.1
                ))
                .in_field(field));
            }
            columns.push((place, field));
        }
        if let Some(missing) = NEEDED.into_iter().find(|needed| columns.iter().all(|(_, field)| field != needed)) {
            return Err(in_header("the header has no such column".to_owned()).in_field(missing));
        }
        for heading in table.headings.iter().filter(|heading| field_of(heading).is_none() && !heading.title.is_empty())
        {
            self.note_unknown(&heading.title);
        }
        let places = |wanted: fn(Shape) -> bool| {
            columns.iter().filter(|(_, field)| wanted(field.shape())).map(|(place, _)| *place).collect::<Vec<_>>()
        };
        let survey = || table.survey(&places(is_number), &places(|shape| matches!(shape, Shape::Date)));
        let notation = Notation::of_file(hints, &survey);
        table.rows(&mut |line, cells| {
            let mut draft = Draft::default();
            for &(place, field) in &columns {
                draft.set_under(
                    Some(&table.headings[place]),
                    field,
                    cells.get(place).unwrap_or(&Cell::Empty),
                    &notation,
                );
            }
            if let Some(cause) = table.overhang(cells) {
                draft.refuse_record(cause);
            }
            sink((line, self.finish(draft)))
        })
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.encoding == Some(WINDOWS_1252) && self.hints.encoding.is_none() {
            warnings.push("is not UTF-8, so it was read as Windows-1252; --encoding names another".to_owned());
        }
        for name in &self.unknown {
            let known = nearest(name, Field::ALL.iter().map(|field| field.name()));
            let close = known.filter(|known| strsim::levenshtein(known, &name.to_lowercase()) <= 2 && name.len() > 3);
            warnings.push(format!(
                "ignored the column {name:?}{}",
                close.map(|known| format!("; is it {known}?")).unwrap_or_default()
            ));
        }
        for field in self.unused.iter().map(|(field, _)| *field).collect::<BTreeSet<_>>() {
            let types: Vec<_> = self
                .unused
                .iter()
                .filter(|(unused, _)| *unused == field)
                .map(|(_, event_type)| event_type.name())
                .collect();
            warnings.push(format!("ignored {field} where the type is {}", types.join(", ")));
        }
        warnings.into_iter().map(|warning| format!("{}: {warning}", self.source.name)).collect()
    }
}

fn is_number(shape: Shape) -> bool {
    matches!(shape, Shape::Amount(_) | Shape::Rate(_) | Shape::Units)
}

/// Visits the lines that are neither blank nor comments, trimmed.
fn each_line(
    source: &Source,
    encoding: &'static Encoding,
    visit: &mut dyn FnMut(u64, &[u8]) -> ControlFlow<()>,
) -> Result<(), Fault> {
    let (mut text, mut line) = (Text::open(source, encoding)?, Vec::new());
    for number in 1.. {
        let more = text.next_line(&mut line).map_err(|error| source.unreadable(error).at(number))?;
        let trimmed = line.trim_ascii();
        let is_skipped = trimmed.is_empty() || trimmed.starts_with(b"#") || trimmed.starts_with(b"//");
        if !more || (!is_skipped && visit(number, trimmed).is_break()) {
            break;
        }
    }
    Ok(())
}

impl Draft {
    /// The members of one JSON object; `unknown` is told of keys that are no field.
    pub fn from_json(json: &[u8], notation: &Notation<'_>, mut unknown: impl FnMut(&str)) -> Self {
        let mut draft = Self::default();
        let read = json::read_object(json, |key, cell| match Field::find(key) {
            Some(field) => draft.set(field, &cell, notation),
            None => unknown(key),
        });
        if let Err(cause) = read {
            draft.refuse_record(cause);
        }
        draft
    }
}
