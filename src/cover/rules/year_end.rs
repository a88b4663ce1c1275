//! The balance on 31 December, between the values at two whole ages (§ 18 KVAV).

use super::fund_growth;
use crate::base::formula::formula;
use crate::base::formula::operations::cents;
use crate::base::money::{Cents, Fraction, Tally};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::Notes;
use crate::cover::state::{Balance, Cover, DiscountValue, Method, WholeAges};

formula! {
    TariffReserve: "Tariff reserve on 31 December", "§ 18 KVAV";
    given attained: Tally as "V", weight: Fraction as "θ", next: Tally as "V(u+1)";
    "T": Cents = cents(attained + weight * (next - attained))
}

formula! {
    /// Rückstellung für Risikoverschlechterung: extra claims and options, and a risk standby's savings.
    Deterioration: "Deterioration reserve on 31 December", "§ 18 KVAV";
    given attained: Tally as "E(u)", weight: Fraction as "θ", next: Tally as "E(u+1)", savings: Tally as "account";
    "E": Cents = cents(attained + weight * (next - attained) + savings)
}

formula! {
    WithDiscount: "Reserve with the temporary discount", "technical basis";
    given reserve as "V", discount_value as "T(u)";
    "V" = reserve + discount_value
}

formula! {
    NextWithDiscount: "Reserve at the next age with the temporary discount", "technical basis";
    given reserve as "V(u+1)", monthly: Cents as "d", annuity as "a(u+1, z)";
    "V(u+1)" = reserve + 12 * monthly * annuity
}

/// After December's premium.
pub fn close(cover: &mut CoverBooks) {
    let reserves = cover.reserves();
    cover.explain(explain_reserves);
    let tariff_reserve = interpolated(cover, reserves, cover.method(), cover.notes());
    // An opening balance states the funds of this very day.
    if !cover.is_just_migrated() {
        fund_growth::grow(cover);
    }
    let balance = Balance {
        tariff_reserve,
        surcharge_fund: Cents::of(cover.accounts.surcharge_fund.balance),
        credit_fund: Cents::of(cover.accounts.credit_fund),
        deterioration_reserve: deterioration_reserve(cover, cover.method(), cover.notes()),
    };
    let credit_base = match cover.method() {
        Method::Mean => balance,
        Method::Exact => Balance {
            tariff_reserve: interpolated(cover, reserves, Method::Mean, Notes::Discarded),
            deterioration_reserve: deterioration_reserve(cover, Method::Mean, Notes::Discarded),
            ..balance
        },
    };
    cover.apply(Effect::CloseYear { balance, credit_base });
}

fn interpolated(cover: &Cover, WholeAges { attained, next }: WholeAges, method: Method, notes: Notes) -> Cents {
    if !cover.saves() {
        return Cents::ZERO;
    }
    notes.work(TariffReserve { attained, weight: cover.weight(method), next })
}

fn deterioration_reserve(cover: &Cover, method: Method, notes: Notes) -> Cents {
    let savings = Tally::of(cover.accounts.standby_savings.balance);
    if !cover.has_deterioration_value() {
        return savings.cents();
    }
    let formula = Deterioration {
        attained: Tally::of(cover.deterioration_value(cover.age())),
        weight: cover.weight(method),
        next: Tally::of(cover.deterioration_value(cover.age() + 1)),
        savings,
    };
    notes.work_unless(savings.cents(), formula)
}

/// `V(u)`, unless it is carried.
pub fn explain_reserve(cover: &Cover, notes: Notes) {
    if !cover.saves() || cover.carries_reserve() {
        return;
    }
    let reserve = notes.work(cover.plan.terms.reserve_formula(cover.age(), cover.plan.net));
    if let Some(discount) = cover.discount_formula(cover.plan.terms, cover.age()) {
        notes.show(WithDiscount { reserve, discount_value: notes.work(discount) });
    }
}

/// `V(u)` and `V(u+1)`.
pub fn explain_reserves(cover: &Cover, notes: Notes) {
    explain_reserve(cover, notes);
    if !cover.keeps_saving() {
        return;
    }
    if let Some(carried) = cover.carried_reserve_formula() {
        notes.show(carried);
        return;
    }
    let next_age = cover.age() + 1;
    let reserve = notes.work(cover.plan.terms.next_reserve_formula(cover.age(), cover.plan.net));
    if let Some(DiscountValue { monthly, annuity }) = cover.discount_formula(cover.plan.terms, next_age) {
        notes.work_unless(reserve, NextWithDiscount { reserve, monthly, annuity });
    }
}
