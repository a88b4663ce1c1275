//! What becomes of an offered event.

use anyhow::Result;

use crate::base::keyword::Keyword;
use crate::cover::Field;
use crate::input::Problem;
use crate::store::event;

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Stored,
    Duplicate,
    /// Of a person whom another instance owns.
    Foreign,
    /// Of a person who has been erased.
    Erased,
    Refused(Problem),
}

/// For an event whose id is stored already. A default that one of the two spells out, such as `seq` 0, is no other
/// content.
pub fn compare(new: &[u8], stored: &[u8]) -> Result<Outcome> {
    if new == stored {
        return Ok(Outcome::Duplicate);
    }
    let new = event::record(new)?;
    let stored = event::record(stored)?;
    let is_same_person = new.get(Field::Person) == stored.get(Field::Person);
    if is_same_person && event::typed(&new)? == event::typed(&stored)? {
        return Ok(Outcome::Duplicate);
    }
    let differing = Field::ALL.iter().filter(|&&field| new.get(field) != stored.get(field));
    let fields = differing.map(|field| field.name()).collect::<Vec<_>>().join(", ");
    let id = new.name(Field::Id);
    let cause =
        format!("{id:?} is known already, with other content in {fields}; a correction needs a reversal and a new id");
    Ok(Outcome::Refused(Problem::in_field(Field::Id, cause)))
}
