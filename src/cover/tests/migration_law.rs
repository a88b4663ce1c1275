//! A new store that has the exported state and all later events gives the same figures as the full history.

use chrono::Datelike;
use proptest::prelude::*;

use super::blind::random_life;
use super::event::Standing;
use super::lives::lives;
use super::sampler::SAMPLER;
use super::*;
use crate::base::calendar::{Date, Year, first_of, year_end};
use crate::base::keyword::Keyword;
use crate::input::{Draft, Hints, Notation};
use crate::testing::{generated, history_of, ledger, seeded};
use crate::valuation::Positions;

const LAST_YEAR: Year = 2026;
const PAYABLE: Decimal = dec!(0.01);
const RESERVE: Decimal = dec!(0.02);

/// Through JSON and the checks of `import`.
fn imported(record: &Record) -> Event {
    let json = serde_json::to_vec(record).unwrap();
    let draft = Draft::from_json(&json, &Notation::new(&Hints::default()).for_json(), |key| panic!("{key}"));
    let read = draft.finish(|_, field| panic!("{field}")).unwrap_or_else(|problems| panic!("{problems:?}: {record:?}"));
    Event::try_from(&read).unwrap()
}

/// The history without what the law leaves out: later events that undo earlier ones, or name a cover that had ended.
fn within_law(history: &History, year: Year, rules: &Rules) -> History {
    let standing = history.events().iter().enumerate().filter(|(place, event)| {
        *history.standing(*place) == Standing::Stands && !matches!(event.change, Change::Reversal(_))
    });
    let plain = History::new(history.person.clone(), standing.map(|(_, event)| event.clone()).collect());
    let life = Life::on(&plain, year_end(year), &mut Context::silent(rules, Method::Mean));
    let has_ended = |event: &Event| {
        let had_events =
            plain.events().iter().any(|other| other.cover == event.cover && other.effective.year() <= year);
        had_events && life.covers().all(|cover| cover.id != event.cover)
    };
    let kept = plain.events().iter().filter(|event| event.effective.year() <= year || !has_ended(event));
    History::new(history.person.clone(), kept.cloned().collect())
}

/// Returns the exported events.
#[track_caller]
fn assert_law(history: &History, year: Year, rules: &Rules) -> Vec<Record> {
    let full = &within_law(history, year, rules);
    let records = Life::new(full).opening_balances(year, &mut Context::silent(rules, Method::Mean));
    if records.is_empty() {
        return records;
    }
    let later = full.events().iter().filter(|event| event.effective.year() > year).cloned();
    let migrated = &History::new(full.person.clone(), records.iter().map(imported).chain(later).collect());
    let what = format!("from {year}, with {}", serde_json::to_string(&records).unwrap());

    assert_eq!(held_after(migrated, year - 1, rules), held_after(full, year, rules), "{year}: {what}");
    for method in [Method::Mean, Method::Exact] {
        assert_same_rows(migrated, full, year_end(year), rules, method, &what);
        for later in year + 1..=LAST_YEAR {
            assert_same_rows(migrated, full, first_of(later, 8), rules, method, &what);
            assert_same_closing(migrated, full, later, rules, method, &what);
        }
    }
    records
}

fn held_after(history: &History, year: Year, rules: &Rules) -> Vec<String> {
    let life = Life::on(history, year_end(LAST_YEAR), &mut Context::silent(rules, Method::Mean));
    life.held().iter().filter(|held| held.effective.year() > year).map(|held| held.id.to_string()).collect()
}

fn assert_same_rows(migrated: &History, full: &History, day: Date, rules: &Rules, method: Method, what: &str) {
    let found = Positions::on(migrated, day, rules, method).covers;
    let wanted = Positions::on(full, day, rules, method).covers;
    assert_eq!(found.len(), wanted.len(), "{day}: {what}");
    for (found, wanted) in found.iter().zip(&wanted) {
        let facts =
            |row: &CoverPosition| (row.cover.clone(), row.position.tariff, row.position.status, row.position.age);
        let premium_off = (found.position.payable - wanted.position.payable).abs().euros();
        let reserve_off = found.position.balance_on(day) - wanted.position.balance_on(day);
        let is_near = premium_off <= PAYABLE && reserve_off.iter().all(|(_, off)| off.abs().euros() <= RESERVE);
        assert!(is_near && facts(found) == facts(wanted), "{day}: {found:?} against {wanted:?}: {what}");
    }
}

/// Last year's premiums are history, which a new store does not have.
fn assert_same_closing(migrated: &History, full: &History, year: Year, rules: &Rules, method: Method, what: &str) {
    let [found, wanted] = [migrated, full].map(|history| {
        let mut amounts = Vec::new();
        let ledger = ledger(std::slice::from_ref(history), year, rules, method);
        assert_eq!(ledger.unbalanced, [""; 0], "{year}: {what}");
        for tariff in &ledger.tariffs {
            let items =
                tariff.items.iter().flat_map(|(item, sums)| sums.iter().map(move |(_, sum)| (item.to_string(), sum)));
            let parts = tariff.parts.iter().map(|(part, sum)| (part.to_string(), *sum));
            let flows = tariff.flows.iter().map(|(flow, sum)| (flow.to_string(), *sum));
            amounts.extend(items.chain(parts).chain(flows).filter(|(name, _)| !name.starts_with("previous")));
        }
        (amounts, ledger.stock)
    });
    let ((found, found_stock), (wanted, wanted_stock)) = (found, wanted);
    assert_eq!(found_stock.persons, wanted_stock.persons, "{year}: {what}");
    for ((name, found), (_, wanted)) in found.into_iter().zip(wanted) {
        assert!((found - wanted).abs().euros() <= RESERVE, "{year}, {name}: {found:?} against {wanted:?}: {what}");
    }
}

/// A field that no export writes is a state that the law has not met.
#[test]
fn it_holds_for_special_and_blind_lives_which_between_them_state_every_field() {
    let mut records = Vec::new();
    for history in lives() {
        records.extend((2020..LAST_YEAR).flat_map(|year| assert_law(history, year, &SAMPLER)));
    }
    for seed in 0..150 {
        records.extend(assert_law(&random_life(seed), 2020 + (seed % 6) as Year, &SAMPLER));
    }
    let is_written = |field| records.iter().any(|record| record.get(field).is_some());
    let unwritten = Field::ALL.iter().filter(|&&field| EventType::OpeningBalance.takes(field) && !is_written(field));
    assert_eq!(
        Vec::from_iter(unwritten),
        [&Field::Seq, &Field::BilledPremium, &Field::LegacyReserve, &Field::JointIncome]
    );
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn it_holds_for_generated_histories(seed: u64, year in 2015..LAST_YEAR) {
        for records in generated(seed, 25) {
            assert_law(&history_of(&records), year, &STARTER);
        }
    }
}
