//! Undoing a compulsory change, and returning from the basic tariff.

use super::sampler::*;
use super::*;

const REDUCED: &str = "2000-01-01 entry tariff=BIG units=0.5
                       2014-02-01 tariff_change tariff=BIG units=0.3 compulsory=true";

/// What the last row does, which is a change of tariff.
#[derive(Debug, PartialEq)]
struct Outcome {
    from_credit_fund: Cents,
    has_one_off_cost: bool,
}

#[track_caller]
fn outcome(earlier: &str, change: &str) -> Outcome {
    let day = &change[..10];
    let before = Case::of(earlier);
    let after = Case::of(&format!("{earlier}\n{change}"));
    let credit_fund = |case: &Case| case.cover("1", day).accounts.credit_fund;
    let costs = |case: &Case| case.books(day).sum(Item::OneOffCosts);
    Outcome {
        from_credit_fund: Cents::of(credit_fund(&before) - credit_fund(&after)),
        has_one_off_cost: costs(&after) != costs(&before),
    }
}

const ORDINARY: Outcome = Outcome { from_credit_fund: Cents::ZERO, has_one_off_cost: true };

fn restoring(amount: Decimal) -> Outcome {
    Outcome { from_credit_fund: Cents::of(amount), has_one_off_cost: false }
}

/// `X` of [`REDUCED`].
fn moved() -> Decimal {
    dec!(0.2) * built("BIG", 30, 44)
}

#[test]
fn a_rise_within_five_years_takes_back_what_the_floor_moved_and_costs_nothing() {
    let rise = "2019-02-01 tariff_change tariff=BIG units=0.5";
    assert_eq!(outcome(REDUCED, rise), restoring(moved()));
    let case = Case::of(&format!("{REDUCED}\n{rise}"));
    assert_same(case.cover("1", "2019-02-01").reserve(), dec!(0.3) * built("BIG", 30, 49) + moved());
    assert!(case.cites("§ 13(4), (5) KVAV"));
    assert_eq!(outcome(REDUCED, "2019-02-02 tariff_change tariff=BIG units=0.5"), ORDINARY);
}

#[test]
fn more_than_the_former_units_have_a_one_off_cost() {
    let expected = Outcome { has_one_off_cost: true, ..restoring(moved()) };
    assert_eq!(outcome(REDUCED, "2019-01-01 tariff_change tariff=BIG units=0.6"), expected);
}

#[test]
fn only_the_first_change_back_restores_and_only_after_a_compulsory_one() {
    let rise = "2019-01-01 tariff_change tariff=BIG units=0.5";
    assert_eq!(outcome(&format!("{REDUCED}\n2018-01-01 tariff_change tariff=BIG units=0.45"), rise), ORDINARY);
    assert_eq!(outcome(&REDUCED.replace(" compulsory=true", ""), rise), ORDINARY);
    assert_eq!(outcome(REDUCED, "2019-01-01 tariff_change tariff=NEW units=0.5"), ORDINARY);
    assert_eq!(outcome(&format!("{REDUCED}\n2018-01-01 tariff_change tariff=NEW"), rise), restoring(moved()));
}

#[test]
fn a_migrated_reduction_restores_no_more_than_the_credit_fund_holds() {
    let opening = "2018-12-31 opening_balance tariff=SMALL entry_date=2000-01-01 monthly_premium=400 \
                   credit_fund=700 reduced_on=2016-01-01 reduced_from=big";
    let back = "2019-01-01 tariff_change tariff=BIG";
    assert_eq!(outcome(&format!("{opening} reduced_amount=500"), back), restoring(dec!(500)));
    assert_eq!(outcome(&format!("{opening} reduced_amount=900"), back), restoring(dec!(700)));
    assert_eq!(Case::of(&opening.replace("big", "GONE")).held(), ["unknown_tariff"]);
}

