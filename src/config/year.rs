//! The files in `years/`.

use std::collections::BTreeMap;
use std::path::Path;

use rust_decimal::{Decimal, dec};

use super::Files;
use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::base::money::Cents;
use crate::closing::Actuals;
use crate::input::toml::Section;
use crate::input::{Fault, Faults, Hints, Notation, Unit, parse_number};
use crate::tariff::{Segment, YearRules};

const FACTORS: std::ops::RangeInclusive<Decimal> = Decimal::ZERO..=dec!(1_000_000);

pub fn named_by(files: &Files, path: &str) -> Result<Year, Faults> {
    let year = Path::new(path)
        .file_stem()
        .and_then(|stem| stem.to_str()?.parse().ok())
        .filter(|year| limits::YEARS.contains(year));
    year.ok_or_else(|| Fault::new(&files.shown(path), "must be named for its year, such as 2025.toml").into())
}

pub fn read(top: &Section<'_>) -> (YearRules, Option<Actuals>) {
    let euros = |key| top.number(key, Unit::Euros, Decimal::ZERO..=limits::AMOUNT);
    let rules = YearRules {
        net_return: top.number("net_return", Unit::Rate, dec!(-0.5)..=dec!(0.5)),
        credit_factors: match top.is_section("credit_factor") {
            true => top.section("credit_factor", factors_by_interest).unwrap_or_default(),
            false => {
                top.number("credit_factor", Unit::Rate, FACTORS).map(|factor| (None, factor)).into_iter().collect()
            }
        },
        income_limit: euros("income_limit"),
        statutory_maximum: euros("statutory_maximum"),
    };
    (rules, top.section("actuals", actuals))
}

fn factors_by_interest(section: &Section<'_>) -> BTreeMap<Option<Decimal>, Decimal> {
    let mut factors = BTreeMap::new();
    for key in section.keys() {
        let rate = parse_number(key, Unit::Rate, &Notation::new(&Hints::default()).for_json());
        match rate.ok().filter(|rate| (Decimal::ZERO..=dec!(0.035)).contains(rate) && !section.is_section(key)) {
            Some(rate) => factors.extend(section.number(key, Unit::Rate, FACTORS).map(|factor| (Some(rate), factor))),
            None if section.has(key) => {
                section.refuse(key, "must be a technical interest rate in quotes, as in { \"0.035\" = 1.02 }")
            }
            None => {}
        }
    }
    factors
}

fn actuals(section: &Section<'_>) -> Actuals {
    let mut actuals = Actuals::default();
    for &segment in Segment::ALL {
        section.section(segment.name(), |figures| {
            for key in Actuals::keys() {
                let Some(amount) = figures.number(key, Unit::Euros, -limits::ACTUAL..=limits::ACTUAL) else { continue };
                if let Err(cause) = actuals.set(segment, key, Cents::of(amount)) {
                    figures.refuse(key, cause);
                }
            }
        });
    }
    actuals
}
