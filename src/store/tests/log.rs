use proptest::prelude::*;
use rust_decimal::Decimal;

use super::fixture::{Fixture, encoded, shuffled};
use crate::cover::{Field, Method};
use crate::store::Outcome;
use crate::store::backend::Right;
use crate::store::key::{Key, Kind};
use crate::testing::{generated, seeded};

#[test]
fn a_known_id_is_a_duplicate_or_refused_however_old_it_is() {
    let mut fixture = Fixture::new(100);
    let events = shuffled(1, 150);
    fixture.add(&events);
    for known in [&events[0], &events[events.len() - 1]] {
        let with_default = known.clone().with(Field::Seq, Decimal::ZERO);
        let of_other_person = known.clone().with(Field::Person, "other");
        let outcomes = fixture.add(&[known.clone(), with_default, of_other_person]);
        let [Outcome::Duplicate, Outcome::Duplicate, Outcome::Refused(problem)] = &outcomes[..] else {
            panic!("{outcomes:?}");
        };
        assert!(problem.cause.contains("other content in person"));
    }
    assert_eq!(fixture.position(), events.len() as u64);
}

#[test]
fn a_transaction_without_commit_leaves_nothing() {
    let mut fixture = Fixture::new(100);
    let events = shuffled(2, 200);
    fixture.add(&events[..150]);
    let before = fixture.value("2025-06-30", Method::Mean, None);
    fixture.writer.begin().unwrap().offer(&encoded(&events[300..])).unwrap();
    assert_eq!(fixture.value("2025-06-30", Method::Mean, Some(150)), before);
    assert!(fixture.add(&events[150..]).iter().all(|outcome| *outcome == Outcome::Stored));
    assert_eq!(fixture.verify().unwrap().events, events.len() as u64);
}

#[test]
fn verify_finds_a_run_or_an_index_that_differs_from_the_log() {
    for (kind, expected) in [(Kind::Run, "events by person"), (Kind::RunIds, "index of ids")] {
        let mut fixture = Fixture::new(100);
        fixture.add(&shuffled(3, 100));
        fixture.verify().unwrap();
        let db = &fixture.store.db;
        let of_second_layer = db.get(Key::of_group(kind, 1)).unwrap();
        let mut pen = db.pen(Right::Log).unwrap();
        pen.put(Key::of_group(kind, 0), &of_second_layer).unwrap();
        pen.flush(false).unwrap();
        assert!(fixture.verify().unwrap_err().to_string().contains(expected), "{expected}");
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn shuffled_or_repeated_events_change_nothing(seed: u64, run_events in 20_usize..400) {
        let mut clean = Fixture::new(100_000);
        let mut messy = Fixture::new(run_events);
        let events = shuffled(seed, 120);
        clean.add(&generated(seed, 120).concat());
        for part in events.chunks(97) {
            messy.add(&[part, &part[..part.len() / 2], &events[..10]].concat());
        }
        prop_assert_eq!(messy.value("2024-02-29", Method::Exact, None), clean.value("2024-02-29", Method::Exact, None));
    }

}
