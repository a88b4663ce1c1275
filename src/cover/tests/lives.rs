//! Histories under the [`SAMPLER`](super::sampler::SAMPLER) that meet its special rules, and what holds for them all.

use chrono::Datelike;
use proptest::prelude::*;

use super::blind::random_life;
use super::sampler::{Case, SAMPLER};
use super::saved::assert_every_year_end_leads_to_the_same;
use super::*;
use crate::closing::{Accounts, Closing};
use crate::testing::{ledger, seeded};
use crate::valuation::{Positions, Timeline};

const LIVES: [&str; 19] = [
    "1998-01-01 entry tariff=BIG birth_date=1955-05-05 risk_loading=0.2
     2021-02-01 tariff_change tariff=BASIC
     2021-02-01 amendment in_need=true
     2022-03-01 amendment in_need=false
     2022-06-01 tariff_change tariff=BIG
     2025-07-01 tariff_change tariff=KEEP",
    "2000-01-01 entry tariff=BIG units=0.5
     2019-07-01 tariff_change tariff=BIG units=0.3 compulsory=true
     2023-03-01 tariff_change tariff=BIG units=0.5
     2025-07-01 tariff_change tariff=STANDARD joint_income=100",
    "2005-01-01 entry tariff=DENTAL
     2010-01-01 entry tariff=BIG cover=2
     2010-01-01 entry tariff=SMALL cover=3
     2023-12-31 exit reason=lapse cover=3
     2025-06-30 exit reason=lapse cover=2",
    "2010-01-01 entry tariff=CURE birth_date=1959-05-05
     2010-01-01 entry tariff=DENTAL birth_date=1959-05-05 cover=2
     2022-12-31 exit reason=lapse cover=2
     2024-03-01 entry tariff=DENTAL birth_date=1959-05-05 cover=3",
    "2020-12-31 opening_balance tariff=WORSE entry_date=2000-01-01 monthly_premium=80 deterioration_reserve=500",
    "2000-01-01 entry tariff=SMALL
     2015-07-01 tariff_change tariff=NEW
     2024-01-01 premium_adjustment
     2025-08-17 exit reason=transfer
     2025-08-18 entry tariff=DENTAL cover=2 remainder_from=1",
    "2000-01-01 entry tariff=HALF cover=2
     2012-01-01 entry tariff=HALF
     2021-07-01 tariff_change tariff=HALF units=1.6 from_covers=2
     2024-12-31 exit reason=transfer
     2025-01-01 entry tariff=DENTAL cover=3 remainder_from=1",
    "2020-12-31 opening_balance tariff=BIG entry_date=2010-01-01 monthly_premium=500 basic_tariff_reserve=9000
     2022-01-01 tariff_change tariff=HALF
     2025-03-14 exit reason=transfer",
    "2001-12-31 opening_balance tariff=BIG entry_date=1995-01-01 monthly_premium=500 phased_surcharge=true",
    "2010-01-01 entry tariff=FAMILY fixed_risk_loading=12.5 payment_discount=0.03
     2012-01-01 entry tariff=DENTAL cover=2 part_of=1
     2022-05-01 standby_start kind=emergency tariff=URGENT
     2024-09-01 standby_end
     2025-03-31 exit reason=lapse
     2025-08-01 reinstatement
     2025-08-01 reinstatement cover=2",
    "2020-12-31 opening_balance tariff=FAMILY entry_date=2010-01-01 monthly_premium=500 temporary_discount=20 discount_until=2026
     2024-01-01 premium_adjustment
     2025-01-01 premium_adjustment max_increase=5 discount_until=2027
     2026-03-01 tariff_change tariff=ADVANCE",
    "2005-01-01 entry tariff=STANDARD birth_date=1961-05-05 family_member=true
     2005-01-01 entry tariff=SICKPAY birth_date=1961-05-05 cover=2 part_of=1
     2006-01-01 entry tariff=RELIEF birth_date=1961-05-05 cover=3 part_of=1 units=100
     2025-03-01 amendment cover=2 risk_loading=0.5",
    "2010-01-01 entry tariff=LAYERED units=10
     2015-01-01 entry tariff=LAYERED units=4 cover=2 part_of=1
     2020-01-01 entry tariff=LAYERED units=3 cover=3 part_of=1
     2024-01-01 premium_adjustment max_increase=10
     2025-07-01 premium_adjustment
     2025-07-01 tariff_change tariff=LAYERED units=12",
    "2015-10-01 entry tariff=TRAINEE birth_date=1992-05-05
     2015-10-01 entry tariff=NURSING birth_date=1992-05-05 cover=2 free_until=2017-05-04
     2025-01-01 tariff_change tariff=ADVANCE",
    "2020-12-31 opening_balance tariff=BIG entry_date=2010-01-01 monthly_premium=500 kind=risk standby_since=2018-01-01 carried_reserve=9000
     2020-12-31 opening_balance tariff=SMALL entry_date=2020-01-01 monthly_premium=700 cover=2
     2021-01-01 tariff_change tariff=ADVANCE cover=2",
    "2010-01-01 entry tariff=BIG surcharge=false group=true newborn=true group_discount=0.05 exclusion_discount=0.02
     2021-02-01 tariff_change tariff=BASIC compulsory=true
     2021-02-01 amendment in_need=true
     2021-03-01 amendment in_need=false
     2025-06-01 tariff_change tariff=BIG",
    "2010-01-01 entry tariff=BIG
     2021-02-01 tariff_change tariff=BASIC compulsory=true
     2021-03-01 amendment in_need=true
     2025-06-01 tariff_change tariff=BIG",
    "2019-12-31 opening_balance tariff=LEVEL birth_date=1935-05-05 entry_date=2000-01-01 monthly_premium=25 credit_fund=9000",
    "2021-01-01 entry tariff=DENTAL
     2021-06-01 tariff_change tariff=ADVANCE by_agreement=true",
];

