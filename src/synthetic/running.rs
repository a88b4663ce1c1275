//! What the generator keeps in mind about a cover while its history is made up.

use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Date, Year};
use crate::tariff::{Basis, Calculation, FIRST_PORTABLE_YEAR, Line, Tariff};

/// The units of a full cover where Beihilfe pays the other half.
pub const BESIDE_BEIHILFE: Decimal = dec!(0.5);

pub struct Running<'a> {
    pub id: String,
    pub tariff: &'a Tariff,
    pub units: Decimal,
    /// A basis that is valid from a later day is new to the cover.
    pub priced_on: Date,
    /// The year of entry, which for a migrated cover lies before its first event.
    pub since: Year,
    /// Until then, the cover is only adjusted, or leaves.
    pub pending: Option<Pending<'a>>,
}

pub struct Pending<'a> {
    pub day: Date,
    pub sequel: Sequel<'a>,
}

/// The second half of something that has begun.
pub enum Sequel<'a> {
    StandbyEnd,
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

/// Neither the standard nor the basic tariff.
pub fn is_ordinary_full(tariff: &Tariff) -> bool {
    tariff.line == Line::Full && tariff.role.is_none()
}

/// What a person can have with or without full cover.
pub fn is_extra(tariff: &Tariff) -> bool {
    !matches!(tariff.line, Line::Full | Line::CareCompulsory)
}

pub fn is_lifelong_supplement(tariff: &Tariff) -> bool {
    tariff.line == Line::Supplementary && tariff.calculation == Calculation::Life && !tariff.expires
}