/// The rows of someone who changes into the basic tariff, and is in need for a time.
fn in_need(change: &str, from: &str, ended: &str) -> String {
    format!(
        "2000-01-01 entry tariff=WOMEN
         {change} tariff_change tariff=BASIC
         {from} amendment in_need=true
         {ended} amendment in_need=false"
    )
}

fn may_return(rows: &str, day: &str) -> bool {
    match Case::of(&format!("{rows}\n{day} tariff_change tariff=WOMEN")).held()[..] {
        [] => true,
        ["unisex_to_sex_specific"] => false,
        ref other => panic!("{other:?}"),
    }
}

#[test]
fn the_return_from_the_basic_tariff_restores_even_a_sex_specific_tariff() {
    let rows = in_need("2021-02-01", "2021-02-01", "2022-06-01");
    let moved = built("WOMEN", 30, 51) - built("BASIC", 30, 51);
    let back = "2022-09-01 tariff_change tariff=WOMEN";
    assert_eq!(outcome(&rows, back), restoring(moved));
    assert!(Case::of(&format!("{rows}\n{back}")).cites("§ 204(2) VVG"));
}

#[test]
fn the_right_to_return_has_its_deadlines() {
    assert!(may_return(&in_need("2020-03-16", "2020-03-16", "2022-03-16"), "2022-08-16"));
    assert!(!may_return(&in_need("2020-03-16", "2020-03-16", "2022-03-16"), "2022-08-17"));
    assert!(!may_return(&in_need("2020-03-16", "2020-03-16", "2022-03-17"), "2022-04-01"));
    assert!(!may_return(&in_need("2020-03-15", "2020-03-15", "2021-03-01"), "2021-04-01"));
    assert!(!may_return(&in_need("2020-03-16", "2020-03-17", "2021-03-01"), "2021-04-01"));
}

#[test]
fn a_need_that_lasts_or_comes_back_gives_no_right_to_return() {
    let rows = in_need("2021-02-01", "2021-02-01", "2021-06-01");
    assert!(!may_return(&rows, "2021-05-01"));
    assert!(!may_return(&format!("{rows}\n2021-07-01 amendment in_need=true"), "2021-08-01"));
    assert!(may_return(&format!("{rows}\n2021-07-01 amendment risk_loading=0.1"), "2021-11-01"));
}

#[test]
fn a_need_that_ends_on_the_day_of_the_return_must_come_first_or_is_doubted() {
    let rows = in_need("2021-02-01", "2021-02-01", "2021-06-01").replace("WOMEN", "BIG");
    let returning = |fields| Case::of(&format!("{rows}\n2021-06-01 tariff_change tariff=BIG {fields}"));
    assert_eq!(returning("").doubts(), [Matter::ReturnInNeed]);
    assert_eq!(returning("seq=1").doubts(), []);
    assert!(returning("seq=1").cites("§ 204(2) VVG"));
}

#[test]
fn a_change_into_the_basic_tariff_replaces_a_compulsory_one_only_in_need() {
    let rows = "2000-01-01 entry tariff=BIG
                2020-06-01 tariff_change tariff=HALF compulsory=true
                2021-01-01 tariff_change tariff=BASIC";
    let back = "2022-01-01 tariff_change tariff=BIG";
    assert_eq!(outcome(rows, back), restoring(built("BIG", 30, 50) - built("HALF", 30, 50)));
    assert_eq!(outcome(&format!("{rows}\n2021-01-01 amendment in_need=true"), back), ORDINARY);
}

#[test]
fn an_opening_balance_carries_the_right_to_return() {
    let opening = "2023-12-31 opening_balance tariff=BASIC entry_date=2000-01-01 monthly_premium=600 \
                   reduced_on=2023-02-01 reduced_from=WOMEN";
    assert!(may_return(&format!("{opening} need_ended=2023-11-01"), "2024-04-01"));
    assert!(!may_return(&format!("{opening} need_ended=2023-11-01"), "2024-04-02"));
    assert!(may_return(&format!("{opening} in_need=true\n2024-05-01 amendment in_need=false"), "2024-07-01"));
    assert!(!may_return(opening, "2024-01-01"));
}
