//! TOML files, read key by key so that every fault has its line and every number its exact digits.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::Read;
use std::ops::{Range, RangeInclusive};

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use toml_edit::{Document, Item, TableLike, Value};

use super::notation::Evidence;
use super::text::{self, Text};
use super::{Cell, Fault, Faults, Hints, Notation, Source, Unit};
use crate::base::calendar::Date;
use crate::base::keyword::{Keyword, fold, nearest};

pub struct TomlFile {
    name: String,
    document: Document<String>,
    faults: RefCell<Faults>,
}

fn line_at(text: &str, span: Option<Range<usize>>) -> u64 {
    let before = &text.as_bytes()[..span.map_or(0, |span| span.start.min(text.len()))];
    memchr::memchr_iter(b'\n', before).count() as u64 + 1
}

impl TomlFile {
    /// Calls `read` with the top level, and returns its result if the file has no fault.
    pub fn read<T>(source: &Source, read: impl FnOnce(&Section<'_>) -> T) -> Result<T, Faults> {
        let mut content = String::new();
        let encoding = text::detect(source, &Hints::default())?;
        Text::open(source, encoding)?.read_to_string(&mut content).map_err(|error| source.unreadable(error))?;
        let document = Document::parse(content.clone()).map_err(|error| {
            let line = line_at(&content, error.span());
            let has_decimal_comma = |text: &str| {
                text.as_bytes()
                    .windows(3)
                    .any(|bytes| bytes[1] == b',' && bytes[0].is_ascii_digit() && bytes[2].is_ascii_digit())
            };
            let hint = content
                .lines()
                .nth(line as usize - 1)
                .filter(|text| has_decimal_comma(text))
                .map(|_| "; a number with a decimal comma needs quotes");
            source
                .fault(format!(
                    "is not valid TOML: {}{}",
                    error.message().trim().replace('\n', "; "),
                    hint.unwrap_or_default()
                ))
                .at(line)
        })?;
        let file = Self { name: source.name.clone(), document, faults: RefCell::default() };
        let value = file.section(file.document.as_table(), 1, read);
        file.faults.into_inner().or(value)
    }

    fn section<'a, T>(&'a self, table: &'a dyn TableLike, line: u64, read: impl FnOnce(&Section<'a>) -> T) -> T {
        let section = Section { file: self, table, line, known: RefCell::default() };
        let value = read(&section);
        section.refuse_unknown_keys();
        value
    }

    fn line(&self, span: Option<Range<usize>>) -> u64 {
        line_at(self.document.raw(), span)
    }

    fn cell<'a>(&'a self, value: &'a Value) -> Cell<'a> {
        let written = || value.span().and_then(|span| self.document.raw().get(span)).unwrap_or_default();
        match value {
            Value::String(text) => Cell::text(text.value().as_str()),
            Value::Integer(number) => Cell::Number(number.value().to_string().into()),
            Value::Float(_) => Cell::Number(written().replace('_', "").into()),
            Value::Boolean(flag) => Cell::Flag(*flag.value()),
            Value::Datetime(_) => Cell::text(written()),
            Value::Array(items) => Cell::List(items.iter().map(|item| self.cell(item)).collect()),
            Value::InlineTable(_) => Cell::Unusable("a table, which does not fit this key".to_owned()),
        }
    }
}

/// One table of a file. Its readers record a fault and return `None` for a value that is wrong.
pub struct Section<'a> {
    file: &'a TomlFile,
    table: &'a dyn TableLike,
    line: u64,
    known: RefCell<Vec<String>>,
}

