//! Standby and options.

use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

#[test]
fn a_child_on_standby_pays_a_share_of_its_band_and_starts_as_new_business() {
    let terms = terms(&STARTER, "KOMFORT", "2014-01-01");
    for (kind, rate, child_age, adult_age) in [("full", dec!(0.38), 18, 21), ("risk", dec!(0.05), 15, 15)] {
        let history = history(&format!(
            "2014-01-01 entry tariff=KOMFORT birth_date=2000-07-01\n2015-01-01 standby_start kind={kind}"
        ));
        let price = |age| Cents::of(terms.new_gross(age) / TWELVE).scaled_by(rate);
        assert_eq!(
            ["2018-06-01", "2021-06-01"].map(|day| payable(&history, day)),
            [price(child_age), price(adult_age)],
            "{kind}"
        );
        assert_eq!(balance(&history, "2020-12-31").tariff_reserve, Cents::ZERO);
        assert_same(cover(&history, "2021-06-01").reserve(), -dec!(0.25) * terms.new_gross(21));
    }
}

#[test]
fn a_risk_standby_saves_for_the_deterioration_and_an_exit_releases_everything() {
    let start =
        "2020-01-01 entry tariff=KOMFORT birth_date=1980-05-05 surcharge=false\n2020-01-01 standby_start kind=risk";
    let terms = terms(&STARTER, "KOMFORT", "2020-01-01");
    let growth = terms.at(40).growth;
    let unit_cost = terms.basis.spec.standby.as_ref().unwrap().unit_cost;
    let saved = Cents::of(terms.new_gross(40) / TWELVE).scaled_by(dec!(0.05)).euros() * dec!(0.95) - unit_cost / TWELVE;
    let account = Cents::of(saved * TWELVE * (Decimal::ONE + growth) / dec!(2)).euros();
    let dormant = reserve(terms, 40, terms.new_net(40)) * growth;

    let leaver = history(&format!("{start}\n2021-03-31 exit reason=death"));
    assert_same(Books::of(&leaver, "2021-04-01").sum(Item::Released), -(dormant + account + saved * dec!(3)));

    let returner = history(&format!("{start}\n2021-04-01 standby_end"));
    let cover = cover(&returner, "2021-04-01");
    assert_same(cover.reserve(), dormant);
    assert_same(cover.accounts.extra_claims, (account + saved * dec!(3)) / terms.at(41).annuity);
}

#[test]
fn an_option_is_paid_for_until_its_year_and_leaves_an_annuity() {
    let entry = "2021-01-01 entry tariff=KOMPAKT birth_date=1991-05-05 surcharge=false";
    let own = terms(&STARTER, "KOMPAKT", "2021-01-01");
    let target = terms(&STARTER, "KOMFORT", "2021-01-01");
    let discounted = |age: Age| (30..age).fold(Decimal::ONE, |value, age| value / own.at(age).growth);
    let price = |age: Age, probability: Decimal, extra: Decimal| {
        TWELVE * extra * dec!(1.1) * probability * target.at(age).annuity * discounted(age)
            / (30..age).map(discounted).sum::<Decimal>()
    };
    let early = price(33, dec!(0.1), dec!(7));
    let late = price(35, dec!(0.08), dec!(9));
    let monthly = |options: Decimal| Cents::of((own.new_gross(30) + options) / TWELVE);
    let expected = [
        monthly((early + late + dec!(6)) / dec!(0.95)),
        monthly((late + dec!(6)) / dec!(0.95)),
        monthly(Decimal::ZERO),
    ];
    assert_eq!(["2023-12-01", "2024-01-01", "2026-01-01"].map(|day| payable(&history(entry), day)), expected);

    let exercised = history(&format!("{entry}\n2024-05-01 option_exercise tariff=KOMFORT"));
    assert_same(
        cover(&exercised, "2024-05-01").holdings().deterioration_reserve,
        TWELVE * dec!(7) * dec!(1.1) * target.at(33).annuity,
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_full_standby_leaves_the_tariff_reserve_as_it_would_have_been(age in 0..50, start in 2010..2019, years in 1..6, month in 1..10) {
        let plain = format!("2008-01-01 entry tariff=KOMFORT birth_date={}-01-01\n2014-01-01 premium_adjustment\n2020-01-01 premium_adjustment max_increase=40", 2008 - age);
        let paused = history(&format!("{plain}\n{start}-0{month}-01 standby_start kind=full\n{}-03-01 standby_end", start + years));
        for day in [format!("{start}-12-31"), "2022-12-31".to_owned()] {
            prop_assert_eq!(balance(&paused, &day).tariff_reserve, balance(&history(&plain), &day).tariff_reserve);
        }
    }

    #[test]
    fn a_partial_standby_ends_where_entry_into_the_target_would_have(age in 10..50, entered in 2008..2019, years in 2..7) {
        let rest = format!("birth_date={}-01-01\n{}-01-01 premium_adjustment", entered - age, entered + 2);
        let start = format!("{entered}-04-01");
        let end = format!("{}-07-01", entered + years);
        let direct = history(&format!("{start} entry tariff=KOMFORT {rest}"));
        let partial = history(&format!("{start} entry tariff=KOMPAKT {rest}\n{start} standby_start kind=partial tariff=KOMFORT\n{end} standby_end"));
        prop_assert_eq!(cover(&partial, &start).tariff().code.as_str(), "KOMPAKT");
        prop_assert_eq!(payable(&partial, &end), payable(&direct, &end));
        prop_assert_eq!(balance(&partial, &end).tariff_reserve, balance(&direct, &end).tariff_reserve);
    }
}
