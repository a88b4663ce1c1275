//! `project`, `quote`, `compare`, `trigger` and `calibrate` on the special kinds of tariff and cover.
//!
//! The synthetic tariffs have no interest, a safety loading of 20 %, and the ages 39 to 41, at which half lapse. All
//! persons are 40 in 2026.

use rust_decimal::Decimal;
use serde_json::Value;

use crate::support::{Site, amount};

const LEVEL: &str = "base_claim = 960\ntable = 'level.csv'";

/// Each event is `cover type day field=value…`.
fn site(events: &[&str]) -> Site {
    let site = Site::empty();
    site.write("config/tables/level.csv", "age,q,w,profile\n39,0,0.5,1\n40,0,0.5,1\n41,0,0.5,1\n");
    site.write("config/tables/relief.csv", "age,q,w,profile\n39,0,0.5,0\n40,0,0.5,1\n41,0,0.5,1\n");
    site.write("config/years/2025.toml", "care_maximum = { '01-01' = 70, '07-01' = 80 }");
    for (code, terms, basis) in [
        ("FULL", "line = 'full'\nsurcharge_from_age = 60", LEVEL),
        ("DAILY", "line = 'daily_sickness'", &format!("{LEVEL}\nstandby = {{ full_rate = 0.3 }}")),
        ("SHORT", "line = 'supplementary'\nexpires = true", &format!("{LEVEL}\nlast_age = 40")),
        ("CARE", "line = 'care_compulsory'", LEVEL),
        ("RELIEF", "line = 'supplementary'\nrole = 'relief'", "base_claim = 12\ntable = 'relief.csv'"),
        ("NEED", "line = 'full'\nrole = 'emergency'\ncalculation = 'risk'", "bands = [{ to_age = 120, claim = 480 }]"),
        ("LEARN", "line = 'full'\nsuccessor = 'FULL'\ncalculation = 'risk'", "bands = [{ to_age = 39, claim = 480 }]"),
    ] {
        let head = format!("code = '{code}'\nname = 'Synthetic'\n{terms}");
        let common = "[[basis]]\nvalid_from = 2020-01-01\ninterest = 0\njunior = { safety = 0.2 }";
        site.write(format!("config/tariffs/{code}.toml"), format!("{head}\n{common}\n{basis}\n"));
    }
    if !events.is_empty() {
        site.write("events.jsonl", events.iter().enumerate().map(line).collect::<String>());
        site.ok("import events.jsonl");
    }
    site
}

fn line((id, event): (usize, &&str)) -> String {
    let words: Vec<_> = event.split_whitespace().collect();
    let mut fields = serde_json::json!({
        "id": id.to_string(), "person": "P", "cover": words[0], "type": words[1], "effective": words[2],
        "birth_date": "1986-01-01",
    });
    for (name, value) in words[3..].iter().map(|word| word.split_once('=').unwrap()) {
        fields[name] = value.into();
    }
    format!("{fields}\n")
}

/// Its proof holds.
fn projection(site: &Site, flags: &str) -> Value {
    let projection = site.json(&format!("project --years 4 {flags}"));
    let value = |item| amount(&projection["present_values"][item]);
    let difference = value("tariff_reserve") + value("later_payments_in")
        - value("claims_less_net_premiums")
        - value("reserve_left");
    assert_eq!(difference, Decimal::ZERO, "{projection}");
    projection
}

/// Some figures of each row, with spaces between them.
fn shown(rows: &Value, keys: &[&str]) -> Vec<String> {
    let row = |row: &Value| Vec::from_iter(keys.iter().map(|key| row[key].as_str().unwrap_or("-"))).join(" ");
    rows.as_array().unwrap().iter().map(row).collect()
}

const IN_EMERGENCY: &str = "1 opening_balance 2025-12-31 tariff=FULL entry_date=2025-01-01 monthly_premium=100 \
                            kind=emergency standby_tariff=NEED carried_reserve=1000";
const WITH_DISCOUNT: &str = "1 opening_balance 2025-12-31 tariff=DAILY entry_date=2025-01-01 monthly_premium=100 \
                             temporary_discount=15 discount_until=2026";

#[test]
fn a_projection_draws_on_a_dormant_reserve_which_nobody_inherits() {
    let projection = projection(&site(&[IN_EMERGENCY]), "--from 2025");
    let years = shown(&projection["years"], &["premiums", "from_reserve", "claims"]);
    assert_eq!(years[..3], ["450.00 150.00 480.00", "225.00 75.00 240.00", "0.00 0.00 0.00"]);
    // Half leave with 850, and the others with 700.
    assert_eq!(projection["present_values"]["reserve_left"], "775.00");
}

#[test]
fn a_projection_ends_a_discount() {
    let projection = projection(&site(&[WITH_DISCOUNT]), "--from 2025");
    assert_eq!(shown(&projection["years"], &["premiums", "from_reserve"])[..2], ["1020.00 180.00", "600.00 0.00"]);
    assert_eq!(projection["present_values"]["claims_less_net_premiums"], "180.00");
}

