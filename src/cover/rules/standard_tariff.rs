//! Who may change into the standard tariff (Standardtarif, § 257(2a) SGB V as of 2008).

use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date, completed_years};
use crate::cover::books::CoverBooks;
use crate::cover::event::{Held, TariffChange};
use crate::tariff::Line;

const INSURED_YEARS: Age = 10;
const AGE: Age = 65;
const AGE_WITH_LOW_INCOME: Age = 55;

pub fn require_eligible(cover: &CoverBooks, change: &TariffChange) -> Result<(), Held> {
    if completed_years(insured_since(cover), cover.today) < INSURED_YEARS {
        return Err(Held::TooFewInsuredYears);
    }
    let age = cover.real_age();
    if age >= AGE || (age >= AGE_WITH_LOW_INCOME && has_low_income(cover, change)?) {
        return Ok(());
    }
    Err(Held::NotEligibleForStandard)
}

/// The start of this cover, or of an older full cover of the person that is in force.
fn insured_since(cover: &CoverBooks) -> Date {
    let full_covers = cover.person().covers().filter(|other| other.tariff().line == Line::Full);
    full_covers.map(|other| other.origin.date).fold(cover.origin.date, Date::min)
}

fn has_low_income(cover: &CoverBooks, change: &TariffChange) -> Result<bool, Held> {
    let Some(lower_income) = change.income.into_iter().chain(change.joint_income).min() else { return Ok(false) };
    let limit = cover.rules().income_limit(cover.year).ok_or(Held::NoIncomeLimit(cover.year))?;
    Ok(lower_income <= limit)
}

/// Whether the lower cap for spouses applies. It does not in a year that declares no limit.
pub fn caps_spouses(cover: &CoverBooks, joint_income: Option<Decimal>) -> bool {
    match (joint_income, cover.rules().income_limit(cover.year)) {
        (Some(income), Some(limit)) => income <= limit,
        (None, _) | (_, None) => false,
    }
}
