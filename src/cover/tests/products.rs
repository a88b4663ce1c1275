//! Loadings in euros, yearly payment, training tariffs, reinstatement, and the conventions of single covers.

use super::sampler::{Case, SAMPLER, built, first, growth};
use super::*;

#[test]
fn the_discount_for_yearly_payment_is_taken_on_all_that_is_due_but_the_fund_gets_the_whole_surcharge() {
    let opening = "2020-12-31 opening_balance tariff=BIG entry_date=2010-01-01 monthly_premium=500";
    let case = Case::of(&format!(
        "{opening} risk_loading=0.1 fixed_risk_loading=25 payment_discount=0.04
         2022-01-01 standby_start kind=full
         2023-01-01 standby_end
         2024-01-01 tariff_change tariff=BASIC"
    ));
    // (500 + 50 + 50 + 25) · 0.96
    assert_eq!(case.payable("1", "2021-01-01"), dec!(600));
    assert_eq!(case.year_end("1", 2021), Case::of(opening).year_end("1", 2021));
    assert_eq!(case.payable("1", "2022-01-01"), dec!(150));
    assert_eq!(case.cover("1", "2024-01-01").premium(&SAMPLER).risk_loading, Cents::ZERO);
}

#[test]
fn a_cap_share_stays_until_the_cover_leaves_the_standard_tariff() {
    let case = Case::of(
        "2000-01-01 entry tariff=BIG birth_date=1958-05-05
         2025-01-01 tariff_change tariff=STANDARD joint_income=100 cap_share=0.6
         2025-02-01 tariff_change tariff=STANDARD units=0.9
         2025-03-01 tariff_change tariff=BASIC",
    );
    assert_eq!(case.cover("1", "2025-02-01").add_ons.cap_share, Some(dec!(0.6)));
    assert_eq!(case.cover("1", "2025-03-01").add_ons.cap_share, None);
}

#[test]
fn a_training_tariff_has_bands_by_attained_or_by_entry_age() {
    let payable = |tariff| {
        Case::of(&format!("2014-10-01 entry tariff={tariff} birth_date=1990-05-05")).payable("1", "2020-12-31")
    };
    assert_eq!(payable("STUDENT"), dec!(70));
    assert_eq!(payable("TRAINEE"), dec!(50));
}

#[test]
fn after_its_last_band_or_by_a_change_the_cover_is_an_entrant_with_options() {
    let entry = "2014-10-01 entry tariff=TRAINEE birth_date=1990-05-05";
    for (later, day) in [("", "2021-01-01"), ("2018-01-01 tariff_change tariff=CHOICE", "2018-01-01")] {
        let case = Case::of(&format!("{entry}\n{later}"));
        let entrant = Case::of(&format!("{day} entry tariff=CHOICE birth_date=1990-05-05"));
        assert_eq!(case.payable("1", day), entrant.payable("1", day));
        assert_eq!(case.year_end("1", 2024), entrant.year_end("1", 2024));
        assert!(case.year_end("1", 2021).deterioration_reserve > Cents::ZERO);
        assert_eq!(case.books(day).sum(Item::NewBusiness), entrant.books(day).sum(Item::NewBusiness));
    }
}

#[test]
fn a_cover_that_is_migrated_past_the_last_band_is_warned_of_and_moves_on_with_the_new_year() {
    let case = Case::of("2020-12-31 opening_balance tariff=STUDENT entry_date=1995-01-01 monthly_premium=70");
    assert_eq!(case.doubts(), [Matter::StaysInTraining("STUDENT".into())]);
    assert_eq!(case.cover("1", "2021-01-01").tariff().code.as_str(), "FAMILY");
}

#[test]
fn a_reinstatement_returns_what_was_released_as_balances_without_interest_or_credit() {
    let case = Case::of("2010-01-01 entry tariff=BIG\n2021-04-30 exit reason=lapse\n2023-07-01 reinstatement");
    let before = case.cover("1", "2021-04-30").holdings();
    let back = case.cover("1", "2023-07-01");
    assert_same(back.reserve(), built("BIG", 40, 51));
    assert_eq!(back.accounts.surcharge_fund.balance, before.surcharge_fund);
    let books = case.books("2023-07-01");
    assert_same(books.sum(Item::Reinstated), -books.sum(Item::Released));

    let paid = back.premium(&SAMPLER).surcharge.times(6).euros();
    let fund = before.surcharge_fund * growth() + paid * (Decimal::ONE + growth()) / dec!(2);
    assert_eq!(case.year_end("1", 2023).surcharge_fund, Cents::of(fund));
    assert_eq!(case.year_end("1", 2023).credit_fund, Cents::of(before.credit_fund * growth()));
    assert_eq!(back.origin.date, date("2010-01-01"));
    assert_eq!(case.doubts(), []);
}

