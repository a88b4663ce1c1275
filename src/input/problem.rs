//! What is wrong with one record.

use crate::base::names::PersonId;
use crate::cover::Field;

/// Why a record is refused.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub field: Option<Field>,
    pub cause: String,
    /// The record's, if that much could be read, so that an erasure finds what is kept of the problem.
    pub person: Option<PersonId>,
}

impl Problem {
    pub fn of_record(cause: impl Into<String>) -> Self {
        Self { field: None, cause: cause.into(), person: None }
    }

    pub fn in_field(field: Field, cause: impl Into<String>) -> Self {
        Self { field: Some(field), cause: cause.into(), person: None }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.field {
            Some(field) => write!(formatter, "field {field}: {}", self.cause),
            None => formatter.write_str(&self.cause),
        }
    }
}
