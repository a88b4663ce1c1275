//! TOML files, read key by key so that every fault has its line and every number its exact digits.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::Read;
use std::ops::{Range, RangeInclusive};

use rust_decimal::Decimal;
use toml_edit::{Document, Item, TableLike, TomlError, Value};

use super::notation::Evidence;
use super::number::{whole, within};
use super::text::{Text, line_feeds};
use super::toml_spaces::with_plain_spaces;
use super::{Cell, Fault, Faults, Hints, Notation, Source, Unit, encoding};
use crate::base::calendar::Date;
use crate::base::keyword::{Keyword, fold, nearest};

pub struct TomlFile {
    name: String,
    document: Document<String>,
    faults: RefCell<Faults>,
}

fn line_at(text: &str, span: Option<Range<usize>>) -> u64 {
    let start = span.map_or(0, |span| span.start.min(text.len()));
    line_feeds(&text.as_bytes()[..start]) + 1
}

fn syntax_fault(source: &Source, content: &str, error: &TomlError) -> Fault {
    let line = line_at(content, error.span());
    let message = error.message().trim().replace('\n', "; ");
    let mut cause = format!("is not valid TOML: {message}");
    if content.lines().nth(line as usize - 1).is_some_and(has_decimal_comma) {
        cause.push_str("; a number with a decimal comma needs quotes");
    }
    source.fault(cause).at(line)
}

fn has_decimal_comma(text: &str) -> bool {
    text.as_bytes().windows(3).any(|bytes| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9']))
}

fn misplaced_table() -> Cell<'static> {
    Cell::Unusable("a table, which does not fit this key".to_owned())
}

/// No flag settles an ambiguous value in a TOML file, so the advice is another.
fn with_toml_advice(cause: String) -> String {
    match cause.split_once("; settle it with") {
        Some((ambiguity, _)) => format!("{ambiguity}; write it without quotes, as TOML has it"),
        None => cause,
    }
}

/// A table in a list of tables.
struct Listed<'a> {
    table: &'a dyn TableLike,
    span: Option<Range<usize>>,
}

/// `None` if the item is not a list of tables.
fn listed_tables(item: &Item) -> Option<Vec<Listed<'_>>> {
    if let Some(tables) = item.as_array_of_tables() {
        return Some(tables.iter().map(|table| Listed { table, span: table.span() }).collect());
    }
    let mut listed = Vec::new();
    for value in item.as_array()? {
        listed.push(Listed { table: value.as_inline_table()?, span: value.span() });
    }
    Some(listed)
}

impl TomlFile {
    /// Calls `read` with the top level, and returns its result if the file has no fault.
    pub fn read<T>(source: &Source, read: impl FnOnce(&Section<'_>) -> T) -> Result<T, Faults> {
        let mut content = String::new();
        let encoding = encoding::detect(source, &Hints::none())?;
        Text::open(source, encoding)?.read_to_string(&mut content).map_err(|error| source.unreadable(error))?;
        let content = with_plain_spaces(&content);
        let document = Document::parse(content.clone()).map_err(|error| syntax_fault(source, &content, &error))?;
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
            Value::InlineTable(_) => misplaced_table(),
        }
    }

    /// What the quoted numbers show of the file's notation.
    fn survey(&self) -> Evidence {
        let mut evidence = Evidence::default();
        for quoted in self.document.raw().split('"').skip(1).step_by(2) {
            evidence.note_mark(Cell::text(quoted).shown_mark());
        }
        evidence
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
        let fault = Fault::new(&self.file.name, cause).at(self.line_of(key)).in_field(key);
        self.file.faults.borrow_mut().push(fault);
    }

    /// The value, or `None` once the key is refused for the error's cause.
    pub fn accept<T>(&self, key: &str, result: Result<T, impl Display>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(cause) => {
                self.refuse(key, cause);
                None
            }
        }
    }

    /// The value, or `None` once its faults, which were found in another file, are recorded.
    pub fn record<T>(&self, result: Result<T, Faults>) -> Option<T> {
        self.file.faults.borrow_mut().record(result)
    }

    /// How many faults the whole file has so far.
    pub fn fault_count(&self) -> usize {
        let faults = self.file.faults.borrow();
        if faults.cut_short { usize::MAX } else { faults.listed.len() }
    }

    pub fn require(&self, keys: &[&str]) {
        for key in keys {
            if !self.has(key) {
                self.refuse(key, "is missing");
            }
        }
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
            None => misplaced_table(),
        };
        let hints = Hints::default();
        let survey = || self.file.survey();
        let parsed = parse(&cell, &Notation::of_file(&hints, &survey));
        self.accept(key, parsed.map_err(with_toml_advice))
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
        let range = Decimal::from(*range.start())..=Decimal::from(*range.end());
        self.value(key, |cell, notation| {
            let number = within(cell.number(Unit::Plain, notation)?, &range)?;
            whole(number).ok_or_else(|| format!("{number} is not a whole number"))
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
        let Some(item) = self.item(key) else { return Vec::new() };
        let Some(tables) = listed_tables(item) else {
            self.refuse(key, format!("must be a list of tables, such as [[{key}]]"));
            return Vec::new();
        };
        let mut values = Vec::new();
        for Listed { table, span } in tables {
            let line = self.file.line(span);
            values.extend(self.file.section(table, line, &mut read));
        }
        values
    }
}
