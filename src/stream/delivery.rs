//! Reads the messages that are meant for this store.

use std::collections::BTreeSet;

use async_nats::jetstream::Message;

use super::message::decode;
use crate::base::limits;
use crate::base::partition::{Partition, Partitions};
use crate::cover::{Field, Record};
use crate::input::Problem;
use crate::store::Encoded;

pub struct Delivery {
    pub sequence: u64,
    /// A copy, since the message would keep the connection's buffer from being used again.
    pub body: Vec<u8>,
    pub event: Result<Encoded, Vec<Problem>>,
}

pub struct Reader {
    /// Of the subjects of events.
    prefix: String,
    partitions: Partitions,
    /// Those that have been warned of.
    unknown_keys: BTreeSet<String>,
    /// Messages of other subjects since they were last asked for.
    skipped: u64,
}

impl Reader {
    pub fn new(prefix: String, partitions: Partitions) -> Self {
        Self { prefix, partitions, unknown_keys: BTreeSet::new(), skipped: 0 }
    }

    pub fn take_skipped(&mut self) -> u64 {
        std::mem::take(&mut self.skipped)
    }

    /// Absent for a message of another subject or partition.
    pub fn read(&mut self, message: &Message, sequence: u64) -> Option<Delivery> {
        let Some(ending) = message.subject.strip_prefix(&self.prefix) else {
            self.skipped += 1;
            return None;
        };
        let partition = partition_named(ending);
        if partition.is_some_and(|partition| !self.partitions.contains(partition)) {
            return None;
        }
        let mut record = decode(content_type(message), &message.payload, |key| self.warn_of(key));
        if partition.is_some() {
            record = record.and_then(|record| self.check_owner(record));
        }
        Some(Delivery { sequence, body: message.payload.to_vec(), event: record.map(|record| Encoded::from(&record)) })
    }

    fn warn_of(&mut self, key: &str) {
        if self.unknown_keys.len() < limits::FAULTS && self.unknown_keys.insert(key.to_owned()) {
            let key: String = key.chars().take(40).collect();
            tracing::warn!(key, "messages have a key that is no field; it is ignored");
        }
    }

    /// A person's owner never sees a message on the subject of one of our partitions, so nobody would store it.
    fn check_owner(&self, record: Record) -> Result<Record, Vec<Problem>> {
        let person = record.name(Field::Person);
        if self.partitions.owns(person) {
            return Ok(record);
        }
        let cause = format!("belongs on the subject {}part.{}", self.prefix, Partition::of(person));
        Err(vec![Problem::in_field(Field::Person, cause)])
    }
}

/// The partition of a subject that ends like `part.17`. Every instance reads any other subject.
fn partition_named(ending: &str) -> Option<Partition> {
    ending.strip_prefix("part.")?.parse().ok()
}

fn content_type(message: &Message) -> Option<&str> {
    for (name, values) in message.headers.as_ref()?.iter() {
        let name: &str = name.as_ref();
        if name.eq_ignore_ascii_case("content-type") {
            return values.first().map(|value| value.as_str());
        }
    }
    None
}
