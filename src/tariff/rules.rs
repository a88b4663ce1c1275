//! Everything that the calculation takes from the configuration.

use std::collections::BTreeMap;

use chrono::Datelike;
use rust_decimal::Decimal;

use super::Tariff;
use crate::base::calendar::{Date, Year};
use crate::base::names::TariffCode;

/// What the company and the legislator declare for one year.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct YearRules {
    /// Net return on investments (Nettoverzinsung, § 19 KVAV).
    pub net_return: Option<Decimal>,
    /// By technical interest rate; the key `None` stands for every other rate.
    pub credit_factors: BTreeMap<Option<Decimal>, Decimal>,
    /// Yearly income limit of the standard tariff.
    pub income_limit: Option<Decimal>,
    /// Highest monthly contribution in statutory insurance (Höchstbeitrag).
    pub statutory_maximum: Option<Decimal>,
    /// The same in social care insurance, by its first day in the year.
    pub care_maxima: BTreeMap<Date, Decimal>,
}

impl YearRules {
    pub fn credit_factor(&self, interest: Decimal) -> Decimal {
        let factor = |rate| self.credit_factors.get(&rate).copied();
        factor(Some(interest)).or_else(|| factor(None)).unwrap_or(Decimal::ONE)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// Sorted by code.
    pub tariffs: Vec<Tariff>,
    pub years: BTreeMap<Year, YearRules>,
    /// One for each tariff. Each cover of a checkpoint looks its tariff up, and numbers are the quickest to search.
    code_starts: Vec<u64>,
}

/// The first bytes, as a number that sorts as they do.
fn start_of(code: &TariffCode) -> u64 {
    let shifts = (0..u64::BITS).step_by(8).rev();
    code.as_str().bytes().zip(shifts).map(|(byte, shift)| u64::from(byte) << shift).sum()
}

impl Rules {
    pub fn new(mut tariffs: Vec<Tariff>, years: BTreeMap<Year, YearRules>) -> Self {
        tariffs.sort_by(|left, right| left.code.cmp(&right.code));
        for (index, tariff) in tariffs.iter_mut().enumerate() {
            tariff.index = index;
        }
        let code_starts = tariffs.iter().map(|tariff| start_of(&tariff.code)).collect();
        Self { tariffs, years, code_starts }
    }

    /// Codes are matched without regard to letter case; the configuration admits no two that differ only in it.
    pub fn tariff(&self, code: &TariffCode) -> Option<&Tariff> {
        let start = start_of(code);
        let earlier = self.code_starts.partition_point(|other| *other < start);
        let exact = self.tariffs.iter().skip(earlier).find(|tariff| tariff.code == *code);
        exact.or_else(|| self.tariffs.iter().find(|tariff| tariff.code.as_str().eq_ignore_ascii_case(code.as_str())))
    }

    /// All that a fold reads up to the end of `year`: no later year, and of later bases only a basic tariff's first.
    pub fn until(&self, year: Year) -> Self {
        let mut rules = self.clone();
        rules.years.retain(|declared, _| *declared <= year);
        for (tariff, whole) in rules.tariffs.iter_mut().zip(&self.tariffs) {
            tariff.bases.retain(|basis| basis.spec.valid_from.year() <= year || whole.counts_before_its_day(basis));
        }
        rules
    }

    /// Without the tariffs that have no basis. Nobody is in them, and an event that names one is held either way.
    pub fn without_empty_tariffs(mut self) -> Self {
        self.tariffs.retain(|tariff| !tariff.bases.is_empty());
        Self::new(self.tariffs, self.years)
    }

    pub fn year(&self, year: Year) -> Option<&YearRules> {
        self.years.get(&year)
    }

    pub fn income_limit(&self, year: Year) -> Option<Decimal> {
        self.year(year)?.income_limit
    }

    pub fn statutory_maximum(&self, year: Year) -> Option<Decimal> {
        self.year(year)?.statutory_maximum
    }

    pub fn care_maximum(&self, day: Date) -> Option<Decimal> {
        let (_, maximum) = self.year(day.year())?.care_maxima.range(..=day).next_back()?;
        Some(*maximum)
    }

    /// The first later day of the same year that has another.
    pub fn next_care_maximum(&self, day: Date) -> Option<Date> {
        self.year(day.year())?.care_maxima.keys().copied().find(|first_day| *first_day > day)
    }
}
