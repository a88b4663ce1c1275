//! The stored records. bincode cannot read added fields, so these types never change within a format.

use anyhow::Result;
use bincode::config::{Configuration, Limit, LittleEndian, Varint};
use bincode::{BorrowDecode, Decode, Encode};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::damaged;
use crate::base::calendar::Date;
use crate::base::keyword::Coded;
use crate::base::partition::Partitions;
use crate::cover::{Event, Field, Record, Value};

const CONFIG: Configuration<LittleEndian, Varint, Limit<{ 1 << 30 }>> = bincode::config::standard().with_limit();
const EVENT_VERSION: u8 = 1;

pub fn append(out: &mut Vec<u8>, value: impl Encode) {
    // Only the writer could fail, and a `Vec` does not.
    let _ = bincode::encode_into_std_write(value, out, CONFIG);
}

pub fn encode(value: impl Encode) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(96);
    append(&mut bytes, value);
    bytes
}

/// Reads one value off the front.
#[inline]
pub fn take<'a, T: BorrowDecode<'a, ()>>(bytes: &mut &'a [u8]) -> Result<T> {
    let (value, length) =
        bincode::borrow_decode_from_slice(bytes, CONFIG).map_err(|_| damaged("a record cannot be decoded"))?;
    *bytes = &bytes[length..];
    Ok(value)
}

pub fn decode<'a, T: BorrowDecode<'a, ()>>(mut bytes: &'a [u8]) -> Result<T> {
    take(&mut bytes)
}

/// The values of a block, one after the other.
pub fn items<'a, T: BorrowDecode<'a, ()>>(mut bytes: &'a [u8]) -> impl Iterator<Item = Result<T>> {
    std::iter::from_fn(move || (!bytes.is_empty()).then(|| take(&mut bytes).inspect_err(|_| bytes = &[])))
}

/// How far the stream has been stored.
#[derive(Clone, Debug, PartialEq, Encode, Decode, Serialize, Deserialize)]
pub struct Cursor {
    pub stream: String,
    pub sequence: u64,
    /// When the server took that message, in nanoseconds since 1970; a recreated stream has another time there.
    pub published: i64,
}

/// What is committed. Anything else in sled is left over from an import that did not finish, and is overwritten.
#[derive(Clone, Debug, Default, PartialEq, Encode, Decode)]
pub struct Head {
    /// Random; it names the store's consumer.
    pub id: u64,
    pub position: u64,
    pub commits: u64,
    pub refused: u64,
    /// The log position at which each run ends.
    pub runs: Vec<u64>,
    /// The partitions that the store does not own.
    pub foreign: u64,
    pub cursor: Option<Cursor>,
}

impl Head {
    pub fn partitions(&self) -> Partitions {
        Partitions::from_bits(self.foreign).missing()
    }

    pub fn tail_start(&self) -> u64 {
        self.runs.last().copied().unwrap_or(0)
    }
}

/// The arrival time of the events up to a log position.
#[derive(Clone, Copy, Debug, Encode, Decode, Serialize, Deserialize)]
pub struct Commit {
    pub position: u64,
    /// Since 1970.
    pub milliseconds: i64,
}

/// A message or record that could not be stored as an event.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
pub struct Refusal {
    /// Such as `stream BESTAND, message 17`.
    pub source: String,
    pub reason: String,
    pub content: Vec<u8>,
}

impl Refusal {
    pub fn new(source: String, problems: &[crate::input::Problem], content: Vec<u8>) -> Self {
        Self { source, reason: problems.iter().map(ToString::to_string).collect::<Vec<_>>().join("; "), content }
    }
}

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

/// The start of a stored event; its other fields follow, each as its number and its value.
#[derive(Encode, BorrowDecode)]
pub struct Names<'a> {
    version: u8,
    pub id: &'a str,
    pub person: &'a str,
    pub cover: &'a str,
}

/// An event as the store holds it.
pub struct Encoded(pub(super) Vec<u8>);

impl From<&Record> for Encoded {
    fn from(record: &Record) -> Self {
        let [id, person, cover] = [Field::Id, Field::Person, Field::Cover].map(|field| record.name(field));
        let mut bytes = encode(Names { version: EVENT_VERSION, id, person, cover });
        for (field, value) in
            record.fields().filter(|(field, _)| !matches!(field, Field::Id | Field::Person | Field::Cover))
        {
            let value = match value {
                Value::Name(name) => StoredValue::Name(name),
                Value::Names(names) => StoredValue::Names(names.iter().map(AsRef::as_ref).collect()),
                Value::Date(date) => StoredValue::Date(date.to_epoch_days()),
                Value::Flag(flag) => StoredValue::Flag(*flag),
                Value::Word(word) => StoredValue::Word(*word),
                Value::Number(number) => StoredValue::Number { mantissa: number.mantissa(), scale: number.scale() },
            };
            append(&mut bytes, (field.code(), value));
        }
        Self(bytes)
    }
}

impl Encoded {
    pub fn record(&self) -> Result<Record> {
        record(&self.0)
    }
}

/// Fills `record`, whose memory is used again.
pub fn read_record(mut bytes: &[u8], record: &mut Record) -> Result<()> {
    let names: Names<'_> = take(&mut bytes)?;
    let unknown = || damaged("an event has an unknown version, field or value");
    if names.version != EVENT_VERSION {
        return Err(unknown());
    }
    record.clear();
    [(Field::Id, names.id), (Field::Person, names.person), (Field::Cover, names.cover)]
        .into_iter()
        .for_each(|(field, name)| record.set(field, name));
    while !bytes.is_empty() {
        let (field, value): (u8, StoredValue<'_>) = take(&mut bytes)?;
        let value = match value {
            StoredValue::Name(name) => Value::Name(name.into()),
            StoredValue::Names(names) => Value::Names(names.into_iter().map(Into::into).collect()),
            StoredValue::Date(days) => Value::Date(Date::from_epoch_days(days).ok_or_else(unknown)?),
            StoredValue::Flag(flag) => Value::Flag(flag),
            StoredValue::Word(word) => Value::Word(word),
            StoredValue::Number { mantissa, scale } => {
                Value::Number(Decimal::try_from_i128_with_scale(mantissa, scale).map_err(|_| unknown())?)
            }
        };
        record.set(Field::from_code(field).ok_or_else(unknown)?, value);
    }
    Ok(())
}

pub fn record(bytes: &[u8]) -> Result<Record> {
    let mut record = Record::new();
    read_record(bytes, &mut record).map(|()| record)
}

pub fn event(record: &Record) -> Result<Event> {
    Event::try_from(record).map_err(|missing| damaged(format_args!("a stored event's {missing}")))
}
