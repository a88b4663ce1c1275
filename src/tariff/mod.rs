//! Tariffs, their bases, present values and new-business premiums.

mod basis;
pub mod formulas;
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
pub use kinds::{AtSeniorAge, Calculation, FormColumn, FundsInherit, Line, PremiumFloor, Role, Segment};
pub use lint::warnings;
pub use rules::{Rules, YearRules};
pub use sex::Sex;
pub use spec::{Band, BasisSpec, Conventions, Loadings, OptionChoice, OptionTerms, StandbyTerms};
pub use table::{Table, TableRow};
pub use terms::Terms;

use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date};
use crate::base::names::TariffCode;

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
    pub surcharge_from_age: Age,
    pub segment: Segment,
    pub form_column: FormColumn,
    /// How far the claims trigger may lie from 1 before a review is due.
    pub trigger_threshold: Decimal,
    /// Sorted by date; on one date the unisex basis comes first.
    pub bases: Vec<Basis>,
}

impl Tariff {
    /// The bases that a person of that sex can have, oldest first.
    pub fn bases_for(&self, sex: Option<Sex>) -> impl DoubleEndedIterator<Item = &Basis> {
        self.bases.iter().filter(move |basis| basis.spec.sex.is_none() || basis.spec.sex == sex)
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
