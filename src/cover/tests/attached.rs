//! Attached covers: reliefs, layers, and those within a cap.

use super::sampler::{Case, SAMPLER, built, first};
use super::*;
use crate::tariff::FormColumn;

const LAYERS: &str = "2010-01-01 entry tariff=LAYERED units=10
                      2015-01-01 entry tariff=LAYERED units=4 cover=2 part_of=1
                      2020-01-01 entry tariff=LAYERED units=2 cover=3 part_of=1";

fn units(case: &Case, day: &str) -> Vec<Decimal> {
    case.covers(day).iter().map(|id| case.cover(id, day).plan.terms.units()).collect()
}

#[test]
fn an_attached_cover_comes_after_its_main_cover_and_ends_and_rests_with_it() {
    let case = Case::of(
        "2010-01-01 entry tariff=DENTAL cover=2 part_of=1
         2010-01-01 entry tariff=BIG
         2020-01-01 standby_start kind=emergency tariff=URGENT
         2021-01-01 standby_end
         2023-06-30 exit reason=lapse
         2023-09-01 reinstatement cover=2
         2023-09-01 reinstatement",
    );
    assert_eq!(case.cover("2", "2020-01-01").status(), Status::Dormant);
    assert_eq!(case.cover("2", "2021-01-01").status(), Status::Active);
    assert_eq!(case.covers("2023-07-01"), [""; 0]);
    assert_eq!(case.covers("2023-09-01"), ["1", "2"]);
}

#[test]
fn it_is_no_heir_and_goes_with_a_main_cover_that_is_merged() {
    let case = Case::of(
        "2010-01-01 entry tariff=SMALL
         2005-01-01 entry tariff=DENTAL cover=2
         2011-01-01 amendment cover=2 part_of=1
         2012-01-01 entry tariff=SMALL cover=3
         2021-01-01 tariff_change tariff=BIG cover=3 from_covers=1",
    );
    assert_eq!(case.cover("2", "2021-01-01").main_id(), Some(&"3".into()));
    let person = Case::of(
        "2010-01-01 entry tariff=SICKNESS
         2010-01-01 entry tariff=DENTAL cover=2 part_of=1
         2010-01-01 entry tariff=BIG cover=3
         2022-06-30 exit reason=lapse cover=3",
    );
    assert_eq!(person.year_end("2", 2022).surcharge_fund, Cents::ZERO);
}

#[test]
fn a_relief_pays_its_claims_as_an_offset_and_counts_with_its_main_cover() {
    let case = Case::of(
        "2000-01-01 entry tariff=BIG birth_date=1960-05-05
         2000-01-01 entry tariff=RELIEF birth_date=1960-05-05 cover=2 part_of=1 units=100",
    );
    let premium = Cents::of(first("RELIEF").new_gross(40) * dec!(100) / TWELVE).euros();
    assert_eq!(case.payable("2", "2024-12-31"), premium);
    assert_eq!(case.payable("2", "2025-01-01"), premium - dec!(100));
    assert!(premium < dec!(100));
    assert_same(case.cover("2", "2026-01-01").reserve(), dec!(100) * built("RELIEF", 40, 66));
    assert_eq!(case.cover("2", "2026-01-01").heading().column, FormColumn::Full);
}

#[test]
fn a_cut_takes_the_newest_layer_first_and_releases_its_share() {
    let case = Case::of(&format!("{LAYERS}\n2022-07-01 tariff_change tariff=LAYERED units=11"));
    assert_eq!(units(&case, "2022-07-01"), [dec!(10), dec!(1)]);
    let given_up = dec!(2) * built("LAYERED", 50, 52) + dec!(3) * built("LAYERED", 45, 52);
    assert_same(case.books("2022-07-01").sum(Item::Released), -given_up);

    let deeper = Case::of(&format!("{LAYERS}\n2022-07-01 tariff_change tariff=LAYERED units=7"));
    assert_eq!(units(&deeper, "2022-07-01"), [dec!(7)]);
    let more = Case::of(&format!("{LAYERS}\n2022-07-01 tariff_change tariff=LAYERED units=20"));
    assert_eq!(units(&more, "2022-07-01"), [dec!(14), dec!(4), dec!(2)]);
}

#[test]
fn a_compulsory_cut_merges_the_emptied_layer_and_is_undone_without_cost() {
    let case = Case::of(&format!(
        "{LAYERS}\n2022-07-01 tariff_change tariff=LAYERED units=14 compulsory=true
         2023-07-01 tariff_change tariff=LAYERED units=16"
    ));
    assert_eq!(case.covers("2022-07-01"), ["1", "2"]);
    assert_eq!(units(&case, "2023-07-01"), [dec!(12), dec!(4)]);
    let books = case.books("2023-07-01");
    assert_eq!(books.sum(Item::Released), Decimal::ZERO);
    assert_same(books.sum(Item::OneOffCosts), Decimal::ZERO);
}

#[test]
fn an_adjustment_reaches_each_layer_with_its_share_of_the_limit() {
    let case = Case::of(&format!("{LAYERS}\n2024-01-01 premium_adjustment max_increase=8"));
    for (id, share) in [("1", dec!(5)), ("2", dec!(2)), ("3", dec!(1))] {
        assert_eq!(case.payable(id, "2024-01-01") - case.payable(id, "2023-12-31"), share);
    }
}

#[test]
fn layers_share_a_standby_also_one_that_they_join() {
    let case = Case::of(&format!("{LAYERS}\n2018-01-01 standby_start kind=full\n2021-01-01 standby_end"));
    for id in ["1", "2", "3"] {
        let active = case.payable(id, "2021-01-01");
        assert_eq!(case.payable(id, "2020-01-01"), Cents::of(active * dec!(0.3)).euros());
    }
}

#[test]
fn a_cover_within_the_cap_lowers_its_main_covers() {
    let case = Case::of(
        "2020-01-01 entry tariff=STANDARD family_member=true cap_share=0.5
         2020-01-01 entry tariff=SICKPAY cover=2 part_of=1
         2025-04-01 amendment cover=2 fixed_risk_loading=1000
         2025-06-30 exit cover=2 reason=lapse",
    );
    assert_eq!(case.payable("1", "2025-03-31") + case.payable("2", "2025-03-31"), dec!(400));
    let premium = case.cover("1", "2025-04-01").premium(&SAMPLER);
    assert_eq!(premium.payable, Cents::ZERO);
    assert_eq!(premium.shortfall, premium.premium + premium.surcharge);
    assert_eq!(case.payable("1", "2025-07-01"), dec!(400));
}

#[test]
fn dormancy_ends_an_attached_covers_own_standby_with_a_warning() {
    let case = Case::of(
        "2010-01-01 entry tariff=BIG
         2010-01-01 entry tariff=DENTAL cover=2 part_of=1
         2019-01-01 standby_start kind=full cover=2
         2020-01-01 standby_start kind=emergency tariff=URGENT
         2021-01-01 standby_end",
    );
    assert_eq!(case.payable("2", "2020-01-01"), Decimal::ZERO);
    assert_eq!(case.cover("2", "2021-01-01").status(), Status::Active);
    assert_eq!(case.doubts(), [Matter::StandbyEndsInDormancy]);
}

#[test]
fn an_emptied_layer_cannot_be_reinstated() {
    let case = Case::of(&format!(
        "{LAYERS}\n2022-07-01 tariff_change tariff=LAYERED units=14\n2022-08-01 reinstatement cover=3"
    ));
    assert_eq!(case.held(), ["not_reinstatable"]);
}