#[test]
fn what_went_to_an_heir_stays_there_and_a_late_return_is_warned_of() {
    let case = Case::of(
        "2010-01-01 entry tariff=BIG
         2010-01-01 entry tariff=DENTAL cover=2
         2021-04-30 exit reason=insurer
         2024-05-01 reinstatement",
    );
    assert_eq!(case.cover("1", "2024-05-01").accounts.funds(), Decimal::ZERO);
    assert_eq!(case.doubts(), [Matter::LateReinstatement]);
}

#[test]
fn a_risk_standby_on_the_day_of_an_opening_balance_is_warned_of() {
    let case = Case::of(
        "2020-12-31 opening_balance tariff=BIG entry_date=2010-01-01 monthly_premium=500
         2020-12-31 standby_start kind=risk",
    );
    assert_eq!(case.doubts(), [Matter::RiskStandbyOnMigrationDay]);
}

#[test]
fn a_flat_option_loading_is_charged_while_the_reserve_is_built_as_calculated() {
    let case = Case::of("2020-01-01 entry tariff=CHOICE surcharge=false");
    let gross = first("CHOICE").new_gross(50);
    assert_eq!(case.payable("1", "2024-12-31"), Cents::of((gross + dec!(60)) / TWELVE).euros());
    assert_eq!(case.payable("1", "2025-01-01"), Cents::of(gross / TWELVE).euros());
    let worth = dec!(12) * dec!(9) * dec!(0.2) * first("BIG").at(55).annuity;
    assert_same(case.cover("1", "2025-01-01").holdings().deterioration_reserve, worth);
}

#[test]
fn a_surcharge_that_is_paid_in_advance_grows_for_the_whole_year() {
    let case = Case::of(
        "2010-12-31 opening_balance tariff=ADVANCE entry_date=2010-01-01 monthly_premium=300 surcharge_fund=1000",
    );
    assert_eq!(case.year_end("1", 2011).surcharge_fund, Cents::of(dec!(1360) * growth()));
}

#[test]
fn by_convention_the_floor_holds_beyond_the_reserve_at_a_one_off_cost() {
    let change = |tariff| {
        Case::of(&format!("2021-01-01 entry tariff=DENTAL\n2021-06-01 tariff_change tariff={tariff} by_agreement=true"))
    };
    assert!(change("SMALL").cover("1", "2021-06-01").plan.net < first("SMALL").new_net(51));
    let case = change("ADVANCE");
    let cover = case.cover("1", "2021-06-01");
    assert_same(cover.plan.net, first("ADVANCE").new_net(51));
    assert_eq!(cover.accounts.credit_fund, Decimal::ZERO);
    assert_same(case.books("2021-06-01").sum(Item::OneOffCosts), cover.reserve() - built("DENTAL", 51, 51));
}

#[test]
fn a_reinstated_cover_accrues_from_what_its_first_day_leaves_in_each_component() {
    let case = Case::of(
        "2022-12-31 opening_balance tariff=FAMILY birth_date=1955-01-01 entry_date=2012-01-01 monthly_premium=900 surcharge_fund=8000
         2024-01-31 exit reason=lapse
         2024-02-01 reinstatement",
    );
    let released = case.cover("1", "2024-01-31").holdings().total();
    let begin = case.cover("1", "2024-02-01").begin;
    assert_eq!(begin.surcharge_fund, Cents::ZERO);
    assert_near(begin.total().euros(), released, dec!(0.01));
}

#[test]
fn a_partial_standby_ends_when_its_insured_tariff_expires() {
    let case = Case::of(
        "2018-01-01 entry tariff=CURE birth_date=1958-05-05\n2018-01-01 standby_start kind=partial tariff=BIG",
    );
    assert_eq!(case.cover("1", "2023-12-31").status(), Status::StandbyPartial);
    let after = case.cover("1", "2024-01-01");
    assert_eq!((after.status(), after.tariff().code.as_str()), (Status::Active, "BIG"));
    assert_same(after.reserve(), built("BIG", 60, 66));
}