pub fn lives() -> impl Iterator<Item = &'static History> {
    LIVES.into_iter().map(|rows| Case::of(rows).0)
}

#[test]
fn every_event_of_these_lives_applies() {
    for rows in LIVES {
        assert_eq!(Case::of(rows).held(), [""; 0], "{rows}");
    }
}

#[track_caller]
fn assert_laws(history: &History, method: Method) {
    for year in 2019..=2026 {
        let ledger = ledger(std::slice::from_ref(history), year, &SAMPLER, method);
        let closing = Closing::new(&ledger, None, &SAMPLER, &Accounts::default());
        let failures: Vec<_> = closing.checks.iter().filter_map(|check| check.failure.as_deref()).collect();
        assert_eq!(failures, [""; 0], "{year}: {history:?}");
    }
    let mut books = Books::default();
    let worksheet = Worksheet::default();
    let watched = &mut Context::observed(&SAMPLER, method, &mut books).with_worksheet(&worksheet);
    let silent = &mut Context::silent(&SAMPLER, method);
    assert_eq!(Life::new(history).save(2026, watched), Life::new(history).save(2026, silent));
    assert_same(books.sum(Item::Transfers), Decimal::ZERO);
    assert_every_year_end_leads_to_the_same(history, &SAMPLER, method);
    assert_timeline_misses_no_change(history, method);
}

/// The nightly view has a stretch only where the fold says that a position may change.
fn assert_timeline_misses_no_change(history: &History, method: Method) {
    for year in [2023, 2024] {
        let timeline = Timeline::of(Life::new(history), year, &SAMPLER, method).unwrap();
        for day in (1..=12).map(|month| date(&format!("{year}-{month:02}-20"))) {
            let stretch = timeline.stretches.iter().rfind(|stretch| stretch.first_day <= day.ordinal());
            let viewed = stretch.map_or(&[][..], |stretch| &stretch.positions.covers);
            assert_eq!(viewed, Positions::on(history, day, &SAMPLER, method).covers, "{day}");
        }
    }
}

#[test]
fn each_closing_passes_its_checks_whoever_watches_and_wherever_the_fold_resumes() {
    for history in lives() {
        assert_laws(history, Method::Mean);
        assert_laws(history, Method::Exact);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn so_does_any_other_life(seed: u64, exact: bool) {
        let method = if exact { Method::Exact } else { Method::Mean };
        assert_laws(&random_life(seed), method);
    }
}
