//! The reserve that a person would have built in the basic tariff (fiktive Alterungsrückstellung, § 14(1) KVAV).

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date, completed_years, new_year, tariff_age, year_end};
use crate::base::formula::Formula;
use crate::base::money::HALF;
use crate::cover::books::lump_sum;
use crate::cover::observation::Notes;
use crate::cover::rules::{conversion, senior_age};
use crate::cover::state::{Cover, MigratedReserve, Plan};
use crate::tariff::{Basis, Role, Rules, Tariff, Terms};

/// From the cover's original entry, or from a migrated reserve on, adjusted to each basis up to `last_day`.
/// Absent if no basic tariff with a reserve is configured.
pub fn of(
    cover: &Cover,
    migrated: Option<MigratedReserve>,
    brought_in: Decimal,
    last_day: Date,
    rules: &Rules,
) -> Option<Decimal> {
    let tariff = basic_tariff(cover, rules)?;
    let birth = cover.contract.birth_date;
    let Some(entry_age) = cover.origin.age else { return Some(Decimal::ZERO) };
    let start = match migrated {
        Some(migrated) => year_end(migrated.year),
        None => cover.origin.date.max(new_year(birth.year() + entry_age)),
    };
    let first = tariff.basis_on(start, cover.sex()).or_else(|| tariff.bases_for(cover.sex()).next())?;
    let age = tariff_age(birth, start.year()).max(first.adult_age()?);
    if !first.at(age).saves || age > cover.age() {
        return Some(Decimal::ZERO);
    }

    let terms = Terms::per_unit(first);
    let entered = Plan { tariff, terms, net: terms.new_net(age) };
    let net = match migrated {
        Some(migrated) => net_behind(migrated.amount, first, age),
        None => lump_sum::net_after(brought_in, &entered, age, Notes::Discarded),
    };
    let mut notional = Notional { plan: entered.with_net(net), age };
    let since = start.max(first.spec.valid_from);
    for basis in tariff.bases_for(cover.sex()) {
        if since < basis.spec.valid_from && basis.spec.valid_from <= last_day {
            notional.adjust(basis, birth);
        }
    }
    notional.grow_to(tariff_age(birth, last_day.year()));
    Some(notional.plan.reserve(cover.age()))
}

/// The one with the cover's insured share, or else the first.
fn basic_tariff<'a>(cover: &Cover, rules: &'a Rules) -> Option<&'a Tariff> {
    let basic_tariffs = || rules.tariffs.iter().filter(|tariff| tariff.role == Some(Role::Basic));
    let alike = basic_tariffs().find(|tariff| tariff.insured_share == cover.tariff().insured_share);
    alike.or_else(|| basic_tariffs().next())
}

/// The net premium whose reserve under `mean` is `balance`.
fn net_behind(balance: Decimal, basis: &Basis, age: Age) -> Decimal {
    let mean_claims_value = (basis.at(age).claims_value + basis.at(age + 1).claims_value) * HALF;
    let mean_annuity = (basis.at(age).annuity + basis.at(age + 1).annuity) * HALF;
    (mean_claims_value - balance) / mean_annuity
}

/// The cover that the person might have had.
struct Notional<'a> {
    plan: Plan<'a>,
    age: Age,
}

impl<'a> Notional<'a> {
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
            let target = Plan { terms: Terms::per_unit(basis), ..self.plan };
            self.plan = conversion::price_only(conversion, target, self.age);
        }
    }
}
