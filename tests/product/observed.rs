//! What `trigger` and `calibrate` make of short, missing and extreme input. All data is synthetic.

use std::ops::RangeInclusive;

use rust_decimal::{Decimal, dec};

use crate::support::{Site, amount};

const LOADINGS: &str = "junior = { safety = 0.1 }";

/// `q` is 0.2 and the profile 1 at each age.
fn flat_table(ages: RangeInclusive<i32>) -> String {
    ages.fold("age,q,w,profile\n".to_owned(), |text, age| text + &format!("{age},0.2,0.01,1\n"))
}

/// The tariff FLAT has a base claim of 100, and no interest.
fn site(ages: RangeInclusive<i32>, tariff_keys: &str, basis_keys: &str) -> Site {
    let site = Site::empty();
    let tariff = format!("code = \"FLAT\"\nname = \"Flat (synthetic)\"\nline = \"supplementary\"\n{tariff_keys}\n");
    site.write("config/tariffs/FLAT.toml", tariff + &basis("flat.csv", basis_keys));
    site.write("config/tables/flat.csv", flat_table(ages));
    site
}

fn basis(table: &str, keys: &str) -> String {
    format!("[[basis]]\nvalid_from = 2001-01-01\ninterest = 0\nbase_claim = 100\ntable = \"{table}\"\n{keys}\n")
}

fn three_years(rows: &[&str]) -> String {
    let of_year = |year| rows.iter().map(move |row| format!("{year},{row}\n"));
    "year,age,exposure,claims,duration\n".to_owned() + &(2023..=2025).flat_map(of_year).collect::<String>()
}

#[test]
fn a_mortality_table_that_ends_a_little_early_is_continued_with_a_warning() {
    let site = site(95..=98, "", LOADINGS);
    site.write("newest.csv", flat_table(90..=95));
    let (output, warning) = site.run("trigger FLAT --mortality newest.csv --out r.json", 0);
    assert!(warning.contains("newest.csv: ends at age 95") && output.contains("ends at age 95"), "{warning}{output}");
    // q(96) is 0.466667 and q(97) is 0.733333. Only age 95 is compared.
    let required = dec!(1) + dec!(0.8) * (dec!(1) + dec!(0.533333) * (dec!(1) + dec!(0.266667)));
    let calculated = dec!(1) + dec!(0.8) + dec!(0.64) + dec!(0.512);
    let result: serde_json::Value = serde_json::from_str(&site.read("r.json")).unwrap();
    assert_eq!(amount(&result["factor"]), (required / calculated).round_dp(6));
    assert_eq!(result["units"][0]["continued"]["last_published_age"], 95);

    site.write("newest.csv", flat_table(90..=98));
    assert_eq!(site.run("trigger FLAT --mortality newest.csv", 0).1, "");
    assert_eq!(amount(&site.json("trigger FLAT --mortality newest.csv")["factor"]), dec!(1));
}

#[test]
fn a_mortality_table_that_lacks_compared_ages_is_refused() {
    let long = site(21..=100, "", LOADINGS);
    for (table, cause) in [
        (flat_table(21..=94), "newest.csv, line 75, field q: ends at age 94, but must reach 95"),
        (flat_table(0..=10), "ends at age 10"),
        (flat_table(30..=100), "line 2, field q: begins at age 30, but the basis begins at 21"),
        (flat_table(105..=110), "begins at age 105"),
        (flat_table(21..=100).replace("60,0.2,0.01,1\n", ""), "there is a gap in the ages: 60 is missing"),
        (flat_table(21..=100).replace("97,0.2", "97,"), "is empty at age 97"),
    ] {
        long.write("newest.csv", table);
        long.fails("trigger FLAT --mortality newest.csv", cause);
    }

    let short = site(21..=66, "expires = true", LOADINGS);
    short.write("newest.csv", flat_table(21..=64));
    short.fails("trigger FLAT --mortality newest.csv", "ends at age 64, but must reach 65");
    short.write("newest.csv", flat_table(21..=65));
    assert_eq!(amount(&short.json("trigger FLAT --mortality newest.csv")["factor"]), dec!(1));
}

