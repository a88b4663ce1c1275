//! An event as a flat list of typed fields: the form that files, messages and the store share.

use std::fmt;

use compact_str::CompactString;
use rust_decimal::Decimal;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::field::{Field, Shape};
use crate::base::calendar::Date;
use crate::base::keyword::Keyword;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Name(CompactString),
    Names(Vec<CompactString>),
    Date(Date),
    Flag(bool),
    /// A place in the field's list of words.
    Word(u8),
    Number(Decimal),
}

impl Value {
    pub fn word(word: impl Keyword) -> Self {
        Self::Word(word.index() as u8)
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
pub struct Spelt<'a>(pub Field, pub &'a Value);

impl fmt::Display for Spelt<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.1, self.0.shape()) {
            (Value::Name(name), _) => formatter.write_str(name),
            (Value::Names(names), _) => formatter.write_str(&names.join("|")),
            (Value::Date(date), _) => date.fmt(formatter),
            (Value::Flag(flag), _) => flag.fmt(formatter),
            (Value::Number(number), _) => number.fmt(formatter),
            (Value::Word(index), Shape::Word(words)) => {
                formatter.write_str(words.get(usize::from(*index)).map_or("?", |word| word[0]))
            }
            (Value::Word(index), _) => index.fmt(formatter),
        }
    }
}

/// Holds each field at most once, in the order of [`Field`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    fields: Vec<(Field, Value)>,
    present: u64,
}

impl Record {
    pub fn new() -> Self {
        Self { fields: Vec::with_capacity(10), present: 0 }
    }

    pub fn clear(&mut self) {
        self.fields.clear();
        self.present = 0;
    }

    fn has(&self, field: Field) -> bool {
        self.present & (1 << field.index()) != 0
    }

    fn place(&self, field: Field) -> usize {
        (self.present & ((1 << field.index()) - 1)).count_ones() as usize
    }

    pub fn get(&self, field: Field) -> Option<&Value> {
        self.has(field).then(|| &self.fields[self.place(field)].1)
    }

    pub fn set(&mut self, field: Field, value: impl Into<Value>) {
        let place = self.place(field);
        if self.has(field) {
            self.fields[place].1 = value.into();
        } else {
            self.fields.insert(place, (field, value.into()));
            self.present |= 1 << field.index();
        }
    }

    pub fn with(mut self, field: Field, value: impl Into<Value>) -> Self {
        self.set(field, value);
        self
    }

    pub fn retain(&mut self, mut keep: impl FnMut(Field) -> bool) {
        self.fields.retain(|(field, _)| keep(*field));
        self.present = self.fields.iter().fold(0, |present, (field, _)| present | 1 << field.index());
    }

    pub fn fields(&self) -> impl Iterator<Item = (Field, &Value)> {
        self.fields.iter().map(|(field, value)| (*field, value))
    }

    /// The text of a field that holds a name; empty if it is absent.
    pub fn name(&self, field: Field) -> &str {
        match self.get(field) {
            Some(Value::Name(name)) => name,
            _ => "",
        }
    }

    pub fn word<K: Keyword>(&self, field: Field) -> Option<K> {
        match self.get(field)? {
            Value::Word(index) => K::ALL.get(usize::from(*index)).copied(),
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
        let mut map = serializer.serialize_map(Some(self.fields.len()))?;
        for (field, value) in self.fields() {
            match value {
                Value::Name(name) => map.serialize_entry(field.name(), name)?,
                Value::Flag(flag) => map.serialize_entry(field.name(), flag)?,
                Value::Names(names) => map.serialize_entry(field.name(), names)?,
                _ => map.serialize_entry(field.name(), &format_args!("{}", Spelt(field, value)))?,
            }
        }
        map.end()
    }
}
