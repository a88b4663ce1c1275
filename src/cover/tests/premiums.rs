//! What is payable: add-ons, units, children, caps.

use super::sampler::{Case, SAMPLER, growth};
use super::*;

#[test]
fn add_ons_follow_the_worked_example() {
    // Twelve units make the lecture's yearly 28.16 a monthly amount; its refund and option loadings are 1.50 together.
    let rules = toy(&[("\"supplementary\"", "\"full\"\nsurcharge_from_age = 1")], "refund_loading = 1.50");
    let history = history(
        "2020-12-31 opening_balance tariff=TOY birth_date=2019-01-01 entry_date=2020-01-01 monthly_premium=28.16 units=12 risk_loading=0.2",
    );
    let life = life_in(&rules, &history, "2021-01-01");
    let due = life.covers().next().unwrap().premium(&rules);
    let found = [Cents::of(due.gross / TWELVE), due.premium, due.surcharge, due.risk_loading, due.payable];
    assert_eq!(found.map(|amount| amount.to_string()), ["28.16", "29.66", "2.97", "5.93", "38.56"]);
}

#[test]
fn discounts_come_off_before_the_surcharge_and_an_amendment_converts_nothing() {
    let history = history(
        "2021-01-01 entry tariff=KOMFORT birth_date=1981-05-05 group_discount=0.05 exclusion_discount=0.02
         2025-06-01 amendment exclusion_discount=0 risk_loading=0.3",
    );
    let yearly = terms(&STARTER, "KOMFORT", "2021-01-01").new_gross(40) + dec!(60);
    let first = Cents::of(yearly / TWELVE * dec!(0.93));
    let second = Cents::of(yearly / TWELVE * dec!(0.95));
    assert_eq!(payable(&history, "2021-01-01"), first + first.scaled_by(dec!(0.1)));
    assert_eq!(payable(&history, "2025-06-01"), second + second.scaled_by(dec!(0.1)) + second.scaled_by(dec!(0.3)));
}

#[test]
fn an_entry_in_mid_month_pays_from_the_next_first_and_accrues_from_its_day() {
    let history = history("2021-03-16 entry tariff=KOMFORT birth_date=1981-05-05");
    let terms = terms(&STARTER, "KOMFORT", "2021-03-16");
    let paid = Cents::of((terms.new_gross(40) + dec!(60)) / TWELVE).scaled_by(dec!(0.1)).times(9).euros();
    assert_eq!(
        balance(&history, "2021-12-31").surcharge_fund,
        Cents::of(paid * (Decimal::ONE + terms.at(40).growth) / dec!(2))
    );
    let now = reserve(terms, 40, terms.new_net(40));
    let next = reserve(terms, 41, terms.new_net(40));
    let begin = Cents::of(now).euros();
    let end = Cents::of((now + next) / dec!(2)).euros();
    assert_eq!(balance(&history, "2021-03-25").tariff_reserve, Cents::of(begin + (end - begin) * dec!(10) / dec!(291)));
}

#[test]
fn a_child_changes_band_and_starts_as_new_business_on_its_old_basis() {
    let history = history("2008-01-01 entry tariff=KOMFORT birth_date=2000-07-01");
    let terms = terms(&STARTER, "KOMFORT", "2008-01-01");
    let spec = &terms.basis.spec;
    let band = |place: usize| {
        Cents::of(((spec.bands[place].claim + spec.junior.unit_costs()) / dec!(0.894) + dec!(60)) / TWELVE)
    };
    assert_eq!(["2015-12-31", "2016-01-01"].map(|day| payable(&history, day)), [band(0), band(1)]);
    assert_eq!(balance(&history, "2020-12-31").total(), Cents::ZERO);
    assert_eq!(payable(&history, "2021-01-01"), Cents::of((terms.new_gross(21) + dec!(60)) / TWELVE));
}

