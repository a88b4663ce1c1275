use rust_decimal::{Decimal, dec};

use super::{NewestMortality, Observation, Triggers, claims, mortality, unobserved};
use crate::base::calendar::{Age, Year};
use crate::tariff::{Sex, Tariff};
use crate::testing::{STARTER, config_of, date, terms, toy};

fn tariff(code: &str) -> &'static Tariff {
    STARTER.tariff(&code.into()).unwrap()
}

/// Two ages of the toy tariff, whose claims give exactly that base claim.
fn observed_year(year: Year, base_claim: Decimal) -> [Observation; 2] {
    let row = |age: Age, exposure: Decimal, profile: Decimal| Observation {
        year,
        age,
        exposure,
        claims: exposure * profile * base_claim,
        ..Observation::default()
    };
    [row(1, dec!(100), dec!(1)), row(4, dec!(40), dec!(2.5))]
}

#[test]
fn the_claims_trigger_follows_the_examination() {
    let rules = toy(&[("base_claim = 10", "base_claim = 1200")], "");
    let tariff = &rules.tariffs[0];
    let years = [
        observed_year(2015, dec!(984)),
        observed_year(2016, dec!(1320)),
        observed_year(2017, dec!(1104)),
        observed_year(2018, dec!(1224)),
    ];
    let from_first = |count: usize| claims(tariff, date("2019-01-01"), years[..count].as_flattened(), 0);

    let until_2017 = Triggers::new(tariff, from_first(3).unwrap(), Vec::new());
    assert_eq!(until_2017.factor.round_dp(3), dec!(1.097));
    assert!(!until_2017.review_due);

    let until_2018 = Triggers::new(tariff, from_first(4).unwrap(), Vec::new());
    assert_eq!(until_2018.factor.round_dp(3), dec!(0.893));
    assert!(until_2018.review_due);

    assert!(from_first(2).unwrap_err().cause.contains("no exposure in 2014"));
}

#[test]
fn the_claims_trigger_uses_the_true_profile_and_can_leave_out_the_first_years() {
    let terms = terms(&STARTER, "ZAHN", "2025-01-01");
    let true_claim = terms.claim(90) - terms.at(90).relief;
    let row = |year, duration, claims| Observation {
        year,
        age: 90,
        duration: Some(duration),
        exposure: dec!(1),
        claims,
        ..Observation::default()
    };
    let mut rows = Vec::new();
    for year in 2023..=2025 {
        rows.push(row(year, 0, dec!(0)));
        rows.push(row(year, 3, true_claim * dec!(1.1)));
    }
    let unit = claims(tariff("ZAHN"), date("2026-01-01"), &rows, 2).unwrap().remove(0);
    assert_eq!(unit.factor, dec!(1.1));
    assert!(!unit.review_due);
}

#[test]
fn the_mortality_trigger_compares_claims_values_without_lapses() {
    let basis = terms(&STARTER, "KT", "2025-01-01").basis;
    let table = basis.spec.table.as_ref().unwrap();
    let claims_value = |from_age, mortality_factor: Decimal| {
        let mut value = Decimal::ZERO;
        for age in (from_age..=66).rev() {
            let row = table.row(age);
            value = row.profile + value * (Decimal::ONE - row.mortality * mortality_factor) / dec!(1.0275);
        }
        value
    };
    let ratios = (21..=45).map(|age| claims_value(age, dec!(0.5)) / claims_value(age, dec!(1)));
    let mean = ratios.sum::<Decimal>() / dec!(25);

    let rates = table.rows.iter().map(|row| row.mortality * dec!(0.5)).collect();
    let newest = NewestMortality { first_age: table.first_age, rates };
    let unit = mortality(tariff("KT"), basis, &newest).unwrap();
    assert_eq!(unit.factor, mean.round_dp(6));
    assert!(!unit.review_due);
}

#[test]
fn joint_children_are_one_unit_with_each_sex_on_its_own_basis() {
    let basis = |sex, first_band, second_band| {
        format!(
            "[[basis]]\nvalid_from = 2020-01-01\nsex = '{sex}'\ninterest = 0\nbase_claim = 1\ntable = 't.csv'\n\
             junior = {{ safety = 0.1 }}\n\
             bands = [{{ to_age = 14, claim = {first_band} }}, {{ to_age = 20, claim = {second_band} }}]\n"
        )
    };
    let head = "code = 'T'\nname = 'T'\nline = 'full'\ntrigger_children = 'joint'\n";
    let file = format!("{head}{}{}", basis("f", 500, 900), basis("m", 600, 700));
    let config = config_of(&[("tariffs/T.toml", file.as_bytes()), ("tables/t.csv", b"age,q,w,profile\n21,1,0,1\n")]);
    let tariff = &config.unwrap().rules.tariffs[0];
    let day = date("2026-01-01");

    // Ten girls of 17 and ten boys of 5 are calculated at 9,000 + 6,000 euros.
    let row = |year, sex, age, claims| Observation {
        year,
        age,
        sex: Some(sex),
        exposure: dec!(10),
        claims,
        ..Observation::default()
    };
    let mut rows = Vec::new();
    for (year, of_boys) in [(2023, dec!(5000)), (2024, dec!(5450)), (2025, dec!(5900))] {
        rows.extend([row(year, Sex::Female, 17, dec!(10000)), row(year, Sex::Male, 5, of_boys)]);
    }
    let units = claims(tariff, day, &rows, 0).unwrap();
    // G is 1, 1.03 and 1.06.
    assert_eq!(Vec::from_iter(units.iter().map(|unit| (unit.factor, unit.review_due))), [(dec!(1.12), true)]);
    assert_eq!(serde_json::to_value(&units[0]).unwrap()["years"][1]["base_claim"], "1.03");
    let left_out = unobserved(&tariff.bases_on(day), &units);
    assert!(left_out.len() == 2 && left_out.iter().all(|name| name.starts_with("adults")), "{left_out:?}");
}
