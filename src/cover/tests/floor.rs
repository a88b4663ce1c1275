//! What a change of tariff keeps of the reserve, and how far that lowers the premium.

use super::sampler::*;
use super::*;

#[test]
fn fewer_units_of_a_cost_cover_keep_the_whole_reserve() {
    let case = Case::of("2000-01-01 entry tariff=BIG units=0.5\n2019-07-01 tariff_change tariff=BIG units=0.3");
    let after = case.cover("1", "2019-07-01");
    assert_same(after.plan.net, dec!(0.3) * first("BIG").new_net(30));
    assert_same(after.reserve(), dec!(0.3) * built("BIG", 30, 49));
    assert_same(after.accounts.credit_fund, dec!(0.2) * built("BIG", 30, 49));
    assert_eq!(case.books("2019-07-01").sum(Item::Released), Decimal::ZERO);
    assert!(case.cites("§ 13(1), (3) KVAV"));
}

/// The net premium after a change from `BIG`, entered at 40, to `SMALL`, whose floor then holds.
fn floor_beside(other_rows: &str) -> Decimal {
    let rows = format!("{other_rows}\n2010-01-01 entry tariff=BIG\n2025-07-01 tariff_change tariff=SMALL");
    Case::of(&rows).cover("1", "2025-07-01").plan.net
}

#[test]
fn the_floor_takes_the_lowest_entry_age_of_the_person() {
    let dental = "2004-01-01 entry tariff=DENTAL cover=2";
    assert_same(floor_beside(""), first("SMALL").new_net(40));
    assert_same(floor_beside(dental), first("SMALL").new_net(34));
    assert_same(floor_beside(&format!("{dental}\n2006-12-31 exit reason=lapse cover=2")), first("SMALL").new_net(34));
    assert_same(floor_beside("2004-01-01 entry tariff=CARE cover=2"), first("SMALL").new_net(40));
}

#[test]
fn an_opening_balance_states_the_entry_age_of_ended_covers() {
    let care = "2020-12-31 opening_balance tariff=CARE cover=2 entry_date=2010-01-01 monthly_premium=90";
    assert_same(floor_beside(&format!("{care} first_entry_age=36")), first("SMALL").new_net(36));
    assert_same(floor_beside(&format!("{care} first_entry_age=45")), first("SMALL").new_net(40));
}

#[test]
fn the_lowest_entry_age_is_at_least_the_first_age_of_the_basis() {
    let case = Case::of(
        "2020-12-31 opening_balance tariff=BIG entry_date=1995-01-01 monthly_premium=400 first_entry_age=3
         2025-07-01 tariff_change tariff=SMALL",
    );
    assert_same(case.cover("1", "2025-07-01").plan.net, first("SMALL").new_net(20));
}

#[test]
fn under_keep_premium_a_senior_pays_at_least_what_an_entrant_of_the_original_age_does() {
    let changed_in = |year| {
        let rows = format!("1995-01-01 entry tariff=BIG birth_date=1955-05-05\n{year}-07-01 tariff_change tariff=KEEP");
        let after = Case::of(&rows).cover("1", "2025-07-01");
        after.plan.gross(70)
    };
    assert_same(changed_in(2019), first("KEEP").new_gross(40));
    assert_same(changed_in(2020), first("KEEP").new_gross(40));
    assert_same(changed_in(2025), first("KEEP").new_gross(40));
}
