//! An event as the store holds it: its three names, then its other fields in the order of their codes.

use anyhow::Result;
use bincode::{BorrowDecode, Encode};
use rust_decimal::Decimal;

use super::codec;
use super::damage::damaged;
use super::digest::Digest;
use crate::base::calendar::Date;
use crate::base::keyword::Coded;
use crate::cover::{Event, Field, Record, Value};

const VERSION: u8 = 1;
/// In the place of the version: the event was erased.
const MARKER: u8 = 0;
/// Before the digest in a marker's id, so that no event has that id.
const MARKER_ID: char = '\0';

/// The start of a stored event.
#[derive(Encode, BorrowDecode)]
pub struct Names<'a> {
    version: u8,
    pub id: &'a str,
    pub person: &'a str,
    pub cover: &'a str,
}

impl Names<'_> {
    /// A marker has no person.
    pub fn is_marker(&self) -> bool {
        self.version == MARKER
    }

    /// That of the erased event's id, if this is a marker.
    pub fn erased(&self) -> Result<Option<Digest>> {
        if !self.is_marker() {
            return Ok(None);
        }
        self.id.trim_start_matches(MARKER_ID).parse().map(Some).map_err(|_| unknown())
    }
}

/// The start of [`Names`], which is quicker to read.
#[derive(BorrowDecode)]
struct RawId<'a> {
    _version: u8,
    id: &'a [u8],
}

#[derive(Encode, BorrowDecode)]
struct StoredField<'a> {
    code: u8,
    value: StoredValue<'a>,
}

/// bincode stores a variant's place, so this order is part of the store's format.
#[derive(Encode, BorrowDecode)]
enum StoredValue<'a> {
    Name(&'a str),
    Names(Vec<&'a str>),
    /// Days since 1970.
    Date(i32),
    Flag(bool),
    Word(u8),
    Number {
        mantissa: i128,
        scale: u32,
    },
}

impl<'a> StoredValue<'a> {
    fn of(value: &'a Value) -> Self {
        match value {
            Value::Name(name) => Self::Name(name),
            Value::Names(names) => Self::Names(names.iter().map(AsRef::as_ref).collect()),
            Value::Date(date) => Self::Date(date.to_epoch_days()),
            Value::Flag(flag) => Self::Flag(*flag),
            Value::Word(code) => Self::Word(*code),
            Value::Number(number) => Self::Number { mantissa: number.mantissa(), scale: number.scale() },
        }
    }

    #[inline]
    fn into_value(self) -> Result<Value> {
        Ok(match self {
            Self::Name(name) => Value::Name(name.into()),
            Self::Names(names) => Value::Names(names.into_iter().map(Into::into).collect()),
            Self::Date(days) => Value::Date(Date::from_epoch_days(days).ok_or_else(unknown)?),
            Self::Flag(flag) => Value::Flag(flag),
            Self::Word(code) => Value::Word(code),
            Self::Number { mantissa, scale } => {
                Value::Number(Decimal::try_from_i128_with_scale(mantissa, scale).map_err(|_| unknown())?)
            }
        })
    }
}

fn unknown() -> anyhow::Error {
    damaged("an event has an unknown version, field or value")
}

/// An event's bytes. Equal records give equal bytes.
#[derive(Clone)]
pub struct Encoded(Vec<u8>);

impl From<&Record> for Encoded {
    fn from(record: &Record) -> Self {
        let mut bytes = codec::encode(Names {
            version: VERSION,
            id: record.name(Field::Id),
            person: record.name(Field::Person),
            cover: record.name(Field::Cover),
        });
        for (field, value) in record.fields() {
            if !matches!(field, Field::Id | Field::Person | Field::Cover) {
                codec::append(&mut bytes, StoredField { code: field.code(), value: StoredValue::of(value) });
            }
        }
        Self(bytes)
    }
}

impl Encoded {
    /// What keeps an erased event's place in the log.
    pub(super) fn marker(digest: Digest) -> Self {
        Self(codec::encode(Names { version: MARKER, id: &format!("{MARKER_ID}{digest}"), person: "", cover: "" }))
    }

    /// Of bytes from a log.
    pub(super) fn checked(bytes: &[u8]) -> Result<Self> {
        Ok(match names(bytes)?.erased()? {
            Some(digest) => Self::marker(digest),
            None => Self::from(&record(bytes)?),
        })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn record(&self) -> Result<Record> {
        record(self.bytes())
    }
}

/// An event's bytes with its log position, as a run holds them.
#[derive(Clone, Copy, Encode, BorrowDecode)]
pub struct Logged<'a> {
    pub position: u64,
    pub bytes: &'a [u8],
}

#[inline]
pub fn names(bytes: &[u8]) -> Result<Names<'_>> {
    codec::decode(bytes)
}

#[inline]
pub fn has_id(bytes: &[u8], id: &str) -> Result<bool> {
    let stored: RawId<'_> = codec::decode(bytes)?;
    Ok(stored.id == id.as_bytes())
}

/// Fills `record`, whose memory is used again.
pub fn read_record(mut bytes: &[u8], record: &mut Record) -> Result<()> {
    let names: Names<'_> = codec::take(&mut bytes)?;
    if names.version != VERSION {
        return Err(unknown());
    }
    record.clear();
    record.set(Field::Id, names.id);
    record.set(Field::Person, names.person);
    record.set(Field::Cover, names.cover);
    while !bytes.is_empty() {
        let stored: StoredField<'_> = codec::take(&mut bytes)?;
        let field = Field::from_code(stored.code).ok_or_else(unknown)?;
        record.set(field, stored.value.into_value()?);
    }
    Ok(())
}

pub fn record(bytes: &[u8]) -> Result<Record> {
    let mut record = Record::new();
    read_record(bytes, &mut record)?;
    Ok(record)
}

/// By way of `scratch`, whose memory is used again.
pub fn read(bytes: &[u8], scratch: &mut Record) -> Result<Event> {
    read_record(bytes, scratch)?;
    typed(scratch)
}

pub fn typed(record: &Record) -> Result<Event> {
    Event::try_from(record).map_err(|missing| damaged(format_args!("a stored event's {missing}")))
}
