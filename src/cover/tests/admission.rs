//! Which changes lead into another line, and into the standard tariff.

use super::sampler::*;
use super::*;

/// Cover 1 is in the first tariff, and cover 2 in the second.
fn is_unlike(own: &str, other: &str, change: &str) -> bool {
    let rows = format!(
        "2000-01-01 entry tariff={own} birth_date=1950-05-05
         2000-01-01 entry tariff={other} birth_date=1950-05-05 cover=2
         2025-07-01 tariff_change {change}"
    );
    match Case::of(&rows).held()[..] {
        [] => false,
        ["unlike_lines"] => true,
        ref other => panic!("{change}: {other:?}"),
    }
}

#[test]
fn a_reserve_stays_in_its_line_unless_full_cover_becomes_a_supplement() {
    assert!(is_unlike("DENTAL", "BIG", "tariff=SMALL"));
    assert!(is_unlike("BIG", "BIG", "tariff=DAILY"));
    assert!(is_unlike("SICKNESS", "BIG", "tariff=DAILY"));
    assert!(!is_unlike("BIG", "BIG", "tariff=DENTAL"));
}

#[test]
fn only_supplements_and_hospital_allowances_join_a_full_cover() {
    assert!(!is_unlike("BIG", "DENTAL", "tariff=SMALL from_covers=2"));
    assert!(!is_unlike("BIG", "DAILY", "tariff=STANDARD from_covers=2"));
    assert!(is_unlike("BIG", "SICKNESS", "tariff=SMALL from_covers=2"));
    assert!(is_unlike("DENTAL", "DAILY", "tariff=DENTAL from_covers=2"));
}

#[test]
fn an_agreement_opens_all_lines_but_compulsory_care_and_the_standard_tariff() {
    assert!(!is_unlike("DENTAL", "BIG", "tariff=SMALL by_agreement=true"));
    assert!(!is_unlike("BIG", "SICKNESS", "tariff=SMALL from_covers=2 by_agreement=true"));
    assert!(is_unlike("DENTAL", "BIG", "tariff=STANDARD by_agreement=true"));
    assert!(is_unlike("DENTAL", "BIG", "tariff=CARE by_agreement=true"));
    assert!(is_unlike("CARE", "BIG", "tariff=DENTAL by_agreement=true"));
    assert!(is_unlike("BIG", "CARE", "tariff=SMALL from_covers=2 by_agreement=true"));
    let agreed = "2000-01-01 entry tariff=DENTAL\n2025-07-01 tariff_change tariff=BIG by_agreement=true";
    assert!(Case::of(agreed).cites("§ 12 KVAV"));
}

#[test]
fn an_option_leads_into_another_line() {
    let option = "options = { choices = [{ after_years = 1, tariff = 'FULL', probability = 0.1, extra_monthly = 1 }] }";
    let mut rules = toy(&[], "");
    let full = toy(&[("TOY", "FULL"), ("\"supplementary\"", "\"full\"")], "").tariffs;
    let granting = toy(&[("TOY", "FULL")], option).tariffs.remove(0).bases;
    rules.tariffs[0].bases = granting;
    let rules = Rules::new([rules.tariffs, full].concat(), rules.years);
    let held_after = |event: &str| {
        let history = history(&format!("2020-01-01 entry tariff=TOY birth_date=2019-01-01\n2021-01-01 {event}"));
        life_in(&rules, &history, "2021-01-01").held().len()
    };
    assert_eq!(held_after("option_exercise tariff=FULL"), 0);
    assert_eq!(held_after("tariff_change tariff=FULL"), 1);
}

/// At 45, on 1 July 2025.
fn to_standard(entry: &str, fields: &str) -> Case {
    Case::of(&format!(
        "{entry} entry tariff=BIG birth_date=1980-05-05\n2025-07-01 tariff_change tariff=STANDARD {fields}"
    ))
}

