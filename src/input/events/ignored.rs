//! What a file of events holds to no effect, gathered for the warnings.

use std::collections::BTreeSet;

use crate::base::keyword::{Keyword, nearest};
use crate::base::limits;
use crate::cover::{EventType, Field};

/// A field that came with a type that has no use for it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unused {
    field: Field,
    event_type: EventType,
}

#[derive(Default)]
pub struct Ignored {
    /// The titles and keys that name no field.
    unknown: BTreeSet<String>,
    unused: BTreeSet<Unused>,
    /// The fields that have a column, so that no unknown title is meant for them.
    with_column: BTreeSet<&'static str>,
}

impl Ignored {
    pub fn note_unknown(&mut self, name: &str) {
        if self.unknown.len() < limits::FAULTS && !self.unknown.contains(name) {
            self.unknown.insert(name.chars().take(limits::FIELD_BYTES).collect());
        }
    }

    pub fn note_column(&mut self, field: Field) {
        self.with_column.insert(field.name());
    }

    pub fn note_unused(&mut self, event_type: EventType, field: Field) {
        self.unused.insert(Unused { field, event_type });
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for name in &self.unknown {
            warnings.push(match misspelt_field(name).filter(|field| !self.with_column.contains(field)) {
                Some(field) => format!("ignored the column {name:?}; is it {field}?"),
                None => format!("ignored the column {name:?}"),
            });
        }
        let fields: BTreeSet<_> = self.unused.iter().map(|unused| unused.field).collect();
        for field in fields {
            let of_field = self.unused.iter().filter(|unused| unused.field == field);
            let names: Vec<_> = of_field.map(|unused| unused.event_type.name()).collect();
            warnings.push(format!("ignored {field} where the type is {}", names.join(", ")));
        }
        warnings
    }
}

/// The field that was probably meant, as by `risk_loadng` or `Risikozuschlag EUR/Monat`.
fn misspelt_field(name: &str) -> Option<&'static str> {
    let field = nearest(name, Field::ALL.iter().map(|field| field.name()))?;
    let is_close = name.len() > 3 && strsim::levenshtein(field, &name.to_lowercase()) <= 2;
    let first_word = name.split([' ', '(', '[', '/']).next()?.trim_end_matches(char::is_numeric);
    let by_first_word = Field::find(first_word).map(Field::name);
    is_close.then_some(field).or(by_first_word)
}