#[test]
fn an_expiring_tariff_ends_with_the_year_of_its_last_age() {
    let history = history("2019-01-01 entry tariff=KT birth_date=1959-05-05 units=10");
    let terms = terms(&STARTER, "KT", "2019-01-01");
    assert_eq!(
        balance(&history, "2025-12-31").tariff_reserve,
        Cents::of(dec!(10) * reserve(terms, 66, terms.new_net(60)) / dec!(2))
    );
    assert_eq!(life_in(&STARTER, &history, "2026-01-01").covers().count(), 0);
}

#[test]
fn keep_premium_raises_the_net_premium_at_the_senior_age() {
    let history = history("2020-01-01 entry tariff=TOY birth_date=2019-01-01");
    for (convention, expected) in [("lower_premium", dec!(26.87)), ("keep_premium", dec!(28.16))] {
        let rules = toy(&[], &format!("conventions = {{ at_senior_age = '{convention}' }}"));
        assert_near(
            life_in(&rules, &history, "2023-01-01").covers().next().unwrap().plan.gross(4),
            expected,
            dec!(0.07),
        );
    }
}

fn standard_change(born: i32, since: &str, fields: &str) -> String {
    format!(
        "2023-12-31 opening_balance tariff=KOMFORT birth_date={born}-01-01 entry_date={since} monthly_premium=2500
         2025-06-01 tariff_change tariff=STANDARD {fields}"
    )
}

#[test]
fn the_standard_tariff_is_open_by_age_income_and_insured_years() {
    assert_eq!(held(&standard_change(1959, "2010-01-01", "")), []);
    assert_eq!(held(&standard_change(1965, "2010-01-01", "income=50000")), []);
    assert_eq!(held(&standard_change(1965, "2010-01-01", "income=90000")), [Held::NotEligibleForStandard]);
    assert_eq!(held(&standard_change(1971, "2010-01-01", "income=10000")), [Held::NotEligibleForStandard]);
    assert_eq!(held(&standard_change(1959, "2015-06-02", "")), [Held::TooFewInsuredYears]);
}

#[test]
fn spouses_in_the_standard_tariff_are_capped_and_keep_their_reserve() {
    let maximum = STARTER.year(2025).unwrap().statutory_maximum.unwrap();
    for (born, insured_share, fields, share) in [
        (1960, dec!(0.3), "joint_income=60000", dec!(0.225)),
        (1967, dec!(1), "joint_income=60000", dec!(0.75)),
        (1959, dec!(1), "", dec!(1)),
    ] {
        let mut rules = STARTER.clone();
        let history = history(&standard_change(born, "2010-01-01", fields));
        rules.tariffs.iter_mut().for_each(|tariff| tariff.insured_share = insured_share);
        let life = life_in(&rules, &history, "2025-06-01");
        let (capped, due) = life.covers().next().map(|cover| (cover, cover.premium(&rules))).unwrap();
        assert_eq!((capped.tariff().code.as_str(), due.payable), ("STANDARD", Cents::of(maximum * share)));
        assert_eq!(due.shortfall, due.premium + due.surcharge - Cents::of(maximum * share));
        assert_same(
            capped.reserve() - cover(&history, "2025-05-31").reserve(),
            Books::of(&history, "2025-06-01").sum(Item::OneOffCosts),
        );
    }
}

#[test]
fn the_basic_tariffs_cap_is_halved_for_someone_in_need() {
    let history = history("2024-01-01 entry tariff=BASIS birth_date=1950-01-01\n2025-06-01 amendment in_need=true");
    let maximum = STARTER.year(2025).unwrap().statutory_maximum.unwrap();
    assert_eq!(
        ["2025-05-01", "2025-06-01"].map(|day| payable(&history, day)),
        [Cents::of(maximum), Cents::of(maximum / dec!(2))]
    );
}