#[test]
fn a_pensioner_needs_the_years_and_a_low_income_but_no_age() {
    assert_eq!(to_standard("2005-01-01", "pensioner=true income=60000").held(), [""; 0]);
    assert_eq!(to_standard("2005-01-01", "income=60000").held(), ["not_eligible_for_standard"]);
    assert_eq!(to_standard("2005-01-01", "pensioner=true income=60000.01").held(), ["not_eligible_for_standard"]);
    assert_eq!(to_standard("2005-01-01", "pensioner=true").held(), ["not_eligible_for_standard"]);
    assert_eq!(to_standard("2015-07-02", "pensioner=true income=100").held(), ["too_few_insured_years"]);
}

#[test]
fn a_family_member_needs_nothing() {
    let change = to_standard("2024-01-01", "family_member=true");
    let entry = Case::of("2025-07-01 entry tariff=STANDARD family_member=true");
    for case in [change, entry] {
        assert_eq!(case.cover("1", "2025-07-01").tariff().code.as_str(), "STANDARD");
        assert_eq!(case.doubts(), []);
        assert!(case.cites("§ 257(2a) SGB V"));
    }
    assert_eq!(Case::of("2025-07-01 entry tariff=STANDARD").held(), ["too_few_insured_years"]);
}

#[test]
fn a_partial_standby_is_no_way_into_the_standard_tariff() {
    let case = Case::of("2024-01-01 entry tariff=SMALL\n2024-01-01 standby_start kind=partial tariff=STANDARD");
    assert_eq!(case.held(), ["too_few_insured_years"]);
}

#[test]
fn someone_first_insured_since_2009_is_let_in_with_a_doubt() {
    assert_eq!(to_standard("2009-01-01", "pensioner=true income=100").doubts(), [Matter::NewcomerInStandardTariff]);
    assert_eq!(to_standard("2008-12-31", "pensioner=true income=100").doubts(), []);
}

#[test]
fn the_ten_years_are_those_of_all_full_covers_of_the_person() {
    let is_let_in = |earlier: &str| {
        let change = "2025-07-01 tariff_change tariff=STANDARD income=100";
        Case::of(&format!("{earlier}\n2020-07-01 entry tariff=BIG\n{change}")).held().is_empty()
    };
    assert!(is_let_in("2001-01-01 entry tariff=SMALL cover=2\n2006-01-31 exit reason=lapse cover=2"));
    assert!(!is_let_in("2001-01-01 entry tariff=SMALL cover=2\n2005-11-30 exit reason=lapse cover=2"));
    assert!(!is_let_in("2016-01-01 entry tariff=SMALL cover=2"));
    assert!(is_let_in("2001-01-01 entry tariff=SMALL cover=2\n2006-02-01 tariff_change tariff=DENTAL cover=2"));
    assert!(!is_let_in("2001-01-01 entry tariff=SMALL cover=2\n2005-12-01 tariff_change tariff=DENTAL cover=2"));
    assert!(!is_let_in("2001-01-01 entry tariff=DENTAL cover=2\n2022-01-01 tariff_change tariff=NEW from_covers=2"));
}

#[test]
fn a_joint_income_in_the_standard_tariff_needs_the_years_limit() {
    let changed = |day, tariff| {
        let entry = "2000-01-01 entry tariff=BIG birth_date=1950-05-05";
        Case::of(&format!("{entry}\n{day} tariff_change tariff={tariff} joint_income=100")).held()
    };
    assert_eq!(changed("2024-07-01", "STANDARD"), ["no_income_limit"]);
    assert_eq!(changed("2025-07-01", "STANDARD"), [""; 0]);
    assert_eq!(changed("2024-07-01", "SMALL"), [""; 0]);
    let opening = "opening_balance tariff=STANDARD entry_date=2000-01-01 monthly_premium=700 joint_income=100";
    assert_eq!(Case::of(&format!("2024-12-31 {opening}")).held(), ["no_income_limit"]);
    assert!(Case::of(&format!("2025-12-31 {opening}")).cover("1", "2025-12-31").add_ons.cap_share == Some(dec!(0.75)));
}
