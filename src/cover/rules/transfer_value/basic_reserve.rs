//! The reserve that a person would have built in the basic tariff (fiktive Alterungsrückstellung, § 14(1) KVAV).
//!
//! A notional cover enters the basic tariff when the real one began to build a transfer value, with what was brought
//! in. After a migration it starts from the migrated reserve instead. It is then adjusted to each later basis, without a
//! limit.

use std::cmp::Reverse;

use chrono::Datelike;
use rust_decimal::Decimal;

use super::by_day::{Leaving, on_the_way};
use super::formulas::BasicReserve;
use crate::base::calendar::{Age, Date, completed_years, new_year, tariff_age, year_end};
use crate::base::formula::{Formula, formula};
use crate::cover::books::lump_sum;
use crate::cover::observation::Notes;
use crate::cover::rules::{conversion, senior_age};
use crate::cover::state::{Cover, Plan, Portable};
use crate::tariff::formulas::reserve;
use crate::tariff::{Basis, Role, Rules, Tariff, Terms};

formula! {
    /// Beside Beihilfe, the basic tariff insures only the person's share.
    BasicUnits: "Units of the basic tariff", "§ 14(1) KVAV, § 152(1) no. 2 VAG";
    given share as "s", insured_share as "insured share";
    "units" = share / insured_share
}

formula! {
    OnLastDay: "Reserve in the basic tariff on the last day", "§ 14 KVAV; by the day is our choice";
    given attained as "V basic", elapsed as "f",
          claims_value as "A basic(u+1)", net as "Z basic", annuity as "a basic(u+1)";
    "V basic" = on_the_way(attained, elapsed, reserve(claims_value, net, annuity))
}

/// `leaving` is the oldest of the full covers with a transfer value, and `together` their joined past.
/// Absent if no basic tariff with a reserve is configured.
pub fn of(leaving: Leaving, together: Portable, share: Decimal, rules: &Rules) -> Option<Decimal> {
    let Leaving { cover, last_day, notes } = leaving;
    let tariff = basic_tariff(share, rules)?;
    let birth = cover.contract.birth_date;
    let Some(start) = start(cover, together) else { return Some(Decimal::ZERO) };
    // Someone who entered before the basic tariff existed takes its first basis.
    let first = tariff.basis_on(start, cover.sex()).or_else(|| tariff.bases_for(cover.sex()).next())?;
    let age = tariff_age(birth, start.year()).max(first.adult_age()?);
    if !first.at(age).saves || age > cover.age() {
        return Some(Decimal::ZERO);
    }

    let units = notes.work_unless(Decimal::ONE, BasicUnits { share, insured_share: tariff.insured_share });
    let mut notional = Notional::enter(tariff, Terms::new(first, units), age, together);
    let since = start.max(first.spec.valid_from);
    for basis in tariff.bases_for(cover.sex()) {
        if since < basis.spec.valid_from && basis.spec.valid_from <= last_day {
            notional.adjust(basis, birth);
        }
    }
    notional.grow_to(tariff_age(birth, last_day.year()));
    Some(on_last_day(notional.plan, leaving))
}

fn on_last_day(Plan { terms, net, .. }: Plan, leaving: Leaving) -> Decimal {
    let age = leaving.cover.age();
    let notes = leaving.notes;
    let attained =
        notes.work(BasicReserve { claims_value: terms.claims_value(age), net, annuity: terms.at(age).annuity });
    let claims_value = terms.claims_value(age + 1);
    let annuity = terms.at(age + 1).annuity;
    notes.work_unless(attained, OnLastDay { attained, elapsed: leaving.elapsed(), claims_value, net, annuity })
}

/// The first with that insured share, or else the first with the largest.
fn basic_tariff(share: Decimal, rules: &Rules) -> Option<&Tariff> {
    let basic_tariffs = || rules.tariffs.iter().filter(|tariff| tariff.role == Some(Role::Basic));
    let alike = basic_tariffs().find(|tariff| tariff.insured_share == share);
    alike.or_else(|| basic_tariffs().min_by_key(|tariff| Reverse(tariff.insured_share)))
}

/// Absent if no reserve has been built since the transfer value began.
fn start(cover: &Cover, past: Portable) -> Option<Date> {
    let entry_age = past.age?;
    Some(match past.basic_reserve {
        Some(migrated) => year_end(migrated.year),
        None => past.since.max(new_year(cover.contract.birth_date.year() + entry_age)),
    })
}

/// The cover that the person might have had.
struct Notional<'a> {
    plan: Plan<'a>,
    age: Age,
}

impl<'a> Notional<'a> {
    fn enter(tariff: &'a Tariff, terms: Terms<'a>, age: Age, past: Portable) -> Self {
        let basis = terms.basis;
        let entered = Plan { tariff, terms, net: terms.new_net(age) };
        let net = match past.basic_reserve {
            // The net premium whose reserve under `mean` is that amount.
            Some(migrated) => (terms.scale(basis.mean_claims_value(age)) - migrated.amount) / basis.mean_annuity(age),
            None => lump_sum::net_after(past.brought_in, &entered, age, Notes::Discarded),
        };
        Self { plan: entered.with_net(net), age }
    }

    fn grow_to(&mut self, age: Age) {
        if let Some(kept) = (self.age + 1..=age).find_map(|age| senior_age::kept_premium(&self.plan, age)) {
            self.plan.net = kept.value();
        }
        self.age = self.age.max(age);
    }

    fn adjust(&mut self, basis: &'a Basis, birth: Date) {
        let day = basis.spec.valid_from;
        self.grow_to(tariff_age(birth, day.year()));
        if basis.at(self.age).saves {
            let conversion = conversion::for_adjustment(&self.plan, &basis.spec, self.age, completed_years(birth, day));
            let target = Plan { terms: Terms::new(basis, self.plan.terms.units()), ..self.plan };
            self.plan = conversion::price_only(conversion, target, self.age);
        }
    }
}
