//! Follows one person's covers through the fold, and adds their expected values to the sums.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::assumptions::{Assumptions, FACTOR_PLACES};
use super::projection::{Figure, Proof, YearSums};
use crate::base::calendar::Year;
use crate::base::keyword::By;
use crate::base::money::{Tally, round};
use crate::base::names::CoverId;
use crate::cover::{Balance, Cover, Item, Observer, Status, Step};

/// One cover in the year that the fold has reached.
pub struct Course {
    pub id: CoverId,
    /// The chance that it is in force.
    weight: Decimal,
    /// The same, discounted to the first 1 January.
    discounted: Decimal,
    opening_reserve: Decimal,
}

impl Course {
    pub fn new(cover: &Cover<'_>) -> Self {
        Self { id: cover.id().clone(), weight: Decimal::ONE, discounted: Decimal::ONE, opening_reserve: Decimal::ZERO }
    }

    pub fn has_ended(&self) -> bool {
        self.weight.is_zero()
    }

    /// Adds the money that a step within the year moves.
    fn add_flow(&self, step: Step<'_>, figures: &mut By<Figure, Tally>) {
        match step {
            Step::Due(months, premium) => {
                let premiums = premium.payable.times(months.count() as u32);
                figures[Figure::Premiums] += self.weight * premiums.euros();
            }
            Step::Booking(Item::Surcharge, _, amount) => figures[Figure::SurchargeIncome] += self.weight * amount,
            Step::Booking(Item::DirectCredit, _, amount) => figures[Figure::DirectCredit] += self.weight * amount,
            Step::FundsUsed(used) => {
                figures[Figure::SurchargeFundUsed] += self.weight * used.from_surcharge_fund;
                figures[Figure::CreditFundUsed] += self.weight * used.from_credit_fund;
            }
            _ => {}
        }
    }

    /// Adds the cover as it is on 31 December, with the year's claims and net premium.
    fn add_year_end(&self, cover: &Cover<'_>, balance: Balance, sums: &mut YearSums) {
        sums.figures[Figure::Covers] += self.weight;
        sums.reserve += balance.map(|amount| Tally::of(self.weight * amount.euros()));
        if !cover.is_dormant() {
            let insured = cover.insured().terms;
            let values = insured.at(cover.age());
            let true_claim = insured.scale(values.claim - values.relief);
            sums.figures[Figure::Claims] += self.weight * true_claim;
        }
        if pays_net_premium(cover) {
            sums.figures[Figure::NetPremiums] += self.weight * cover.plan.net;
        }
    }

    /// Adds the year's terms of the present values.
    fn add_proof(&self, cover: &Cover<'_>, is_last_year: bool, proof: &mut By<Proof, Tally>) {
        if pays_net_premium(cover) {
            let claim = cover.plan.terms.claim(cover.age());
            proof[Proof::ClaimsLessNetPremiums] += self.discounted * (claim - cover.plan.net);
        } else if is_last_year {
            proof[Proof::ReserveLeft] += self.discounted * cover.reserve();
        }
        let paid_in = cover.reserve() - self.opening_reserve;
        proof[Proof::LaterPaymentsIn] += self.discounted * paid_in;
    }

    fn pass_year(&mut self, survival: Decimal, interest: Decimal) {
        self.weight = round(self.weight * survival, FACTOR_PLACES);
        self.discounted = round(self.discounted * survival / (Decimal::ONE + interest), FACTOR_PLACES);
    }
}

fn pays_net_premium(cover: &Cover<'_>) -> bool {
    cover.status() != Status::StandbyRisk
}

/// Whether the cover has reached `ω`, which nobody outlives in the calculation.
fn is_at_last_age(cover: &Cover<'_>) -> bool {
    let terms = cover.plan.terms;
    let age = cover.age();
    terms.at(age).saves && age >= terms.basis.last_age()
}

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
                self.present_values[Proof::ReserveLeft] += course.discounted * cover.reserve();
            }
            return;
        };
        match step {
            Step::Opened => course.opening_reserve = cover.reserve(),
            Step::Closed(balance) => {
                let is_last_year = is_at_last_age(cover);
                self.presence[place] = self.presence[place].max(course.weight);
                course.add_year_end(cover, balance, sums);
                course.add_proof(cover, is_last_year, self.present_values);
                if place == 0 {
                    self.present_values[Proof::TariffReserve] += course.opening_reserve;
                }
                let survival = if is_last_year { Decimal::ZERO } else { self.assumptions.survival(cover) };
                course.pass_year(survival, cover.interest());
            }
            flow => course.add_flow(flow, &mut sums.figures),
        }
    }
}
