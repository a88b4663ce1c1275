//! Tariff changes and adjustments.

use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

#[test]
fn fewer_units_release_their_share_unless_it_is_compulsory() {
    let terms = terms(&STARTER, "KHT", "2019-01-01");
    let before = dec!(10) * reserve(terms, 55, terms.new_net(50));
    for (fields, kept) in [("", dec!(0.6)), ("compulsory=true", dec!(1))] {
        let history = history(&format!(
            "2019-01-01 entry tariff=KHT birth_date=1969-05-05 units=10\n2024-06-01 tariff_change tariff=KHT units=6 {fields}"
        ));
        assert_same(
            cover(&history, "2024-06-01").plan.net,
            (dec!(6) * terms.claims_value(55) - kept * before) / terms.at(55).annuity,
        );
        assert_same(Books::of(&history, "2024-06-01").sum(Item::Released), (kept - Decimal::ONE) * before);
    }
}

#[test]
fn merged_covers_join_their_reserves_funds_and_premiums() {
    let apart = "2015-01-01 entry tariff=KOMPAKT birth_date=1975-05-05\n2015-01-01 entry tariff=ZAHN birth_date=1975-05-05 cover=2";
    let merged = history(&format!("{apart}\n2025-06-01 tariff_change tariff=KOMFORT from_covers=2"));
    let history = history(apart);
    let life = life_in(&STARTER, &history, "2025-06-01");
    let sum = |value: fn(&Cover<'_>) -> Decimal| life.covers().map(value).sum::<Decimal>();
    let values = terms(&STARTER, "KOMFORT", "2025-06-01").at(50);
    let cost = dec!(2) / TWELVE;
    let financed = values.claims_value + values.costs * values.annuity
        - sum(|cover| cover.reserve())
        - cost * sum(|cover| cover.plan.gross(50));
    let joined = cover(&merged, "2025-06-01");
    assert_same(joined.plan.gross(50), financed / (values.annuity * values.retained() - cost));
    assert_same(joined.accounts.credit_fund, sum(|cover| cover.accounts.credit_fund));
    assert_eq!(life_in(&STARTER, &merged, "2025-06-01").covers().count(), 1);
}

#[test]
fn the_floor_moves_what_it_cannot_use_to_the_credit_fund() {
    let history = history(
        "2024-12-31 opening_balance tariff=KOMFORT birth_date=1955-05-05 entry_date=1995-01-01 monthly_premium=300\n2025-06-01 tariff_change tariff=KOMPAKT",
    );
    let before = cover(&history, "2025-05-31");
    let after = cover(&history, "2025-06-01");
    let terms = terms(&STARTER, "KOMPAKT", "2025-06-01");
    assert_same(after.plan.net, terms.new_net(40));
    assert_same(after.accounts.credit_fund, before.reserve() - reserve(terms, 70, terms.new_net(40)));
}

#[test]
fn the_lower_limit_wins_and_the_rfb_pays_the_rest() {
    let start = "2024-12-31 opening_balance tariff=KOMFORT birth_date=1962-05-05 entry_date=1995-01-01 monthly_premium=500\n2025-01-01 premium_adjustment";
    let unlimited = history(start);
    let terms = terms(&STARTER, "KOMFORT", "2025-01-01");
    for (limits, premium) in
        [("max_increase=30 max_increase_rate=0.1", dec!(530)), ("max_increase=80 max_increase_rate=0.1", dec!(550))]
    {
        let history = history(&format!("{start} {limits}"));
        assert_same(cover(&history, "2025-01-01").plan.gross(63), premium * TWELVE);
        let excess = (cover(&unlimited, "2025-01-01").plan.gross(63) - premium * TWELVE) * terms.at(63).retained();
        assert_same(Books::of(&history, "2025-01-01").sum(Item::LimitFunds), excess * terms.at(63).annuity);
    }
}

#[test]
fn funds_pay_for_a_rise_from_the_65th_birthday_and_are_spent_from_the_80th() {
    let rows = |born| {
        format!(
            "2024-12-31 opening_balance tariff=KOMFORT birth_date={born} entry_date=1995-01-01 monthly_premium=500 surcharge_fund=90000"
        )
    };
    let monthly = |rows: &str, day| cover(&history(rows), day).plan.gross(65) / TWELVE;
    let adjusted = |born| format!("{}\n2025-06-01 premium_adjustment", rows(born));
    assert_same(monthly(&adjusted("1960-06-01"), "2025-06-01"), monthly(&rows("1960-06-01"), "2025-06-01"));
    assert!(monthly(&adjusted("1960-06-02"), "2025-06-01") > dec!(550));

    let eighty = history(&rows("1945-03-02"));
    let before = cover(&eighty, "2025-03-31");
    let after = cover(&eighty, "2025-04-01");
    assert_eq!((before.accounts.surcharge_fund.balance, after.plan.net), (dec!(90000), Decimal::ZERO));
    assert_same(after.accounts.surcharge_fund.balance, dec!(90000) - before.plan.net * before.annuity());
}

#[test]
fn a_single_premium_lowers_the_net_premium() {
    let history =
        history("2021-01-01 entry tariff=KOMFORT birth_date=1961-05-05\n2022-06-01 single_premium amount=2000");
    let terms = terms(&STARTER, "KOMFORT", "2021-01-01");
    assert_same(cover(&history, "2022-06-01").plan.net, terms.new_net(60) - dec!(2000) / terms.at(61).annuity);
}

#[test]
fn a_conversion_is_capped_at_new_business_by_convention() {
    let rules = toy(&[], "change_cost_months = 2\nconventions = { cap_at_new_business = true }");
    let history = history(
        "2020-12-31 opening_balance tariff=TOY birth_date=2018-01-01 entry_date=2020-01-01 monthly_premium=5\n2021-01-01 premium_adjustment",
    );
    let life = life_in(&rules, &history, "2021-01-01");
    assert_same(life.covers().next().unwrap().plan.net, terms(&rules, "TOY", "2021-01-01").new_net(3));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_conversion_equals_the_statutes_formula_and_keeps_the_reserve(entry_age in 21..55, entered in 2001..2020, waited in 6..10) {
        let changed = format!("{}-06-01", entered + waited);
        let age = entry_age + waited;
        let history = history(&format!("{entered}-01-01 entry tariff=KOMPAKT birth_date={}-05-05\n{changed} tariff_change tariff=KOMFORT", entered - entry_age));
        let old = terms(&STARTER, "KOMPAKT", &format!("{entered}-01-01"));
        let new = terms(&STARTER, "KOMFORT", &changed);
        let f_old = old.at(age).annuity * old.at(age).retained();
        let f = new.at(age).annuity * new.at(age).retained();
        let alpha_old = old.at(age).zillmer_rate;
        let alpha = new.at(age).zillmer_rate;
        let paid = old.new_gross(entry_age);
        let cost = dec!(2) / TWELVE;
        // KVAV Anlage 1 B.
        let statute = ((f - alpha) * new.new_gross(age) - (f_old - alpha_old) * old.new_gross(age) + (f_old - cost) * paid) / (f - cost);
        let cover = cover(&history, &changed);
        prop_assume!(cover.plan.net > new.new_net(entry_age));
        assert_same(cover.plan.gross(age), statute);
        assert_same(cover.reserve() + cost * (statute - paid), reserve(old, age, old.new_net(entry_age)));
    }
}
