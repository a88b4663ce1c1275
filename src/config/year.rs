//! The files in `years/`.

use std::collections::BTreeMap;
use std::path::Path;

use rust_decimal::{Decimal, dec};

use super::basis::HIGHEST_INTEREST;
use super::{Files, external};
use crate::base::calendar::{Date, Year, new_year};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::base::money::Cents;
use crate::closing::{ActualKey, Actuals, BlocksByYear, ExternalBlock};
use crate::input::toml::{Section, TomlFile};
use crate::input::{Faults, Hints, Notation, Unit, parse_number};
use crate::tariff::{Segment, YearRules};

const FACTORS: std::ops::RangeInclusive<Decimal> = Decimal::ZERO..=dec!(1_000_000);

/// What the files say, by year.
#[derive(Default)]
pub struct Years {
    pub rules: BTreeMap<Year, YearRules>,
    pub actuals: BTreeMap<Year, Actuals>,
    pub external: BlocksByYear,
}

struct YearFile {
    year: Year,
    rules: YearRules,
    actuals: Option<Actuals>,
    external: Vec<ExternalBlock>,
}

pub fn read_all(files: &mut Files, faults: &mut Faults) -> Years {
    let mut years = Years::default();
    let Some(paths) = faults.record(files.list("years")) else { return years };
    for path in paths {
        let Some(file) = faults.record(read(files, &path)) else { continue };
        years.rules.insert(file.year, file.rules);
        years.external.insert(file.year, file.external);
        if let Some(actuals) = file.actuals {
            years.actuals.insert(file.year, actuals);
        }
    }
    years
}

fn read(files: &mut Files, path: &str) -> Result<YearFile, Faults> {
    let year = named_by(path).ok_or_else(|| files.fault(path, "must be named for its year, such as 2025.toml"))?;
    let source = files.read(path)?;
    TomlFile::read(&source, |top| YearFile {
        year,
        rules: rules(top, year),
        actuals: top.section("actuals", actuals),
        external: external::read(top),
    })
}

fn named_by(path: &str) -> Option<Year> {
    let stem = Path::new(path).file_stem()?.to_str()?;
    stem.parse().ok().filter(|year| limits::YEARS.contains(year))
}

fn rules(top: &Section<'_>, year: Year) -> YearRules {
    let euros = |key| top.number(key, Unit::Euros, Decimal::ZERO..=limits::AMOUNT);
    YearRules {
        net_return: top.number("net_return", Unit::Rate, dec!(-0.5)..=dec!(0.5)),
        credit_factors: credit_factors(top),
        income_limit: euros("income_limit"),
        statutory_maximum: euros("statutory_maximum"),
        care_maxima: care_maxima(top, year),
    }
}

/// One amount for the whole year, or a table with one for each first day.
fn care_maxima(top: &Section<'_>, year: Year) -> BTreeMap<Date, Decimal> {
    const KEY: &str = "care_maximum";
    if !top.is_section(KEY) {
        let maximum = top.number(KEY, Unit::Euros, Decimal::ZERO..=limits::AMOUNT);
        return maximum.map(|maximum| (new_year(year), maximum)).into_iter().collect();
    }
    let faults_before = top.fault_count();
    let maxima = top.section(KEY, |section| maxima_by_day(section, year)).unwrap_or_default();
    if !maxima.contains_key(&new_year(year)) && top.fault_count() == faults_before {
        top.refuse(KEY, "needs an amount from \"01-01\"");
    }
    maxima
}

fn maxima_by_day(section: &Section<'_>, year: Year) -> BTreeMap<Date, Decimal> {
    let mut maxima = BTreeMap::new();
    for key in section.keys() {
        let maximum = section.number(key, Unit::Euros, Decimal::ZERO..=limits::AMOUNT);
        match format!("{year}-{key}").parse() {
            Ok(first_day) => maxima.extend(maximum.map(|maximum| (first_day, maximum))),
            Err(_) => section.refuse(key, "must be a month and a day, as in { \"01-01\" = 150, \"07-01\" = 165 }"),
        }
    }
    maxima
}

/// One factor for every technical interest rate, or a table with one for each.
fn credit_factors(top: &Section<'_>) -> BTreeMap<Option<Decimal>, Decimal> {
    if top.is_section("credit_factor") {
        return top.section("credit_factor", factors_by_interest).unwrap_or_default();
    }
    match top.number("credit_factor", Unit::Rate, FACTORS) {
        Some(factor) => BTreeMap::from([(None, factor)]),
        None => BTreeMap::new(),
    }
}

fn factors_by_interest(section: &Section<'_>) -> BTreeMap<Option<Decimal>, Decimal> {
    let mut factors = BTreeMap::new();
    for key in section.keys() {
        // TOML reads `0.035 = 1` as a table under the key `0`.
        let lacks_quotes = section.is_section(key);
        match interest_rate(key) {
            Some(rate) if !lacks_quotes => {
                if let Some(factor) = section.number(key, Unit::Rate, FACTORS) {
                    factors.insert(Some(rate), factor);
                }
            }
            _ => section.refuse(key, "must be a technical interest rate in quotes, as in { \"0.035\" = 1.02 }"),
        }
    }
    factors
}

fn interest_rate(text: &str) -> Option<Decimal> {
    let rate = parse_number(text, Unit::Rate, &Notation::new(&Hints::default()).for_json()).ok()?;
    (Decimal::ZERO..=HIGHEST_INTEREST).contains(&rate).then_some(rate)
}

fn actuals(section: &Section<'_>) -> Actuals {
    let mut actuals = Actuals::default();
    for &segment in Segment::ALL {
        section.section(segment.name(), |figures| read_segment(figures, segment, &mut actuals));
    }
    actuals
}

fn read_segment(figures: &Section<'_>, segment: Segment, actuals: &mut Actuals) {
    for &key in ActualKey::ALL {
        let Some(amount) = figures.number(key.name(), Unit::Euros, -limits::ACTUAL..=limits::ACTUAL) else { continue };
        if let Err(cause) = actuals.enter(segment, key, Cents::of(amount)) {
            figures.refuse(key.name(), cause);
        }
    }
}