#[test]
fn the_mortality_trigger_warns_of_a_basis_whose_deaths_may_include_lapses() {
    let site = site(21..=23, "", LOADINGS);
    site.write("config/tables/flat.csv", "age,survivors,profile\n21,100,1\n22,70,1\n23,49,1\n");
    site.write("newest.csv", flat_table(21..=23));
    let (_, warning) = site.run("trigger FLAT --mortality newest.csv", 0);
    assert!(warning.contains("all its decrements count as deaths"), "{warning}");
}

#[test]
fn the_claims_trigger_names_why_a_year_gives_no_base_claim() {
    let site = site(21..=66, "", LOADINGS);
    site.write("config/tables/flat.csv", flat_table(21..=66).replace("25,0.2,0.01,1", "25,0.2,0.01,0"));
    let sound = three_years(&["30,10,1000,5"]);
    for (row, cause) in [
        ("2020,30,10,1000,5", "the unit \"adults\" on the basis of 2001-01-01 has no rows and so no exposure in 2024"),
        ("2024,30,10,1000,1", "in 2024, once the durations below 2 are left out"),
        ("2024,30,0,1000,5", "has no exposure in 2024"),
        ("2024,25,10,1000,5", "has exposure only at ages whose calculated claims are 0 in 2024"),
        ("2024,30,0.0000000001,1000,5", "so little exposure for its claims"),
    ] {
        site.write("claims.csv", sound.replace("2024,30,10,1000,5", row));
        site.fails("trigger FLAT --claims claims.csv --skip-years 2", cause);
    }
}

#[test]
fn the_claims_trigger_names_the_units_that_it_has_no_rows_for() {
    let site = site(21..=66, "", &format!("{LOADINGS}\nbands = [{{ to_age = 20, claim = 50 }}]"));
    site.write("claims.csv", three_years(&["30,10,1000,5"]));
    let (output, warning) = site.run("trigger FLAT --claims claims.csv", 0);
    assert!(warning.contains("has no rows for children and youths"), "{warning}");
    assert!(output.contains("Left out") && output.contains("children and youths"), "{output}");

    site.write("claims.csv", three_years(&["30,10,1000,5", "3,10,500,3"]));
    assert_eq!(site.run("trigger FLAT --claims claims.csv", 0).1, "");
    assert_eq!(site.json("trigger FLAT --claims claims.csv")["unobserved"], serde_json::json!([]));
}

#[test]
fn claims_after_a_tariff_expires_are_refused_but_empty_rows_pass() {
    let expiring = site(21..=66, "expires = true", LOADINGS);
    let lifelong = site(21..=66, "", LOADINGS);
    let small_tariff = "calibrate small-tariff FLAT --claims claims.csv --totals";
    for site in [&expiring, &lifelong] {
        site.write("claims.csv", three_years(&["30,10,1000,5", "70,10,1400,5"]));
    }
    expiring.fails("trigger FLAT --claims claims.csv", "line 3, field age");
    expiring.fails(small_tariff, "line 3, field age");
    assert_eq!(amount(&lifelong.json("trigger FLAT --claims claims.csv")["factor"]), dec!(1.2));
    assert_eq!(amount(&lifelong.json(small_tariff)["base_claim"]), dec!(120));

    expiring.write("claims.csv", three_years(&["30,10,1000,5", "70,0,0,5"]));
    assert_eq!(amount(&expiring.json("trigger FLAT --claims claims.csv")["factor"]), dec!(1));
    assert_eq!(amount(&expiring.json(small_tariff)["base_claim"]), dec!(100));
}

