//! Who may come into the standard tariff (Standardtarif). The rules follow § 257(2a) SGB V as of 2008.

use chrono::{Datelike, TimeDelta};
use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Age, Date, Year, completed_years, day_after};
use crate::cover::books::CoverBooks;
use crate::cover::event::{Held, TariffChange};
use crate::cover::observation::Notes;
use crate::cover::state::{Matter, Period, Person};
use crate::tariff::{FIRST_PORTABLE_YEAR, Line, Role, Rules, Tariff};

const INSURED_YEARS: Age = 10;
const AGE: Age = 65;
const AGE_WITH_LOW_INCOME: Age = 55;
/// Spouses pay at most 150 % of the cap together.
const SPOUSE_SHARE: Decimal = dec!(0.75);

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
    let since = full_cover_since(cover.person(), cover.today).unwrap_or(cover.today);
    if completed_years(since, cover.today) < INSURED_YEARS {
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

/// Those of all the person's covers before `day`, ended or not, the earliest first.
fn periods_of_full_cover(person: &Person, day: Date) -> Vec<Period> {
    let mut periods = Vec::new();
    for cover in person.all_covers() {
        periods.extend(cover.contract.full_cover);
        periods.extend(cover.origin.former_full);
        if cover.tariff().line == Line::Full {
            let until = cover.exit.map_or(day, |end| day_after(end.last_day).min(day));
            periods.push(Period { since: cover.origin.line_since.min(until), until });
        }
    }
    periods.sort();
    periods
}

/// From when full cover without a gap would give the person's time in any, up to `day`. Absent if there is none.
pub fn full_cover_since(person: &Person, day: Date) -> Option<Date> {
    let periods = periods_of_full_cover(person, day);
    let first = periods.first()?;
    let mut covered_until = first.until;
    let mut gaps = TimeDelta::zero();
    for period in periods.iter().chain([&Period { since: day, until: day }]) {
        gaps += (period.since - covered_until).max(TimeDelta::zero());
        covered_until = covered_until.max(period.until);
    }
    Some(first.since + gaps)
}

/// The standard tariff is for contracts from before the basic tariff, but the person may have had one elsewhere.
pub fn doubt(cover: &CoverBooks, ground: Ground) -> Option<Matter> {
    let first_insured = periods_of_full_cover(cover.person(), cover.today).first()?.since;
    let is_newcomer = first_insured.year() >= FIRST_PORTABLE_YEAR && ground != Ground::FamilyMember;
    is_newcomer.then_some(Matter::NewcomerInStandardTariff)
}

/// The part of the cap that a `joint_income` gives in `tariff`. Absent without one, and in any other tariff.
pub fn spouses_share(
    tariff: &Tariff,
    joint_income: Option<Decimal>,
    year: Year,
    rules: &Rules,
) -> Result<Option<Decimal>, Held> {
    let Some(income) = joint_income.filter(|_| tariff.role == Some(Role::Standard)) else { return Ok(None) };
    Ok(Some(if is_within_limit(income, year, rules)? { SPOUSE_SHARE } else { Decimal::ONE }))
}

fn is_within_limit(income: Decimal, year: Year, rules: &Rules) -> Result<bool, Held> {
    let limit = rules.income_limit(year).ok_or(Held::NoIncomeLimit(year))?;
    Ok(income <= limit)
}
