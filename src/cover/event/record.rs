//! An event as a flat list of typed fields: the form that files, messages and the store share.

use std::fmt;

use compact_str::CompactString;
use rust_decimal::Decimal;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::field::{Field, Shape};
use crate::base::calendar::Date;
use crate::base::keyword::{Coded, Keyword};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Name(CompactString),
    Names(Vec<CompactString>),
    Date(Date),
    Flag(bool),
    /// The code of one of the field's words.
    Word(u8),
    Number(Decimal),
}

impl Value {
    pub fn word(word: impl Coded) -> Self {
        Self::Word(word.code())
    }
}

impl From<&str> for Value {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

impl From<Date> for Value {
    fn from(date: Date) -> Self {
        Self::Date(date)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<Decimal> for Value {
    fn from(number: Decimal) -> Self {
        Self::Number(number.normalize())
    }
}

/// A value as the canonical file formats write it.
pub struct Spelt<'a> {
    pub field: Field,
    pub value: &'a Value,
}

impl fmt::Display for Spelt<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { field, value } = self;
        match value {
            Value::Name(name) => formatter.write_str(name),
            Value::Names(names) => formatter.write_str(&names.join("|")),
            Value::Date(date) => date.fmt(formatter),
            Value::Flag(flag) => flag.fmt(formatter),
            Value::Number(number) => number.fmt(formatter),
            Value::Word(code) => match field.shape() {
                Shape::Word(words) => formatter.write_str(words.name_of(*code).unwrap_or("?")),
                _ => code.fmt(formatter),
            },
        }
    }
}

/// One bit for each field, at the field's code.
type FieldBits = u128;

const _: () = assert!(Field::ALL.len() <= FieldBits::BITS as usize, "there are more fields than `FieldBits` has bits");

fn bit(field: Field) -> FieldBits {
    1 << field.code()
}

#[derive(Clone, Debug, PartialEq)]
struct Entry {
    field: Field,
    value: Value,
}

/// Holds each field at most once, in the order of the fields' codes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    entries: Vec<Entry>,
    present: FieldBits,
}

impl Record {
    pub fn new() -> Self {
        Self { entries: Vec::with_capacity(10), present: 0 }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.present = 0;
    }

    fn has(&self, field: Field) -> bool {
        self.present & bit(field) != 0
    }

    /// Where the field's entry is, or would go.
    fn place(&self, field: Field) -> usize {
        let lower_codes = bit(field) - 1;
        (self.present & lower_codes).count_ones() as usize
    }

    pub fn get(&self, field: Field) -> Option<&Value> {
        self.has(field).then(|| &self.entries[self.place(field)].value)
    }

    pub fn set(&mut self, field: Field, value: impl Into<Value>) {
        let entry = Entry { field, value: value.into() };
        // Stored fields come in their order, and need no search for a place.
        if self.entries.last().is_none_or(|last| last.field < field) {
            self.entries.push(entry);
        } else if self.has(field) {
            let place = self.place(field);
            self.entries[place] = entry;
        } else {
            self.entries.insert(self.place(field), entry);
        }
        self.present |= bit(field);
    }

    pub fn with(mut self, field: Field, value: impl Into<Value>) -> Self {
        self.set(field, value);
        self
    }

    pub fn retain(&mut self, mut keep: impl FnMut(Field) -> bool) {
        self.entries.retain(|entry| keep(entry.field));
        self.present = self.entries.iter().fold(0, |present, entry| present | bit(entry.field));
    }

    pub fn fields(&self) -> impl Iterator<Item = (Field, &Value)> {
        self.entries.iter().map(|entry| (entry.field, &entry.value))
    }

    /// The text of a field that holds a name; empty if it is absent.
    pub fn name(&self, field: Field) -> &str {
        match self.get(field) {
            Some(Value::Name(name)) => name,
            _ => "",
        }
    }

    pub fn word<K: Coded>(&self, field: Field) -> Option<K> {
        match self.get(field)? {
            Value::Word(code) => K::from_code(*code),
            _ => None,
        }
    }

    pub fn date(&self, field: Field) -> Option<Date> {
        match self.get(field)? {
            Value::Date(date) => Some(*date),
            _ => None,
        }
    }

    pub fn flag(&self, field: Field) -> Option<bool> {
        match self.get(field)? {
            Value::Flag(flag) => Some(*flag),
            _ => None,
        }
    }

    pub fn number(&self, field: Field) -> Option<Decimal> {
        match self.get(field)? {
            Value::Number(number) => Some(*number),
            _ => None,
        }
    }
}

/// The JSON form of an event; amounts are strings.
impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.entries.len()))?;
        for (field, value) in self.fields() {
            match value {
                Value::Name(name) => map.serialize_entry(field.name(), name)?,
                Value::Flag(flag) => map.serialize_entry(field.name(), flag)?,
                Value::Names(names) => map.serialize_entry(field.name(), names)?,
                _ => map.serialize_entry(field.name(), &format_args!("{}", Spelt { field, value }))?,
            }
        }
        map.end()
    }
}
