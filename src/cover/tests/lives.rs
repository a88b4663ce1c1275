//! Histories under the [`SAMPLER`](super::sampler::SAMPLER) that meet its special rules, and what holds for them all.

use fastrand::Rng;
use proptest::prelude::*;

use super::sampler::{Case, SAMPLER};
use super::saved::assert_every_year_end_leads_to_the_same;
use super::*;
use crate::testing::{ledger, seeded};

const LIVES: [&str; 9] = [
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

/// Three covers, and events that are drawn blindly. Some of them are held.
fn random_life(rng: &mut Rng) -> &'static History {
    let birth = format!("birth_date={}-05-05 sex=f", rng.i32(1935..=2001));
    let mut rows = Vec::new();
    for cover in 1..=3 {
        let tariff = random_tariff(rng);
        let year = rng.i32(2003..=2021);
        let start = if rng.bool() {
            format!("{year}-04-01 entry")
        } else {
            format!("{year}-12-31 opening_balance entry_date=2002-01-01 monthly_premium=300 credit_fund=900")
        };
        rows.push(format!("{start} cover={cover} tariff={tariff} surcharge_fund=500 {birth}"));
    }
    for _ in 0..10 {
        let year = rng.i32(2019..=2025);
        let day = rng.choice(["01-01", "06-30", "07-01", "12-31"]).unwrap();
        rows.push(format!("{year}-{day} {} cover={}", random_event(rng), rng.i32(1..=3)));
    }
    for year in 2019..=2025 {
        let named = rng.i32(1..=3);
        let day = rng.choice(["01-01", "07-01"]).unwrap();
        rows.push(format!("{year}-{day} entry cover={year} tariff=DENTAL remainder_from={named} {birth}"));
    }
    Case::of(&rows.join("\n")).0
}

fn random_tariff(rng: &mut Rng) -> &'static str {
    rng.choice(&SAMPLER.tariffs).unwrap().code.as_str()
}

fn random_event(rng: &mut Rng) -> String {
    match rng.u8(..12) {
        0..5 => {
            let units = rng.choice(["0.3", "0.5", "1"]).unwrap();
            let more =
                rng.choice(["compulsory=true", "from_covers=2", "from_covers=2|3", "family_member=true"]).unwrap();
            format!("tariff_change tariff={} units={units} by_agreement=true {more}", random_tariff(rng))
        }
        5 => format!("amendment in_need={}", rng.bool()),
        6 => "premium_adjustment".to_owned(),
        7 => format!("standby_start kind={}", rng.choice(["full", "risk"]).unwrap()),
        8 => "standby_end".to_owned(),
        _ => format!("exit reason={}", rng.choice(["lapse", "transfer", "death"]).unwrap()),
    }
}

#[track_caller]
fn assert_laws(history: &History, method: Method) {
    for year in 2019..=2026 {
        let ledger = ledger(std::slice::from_ref(history), year, &SAMPLER, method);
        assert_eq!(ledger.unbalanced, [""; 0], "{year}: {history:?}");
    }
    let mut books = Books::default();
    let worksheet = Worksheet::default();
    let watched = &mut Context::observed(&SAMPLER, method, &mut books).with_worksheet(&worksheet);
    let silent = &mut Context::silent(&SAMPLER, method);
    assert_eq!(Life::new(history).save(2026, watched), Life::new(history).save(2026, silent));
    assert_same(books.sum(Item::Transfers), Decimal::ZERO);
    assert_every_year_end_leads_to_the_same(history, &SAMPLER, method);
}

#[test]
fn each_cover_adds_up_whoever_watches_and_wherever_the_fold_resumes() {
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
        assert_laws(random_life(&mut Rng::with_seed(seed)), method);
    }
}
