//! Every reason for holding an event, each with a history that has it.

use std::collections::BTreeSet;

use super::sampler::SAMPLER;
use super::*;
use crate::testing::config_of;

const ENTRY: &str = "2015-01-01 entry tariff=KOMFORT birth_date=1980-05-05 sex=f";

/// Rows to follow [`ENTRY`]. The last one is held, with this code and for this reason.
fn table() -> Vec<(&'static str, &'static str, Held)> {
    vec![
        ("2014-01-01 premium_adjustment", "no_entry", Held::NoEntry),
        ("2016-01-01 entry tariff=ZAHN birth_date=1980-05-05", "already_entered", Held::AlreadyEntered),
        ("2016-06-30 exit reason=lapse\n2017-01-01 premium_adjustment", "ended", Held::Ended(date("2016-06-30"))),
        ("2016-01-01 tariff_change tariff=NONE", "unknown_tariff", Held::UnknownTariff("NONE".into())),
        (
            "2005-01-01 entry cover=2 tariff=BASIS birth_date=1980-05-05",
            "no_basis",
            Held::NoBasis("BASIS".into(), date("2005-01-01")),
        ),
        (
            "2016-12-31 opening_balance cover=2 tariff=KOMFORT birth_date=1980-05-05 entry_date=2010-01-01 monthly_premium=200 basis=2020-01-01",
            "unknown_basis",
            Held::UnknownBasis("KOMFORT".into(), date("2020-01-01")),
        ),
        (
            "2020-01-01 entry cover=2 tariff=KT birth_date=1940-05-05",
            "age_not_insurable",
            Held::AgeNotInsurable("KT".into()),
        ),
        ("2016-01-01 tariff_change tariff=REISE", "reserve_would_be_lost", Held::ReserveWouldBeLost("REISE".into())),
        ("2016-01-01 tariff_change tariff=KLASSIK", "unisex_to_sex_specific", Held::UnisexToSexSpecific),
        ("2016-01-01 standby_start kind=full\n2017-01-01 amendment risk_loading=0.1", "on_standby", Held::OnStandby),
        ("2016-01-01 standby_end", "not_on_standby", Held::NotOnStandby),
        (
            "2016-01-01 entry cover=2 tariff=ZAHN birth_date=1980-05-05\n2017-01-01 standby_start cover=2 kind=risk",
            "no_standby_price",
            Held::NoStandbyPrice("ZAHN".into(), StandbyKind::Risk),
        ),
        (
            "2016-01-01 standby_start kind=partial tariff=KOMPAKT",
            "partial_standby_after_entry",
            Held::PartialStandbyAfterEntry,
        ),
        ("2018-01-01 option_exercise tariff=KOMPAKT", "no_option", Held::NoOption("KOMPAKT".into())),
        ("2016-01-01 tariff_change tariff=KOMPAKT from_covers=9", "cannot_merge", Held::CannotMerge("9".into())),
        (
            "2016-12-31 opening_balance cover=2 tariff=KOMPAKT birth_date=1980-05-05 entry_date=2010-01-01 monthly_premium=200
             2016-12-31 tariff_change cover=2 tariff=KOMFORT from_covers=1",
            "merge_on_migration_day",
            Held::MergeOnMigrationDay,
        ),
        ("2024-12-31 tariff_change tariff=STANDARD", "too_few_insured_years", Held::TooFewInsuredYears),
        ("2025-01-01 tariff_change tariff=STANDARD", "not_eligible_for_standard", Held::NotEligibleForStandard),
        ("2036-01-01 tariff_change tariff=STANDARD income=20000", "no_income_limit", Held::NoIncomeLimit(2036)),
        (
            "2016-01-01 entry cover=2 tariff=REISE birth_date=1980-05-05\n2017-01-01 single_premium cover=2 amount=100",
            "no_reserve",
            Held::NoReserve,
        ),
        (
            "2016-01-01 amendment group_discount=0.6\n2017-01-01 amendment exclusion_discount=0.5",
            "discounts_above_one",
            Held::DiscountsAboveOne,
        ),
        ("2016-01-01 reversal reverses=E9", "nothing_to_reverse", Held::NothingToReverse("E9".into())),
        ("2016-01-01 reversal reverses=E2", "circular_reversal", Held::CircularReversal),
        ("2016-01-01 tariff_change tariff=KHT", "unlike_lines", Held::UnlikeLines("KOMFORT".into(), "KHT".into())),
        (
            "2016-01-01 entry cover=2 tariff=ZAHN birth_date=1980-05-05 remainder_from=1",
            "no_remainder",
            Held::NoRemainder("1".into()),
        ),
    ]
}

