//! Follows one person's covers through the fold, and adds their expected values to the sums.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::assumptions::Assumptions;
use super::course::Course;
use super::projection::{Figure, Proof, YearSums};
use crate::base::calendar::Year;
use crate::base::keyword::By;
use crate::base::money::Tally;
use crate::cover::{Cover, Observer, Step};

pub struct Projector<'a> {
    pub assumptions: &'a Assumptions,
    pub years: &'a mut [YearSums],
    pub present_values: &'a mut By<Proof, Tally>,
    pub courses: Vec<Course>,
    /// For each year, the highest weight among the person's covers.
    pub presence: Vec<Decimal>,
}

impl Projector<'_> {
    /// Counts the person in each year, once all covers are folded.
    pub fn count_person(self) {
        for (sums, presence) in self.years.iter_mut().zip(self.presence) {
            sums.figures[Figure::Persons] += presence;
        }
    }
}

impl Observer for Projector<'_> {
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
        let Some(sums) = self.years.get_mut(place) else {
            if let Step::Opened = step {
                course.end(cover, self.present_values);
            }
            return;
        };
        match step {
            // An attached cover ends with a main cover that expires, and may still have a reserve.
            Step::Opened if place > 0 && !cover.stays() => course.end(cover, self.present_values),
            Step::Opened => course.open_year(cover),
            Step::Closed(balance) => {
                self.presence[place] = self.presence[place].max(course.weight);
                course.add_year_end(cover, balance, sums);
                course.add_proof(cover, self.present_values);
                if place == 0 {
                    self.present_values[Proof::TariffReserve] += course.opening_reserve;
                }
                course.pass_year(cover, self.assumptions.chances(cover), self.present_values);
            }
            flow => course.add_flow(cover, flow, &mut sums.figures),
        }
    }
}
