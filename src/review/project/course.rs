//! One cover's expected values, year by year.

use rust_decimal::Decimal;

use super::assumptions::{Chances, FACTOR_PLACES};
use super::projection::{Figure, Proof, YearSums};
use crate::base::keyword::By;
use crate::base::money::{Cents, Tally, round};
use crate::base::names::CoverId;
use crate::cover::{Balance, Cover, Item, Step};
use crate::tariff::Role;

/// One cover in the year that the fold has reached.
pub struct Course {
    pub id: CoverId,
    /// The chance that it is in force.
    pub weight: Decimal,
    /// The same, discounted to the first 1 January.
    discounted: Decimal,
    pub opening_reserve: Decimal,
    /// What the reserve has paid of this year's emergency premiums.
    drawn: Cents,
}

impl Course {
    pub fn new(cover: &Cover<'_>) -> Self {
        Self {
            id: cover.id().clone(),
            weight: Decimal::ONE,
            discounted: Decimal::ONE,
            opening_reserve: Decimal::ZERO,
            drawn: Cents::ZERO,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.weight.is_zero()
    }

    pub fn open_year(&mut self, cover: &Cover<'_>) {
        self.opening_reserve = cover.reserve();
        self.drawn = Cents::ZERO;
    }

    /// On a 1 January that the projection or the cover does not go beyond.
    pub fn end(&mut self, cover: &Cover<'_>, proof: &mut By<Proof, Tally>) {
        proof[Proof::ReserveLeft] += self.discounted * cover.reserve();
        self.weight = Decimal::ZERO;
    }

    /// Adds the money that a step within the year moves.
    pub fn add_flow(&mut self, cover: &Cover<'_>, step: Step<'_>, figures: &mut By<Figure, Tally>) {
        match step {
            Step::Due(months, premium) => {
                let count = months.count() as u32;
                figures[Figure::Premiums] += self.weight * premium.payable.times(count).euros();
                figures[Figure::FromReserve] += self.weight * premium.offset.times(count).euros();
                figures[Figure::CapShortfall] += self.weight * premium.shortfall.times(count).euros();
                if cover.lies_dormant() {
                    self.drawn += premium.offset.times(count);
                }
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
    pub fn add_year_end(&self, cover: &Cover<'_>, balance: Balance, sums: &mut YearSums) {
        let age = cover.age();
        sums.figures[Figure::Covers] += self.weight;
        sums.reserve += balance.map(|amount| Tally::of(self.weight * amount.euros()));
        if let Some(emergency) = cover.emergency_plan() {
            sums.figures[Figure::Claims] += self.weight * emergency.terms.true_claim(age);
            sums.figures[Figure::NetPremiums] += self.weight * emergency.net;
        }
        // A relief's claims are the relief, which is counted as it falls due.
        if !cover.rests() && cover.tariff().role != Some(Role::Relief) {
            sums.figures[Figure::Claims] += self.weight * cover.insured().terms.true_claim(age);
        }
        if !cover.carries_reserve() {
            sums.figures[Figure::NetPremiums] += self.weight * cover.plan.net;
        }
    }

    /// Adds the year's terms of the present values.
    pub fn add_proof(&self, cover: &Cover<'_>, proof: &mut By<Proof, Tally>) {
        let mut paid_out = self.drawn.euros();
        if !cover.carries_reserve() {
            let discount = cover.monthly_discount().times(12);
            paid_out += cover.plan.terms.claim(cover.age()) + discount.euros() - cover.plan.net;
        } else if is_at_last_age(cover) {
            proof[Proof::ReserveLeft] += self.discounted * cover.reserve();
        }
        proof[Proof::ClaimsLessNetPremiums] += self.discounted * paid_out;
        let paid_in = cover.reserve() + self.drawn.euros() - self.opening_reserve;
        proof[Proof::LaterPaymentsIn] += self.discounted * paid_in;
    }

    /// What those who leave do not pass on to those who stay pays no claims here, so it is left.
    pub fn pass_year(&mut self, cover: &Cover<'_>, chances: Chances, proof: &mut By<Proof, Tally>) {
        if is_at_last_age(cover) {
            self.weight = Decimal::ZERO;
            return;
        }
        let with_interest = Decimal::ONE + cover.interest();
        let not_inherited = if cover.lies_dormant() { Decimal::ONE - chances.survival } else { chances.taken_along };
        if !not_inherited.is_zero() {
            proof[Proof::ReserveLeft] += self.discounted / with_interest * not_inherited * cover.next_reserve();
        }
        self.weight = round(self.weight * chances.survival, FACTOR_PLACES);
        self.discounted = round(self.discounted * chances.survival / with_interest, FACTOR_PLACES);
    }
}

/// Whether the cover has reached `ω`, which nobody outlives in the calculation.
fn is_at_last_age(cover: &Cover<'_>) -> bool {
    let basis = cover.plan.terms.basis;
    let age = cover.age();
    basis.at(age).saves && age >= basis.last_age()
}