const SAMPLER_ENTRY: &str = "2015-01-01 entry tariff=BIG birth_date=1980-05-05 sex=f";

/// The same under the [`SAMPLER`], after [`SAMPLER_ENTRY`]. `BORN` stands for the birth date.
fn sampler_table() -> Vec<(&'static str, &'static str, Held)> {
    vec![
        ("2016-01-01 tariff_change tariff=URGENT", "emergency_tariff", Held::EmergencyTariff("URGENT".into())),
        ("2016-01-01 entry cover=2 tariff=URGENT BORN", "emergency_tariff", Held::EmergencyTariff("URGENT".into())),
        (
            "2016-01-01 standby_start kind=emergency tariff=SMALL",
            "no_emergency_tariff",
            Held::NoEmergencyTariff("SMALL".into()),
        ),
        (
            "2016-01-01 entry cover=2 tariff=SMALL BORN
             2017-01-01 standby_start kind=emergency tariff=URGENT
             2017-01-01 standby_start kind=emergency tariff=URGENT cover=2",
            "emergency_on_one_full_cover",
            Held::EmergencyOnOneFullCover,
        ),
        (
            "2016-01-01 entry cover=2 tariff=CARE in_need=true BORN\n2017-01-01 standby_start kind=emergency tariff=URGENT",
            "in_need",
            Held::InNeed,
        ),
        (
            "2016-01-01 entry cover=2 tariff=CARE BORN\n2017-01-01 standby_start kind=dormant cover=2",
            "care_never_dormant",
            Held::CareNeverDormant,
        ),
        ("2016-01-01 entry cover=2 tariff=DENTAL part_of=9 BORN", "no_main_cover", Held::NoMainCover("9".into())),
        ("2016-01-01 amendment part_of=1", "no_main_cover", Held::NoMainCover("1".into())),
        (
            "2016-01-01 entry cover=2 tariff=DENTAL part_of=1 BORN
             2016-01-01 entry cover=3 tariff=SMALL BORN
             2017-01-01 amendment part_of=3",
            "has_attached_covers",
            Held::HasAttachedCovers,
        ),
        (
            "2016-01-01 entry cover=2 tariff=RELIEF BORN",
            "relief_without_main",
            Held::ReliefWithoutMain("RELIEF".into()),
        ),
        (
            "2016-01-01 entry cover=2 tariff=DENTAL part_of=1 BORN
             2017-01-01 standby_start kind=dormant
             2018-01-01 standby_end cover=2",
            "main_on_standby",
            Held::MainOnStandby("1".into()),
        ),
        (
            "2016-01-01 entry cover=2 tariff=BIG part_of=1 BORN
             2017-01-01 standby_start kind=full cover=2
             2018-01-01 tariff_change tariff=SMALL",
            "layer_on_standby",
            Held::LayerOnStandby("2".into()),
        ),
        ("2016-01-01 amendment free_until=2020-01-01", "free_outside_care", Held::FreeOutsideCare),
        (
            "2016-01-01 entry cover=2 tariff=CARE BORN\n2017-01-01 amendment free_until=2020-01-01 cover=2",
            "free_with_reserve",
            Held::FreeWithReserve,
        ),
        (
            "2016-12-31 opening_balance cover=2 tariff=BIG entry_date=2010-01-01 monthly_premium=200 options_since=2015-01-01 BORN",
            "no_options_offered",
            Held::NoOptionsOffered("BIG".into(), date("2015-01-01")),
        ),
        ("2016-01-01 reinstatement", "not_reinstatable", Held::NotReinstatable),
        ("2016-06-30 exit reason=transfer\n2017-01-01 reinstatement", "not_reinstatable", Held::NotReinstatable),
        (
            "2016-01-01 entry cover=2 tariff=SMALL BORN
             2017-01-01 tariff_change tariff=BIG from_covers=2
             2018-01-01 reinstatement cover=2",
            "not_reinstatable",
            Held::NotReinstatable,
        ),
        ("2016-01-01 entry cover=2 tariff=STUDENT BORN", "age_not_insurable", Held::AgeNotInsurable("STUDENT".into())),
    ]
}

