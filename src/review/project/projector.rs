//! Follows one person's covers through the fold, and adds their expected values to the sums.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::assumptions::Assumptions;
use super::course::Course;
use super::projection::{Proof, YearSums};
use crate::base::calendar::{Year, new_year};
use crate::base::keyword::By;
use crate::base::money::Tally;
use crate::cover::{Context, Cover, Life, Method, Observer, Premium, Step};
use crate::tariff::Rules;

/// Where a projection adds up. A year's place is 0 for the first.
pub trait Totals {
    /// Those that the cover belongs to in that year.
    fn of(&mut self, cover: &Cover<'_>, place: usize) -> &mut YearSums;

    /// For what [`YearSums`] does not have of a premium.
    fn add_due(&mut self, _cover: &Cover<'_>, _place: usize, _due: Due<'_>) {}
}

impl Totals for Vec<YearSums> {
    fn of(&mut self, _cover: &Cover<'_>, place: usize) -> &mut YearSums {
        &mut self[place]
    }
}

pub struct Due<'a> {
    pub months: RangeInclusive<u32>,
    pub premium: &'a Premium,
    /// The chance that the cover is in force.
    pub weight: Decimal,
}

pub struct Projector<'a, T> {
    assumptions: &'a Assumptions,
    totals: &'a mut T,
    courses: Vec<Course>,
    pub(super) present_values: By<Proof, Tally>,
    /// For each year, the highest weight among the person's covers.
    pub(super) presence: Vec<Decimal>,
}

impl<'a, T: Totals> Projector<'a, T> {
    /// Absent without a cover.
    pub fn of<'c, 'r: 'c>(
        covers: impl Iterator<Item = &'c Cover<'r>>,
        assumptions: &'a Assumptions,
        totals: &'a mut T,
    ) -> Option<Self> {
        let courses: Vec<_> = covers.map(Course::new).collect();
        if courses.is_empty() {
            return None;
        }
        let presence = vec![Decimal::ZERO; assumptions.years as usize];
        Some(Self { assumptions, totals, courses, present_values: By::default(), presence })
    }

    /// `life` is at the start, and `rules` are those of [`Assumptions::rules`].
    pub fn run_off<'r>(&mut self, mut life: Life<'r>, rules: &'r Rules, method: Method) {
        for year in self.assumptions.future() {
            life.run_to(new_year(year + 1), &mut Context::observed(rules, method, self));
            if self.courses.iter().all(Course::has_ended) {
                break;
            }
        }
    }
}

impl<T: Totals> Observer for Projector<'_, T> {
    /// The year after the last one opens with the reserve that is left.
    fn years(&self) -> RangeInclusive<Year> {
        let future = self.assumptions.future();
        *future.start()..=future.end() + 1
    }

    fn wants_split(&self, _year: Year) -> bool {
        false
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let Some(course) = self.courses.iter_mut().find(|course| course.id == *cover.id() && !course.has_ended())
        else {
            return;
        };
        let place = (cover.year - self.assumptions.from - 1) as usize;
        if place >= self.presence.len() {
            if let Step::Opened = step {
                course.end(cover, &mut self.present_values);
            }
            return;
        }
        if let Step::Due(months, premium) = &step {
            self.totals.add_due(cover, place, Due { months: months.clone(), premium, weight: course.weight });
        }
        match step {
            // An attached cover ends with a main cover that expires, and may still have a reserve.
            Step::Opened if place > 0 && !cover.stays() => course.end(cover, &mut self.present_values),
            Step::Opened => course.open_year(cover),
            Step::Closed(balance) => {
                self.presence[place] = self.presence[place].max(course.weight);
                course.add_year_end(cover, balance, self.totals.of(cover, place));
                course.add_proof(cover, &mut self.present_values);
                if place == 0 {
                    self.present_values[Proof::TariffReserve] += course.opening_reserve;
                }
                course.pass_year(cover, self.assumptions.chances(cover), &mut self.present_values);
            }
            Step::Due(..) | Step::Booking(..) | Step::FundsUsed(_) => {
                course.add_flow(cover, step, &mut self.totals.of(cover, place).figures);
            }
            _ => {}
        }
    }
}
