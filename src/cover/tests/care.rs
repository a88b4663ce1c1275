//! The caps of compulsory care, and free children. The maximum is 100 from January 2024, and 120 from July.

use super::sampler::{Case, SAMPLER};
use super::*;

fn payable_on(fields: &str, day: &str) -> Decimal {
    Case::of(&format!("2019-03-15 entry tariff=NURSING {fields}")).payable("1", day)
}

#[test]
fn the_cap_begins_with_the_fifth_anniversary_and_follows_the_maximum() {
    let whole = payable_on("", "2023-12-31");
    assert!(whole > dec!(120));
    assert_eq!(payable_on("", "2024-03-14"), whole);
    assert_eq!(payable_on("", "2024-03-15"), dec!(100));
    assert_eq!(payable_on("", "2024-07-01"), dec!(120));
    assert_eq!(payable_on("", "2025-01-01"), whole);
    assert_eq!(payable_on("cap_from=2019-03-15", "2024-01-01"), dec!(100));
}

#[test]
fn beihilfe_halves_it_and_need_overrides_the_spouses_share() {
    assert_eq!(payable_on("beihilfe=true", "2024-07-01"), dec!(60));
    assert_eq!(payable_on("cap_share=0.75", "2024-07-01"), dec!(90));
    assert_eq!(payable_on("cap_share=0.75 in_need=true", "2024-07-01"), dec!(60));
    assert_eq!(payable_on("beihilfe=true cap_share=0.75", "2024-07-01"), dec!(45));
}

#[test]
fn each_month_is_collected_under_its_own_cap() {
    struct Paid(Cents);
    impl Observer for Paid {
        fn years(&self) -> std::ops::RangeInclusive<i32> {
            2024..=2024
        }

        fn step(&mut self, _cover: &Cover<'_>, step: Step<'_>) {
            if let Step::Due(months, premium) = step {
                self.0 += premium.payable.times(months.count() as u32);
            }
        }
    }
    let case = Case::of("2019-03-15 entry tariff=NURSING");
    let mut paid = Paid(Cents::ZERO);
    Life::on(case.0, date("2024-12-31"), &mut Context::observed(&SAMPLER, Method::Mean, &mut paid));
    assert_eq!(paid.0.euros(), dec!(3) * case.payable("1", "2024-01-01") + dec!(300) + dec!(720));
}

#[test]
fn a_free_child_has_nothing_at_any_age_and_then_starts_on_that_days_basis() {
    let case = Case::of("2005-01-01 entry tariff=NURSING birth_date=2001-05-05 free_until=2024-05-04");
    assert_eq!(case.payable("1", "2024-05-04"), Decimal::ZERO);
    assert_eq!(case.valued("2024-05-04"), Balance::default());

    let entrant = Case::of("2024-05-05 entry tariff=NURSING birth_date=2001-05-05 cap_from=2010-01-01");
    for day in ["2024-05-05", "2024-09-30", "2026-12-31"] {
        assert_eq!(case.payable("1", day), entrant.payable("1", day));
        assert_eq!(case.valued(day), entrant.valued(day));
    }
}

#[test]
fn an_amendment_frees_a_paying_child_and_can_end_that_at_once() {
    let case = Case::of(
        "2015-01-01 entry tariff=NURSING birth_date=2012-05-05
         2016-01-01 amendment free_until=2035-05-04
         2018-01-01 amendment free_until=2017-12-31",
    );
    // (30 + 90) / 0.9 / 12
    assert_eq!(
        ["2015-12-31", "2016-01-01", "2018-01-01"].map(|day| case.payable("1", day)),
        [dec!(11.11), dec!(0), dec!(11.11)]
    );
}

#[test]
fn a_child_whom_the_tariff_cannot_price_stays_free_and_is_warned_of() {
    let case = Case::of("2015-01-01 entry tariff=CARE birth_date=2005-05-05 free_until=2024-05-04");
    assert_eq!(case.payable("1", "2024-12-31"), Decimal::ZERO);
    assert!(case.payable("1", "2025-01-01") > Decimal::ZERO);
    assert_eq!(case.doubts(), [Matter::StaysFree("CARE".into())]);
}