#[test]
fn calibrate_drops_no_claims() {
    let site = site(21..=66, "", LOADINGS);
    let graduation = "calibrate graduation --claims raw.csv --totals --reference-age 30";
    let small_tariff = "calibrate small-tariff FLAT --claims raw.csv --totals";
    let write = |row: &str| site.write("raw.csv", format!("age,exposure,claims\n30,10,1000\n40,10,2000\n{row}\n"));

    write("50,1,200000000");
    for command in [graduation, small_tariff] {
        site.fails(command, "raw.csv: line 4, field claims: at age 50, the claims per person exceed the limit");
    }
    write("50,0,600");
    site.fails(graduation, "raw.csv: line 4, field exposure: age 50 has claims, but no exposure");
    assert_eq!(amount(&site.json(small_tariff)["base_claim"]), dec!(3600) / dec!(20));
    write("50,1,-4000");
    site.fails(small_tariff, "the claims are negative in total");
    write("50,1,90000000");
    site.fails(small_tariff, "the base claim would exceed the limit");
    write("50,0,0");
    assert_eq!(amount(&site.json(graduation)["slope"]), dec!(10));
    site.fails(&format!("{graduation} --first-age 45"), "its first, 45, is above its last, 40");
}

#[test]
fn a_unisex_profile_has_the_ages_of_both_sexes() {
    let site = site(21..=66, "", &format!("sex = \"f\"\n{LOADINGS}"));
    let men = basis("men.csv", &format!("sex = \"m\"\n{LOADINGS}"));
    site.write("config/tariffs/FLAT.toml", site.read("config/tariffs/FLAT.toml") + &men);
    site.write("config/tables/men.csv", flat_table(21..=66) + "67,0.2,0.01,3\n");
    let claims = site.json("calibrate unisex FLAT --women 0.5");
    let last = claims["ages"].as_array().unwrap().last().unwrap();
    assert_eq!(last["age"], 67);
    assert_eq!(amount(&last["profile"]), dec!(2));
    site.fails("calibrate unisex FLAT --women 0.5 --reference-age 10", "is below the profile's first age, 21");
}

#[test]
fn unit_costs_are_shares_of_premiums_that_contain_the_refund() {
    let keys = "junior = { safety = 0.1, cost_rate = 0.05, refund = 60 }\nsenior = { safety = 0.1, refund = 20 }\n\
                bands = [{ to_age = 20, claim = 50 }]";
    let site = site(21..=66, "", keys);
    let costs = site.json("calibrate unit-costs FLAT --age 40 --juniors 10 --seniors 10 --costs 315");
    // A/a is 100. With a share of 10 %, the premiums are 160/0.8 and 120/0.8, and 315/3500 is 9 % before its margin.
    let last_round = costs["rounds"].as_array().unwrap().last().unwrap();
    let found: [Decimal; 3] = ["share", "junior_premium", "senior_premium"].map(|key| amount(&last_round[key]));
    assert_eq!(found, [dec!(0.10), dec!(200), dec!(150)]);
    let shares = "safety = 0.1, basic_tariff = 0, standard_tariff = 0";
    let lines = format!(
        "junior = {{ {shares}, cost_rate = 0.05, direct_acquisition = 0.00, administration = 20.00, refund = 60 }}\n\
         senior = {{ {shares}, administration = 15.00, refund = 20 }}"
    );
    assert_eq!(costs["basis"], lines);
}

#[test]
fn costs_that_nobody_pays_are_refused_with_that_cause() {
    let site = site(21..=66, "expires = true", LOADINGS);
    for (arguments, cause) in [
        ("unit-costs FLAT --age 40 --juniors 0 --costs 10", "no persons to pay them"),
        ("unit-costs FLAT --age 40 --juniors 0 --seniors 5 --costs 10 --junior-costs 1", "no juniors to pay them"),
        ("unit-costs FLAT --age 70 --juniors 5 --costs 10", "no premium at age 70"),
        ("cost-rate --costs 10 --premiums 0", "--premiums is 0"),
        ("cost-rate --costs 97 --premiums 100", "the costs would take the whole premium"),
    ] {
        site.fails(&format!("calibrate {arguments}"), cause);
    }
}

#[test]
fn compare_says_when_its_curves_are_of_another_age_than_was_asked_for() {
    let site = site(21..=66, "", LOADINGS);
    let (_, warning) = site.run("compare FLAT --claims-factor 1.1 --age 10", 0);
    assert!(warning.contains("no entry age 10") && warning.contains("21"), "{warning}");
}
