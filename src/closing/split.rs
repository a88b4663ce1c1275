//! Splits each monthly premium into what it was calculated to pay for (Beitragszerlegung).

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::part::Part;
use crate::base::calendar::premiums_before;
use crate::base::keyword::By;
use crate::base::money::{Cents, TWELVE, Tally, ratio, round};
use crate::cover::{Cover, Premium};
use crate::tariff::{Role, StandbyTerms, Terms};

/// The places of a [`Tally`]. Products of shorter numbers are several times faster.
const PLACES: u32 = 12;

/// A number of months of one year in which the same premium is due.
#[derive(Clone, Copy)]
struct Period {
    months: u32,
}

impl Period {
    fn paid(self, monthly: Cents) -> Decimal {
        monthly.times(self.months).euros()
    }

    fn share_of(self, yearly: Decimal) -> Decimal {
        if self.months == 12 || yearly.is_zero() { yearly } else { yearly * Decimal::from(self.months) / TWELVE }
    }
}

/// What a period has of a cover's first years.
struct EarlyMonths {
    /// How many of its premiums are among the cover's first twelve.
    in_first_year: u32,
    /// Over its months, the sum of the monthly premiums that selection saves in that year of the cover.
    selection_savings: Decimal,
}

impl EarlyMonths {
    fn of(cover: &Cover<'_>, months: RangeInclusive<u32>, savings_by_duration: &[Decimal]) -> Self {
        let mut early = Self { in_first_year: 0, selection_savings: Decimal::ZERO };
        let duration_in = |month| (premiums_before(cover.origin.date, cover.year, month) / 12) as usize;
        let early_years = savings_by_duration.len().max(1);
        for duration in months.map(duration_in).take_while(|&duration| duration < early_years) {
            early.in_first_year += u32::from(duration == 0);
            early.selection_savings += savings_by_duration.get(duration).copied().unwrap_or(Decimal::ZERO);
        }
        early
    }
}

/// The premiums of one period on their way into the parts.
struct Split<'a> {
    parts: &'a mut By<Part, Tally>,
    due: &'a Premium,
    period: Period,
    /// What is payable and not yet booked.
    rest: Tally,
    selection_savings: Tally,
}

/// Adds the premiums of these months to `parts`. Returns what selection saves of their claims.
pub fn enter(cover: &Cover<'_>, months: RangeInclusive<u32>, due: &Premium, parts: &mut By<Part, Tally>) -> Tally {
    let period = Period { months: months.clone().count() as u32 };
    let payable = Tally::from(due.payable.times(period.months));
    let mut split = Split { parts, due, period, rest: payable, selection_savings: Tally::default() };
    split.book(Part::Surcharge, period.paid(due.surcharge));
    split.book(Part::RiskLoading, period.paid(due.risk_loading));
    split.book(Part::CapShortfall, -period.paid(due.shortfall));
    split.book(Part::FromReserve, -period.paid(due.offset));
    if let Some(emergency) = cover.emergency_plan() {
        split.book_insured(cover, emergency.terms, Decimal::ZERO, months);
    } else if cover.is_free() || cover.lies_dormant() {
        // Nothing is payable.
    } else if let Some(standby) = cover.standby_terms().filter(|_| cover.rests()) {
        split.book_standby(cover, standby);
    } else {
        split.book_insured(cover, cover.insured().terms, zillmer_premium(cover), months);
    }
    split.selection_savings
}

/// Only the sum of `parts` is then right. It saves the split's time where nothing else is read.
pub fn enter_unsplit(months: RangeInclusive<u32>, due: &Premium, parts: &mut By<Part, Tally>) {
    parts[Part::DiscountsAndRounding] += Tally::from(due.payable.times(months.count() as u32));
}

impl Split<'_> {
    fn book(&mut self, part: Part, amount: Decimal) {
        let amount = Tally::of(amount);
        self.parts[part] += amount;
        self.rest -= amount;
    }

    fn book_rest(&mut self, part: Part) {
        self.parts[part] += self.rest;
    }

    fn book_standby(&mut self, cover: &Cover<'_>, standby: &StandbyTerms) {
        let unit_cost = cover.insured().terms.scale(standby.unit_cost);
        self.book(Part::Safety, self.period.paid(self.due.premium) * standby.safety);
        self.book(Part::Administration, self.period.share_of(unit_cost));
        self.book_rest(Part::Standby);
    }

    /// `terms` are those that set the premium, and `zillmer` is yearly.
    fn book_insured(&mut self, cover: &Cover<'_>, terms: Terms<'_>, zillmer: Decimal, months: RangeInclusive<u32>) {
        let period = self.period;
        let age = cover.age();
        let spec = &terms.basis.spec;
        let values = terms.at(age);
        let loadings = terms.loadings(age);
        let options = self.due.option_loading;
        // From a yearly amount for one unit to this cover's for the period.
        let scaled = |per_unit| period.share_of(terms.scale(per_unit));

        let gross = round(period.share_of(self.due.gross), PLACES);
        let early = EarlyMonths::of(cover, months, &spec.selection_savings_months);
        let first_year = self.gross_of(early.in_first_year.into()) * spec.first_year_acquisition;
        let zillmer = period.share_of(zillmer);
        // A relief is no claim. It leaves the reserve as `from_reserve`, and so counts only there.
        let is_relief = cover.tariff().role == Some(Role::Relief);
        let claim = if is_relief { values.relief } else { values.claim };
        let savings = gross * values.retained() - scaled(values.costs + claim) - zillmer;
        let refund_loading = if cover.lies_dormant() { Decimal::ZERO } else { spec.refund_loading };
        let administration =
            scaled(loadings.administration) + gross * values.cost_rate + period.share_of(options.unit_cost);

        self.book(Part::Claims, scaled(claim - values.relief));
        self.book(Part::Savings, savings);
        self.book(Part::ZillmerPremium, zillmer);
        self.book(Part::DirectAcquisition, scaled(loadings.direct_acquisition));
        self.book(Part::FirstYearAcquisition, first_year);
        self.book(Part::IndirectAcquisition, scaled(loadings.indirect_acquisition));
        self.book(Part::ClaimsHandling, scaled(loadings.claims_handling));
        self.book(Part::Administration, administration);
        self.book(Part::Refund, scaled(loadings.refund + refund_loading));
        self.book(Part::BasicTariff, gross * loadings.basic_tariff);
        self.book(Part::StandardTariff, gross * loadings.standard_tariff);
        self.book(Part::PoolLevy, scaled(loadings.pool_levy));
        self.book(Part::Safety, gross * loadings.safety - first_year + period.share_of(options.safety));
        self.book(Part::Options, period.share_of(options.total - options.safety - options.unit_cost));
        self.book_rest(Part::DiscountsAndRounding);
        if !early.selection_savings.is_zero() {
            self.selection_savings = Tally::of(self.gross_of(early.selection_savings) / TWELVE);
        }
    }

    /// So many monthly gross premiums.
    fn gross_of(&self, months: Decimal) -> Decimal {
        if months.is_zero() { months } else { self.due.gross * months / TWELVE }
    }
}

/// The yearly amount that pays the Zillmer amount back. There is none without an entry age, or an annuity at that age.
fn zillmer_premium(cover: &Cover<'_>) -> Decimal {
    let Some(entry_age) = cover.origin.age else { return Decimal::ZERO };
    let annuity = cover.plan.terms.at(entry_age).annuity;
    ratio(cover.origin.zillmer_amount, annuity).unwrap_or(Decimal::ZERO)
}