impl<'a> Section<'a> {
    /// The key as the file spells it.
    fn spelling(&self, key: &str) -> Option<&'a str> {
        let folded = fold(key);
        let mut spellings = self.table.iter().map(|(spelling, _)| spelling);
        if self.table.contains_key(key) {
            spellings.find(|spelling| *spelling == key)
        } else {
            spellings.find(|spelling| fold(spelling) == folded)
        }
    }

    fn item(&self, key: &str) -> Option<&'a Item> {
        self.known.borrow_mut().push(key.to_owned());
        self.table.get(self.spelling(key)?)
    }

    pub fn has(&self, key: &str) -> bool {
        self.item(key).is_some()
    }

    pub fn is_section(&self, key: &str) -> bool {
        self.item(key).is_some_and(Item::is_table_like)
    }

    pub fn keys(&self) -> Vec<&'a str> {
        self.table.iter().map(|(key, _)| key).collect()
    }

    fn line_of(&self, key: &str) -> u64 {
        let span = self.spelling(key).and_then(|key| self.table.key(key)?.span());
        if span.is_some() { self.file.line(span) } else { self.line }
    }

    pub fn refuse(&self, key: &str, cause: impl Display) {
        self.add(Fault::new(&self.file.name, cause).at(self.line_of(key)).in_field(key).into());
    }

    /// Records faults that were found in another file.
    pub fn add(&self, faults: Faults) {
        self.file.faults.borrow_mut().extend(faults);
    }

    /// How many faults the whole file has so far.
    pub fn fault_count(&self) -> usize {
        let faults = self.file.faults.borrow();
        if faults.cut_short { usize::MAX } else { faults.listed.len() }
    }

    pub fn require(&self, keys: &[&str]) {
        keys.iter().filter(|key| !self.has(key)).for_each(|key| self.refuse(key, "is missing"));
    }

    fn refuse_unknown_keys(&self) {
        let known = self.known.borrow();
        let used: Vec<_> = known.iter().filter_map(|key| self.spelling(key)).collect();
        for key in self.keys().into_iter().filter(|key| !used.contains(key)) {
            match nearest(key, known.iter().map(String::as_str)) {
                Some(known) if fold(known) == fold(key) => self.refuse(key, "is given twice"),
                Some(known) => self.refuse(key, format!("is not a known key; the nearest known one is {known}")),
                None => self.refuse(key, "is not a known key"),
            }
        }
    }

    /// Reads a value with `parse`.
    pub fn value<T>(&self, key: &str, parse: impl FnOnce(&Cell<'_>, &Notation<'_>) -> Result<T, String>) -> Option<T> {
        let cell = match self.item(key)?.as_value() {
            Some(value) => self.file.cell(value),
            None => Cell::Unusable("a table, which does not fit this key".to_owned()),
        };
        let survey = || {
            let mut evidence = Evidence::default();
            let quoted = self.file.document.raw().split('"').skip(1).step_by(2);
            quoted.for_each(|text| evidence.note_number(&Cell::text(text)));
            evidence
        };
        let advice = |cause: String| match cause.split_once("; settle it with") {
            Some((cause, _)) => format!("{cause}; write it without quotes, as TOML has it"),
            None => cause,
        };
        parse(&cell, &Notation::of_file(&Hints::default(), &survey))
            .map_err(|cause| self.refuse(key, advice(cause)))
            .ok()
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.value(key, |cell, _| cell.name().map(String::from))
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        self.value(key, |cell, _| cell.flag())
    }

    pub fn date(&self, key: &str) -> Option<Date> {
        self.value(key, |cell, notation| cell.date(notation))
    }

    pub fn word<K: Keyword>(&self, key: &str) -> Option<K> {
        self.value(key, |cell, _| K::parse(cell.as_str()?))
    }

    pub fn number(&self, key: &str, unit: Unit, range: RangeInclusive<Decimal>) -> Option<Decimal> {
        self.value(key, |cell, notation| within(cell.number(unit, notation)?, &range))
    }

    pub fn numbers(&self, key: &str, range: RangeInclusive<Decimal>) -> Option<Vec<Decimal>> {
        self.value(key, |cell, notation| match cell {
            Cell::List(cells) => cells.iter().map(|cell| within(cell.number(Unit::Plain, notation)?, &range)).collect(),
            _ => Err("must be a list of numbers, such as [2, 1]".to_owned()),
        })
    }

    pub fn integer(&self, key: &str, range: RangeInclusive<i32>) -> Option<i32> {
        self.value(key, |cell, notation| {
            let number = within(
                cell.number(Unit::Plain, notation)?,
                &(Decimal::from(*range.start())..=Decimal::from(*range.end())),
            )?;
            number.to_i32().filter(|_| number.is_integer()).ok_or_else(|| format!("{number} is not a whole number"))
        })
    }

    pub fn section<T>(&self, key: &str, read: impl FnOnce(&Section<'a>) -> T) -> Option<T> {
        let Some(table) = self.item(key)?.as_table_like() else {
            self.refuse(key, "must be a table, such as { key = value }");
            return None;
        };
        Some(self.file.section(table, self.line_of(key), read))
    }

    /// Reads a list of tables, written `[[key]]` or `key = [{ … }]`.
    pub fn sections<T>(&self, key: &str, mut read: impl FnMut(&Section<'a>) -> Option<T>) -> Vec<T> {
        let tables: Option<Vec<(&dyn TableLike, _)>> = match self.item(key) {
            None => Some(Vec::new()),
            Some(Item::ArrayOfTables(tables)) => {
                Some(tables.iter().map(|table| (table as &dyn TableLike, table.span())).collect())
            }
            Some(Item::Value(Value::Array(items))) => {
                items.iter().map(|item| Some((item.as_inline_table()? as &dyn TableLike, item.span()))).collect()
            }
            Some(_) => None,
        };
        if tables.is_none() {
            self.refuse(key, format!("must be a list of tables, such as [[{key}]]"));
        }
        tables
            .into_iter()
            .flatten()
            .filter_map(|(table, span)| self.file.section(table, self.file.line(span), &mut read))
            .collect()
    }
}

fn within(number: Decimal, range: &RangeInclusive<Decimal>) -> Result<Decimal, String> {
    if range.contains(&number) {
        Ok(number)
    } else {
        Err(format!("{number} lies outside the limit of {} to {}", range.start(), range.end()))
    }
}
