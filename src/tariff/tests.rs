use proptest::prelude::*;
use rust_decimal::{Decimal, dec};

use super::*;
use crate::base::money::{Cents, Multiplicand, round};
use crate::testing::{FIVE_AGES, STARTER, assert_near, assert_same, config_of, date, seeded, terms, toy};

#[test]
fn the_five_age_example_holds() {
    let terms = terms(&FIVE_AGES, "TOY", "2020-01-01");
    let rows = [
        (1, [dec!(3.79), dec!(70.04), dec!(18.48), dec!(28.16), dec!(28.16)]),
        (2, [dec!(3.14), dec!(67.63), dec!(21.54), dec!(32.11), dec!(28.16)]),
        (3, [dec!(2.47), dec!(66.35), dec!(26.86), dec!(39.10), dec!(28.16)]),
        (4, [dec!(1.67), dec!(58.41), dec!(34.98), dec!(46.53), dec!(26.87)]),
        (5, [dec!(1.00), dec!(50.00), dec!(50.00), dec!(60.74), dec!(26.87)]),
    ];
    for (age, expected) in rows {
        let annuity = terms.at(age).annuity;
        let claims = terms.claims_value(age);
        let found = [annuity, claims, claims / annuity, terms.new_gross(age), terms.gross(age, terms.new_net(1))];
        // The lecture rounds each step to two places.
        found.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected, dec!(0.07)));
    }
}

#[test]
fn risk_premiums_take_the_cost_rate() {
    let tariff = "code = 'R'\nname = 'R'\nline = 'supplementary'\ncalculation = 'risk'\n[[basis]]\nvalid_from = 2000-01-01\n\
                  junior = { safety = 0.106, cost_rate = 0.14 }\nbands = [{ to_age = 20, claim = 5 }, { to_age = 30, claim = 8 }]";
    let rules = config_of(&[("tariffs/R.toml", tariff.as_bytes())]).unwrap().rules;
    let terms = terms(&rules, "R", "2020-01-01");
    assert_eq!([20, 21].map(|age| Cents::of(terms.new_gross(age)).to_string()), ["6.63", "10.61"]);
}

#[test]
fn a_levelled_dental_reserve_is_the_difference_of_net_premiums() {
    let terms = terms(&STARTER, "ZAHN", "2024-01-01");
    let net = |age| terms.claims_value(age) / terms.at(age).annuity;
    for age in [45, 64, 80] {
        assert_same(terms.reserve(age, net(30)), (net(age) - net(30)) * terms.at(age).annuity);
    }
    assert_eq!(terms.claim(90), terms.claim(64));
    assert!(terms.at(90).relief > Decimal::ZERO && terms.at(64).relief.is_zero());
    assert_same(
        terms.gross(90, terms.new_net(90)),
        terms.new_gross(90) - terms.at(90).relief / terms.at(90).retained(),
    );
}

#[test]
fn conventions_round_each_step_of_the_recursion() {
    let rules = toy(&[], "conventions = { discount_places = 3, present_value_places = 2, round_premium = true }");
    let terms = terms(&rules, "TOY", "2020-01-01");
    let at_four = round(Decimal::ONE + round(dec!(50) / dec!(73) / dec!(1.025), 3), 2);
    assert_eq!(terms.at(3).annuity, round(Decimal::ONE + at_four * round(dec!(73) / dec!(81) / dec!(1.025), 3), 2));
    assert_same(terms.gross(1, terms.new_net(1)), terms.new_monthly(1).times(12).euros());
}

#[test]
fn long_zillmering_and_falling_premiums_are_warned_of() {
    assert_eq!(warnings(&STARTER, date("2026-01-01")), [""; 0]);
    let mut tariff = STARTER.tariff(&"KOMPAKT".into()).unwrap().clone();
    let mut spec = tariff.bases[0].spec.clone();
    spec.table
        .as_mut()
        .unwrap()
        .rows_mut()
        .for_each(|(age, row)| row.zillmer_months = Decimal::from(if age < 40 { 40 } else { 0 }));
    tariff.bases = vec![Basis::new(spec).unwrap()];
    let found = warnings(&Rules::new(vec![tariff], Default::default()), date("2026-01-01")).join("\n");
    assert!(found.contains("§ 8(3) KVAV") && found.contains("falls from"), "{found}");
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_prospective_reserve_equals_the_retrospective_one(
        rows in prop::collection::vec((0i64..2000, 0i64..1000, 1i64..900), 5..60),
        interest in 0i64..=350,
        zillmer_months in 0i64..6,
        transferring in (0i64..=4).prop_map(|quarters| Decimal::new(25 * quarters, 2)),
    ) {
        let row = |&(q, w, profile): &_| TableRow {
            mortality: Decimal::new(q, 4),
            lapse: Decimal::new(w, 4),
            transfers: Transfers { rate: Decimal::new(w, 4) * transferring, share: dec!(0.8) },
            profile: Decimal::new(profile, 2),
            zillmer_months: zillmer_months.into(),
        };
        let table = Table { first_age: 21, rows: rows.iter().map(row).collect() };
        let interest = Decimal::new(interest, 4);
        let junior = Loadings { safety: dec!(0.1), administration: dec!(100), ..Loadings::default() };
        let basis = Basis::new(BasisSpec { interest, table: Some(table.clone()), base_claim: dec!(1000), junior, ..BasisSpec::default() }).unwrap();
        let terms = Terms::per_unit(&basis);
        let net = terms.new_net(21);
        let mut reserve = -Decimal::from(zillmer_months) / dec!(12) * terms.new_gross(21);
        for age in 21..table.last_age() {
            assert_near(terms.reserve(age, net), reserve, dec!(0.000001));
            assert_near(terms.quick_reserve(age, Multiplicand::of(net)).euros(), terms.reserve(age, net), dec!(0.0000000001));
            let row = table.row(age);
            let sharing = row.survival() + row.lapse * transferring * dec!(0.8);
            reserve = (reserve + net - dec!(1000) * row.profile) * (Decimal::ONE + interest) / sharing;
        }
    }
}
