//! The facts of a cover that are no money: who is insured, since when, and until when.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::base::calendar::{Age, Date};
use crate::base::names::EventId;
use crate::cover::event::ExitReason;
use crate::tariff::Sex;

/// What the cover's first event said, and no later one changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contract {
    pub birth_date: Date,
    pub sex: Option<Sex>,
    /// The statutory surcharge was not declined.
    pub surcharge: bool,
    /// It rose by two points a year from 2001 (§ 338 VAG).
    pub phased_surcharge: bool,
    pub group: bool,
    pub beihilfe: bool,
    pub newborn: bool,
    /// What another insurer passed on for the tariff reserve.
    pub transfer_value: Decimal,
    /// The person's `x₀`, if an opening balance stated it.
    pub first_entry_age: Option<Age>,
    /// The person's time in full cover before an opening balance, as if it had had no gap.
    pub full_cover: Option<Period>,
}

/// The entry or opening balance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start {
    pub event: EventId,
    pub day: Date,
    pub migrated: bool,
}

/// The rights that come with a cover's past. A merger joins them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// The original start, also of a migrated cover.
    pub date: Date,
    /// The start in the cover's present line.
    pub line_since: Date,
    /// Its time as full cover, if it has gone into another line since.
    pub former_full: Option<Period>,
    /// The age at which a reserve was first built (ursprüngliches Eintrittsalter).
    pub age: Option<Age>,
    pub zillmer_amount: Decimal,
}

/// From its first day up to, but without, `until`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Period {
    pub since: Date,
    pub until: Date,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct End {
    pub last_day: Date,
    pub reason: ExitReason,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Presence {
    InForce,
    /// Its money was released. The cover remembers it, for a reinstatement.
    Released,
    /// Another cover's change has merged it, or taken all its units. It cannot come back.
    Dissolved,
}
