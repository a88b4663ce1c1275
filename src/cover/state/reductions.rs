//! The changes that a cover remembers, because the person may undo them.

use serde::{Deserialize, Serialize};

use crate::base::calendar::Date;
use crate::cover::event::Reduction;

/// Only the last one counts. There are two, since only the end of its day tells whether a change into the basic tariff
/// was made in need, and so takes the other's place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reductions {
    pub compulsory: Option<Box<Reduction>>,
    pub into_basic: Option<Box<BasicStay>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BasicStay {
    pub change: Reduction,
    pub need: Need,
}

/// Hilfebedürftigkeit, since the change into the basic tariff.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Need {
    /// Not on the day of the change, so the change does not count.
    Absent,
    Lasting,
    Ended(Date),
}