#[test]
fn what_does_not_fit_is_held_with_its_reason_and_changes_nothing() {
    for (rows, code, reason) in table() {
        assert_last_is_held(&format!("{ENTRY}\n{rows}"), code, &reason, &STARTER);
    }
    for (rows, code, reason) in sampler_table() {
        let rows = rows.replace("BORN", "birth_date=1980-05-05");
        assert_last_is_held(&format!("{SAMPLER_ENTRY}\n{rows}"), code, &reason, &SAMPLER);
    }
}

#[track_caller]
fn assert_last_is_held(rows: &str, code: &str, reason: &Held, rules: &Rules) {
    let with_event = history(rows);
    let life = life_in(rules, &with_event, "2040-01-01");
    let [held] = life.held() else { panic!("{code}: {:?}", life.held()) };
    assert_eq!(held.id.as_str(), format!("E{}", rows.lines().count()), "{code}");
    assert_eq!(held.reason, *reason);
    assert_eq!(held.reason.code(), code);

    let (earlier_rows, _) = rows.rsplit_once('\n').unwrap();
    assert_eq!(saved_covers(&with_event, rules), saved_covers(&history(earlier_rows), rules), "{code}");
}

/// The whole state of all covers, ended ones too.
fn saved_covers(history: &History, rules: &Rules) -> Vec<serde_json::Value> {
    let saved = Life::new(history).save(2040, &mut Context::silent(rules, Method::Mean));
    serde_json::to_value(saved).unwrap()["person"]["covers"].as_array().unwrap().clone()
}

/// The one reason that needs a tariff of its own.
#[test]
fn amounts_that_would_overflow_hold_the_cover() {
    let table: String = (0..=130).map(|age| format!("{age},0.99,0,1\n")).collect();
    let table = format!("age,q,w,profile\n{table}");
    let tariff = "code='X'\nname='X'\nline='full'\n[[basis]]\nvalid_from=1900-01-01\ninterest=0.035\ntable='x.csv'\nbase_claim=1000\njunior={safety=0.1}";
    let rules = config_of(&[("tariffs/X.toml", tariff.as_bytes()), ("tables/x.csv", table.as_bytes())]).unwrap().rules;
    let history = history("2010-01-01 entry tariff=X birth_date=1980-01-01");
    let life = life_in(&rules, &history, "2025-12-31");
    let [held] = life.held() else { panic!("{:?}", life.held()) };
    // The surcharge fund starts near 6,000 and grows a hundredfold each year.
    assert_eq!(held.reason, Held::BeyondLimit(date("2015-12-31")));
    assert_eq!(held.reason.code(), "beyond_limit");
    assert_eq!(held.id.as_str(), "E1");
    assert_eq!(life.covers().count(), 0);
}

#[test]
fn every_reason_has_its_row() {
    let mut tested: BTreeSet<_> = table().into_iter().chain(sampler_table()).map(|(_, code, _)| code).collect();
    tested.insert("beyond_limit");
    assert_eq!(tested, Held::CODES.iter().copied().collect());
}
