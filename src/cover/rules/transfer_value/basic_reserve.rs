//! The reserve that a person would have built in the basic tariff (fiktive Alterungsrückstellung, § 14(1) KVAV).
//!
//! A notional cover enters the basic tariff when the real one began its reserve, with what was brought in. After a
//! migration it starts from the migrated reserve instead. It is then adjusted to each later basis, without a limit.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::formulas::BasicReserve;
use crate::base::calendar::{Age, Date, completed_years, new_year, tariff_age, year_end};
use crate::base::formula::Formula;
use crate::cover::books::lump_sum;
use crate::cover::observation::{Context, Notes};
use crate::cover::rules::{conversion, senior_age};
use crate::cover::state::{Cover, MigratedReserve, Origin, Plan};
use crate::tariff::{Basis, Role, Rules, Tariff, Terms};

/// `cover` is the oldest of the leaving full covers, and `together` their joined past.
/// Absent if no basic tariff with a reserve is configured.
pub fn of(cover: &Cover, together: Origin, last_day: Date, cx: &Context) -> Option<Decimal> {
    let tariff = basic_tariff(cover, cx.rules)?;
    let birth = cover.contract.birth_date;
    let Some(start) = start(cover, together.basic_reserve) else { return Some(Decimal::ZERO) };
    // Someone who entered before the basic tariff existed takes its first basis.
    let first = tariff.basis_on(start, cover.sex()).or_else(|| tariff.bases_for(cover.sex()).next())?;
    let age = tariff_age(birth, start.year()).max(first.adult_age()?);
    if !first.at(age).saves || age > cover.age() {
        return Some(Decimal::ZERO);
    }

    let mut notional = Notional::enter(tariff, first, age, together);
    let since = start.max(first.spec.valid_from);
    for basis in tariff.bases_for(cover.sex()) {
        if since < basis.spec.valid_from && basis.spec.valid_from <= last_day {
            notional.adjust(basis, birth);
        }
    }
    notional.grow_to(tariff_age(birth, last_day.year()));

    let Plan { terms, net, .. } = notional.plan;
    let claims_value = terms.claims_value(cover.age());
    Some(cx.notes(cover).work(BasicReserve { claims_value, net, annuity: terms.at(cover.age()).annuity }))
}

/// The one with the cover's insured share, or else the first.
fn basic_tariff<'a>(cover: &Cover, rules: &'a Rules) -> Option<&'a Tariff> {
    let basic_tariffs = || rules.tariffs.iter().filter(|tariff| tariff.role == Some(Role::Basic));
    let alike = basic_tariffs().find(|tariff| tariff.insured_share == cover.tariff().insured_share);
    alike.or_else(|| basic_tariffs().next())
}

/// Absent if the cover has never built a reserve.
fn start(cover: &Cover, migrated: Option<MigratedReserve>) -> Option<Date> {
    let entry_age = cover.origin.age?;
    Some(match migrated {
        Some(migrated) => year_end(migrated.year),
        None => cover.origin.date.max(new_year(cover.contract.birth_date.year() + entry_age)),
    })
}

/// The cover that the person might have had.
struct Notional<'a> {
    plan: Plan<'a>,
    age: Age,
}

impl<'a> Notional<'a> {
    fn enter(tariff: &'a Tariff, basis: &'a Basis, age: Age, past: Origin) -> Self {
        let terms = Terms::per_unit(basis);
        let entered = Plan { tariff, terms, net: terms.new_net(age) };
        let net = match past.basic_reserve {
            // The net premium whose reserve under `mean` is that amount.
            Some(migrated) => (basis.mean_claims_value(age) - migrated.amount) / basis.mean_annuity(age),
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
            let target = Plan { terms: Terms::per_unit(basis), ..self.plan };
            self.plan = conversion::price_only(conversion, target, self.age);
        }
    }
}
