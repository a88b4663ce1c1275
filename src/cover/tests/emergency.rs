//! The emergency tariff, dormancy, and the return. `URGENT` costs 100 a month, and 120 from 15 July 2023.

use super::sampler::{Case, built, first};
use super::*;

const DORMANT: &str = "2010-01-01 entry tariff=FAMILY risk_loading=0.2 fixed_risk_loading=9 payment_discount=0.03
                       2022-05-01 standby_start kind=emergency tariff=URGENT";

#[test]
fn the_reserve_pays_a_quarter_each_month_and_earns_only_interest() {
    let case = Case::of(DORMANT);
    assert_eq!(case.payable("1", "2022-05-01"), dec!(75));
    assert_eq!(case.payable("1", "2023-07-14"), dec!(75));
    assert_eq!(case.payable("1", "2023-07-15"), dec!(90));

    let after_eight_draws = built("FAMILY", 40, 52) - dec!(200);
    assert_same(case.cover("1", "2022-12-31").reserve(), after_eight_draws);
    assert_eq!(case.year_end("1", 2022).tariff_reserve, Cents::of(after_eight_draws * dec!(1.0125)));
    // Seven draws of 25, and five of 30.
    assert_same(case.cover("1", "2023-12-31").reserve(), after_eight_draws * dec!(1.025) - dec!(325));
}

#[test]
fn the_funds_grow_by_interest_and_direct_credit_alone() {
    let case = Case::of(DORMANT);
    let opening = case.year_end("1", 2022).surcharge_fund.euros();
    assert_eq!(case.year_end("1", 2023).surcharge_fund, Cents::of(opening * dec!(1.043)));
    let inherited = |day| case.books(day).sum(Item::Inheritance);
    assert_eq!(inherited("2024-01-01"), inherited("2023-01-01"));
}

#[test]
fn a_draw_is_cut_to_cents_and_never_overdraws() {
    let case = Case::of(
        "2022-12-31 opening_balance tariff=BIG entry_date=2020-01-01 monthly_premium=500 kind=emergency standby_tariff=URGENT carried_reserve=39.999",
    );
    // 2 · 39.999 / 2.025 · 1.025 is 40.4928. January takes 25 of it.
    assert_eq!(case.payable("1", "2023-01-01"), dec!(100) - dec!(15.49));
    assert_eq!(case.payable("1", "2023-02-01"), dec!(100));
    assert_near(case.cover("1", "2023-02-01").reserve(), dec!(0.0028), dec!(0.0001));
}

#[test]
fn the_cap_comes_before_the_draw() {
    let case = Case::of(&DORMANT.replace("risk_loading=0.2", "cap_share=0.1"));
    let premium = case.cover("1", "2025-03-01").premium(&sampler::SAMPLER);
    let amounts = [premium.premium, premium.shortfall, premium.offset, premium.payable].map(Cents::euros);
    assert_eq!(amounts, [dec!(120), dec!(40), dec!(20), dec!(60)]);
}

#[test]
fn an_adjustment_waits_for_the_return_which_keeps_the_reserve_and_brings_the_add_ons_back() {
    let case = Case::of(&format!("{DORMANT}\n2024-01-01 premium_adjustment\n2024-09-01 standby_end"));
    let before = case.cover("1", "2024-08-31");
    assert_eq!(before.plan.spec().valid_from, date("1990-01-01"));
    assert_eq!(before.plan.net, first("FAMILY").new_net(40));

    let after = case.cover("1", "2024-09-01");
    assert_eq!(after.plan.spec().valid_from, date("2024-01-01"));
    assert_same(after.reserve(), before.reserve());
    let premium = after.premium(&sampler::SAMPLER);
    assert_eq!(premium.risk_loading, premium.premium.scaled_by(dec!(0.2)) + Cents::of(dec!(9)));
    assert_eq!(case.books("2025-01-01").sum(Item::OneOffCosts), Decimal::ZERO);
}

#[test]
fn from_65_the_funds_pay_for_the_rise_of_the_return_but_for_nothing_before() {
    let case = Case::of(
        "2020-12-31 opening_balance tariff=FAMILY birth_date=1940-05-05 entry_date=1995-01-01 monthly_premium=900 credit_fund=900000 kind=dormant carried_reserve=50000
         2024-06-15 standby_end",
    );
    assert!(case.year_end("1", 2023).credit_fund.euros() > dec!(900000));
    assert_eq!(case.payable("1", "2024-06-14"), Decimal::ZERO);
    assert_eq!(case.payable("1", "2024-06-15"), dec!(900));
}