#[test]
fn a_projected_relief_counts_once_knows_no_inflation_and_ends_with_its_main_cover() {
    // Z is 70 · 9 / 1.75 = 360, so the gross premium is 450.
    let site = site(&["1 entry 2025-01-01 tariff=SHORT", "2 entry 2025-01-01 tariff=RELIEF units=70 part_of=1"]);
    let projection = projection(&site, "--from 2025 --tariff RELIEF --claims-inflation 10%");
    let years = shown(&projection["years"], &["premiums", "from_reserve", "claims"]);
    assert_eq!(years[..2], ["-390.00 840.00 0.00", "0.00 0.00 0.00"]);
    assert_eq!(projection["present_values"]["reserve_left"], "240.00");
}

#[test]
fn a_projected_child_starts_to_pay_under_the_last_cap() {
    let site = site(&["1 entry 2025-01-01 tariff=CARE free_until=2026-06-30 cap_from=2025-01-01"]);
    let first_year = |flags| shown(&projection(&site, flags)["years"], &["premiums", "cap_shortfall"]).remove(0);
    assert_eq!(first_year("--from 2025"), "480.00 120.00");
    assert_eq!(first_year("--from 2025 --claims-inflation 10%"), "528.00 132.00");
}

#[test]
fn a_projected_training_cover_goes_on_in_its_successor() {
    let projection = projection(&site(&["1 entry 2024-01-01 tariff=LEARN"]), "--from 2024");
    assert_eq!(shown(&projection["years"], &["premiums"]), ["600.00", "1200.00", "600.00", "0.00"]);
}

#[test]
fn a_quote_shows_the_layers_that_an_event_reaches() {
    let site = site(&["1 entry 2025-01-01 tariff=DAILY units=2", "2 entry 2025-06-01 tariff=DAILY part_of=1"]);
    let quote = site.json("quote DAILY --units 1 --person P --at 2026-01-01 --standby 1");
    assert_eq!(
        shown(&quote["cases"], &["cover", "case", "monthly_premium"])[..6],
        [
            "1 as it is 200.00",
            "2 as it is 100.00",
            "1 change to DAILY 100.00",
            "2 change to DAILY (cover 1) 0.00",
            "1 full standby 60.00",
            "2 full standby (cover 1) 30.00",
        ]
    );
}

#[test]
fn a_quote_prices_a_return_from_dormancy_and_a_standby_that_ends_a_discount() {
    // After one draw, Z is 960 − 987.50 / 1.5.
    let quote = site(&[IN_EMERGENCY]).json("quote --person P --at 2026-01-15");
    assert_eq!(shown(&quote["cases"], &["case", "monthly_premium"]), ["as it is (emergency) 37.50", "resumed 31.42"]);

    // The discount's 180 euros lower Z by 120, and the spared claims are 960.
    let quote = site(&[WITH_DISCOUNT]).json("quote --person P --at 2026-01-15 --standby 1");
    assert_eq!(shown(&quote["cases"], &["monthly_premium", "exact_monthly_premium"])[1], "26.25 -10.00");
}

#[test]
fn a_relief_is_compared_in_enough_units_to_show_a_change() {
    // Without lapses, Z is 100 · 24 / 3 in place of 100 · 9 / 1.75.
    let comparison = site(&[]).json("compare RELIEF --lapse-factor 0 --duration 1");
    let keys = ["new_business_before", "in_force_before", "new_business_after"];
    assert_eq!(shown(&comparison["entry_ages"], &keys)[0], "53.57 53.57 83.33");
}

#[test]
fn calibrated_unit_costs_keep_the_pool_levy() {
    let site = site(&[]);
    let care = site.read("config/tariffs/CARE.toml").replace("0.2", "0.2, cost_rate = 0.03, pool_levy = 90");
    site.write("config/tariffs/CARE.toml", care);
    // With 10 %, the premium is (960 + 90) / 0.7 = 1500, and the costs are 9 % of it.
    let command = "calibrate unit-costs CARE --age 40 --juniors 10 --costs 1350";
    let costs = site.json(command);
    assert_eq!(costs["junior"], "150.00");
    assert_eq!(costs["basis"].as_str().unwrap().matches("administration = 150.00, pool_levy = 90 }").count(), 2);
    let (_, warnings) = site.run(command, 0);
    assert!(warnings.contains("no cost_rate"), "{warnings}");
}

#[test]
fn a_command_without_meaning_for_a_tariff_says_why() {
    let site = site(&[IN_EMERGENCY]);
    site.write("claims.csv", "year,age,exposure,claims\n2025,40,10,5000\n");
    for (command, cause) in [
        ("adjust NEED", "follows the basis in force without an adjustment"),
        ("project --tariff NEED", "projected with their own tariffs"),
        ("quote NEED --units 2", "has no units"),
        ("calibrate standby LEARN --years 1", "builds no reserve"),
        ("trigger LEARN --claims claims.csv", "line 2, field age: the training tariff LEARN ends with age 39"),
        ("trigger RELIEF --claims claims.csv", "is a premium relief"),
        ("compare RELIEF --claims-factor 1.1", "is a premium relief"),
        ("calibrate selection RELIEF --limit-age 39 --span 1 --factor 2", "is a premium relief"),
        ("calibrate small-tariff RELIEF --claims claims.csv --totals", "is a premium relief"),
        ("calibrate unisex RELIEF --women 0.5", "is a premium relief"),
    ] {
        site.fails(command, cause);
    }
}
