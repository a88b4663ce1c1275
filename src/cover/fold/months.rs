//! Collects the premiums of a cover, several months at a time.
//!
//! In a year that nobody watches, a premium matters only for what it pays into an account. Most of a fold's years are
//! such, so the shortcuts here save most of its divisions.

use std::ops::RangeInclusive;

use crate::base::calendar::{Date, first_month_from, first_of};
use crate::base::money::Cents;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::{Cause, Step};
use crate::cover::rules::{fund_use, premium, surcharge, turning_day};
use crate::cover::state::{Cover, Place};

/// Remembers a person's monthly surcharges for as long as they cannot change. Forgetting one is always safe.
#[derive(Clone, Default)]
pub struct Collector {
    known: Vec<KnownSurcharge>,
}

#[derive(Clone)]
struct KnownSurcharge {
    place: Place,
    monthly: Cents,
}

impl Collector {
    /// After an event, which may have changed any cover, or the covers' places.
    pub fn forget(&mut self) {
        self.known.clear();
    }

    /// After 1 January's changes.
    pub fn note_new_year(&mut self, cover: &Cover) {
        if !self.known.is_empty() && !keeps_last_years_premium(cover) {
            self.forget();
        }
    }

    /// Takes the cover to the start of `today`, and collects all that is due before the first of `month`.
    pub fn advance(&mut self, today: Date, month: u32, cover: &mut CoverBooks) {
        while let Some(day) = next_turning_day(cover)
            && day <= today
        {
            self.collect_before(first_month_from(day), cover);
            cover.set_today(day);
            let cause = turning_day::arrive(cover);
            cover.report(Step::Changed(cause.unwrap_or(Cause::NewPrice)));
        }
        self.collect_before(month, cover);
        cover.set_today(today);
    }

    fn collect_before(&mut self, month: u32, cover: &mut CoverBooks) {
        while cover.next_month < month {
            let first = cover.next_month;
            if turning_day::changes_monthly(cover) {
                cover.set_today(first_of(cover.year, first));
                fund_use::spend_remaining(cover);
            }
            let last = if turning_day::changes_monthly(cover) { first } else { month - 1 };
            self.collect(first..=last, cover);
            cover.set_next_month(last + 1);
        }
    }

    fn collect(&mut self, months: RangeInclusive<u32>, cover: &mut CoverBooks) {
        if cover.is_watched() || cover.carries_reserve() {
            premium::collect(cover, months);
        } else if surcharge::is_due(cover) {
            let count = months.end() + 1 - months.start();
            let monthly = self.monthly_surcharge(cover);
            cover.apply(Effect::CollectSurcharges(monthly.times(count)));
        }
    }

    fn monthly_surcharge(&mut self, cover: &CoverBooks) -> Cents {
        if let Some(known) = self.known.iter().find(|known| known.place == cover.place()) {
            return known.monthly;
        }
        let monthly = cover.premium(cover.rules()).surcharge;
        // Options and a partial standby change the premium in ways that are not followed here.
        if cover.standby.is_none() && cover.options.is_empty() {
            self.known.push(KnownSurcharge { place: cover.place(), monthly });
        }
        monthly
    }
}

/// A cap changes no account, so its days matter only to an observer.
fn next_turning_day(cover: &CoverBooks) -> Option<Date> {
    if cover.is_watched() { turning_day::next(cover, cover.rules()) } else { turning_day::next_of_plan(cover) }
}

fn keeps_last_years_premium(cover: &Cover) -> bool {
    let before = cover.plan.terms.at(cover.age() - 1);
    let now = cover.plan.terms.at(cover.age());
    let has_same_loadings = before.loadings == now.loadings && before.costs == now.costs;
    // A cover that began its reserve today has come from another tariff, or from a band.
    let had_reserve = before.saves && cover.origin.age != Some(cover.age());
    had_reserve && has_same_loadings && !surcharge::rate_rises(cover)
}
