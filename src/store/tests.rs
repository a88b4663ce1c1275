use proptest::prelude::*;

use super::db::{Key, Kind, Right};
use super::*;
use crate::base::keyword::Keyword;
use crate::config::Config;
use crate::cover::{Field, Method, Record};
use crate::jobs::{Desk, KnownAt};
use crate::report::csv::Dialect;
use crate::system::files::{Keeping, NewFile};
use crate::testing::{date, generated, project_path, records, seeded};

struct Fixture {
    store: Arc<Store>,
    writer: Writer,
    config: Config,
    folder: tempfile::TempDir,
}

impl Fixture {
    fn new(run_events: usize) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(&folder.path().join("data"), Absent::Create).unwrap();
        Self {
            writer: Writer::new(&store, run_events),
            store,
            config: Config::load(&project_path("config")).unwrap(),
            folder,
        }
    }

    fn add(&mut self, records: &[Record]) -> Vec<Outcome> {
        let mut transaction = self.writer.begin().unwrap();
        let outcomes = transaction.offer(&records.iter().map(Encoded::from).collect::<Vec<_>>()).unwrap();
        transaction.commit().unwrap();
        outcomes
    }

    fn position(&self) -> u64 {
        self.store.snapshot().unwrap().position()
    }

    /// The totals and the per-cover file; from the view, or with `known_at` from a fresh fold.
    fn value(&self, day: &str, method: Method, known_at: Option<u64>) -> (crate::valuation::Valuation, String) {
        let (desk, path) = (Desk::new(&self.store, &self.config), self.folder.path().join("covers.csv"));
        let mut file = NewFile::create(&path, Keeping::Output).unwrap();
        let valuation = Desk { method, known_at: known_at.map(KnownAt::Position), ..desk }
            .value(date(day), Some((&mut file, Dialect::Plain)))
            .unwrap();
        file.finish().unwrap();
        (valuation, std::fs::read_to_string(path).unwrap())
    }

    fn verify(&self) -> Result<Report> {
        self.store.verify(Desk::new(&self.store, &self.config).book(), &|_, _| {})
    }
}

fn shuffled(seed: u64, persons: u64) -> Vec<Record> {
    let mut events = generated(seed, persons).concat();
    fastrand::Rng::with_seed(seed).shuffle(&mut events);
    events
}

#[test]
fn the_bytes_of_a_stored_event_never_change() {
    let record =
        &records("2025-12-31 tariff_change tariff=KV1 risk_loading=0.25 compulsory=true from_covers=2|3 seq=-1")[0];
    let golden =
        "010245310150013103040204 02fbca9f0505010008 00034b5631 0a053202 1b0301 1c010201320133".replace(' ', "");
    assert_eq!(hex::encode(Encoded::from(record).0), golden);
    assert_eq!(codec::record(&hex::decode(golden).unwrap()).unwrap(), *record);
}

#[test]
fn a_known_id_is_a_duplicate_or_refused_however_old_it_is() {
    let (mut fixture, events) = (Fixture::new(100), shuffled(1, 150));
    fixture.add(&events);
    for known in [&events[0], &events[events.len() - 1]] {
        let outcomes = fixture.add(&[
            known.clone(),
            known.clone().with(Field::Seq, rust_decimal::Decimal::ZERO),
            known.clone().with(Field::Person, "other"),
        ]);
        assert!(
            matches!(&outcomes[..], [Outcome::Duplicate, Outcome::Duplicate, Outcome::Refused(problem)] if problem.cause.contains("other content in person"))
        );
    }
    assert_eq!(fixture.position(), events.len() as u64);
}

#[test]
fn a_transaction_without_commit_leaves_nothing() {
    let (mut fixture, events) = (Fixture::new(100), shuffled(2, 200));
    fixture.add(&events[..150]);
    let before = fixture.value("2025-06-30", Method::Mean, None);
    fixture.writer.begin().unwrap().offer(&events[300..].iter().map(Encoded::from).collect::<Vec<_>>()).unwrap();
    assert_eq!(fixture.value("2025-06-30", Method::Mean, Some(150)), before);
    assert!(fixture.add(&events[150..]).iter().all(|outcome| *outcome == Outcome::Stored));
    assert_eq!(fixture.verify().unwrap().events, events.len() as u64);
}

#[test]
fn verify_finds_a_run_an_index_or_a_view_that_differs_from_the_log() {
    for (spoilt, other, expected) in [
        (Kind::Run, Kind::Run, "events by person"),
        (Kind::RunIds, Kind::RunIds, "index of ids"),
        (Kind::View, Kind::View, "view of 2025"),
    ] {
        let mut fixture = Fixture::new(100);
        fixture.add(&shuffled(3, 100));
        fixture.value("2025-06-30", Method::Mean, None);
        fixture.value("2025-06-30", Method::Exact, None);
        assert_eq!(fixture.verify().unwrap().views, 2);
        let mut pen = fixture.store.db.pen(Right::Log).unwrap();
        pen.put(Key(spoilt, 0, 0), &fixture.store.db.get(Key(other, 1, 0)).unwrap()).unwrap();
        pen.flush(false).unwrap();
        assert!(fixture.verify().unwrap_err().to_string().contains(expected), "{expected}");
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn shuffled_or_repeated_events_change_nothing(seed: u64, run_events in 20_usize..400) {
        let (mut clean, mut messy, events) = (Fixture::new(100_000), Fixture::new(run_events), shuffled(seed, 120));
        clean.add(&generated(seed, 120).concat());
        for part in events.chunks(97) {
            messy.add(&[part, &part[..part.len() / 2], &events[..10]].concat());
        }
        prop_assert_eq!(messy.value("2024-02-29", Method::Exact, None), clean.value("2024-02-29", Method::Exact, None));
    }

    /// Events come in no order, so most are back-dated and some are held for a while.
    #[test]
    fn the_nightly_view_always_equals_a_fresh_fold(seed: u64) {
        let (mut fixture, mut rng, mut events) = (Fixture::new(500), fastrand::Rng::with_seed(seed), shuffled(seed, 500));
        fixture.add(&events.split_off(400));
        let mut shown = Vec::new();
        for round in 0..20 {
            fixture.add(&events.split_off(events.len() - rng.usize(..20)));
            if round == 14 {
                fixture.config.rules.years.values_mut().for_each(|year| year.net_return = Some(rust_decimal::dec!(0.06)));
                fixture.config.digest = "changed".to_owned();
                shown.clear();
            }
            if rng.bool() {
                fixture.store.views(Desk::new(&fixture.store, &fixture.config).book()).unwrap().refresh(&|_, _| {}).unwrap();
            }
            let year = if round < 10 { 2025 } else { rng.i32(2024..=2026) };
            let day = format!("{year}-{}", ["01-01", "02-28", "06-30", "07-01", "08-16", "12-01", "12-31"][rng.usize(..7)]);
            let method = if round < 10 { Method::Mean } else { Method::ALL[rng.usize(..2)] };
            let viewed = fixture.value(&day, method, None);
            prop_assert_eq!(&viewed, &fixture.value(&day, method, Some(fixture.position())), "{}", day);
            shown.push((day, method, fixture.position(), viewed));
        }
        let (day, method, position, viewed) = shown.swap_remove(0);
        prop_assert_eq!(fixture.value(&day, method, Some(position)), viewed);
        prop_assert!(fixture.verify().unwrap().views > 0);
    }
}
