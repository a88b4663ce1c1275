//! Tariffs, their bases, present values and new-business premiums.

mod basis;
pub mod formulas;
mod growth;
mod kinds;
mod lint;
mod rules;
mod sex;
mod spec;
mod table;
mod terms;
#[cfg(test)]
mod tests;

pub use basis::{AgeValues, Basis, TermValues};
pub use growth::FundGrowth;
pub use kinds::{
    AtSeniorAge, BandBy, Calculation, FormColumn, FundsInherit, Line, NotesKind, PremiumFloor, Role, Segment,
    SurchargePaid, TriggerChildren,
};
pub use lint::warnings;
pub use rules::{Rules, YearRules};
pub use sex::Sex;
pub use spec::{Band, BasisSpec, Conventions, Loadings, OptionChoice, OptionTerms, StandbyTerms};
pub use table::{Table, TableRow, Transfers};
pub use terms::{Pricing, Terms};

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date, Year};
use crate::base::names::TariffCode;

/// Full cover that was concluded in this year or later has a transfer value (§ 14(1) KVAV).
pub const FIRST_PORTABLE_YEAR: Year = 2009;

#[derive(Clone, Debug)]
pub struct Tariff {
    /// Its place in [`Rules::tariffs`].
    pub index: usize,
    pub code: TariffCode,
    pub name: String,
    pub line: Line,
    pub premium_floor: PremiumFloor,
    pub expires: bool,
    pub calculation: Calculation,
    pub role: Option<Role>,
    pub insured_share: Decimal,
    /// Of an emergency tariff: the most of its premium that the dormant reserve pays.
    pub reserve_share: Decimal,
    /// Of a training tariff (Ausbildungstarif): where its covers go after the last band.
    pub successor: Option<TariffCode>,
    pub band_by: BandBy,
    /// As an attached cover, it counts against its main cover's cap.
    pub within_cap: bool,
    /// As the file states it; [`Self::is_portable`] has the default.
    pub portable: Option<bool>,
    pub surcharge_from_age: Age,
    pub segment: Segment,
    pub form_column: FormColumn,
    /// As the file states it. Without one, the column decides, or a relief's main cover.
    pub notes_kind: Option<NotesKind>,
    /// How far the claims trigger may lie from 1 before a review is due.
    pub trigger_threshold: Decimal,
    pub trigger_children: TriggerChildren,
    /// Sorted by date; on one date the unisex basis comes first.
    pub bases: Vec<Basis>,
}

impl Tariff {
    /// Whether older full cover builds a transfer value once it has changed into this tariff (§ 14(4) KVAV).
    pub fn is_portable(&self) -> bool {
        let is_new = || self.bases.first().is_some_and(|first| first.spec.valid_from.year() >= FIRST_PORTABLE_YEAR);
        self.portable.unwrap_or_else(is_new)
    }

    pub fn is_training(&self) -> bool {
        self.successor.is_some()
    }

    /// Whether it is a training tariff whose last band in `basis` lies below that age.
    pub fn is_outgrown(&self, basis: &Basis, age: Age) -> bool {
        self.is_training() && age > basis.last_age()
    }

    /// The bases that a person of that sex can have, oldest first.
    pub fn bases_for(&self, sex: Option<Sex>) -> impl DoubleEndedIterator<Item = &Basis> {
        self.bases.iter().filter(move |basis| basis.spec.sex.is_none() || basis.spec.sex == sex)
    }

    /// A basic tariff's first basis also prices the transfer values of those who entered before it.
    fn counts_before_its_day(&self, basis: &Basis) -> bool {
        let is_first_for = |sex| self.bases_for(sex).next().is_some_and(|first| first.spec == basis.spec);
        self.role == Some(Role::Basic) && is_first_for(basis.spec.sex)
    }

    /// The basis in force on a day for that sex.
    pub fn basis_on(&self, day: Date, sex: Option<Sex>) -> Option<&Basis> {
        self.bases_for(sex).rfind(|basis| basis.spec.valid_from <= day)
    }

    /// The bases in force on a day: one for each observation unit.
    pub fn bases_on(&self, day: Date) -> Vec<&Basis> {
        let sexes = [Some(Sex::Female), Some(Sex::Male), Some(Sex::Diverse)];
        let mut bases: Vec<_> = sexes.into_iter().filter_map(|sex| self.basis_on(day, sex)).collect();
        bases.sort_by_key(|basis| basis.spec.sex);
        bases.dedup_by_key(|basis| basis.spec.sex);
        bases
    }
}