#[test]
fn the_direct_credit_takes_its_share_and_factor() {
    let mut rules = STARTER.clone();
    rules.years.get_mut(&2010).unwrap().credit_factors.insert(Some(dec!(0.035)), dec!(1.04));
    let history = history(
        "2009-12-31 opening_balance tariff=KOMFORT birth_date=1948-01-01 entry_date=1980-01-01 monthly_premium=200 surcharge_fund=1000 credit_fund=500",
    );
    let opening = balance(&history, "2009-12-31");
    let growth = terms(&rules, "KOMFORT", "2009-12-31").at(62).growth;
    let life = life_in(&rules, &history, "2010-12-31");
    let closing = position(&life, &rules).end;
    let rate = dec!(0.9) * (dec!(0.042) - dec!(0.035));
    assert_eq!(closing.surcharge_fund, Cents::of(dec!(1000) * (growth + rate)));
    assert_eq!(
        closing.credit_fund,
        Cents::of(dec!(500) * growth + dec!(0.7) * rate * dec!(1.04) * (opening.tariff_reserve.euros() + dec!(500)))
    );
}

#[test]
fn the_basic_tariff_and_subsidised_care_charge_no_risk_loading_but_the_cover_keeps_it() {
    let case = Case::of(
        "2014-01-01 entry tariff=BIG risk_loading=0.3
         2014-01-01 entry tariff=SUBSIDISED risk_loading=0.3 cover=2
         2016-01-01 tariff_change tariff=BASIC
         2018-01-01 tariff_change tariff=SMALL",
    );
    let premium = |id, day| case.cover(id, day).premium(&SAMPLER);
    for unloaded in [premium("1", "2016-01-01"), premium("2", "2016-01-01")] {
        assert_eq!(unloaded.payable, unloaded.premium + unloaded.surcharge);
    }
    let later = premium("1", "2018-01-01");
    assert_eq!(later.risk_loading, later.premium.scaled_by(dec!(0.3)));
    assert!(case.cites("§ 127(2) no. 3 SGB XI"));
}

#[test]
fn entries_before_2000_reach_the_full_surcharge_in_five_steps() {
    let case = Case::of("1999-12-01 entry tariff=BIG");
    let mut fund = Decimal::ZERO;
    for (year, percent) in [(2000, 0), (2001, 2), (2002, 4), (2003, 6), (2004, 8), (2005, 10), (2006, 10)] {
        let due = case.cover("1", &format!("{year}-06-01")).premium(&SAMPLER);
        assert_eq!(due.surcharge, due.premium.scaled_by(Decimal::new(percent, 2)), "{year}");
        let paid = due.surcharge.times(12).euros();
        fund = Cents::of(fund * growth() + paid * (Decimal::ONE + growth()) / Decimal::TWO).euros();
    }
    assert_eq!(case.year_end("1", 2006).surcharge_fund.euros(), fund);
    assert!(case.cites("§ 338 VAG"));
}

#[test]
fn later_entries_pay_it_at_once_and_an_opening_balance_says_which_it_is() {
    let rate = |rows: &str| {
        let due = Case::of(rows).cover("1", "2002-06-01").premium(&SAMPLER);
        (due.surcharge.euros() / due.premium.euros()).round_dp(3)
    };
    let opening = "2001-12-31 opening_balance tariff=BIG entry_date=1995-01-01 monthly_premium=500";
    assert_eq!(rate("2000-01-01 entry tariff=BIG"), dec!(0.1));
    assert_eq!(rate(opening), dec!(0.1));
    assert_eq!(rate(&format!("{opening} phased_surcharge=true")), dec!(0.04));
}

#[test]
fn the_cap_follows_the_insured_share_up_to_the_whole() {
    let payable = |units| {
        let case = Case::of(&format!("2025-01-01 entry tariff=BASIC birth_date=1950-05-05 units={units}"));
        case.cover("1", "2025-01-01").premium(&SAMPLER).payable.euros()
    };
    assert_eq!([payable("0.3"), payable("1"), payable("2")], [dec!(240), dec!(800), dec!(800)]);
}
