//! Who may come into the standard tariff (Standardtarif). The rules follow § 257(2a) SGB V as of 2008.

use chrono::{Datelike, TimeDelta};
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Year, completed_years, day_after};
use crate::cover::books::CoverBooks;
use crate::cover::event::{Held, TariffChange};
use crate::cover::observation::Notes;
use crate::cover::state::{Matter, Period};
use crate::tariff::{FIRST_PORTABLE_YEAR, Line, Role, Rules, Tariff};

const INSURED_YEARS: Age = 10;
const AGE: Age = 65;
const AGE_WITH_LOW_INCOME: Age = 55;

/// Why the standard tariff is open to someone.
#[derive(Clone, Copy, PartialEq)]
pub enum Ground {
    Age,
    LowIncome,
    Pensioner,
    FamilyMember,
}

impl Ground {
    pub fn explain(self, notes: Notes) {
        let whom = match self {
            Self::Age => "from 65, after ten years of full cover",
            Self::LowIncome => "from 55 with an income within the limit, after ten years of full cover",
            Self::Pensioner => "to a pensioner with an income within the limit, after ten years of full cover",
            Self::FamilyMember => "to a family member",
        };
        notes
            .remark(format_args!("The standard tariff is open {whom}"), "our choice, after § 257(2a) SGB V as of 2008");
    }
}

pub fn ground(cover: &CoverBooks, change: &TariffChange) -> Result<Ground, Held> {
    if change.family_member {
        return Ok(Ground::FamilyMember);
    }
    if insured_years(cover) < INSURED_YEARS {
        return Err(Held::TooFewInsuredYears);
    }
    let ground = match cover.real_age() {
        AGE.. => return Ok(Ground::Age),
        AGE_WITH_LOW_INCOME.. => Ground::LowIncome,
        _ if change.pensioner => Ground::Pensioner,
        _ => return Err(Held::NotEligibleForStandard),
    };
    let lower_income = change.income.into_iter().chain(change.joint_income).min();
    match lower_income {
        Some(income) if is_within_limit(income, cover.year, cover.rules())? => Ok(ground),
        _ => Err(Held::NotEligibleForStandard),
    }
}

/// Those of all the person's covers, ended or not, the earliest first.
fn periods_of_full_cover(cover: &CoverBooks) -> Vec<Period> {
    let mut periods = Vec::new();
    for other in cover.person().all_covers() {
        periods.extend(other.origin.former_full);
        if other.tariff().line == Line::Full {
            let until = other.exit.map_or(cover.today, |end| day_after(end.last_day));
            periods.push(Period { since: other.origin.line_since, until });
        }
    }
    periods.sort();
    periods
}

/// The years in which the person had any full cover.
fn insured_years(cover: &CoverBooks) -> Age {
    let periods = periods_of_full_cover(cover);
    let Some(first) = periods.first() else { return 0 };
    let mut covered_until = first.until;
    let mut gaps = TimeDelta::zero();
    for period in &periods {
        gaps += (period.since - covered_until).max(TimeDelta::zero());
        covered_until = covered_until.max(period.until);
    }
    completed_years(first.since + gaps, covered_until.min(cover.today))
}

/// The standard tariff is for contracts from before the basic tariff, but the person may have had one elsewhere.
pub fn doubt(cover: &CoverBooks, ground: Ground) -> Option<Matter> {
    let first_insured = periods_of_full_cover(cover).first()?.since;
    let is_newcomer = first_insured.year() >= FIRST_PORTABLE_YEAR && ground != Ground::FamilyMember;
    is_newcomer.then_some(Matter::NewcomerInStandardTariff)
}

/// Whether the lower cap for spouses applies in `tariff`.
pub fn caps_spouses(tariff: &Tariff, joint_income: Option<Decimal>, year: Year, rules: &Rules) -> Result<bool, Held> {
    match joint_income {
        Some(income) if tariff.role == Some(Role::Standard) => is_within_limit(income, year, rules),
        _ => Ok(false),
    }
}

fn is_within_limit(income: Decimal, year: Year, rules: &Rules) -> Result<bool, Held> {
    let limit = rules.income_limit(year).ok_or(Held::NoIncomeLimit(year))?;
    Ok(income <= limit)
}
