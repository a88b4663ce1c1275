//! Temporary discounts.

use super::sampler::{Case, SAMPLER, first, growth};
use super::*;

const OPENING: &str =
    "2020-12-31 opening_balance tariff=FAMILY entry_date=2010-01-01 monthly_premium=700 surcharge=false";
const DISCOUNT: &str = "temporary_discount=20 discount_until=2025";

/// `T`, by its recursion, with so many years left.
fn value(monthly: Decimal, years: u32, growth: Decimal) -> Decimal {
    (0..years).fold(Decimal::ZERO, |next, _| TWELVE * monthly + next / growth)
}

fn discounted(later: &str) -> Case {
    Case::of(&format!("{OPENING} {DISCOUNT}\n{later}"))
}

#[test]
fn the_reserve_holds_its_value_and_pays_it_through_the_last_year() {
    let case = discounted("");
    let plain = Case::of(OPENING);
    assert_same(
        case.cover("1", "2023-06-01").reserve() - plain.cover("1", "2023-06-01").reserve(),
        value(dec!(20), 3, growth()),
    );
    assert_eq!(case.payable("1", "2025-12-31"), dec!(680));
    assert_eq!(case.payable("1", "2026-01-01"), dec!(700));
    assert_eq!(case.year_end("1", 2026).tariff_reserve, plain.year_end("1", 2026).tariff_reserve);
}

#[test]
fn an_adjustment_keeps_it_and_the_reserve() {
    let case = discounted("2024-06-01 premium_adjustment");
    let after = case.cover("1", "2024-06-01");
    assert_same(after.reserve(), case.cover("1", "2024-05-31").reserve());
    assert_same(after.reserve() - after.plan.reserve(54), value(dec!(20), 2, dec!(1.02) / dec!(0.97)));
    assert_eq!(after.premium(&SAMPLER).offset.euros(), dec!(20));
}

#[test]
fn a_standby_ends_it_and_lowers_the_net_premium_for_life() {
    let case = discounted("2023-06-01 standby_start kind=full");
    let before = case.cover("1", "2023-05-31");
    let after = case.cover("1", "2023-06-01");
    assert_same(before.plan.net - after.plan.net, value(dec!(20), 3, growth()) / first("FAMILY").at(53).annuity);
    assert_eq!(after.discount, None);
}

#[test]
fn a_limit_until_a_year_leaves_the_net_premium_alone_and_costs_the_discounts_value() {
    let unlimited = Case::of(&format!("{OPENING}\n2024-01-01 premium_adjustment"));
    let case = Case::of(&format!("{OPENING}\n2024-01-01 premium_adjustment max_increase=30 discount_until=2026"));
    assert_eq!(case.payable("1", "2026-12-31"), dec!(730));
    let whole = unlimited.payable("1", "2027-01-01");
    assert_eq!(case.payable("1", "2027-01-01"), whole);
    assert_same(case.books("2024-01-01").sum(Item::LimitFunds), value(whole - dec!(730), 3, dec!(1.02) / dec!(0.97)));
}

#[test]
fn a_new_one_limits_the_rise_over_what_was_paid() {
    let case = discounted("2024-01-01 premium_adjustment max_increase=30 discount_until=2026");
    assert_eq!(case.payable("1", "2024-01-01"), dec!(710));
}

#[test]
fn on_a_full_standby_its_value_lowers_the_premium_for_life() {
    let adjustment = "2024-01-01 premium_adjustment max_increase=30 discount_until=2026";
    let before = Case::of(&format!("{OPENING}\n2023-01-01 standby_start kind=full\n{adjustment}"));
    let after = Case::of(&format!("{OPENING}\n{adjustment}\n2024-01-01 standby_start kind=full"));
    assert_eq!(before.cover("1", "2024-01-01").plan.net, after.cover("1", "2024-01-01").plan.net);
}

#[test]
fn a_reinstatement_keeps_it_through_its_last_year() {
    let case = discounted("2023-03-31 exit reason=lapse\n2023-06-01 reinstatement");
    assert_eq!(case.payable("1", "2023-06-01"), dec!(680));
    let late = discounted("2023-03-31 exit reason=lapse\n2026-01-01 reinstatement");
    assert_eq!(late.cover("1", "2026-01-01").discount, None);
}
