//! The mangled ids among a file's events.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

use compact_str::CompactString;

use super::EventFile;
use super::ids::{Mangling, decimals};
use crate::cover::{Field, Record, Value};
use crate::input::{Hints, Problem, Source};

/// An id that is refused unless the store has it already.
pub struct DoubtfulId {
    pub id: CompactString,
    pub problem: Problem,
}

pub struct IdCheck<'a> {
    source: &'a Source,
    hints: &'a Hints,
    /// The fields in which the file has ids such as `1001.2`, beside which `1001.0` is an id too.
    with_decimals: OnceCell<BTreeSet<Field>>,
}

impl<'a> IdCheck<'a> {
    pub fn new(source: &'a Source, hints: &'a Hints) -> Self {
        Self { source, hints, with_decimals: OnceCell::new() }
    }

    pub fn doubts(&self, record: &Record) -> Vec<DoubtfulId> {
        let mut doubts = Vec::new();
        for (field, id) in ids_of(record) {
            let Some(mangling) = Mangling::of(field, id).filter(|_| !self.hints.ids_as_written) else { continue };
            if mangling != Mangling::Decimals || !self.with_decimals().contains(&kin(field)) {
                let problem = Problem::in_field(field, mangling.cause(id, self.hints));
                doubts.push(DoubtfulId { id: id.clone(), problem });
            }
        }
        doubts
    }

    fn with_decimals(&self) -> &BTreeSet<Field> {
        self.with_decimals.get_or_init(|| {
            let mut fields = BTreeSet::new();
            // Faults are met again, and reported, by the pass that stores the events.
            let _reported_later = EventFile::read(self.source, self.hints, &mut |_, record| {
                for (field, id) in record.iter().flat_map(ids_of) {
                    if decimals(id).is_some_and(|decimals| decimals.bytes().any(|digit| digit != b'0')) {
                        fields.insert(kin(field));
                    }
                }
                ControlFlow::Continue(())
            });
            fields
        })
    }
}

/// The ids of events, persons and covers that a record has. A wrong tariff's code shows by itself: its events are held.
pub fn ids_of(record: &Record) -> impl Iterator<Item = (Field, &CompactString)> {
    record.fields().flat_map(|(field, value)| {
        let ids = match value {
            Value::Name(id) if matches!(kin(field), Field::Id | Field::Person | Field::Cover) => {
                std::slice::from_ref(id)
            }
            Value::Names(ids) => ids,
            _ => &[],
        };
        ids.iter().map(move |id| (field, id))
    })
}

/// The field whose ids this one names.
fn kin(field: Field) -> Field {
    match field {
        Field::Reverses => Field::Id,
        Field::PartOf | Field::FromCovers | Field::RemainderFrom => Field::Cover,
        _ => field,
    }
}
