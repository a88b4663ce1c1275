//! What the generator keeps in mind about a cover while its history is made up.

use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Date, Year};
use crate::tariff::{Basis, Calculation, FIRST_PORTABLE_YEAR, Line, Role, Tariff};

/// The place of a person's main cover.
pub const MAIN: usize = 0;
/// The units of a full cover where Beihilfe pays the other half.
pub const BESIDE_BEIHILFE: Decimal = dec!(0.5);

pub struct Running<'a> {
    pub id: String,
    pub tariff: &'a Tariff,
    /// With those of its layers.
    pub units: Decimal,
    /// A basis that is valid from a later day is new to the cover.
    pub priced_on: Date,
    /// The year of entry, which for a migrated cover lies before its first event.
    pub since: Year,
    /// Until then, the cover is only adjusted, or leaves.
    pub pending: Option<Pending<'a>>,
    /// The day on which it got the options that it may still have.
    pub options_since: Option<Date>,
    /// It has brought a `basic_tariff_reserve`, which a change of its share would make doubtful.
    pub keeps_share: bool,
    /// Without its layers, which need no events of their own.
    pub attached: Vec<Attached<'a>>,
}

/// It is adjusted and reinstated by its own events, and otherwise follows its main cover.
pub struct Attached<'a> {
    pub id: String,
    pub tariff: &'a Tariff,
    pub priced_on: Date,
}

pub struct Pending<'a> {
    pub day: Date,
    pub sequel: Sequel<'a>,
}

/// The second half of something that has begun.
pub enum Sequel<'a> {
    StandbyEnd,
    /// The arrears are paid, and the dormant cover comes back.
    Resumption,
    /// A change back to what the cover was before it had to be reduced.
    Restoration(Former<'a>),
    /// The same, a month after the person's need has ended.
    EndOfNeed(Former<'a>),
    /// The cover takes in the person's other full cover.
    Merger,
}

#[derive(Clone, Copy)]
pub struct Former<'a> {
    pub tariff: &'a Tariff,
    pub units: Decimal,
}

/// A tariff that would insure the person, and the basis on which it would.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub tariff: &'a Tariff,
    pub basis: &'a Basis,
}

impl<'a> Running<'a> {
    pub fn is_full(&self) -> bool {
        self.tariff.line == Line::Full
    }

    /// It began when there were neither transfer values nor a basic tariff.
    pub fn is_old_full_cover(&self) -> bool {
        self.is_full() && self.since < FIRST_PORTABLE_YEAR
    }

    pub fn as_former(&self) -> Former<'a> {
        Former { tariff: self.tariff, units: self.units }
    }
}

/// Anybody may enter it or change into it, and it stands by itself.
pub fn is_ordinary(tariff: &Tariff) -> bool {
    tariff.role.is_none() && !tariff.is_training() && !tariff.within_cap
}

pub fn is_ordinary_full(tariff: &Tariff) -> bool {
    tariff.line == Line::Full && is_ordinary(tariff)
}

pub fn is_standard(tariff: &Tariff) -> bool {
    tariff.role == Some(Role::Standard)
}

/// What a person can have with or without full cover.
pub fn is_extra(tariff: &Tariff) -> bool {
    is_ordinary(tariff) && !matches!(tariff.line, Line::Full | Line::CareCompulsory)
}

pub fn is_lifelong_supplement(tariff: &Tariff) -> bool {
    is_ordinary(tariff)
        && tariff.line == Line::Supplementary
        && tariff.calculation == Calculation::Life
        && !tariff.expires
}
