//! A fold from a checkpoint gives what one from the events gives, and checkpoints last for as long as they may.

use std::fs;
use std::path::PathBuf;

use fastrand::Rng;
use proptest::prelude::*;
use rust_decimal::{Decimal, dec};
use serde_json::{Value, json};

use super::disturbance::{YEARS, add_basis, change_rules, sequel_to, with_net_return};
use super::fixture::{Fixture, shuffled};
use crate::base::calendar::{Year, first_of, year_end};
use crate::base::keyword::Keyword;
use crate::closing::Outset;
use crate::cover::tests::blind::random_rows;
use crate::cover::tests::sampler::SAMPLER;
use crate::cover::{Field, Limit, Method, Record};
use crate::filings::Kind;
use crate::jobs::filing::{Inputs, Request};
use crate::jobs::{Desk, KnownAt, Starting};
use crate::review::adjust::Plan;
use crate::review::project::Assumptions;
use crate::store::derived::{Catalogue, Content};
use crate::store::key::{self, Key};
use crate::store::{Absent, Scope, Store};
use crate::synthetic::without_held_events;
use crate::tariff::{Basis, BasisSpec, Rules};
use crate::testing::{project_path, records, seeded};

/// What a command gives for a year, or its refusal.
type Work = fn(&Fixture, Desk<'_>, Year) -> String;

fn shown(result: anyhow::Result<impl serde::Serialize>) -> String {
    result.map_or_else(|refusal| json!(refusal.to_string()), |done| json!(done)).to_string()
}

fn valuation(fixture: &Fixture, desk: Desk<'_>, year: Year) -> String {
    format!("{:?}", ["01-01", "08-16", "12-31"].map(|day| fixture.value_at(desk, &format!("{year}-{day}"))))
}

fn closing(_: &Fixture, desk: Desk<'_>, year: Year) -> String {
    json!(desk.closing(year).unwrap()).to_string()
}

fn reports(_: &Fixture, desk: Desk<'_>, year: Year) -> String {
    let file =
        |kind, at| shown(desk.file(&Request { kind, at, inputs: &Inputs::default(), method: None, recompute: false }));
    let quick = Kind::ALL.iter().filter(|kind| **kind != Kind::Inbv);
    quick
        .map(|&kind| file(kind, year_end(year)))
        .chain([file(Kind::Quarter, first_of(year, 7).pred_opt().unwrap())])
        .collect()
}

fn adjustment(_: &Fixture, desk: Desk<'_>, year: Year) -> String {
    let rules = &desk.config.rules;
    let tariffs = &Vec::from_iter(&rules.tariffs);
    let limit = Limit { max_increase: Some(dec!(15)), ..Limit::default() };
    let plan = Plan { rules, tariffs, at: first_of(year, 7), limit, age_limits: &[], person_limit: None };
    json!(desk.adjust(plan, None, None).unwrap()).to_string()
}

fn projection(_: &Fixture, desk: Desk<'_>, from: Year) -> String {
    let assumptions = Assumptions {
        from,
        years: 2,
        lapse_factor: Decimal::ONE,
        mortality_factor: Decimal::ONE,
        net_return: Some(dec!(0.04)),
        claims_inflation: Some(dec!(0.03)),
    };
    json!(desk.project(assumptions, None).unwrap()).to_string()
}

const WORKS: [Work; 7] = [valuation, valuation, closing, closing, reports, adjustment, projection];

/// Events come in no order, so most are back-dated and some are held for a while.
fn disturb_and_compare(fixture: &mut Fixture, mut waiting: Vec<Record>, rng: &mut Rng) -> Result<(), TestCaseError> {
    let original = fixture.config.rules.clone();
    let known = waiting.split_off(waiting.len() / 8);
    fixture.add(&known);
    let mut positions = vec![fixture.position()];
    let mut method = Method::Mean;
    for round in 0..24 {
        let count = if round == 12 { waiting.len() / 2 } else { rng.usize(..4).min(waiting.len()) };
        let sequels = (0..rng.usize(..4)).map(|_| sequel_to(&known[rng.usize(..known.len())], rng));
        fixture.add(&Vec::from_iter(waiting.drain(..count).chain(sequels)));
        positions.push(fixture.position());
        match rng.u8(..12) {
            0..4 => change_rules(&mut fixture.config.rules, &original, rng),
            4..7 => fixture.refresh(),
            7 => method = rng.choice(Method::ALL).copied().unwrap(),
            _ => {}
        }
        let year = if rng.bool() { 2025 } else { rng.i32(YEARS) };
        let work = WORKS[rng.usize(..WORKS.len())];
        for known_at in [None, rng.choice(&positions).copied().map(KnownAt::Position)] {
            let desk = Desk { method, known_at, ..fixture.desk() };
            let from_events = work(fixture, Desk { starting: Starting::FromEvents, ..desk }, year);
            prop_assert_eq!(work(fixture, desk, year), from_events, "round {} of {}", round, year);
        }
    }
    prop_assert!(fixture.verify().unwrap().checkpoints > 0);
    Ok(())
}

/// Under the sampler's rules. Many of their events are held, so half of the persons keep only those that apply.
fn wild_lives(rng: &mut Rng) -> Vec<Record> {
    let mut events = Vec::new();
    for person in 0..40 {
        let mut life = records(&random_rows(rng.u64(..)));
        if rng.bool() {
            life = without_held_events(life, &SAMPLER);
        }
        for mut event in life {
            for field in [Field::Id, Field::Person, Field::Reverses] {
                if event.get(field).is_some() {
                    event.set(field, format!("{person}-{}", event.name(field)).as_str());
                }
            }
            events.push(event);
        }
    }
    rng.shuffle(&mut events);
    events
}

proptest! {
    #![proptest_config(seeded(5))]

    #[test]
    fn whatever_events_and_rules_change_the_figures_are_those_of_a_full_fold(seed: u64) {
        disturb_and_compare(&mut Fixture::new(300), shuffled(seed, 150), &mut Rng::with_seed(seed))?;
    }

    #[test]
    fn so_they_are_under_the_rare_rules(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut fixture = Fixture::new(300);
        fixture.config.rules = SAMPLER.clone();
        disturb_and_compare(&mut fixture, wild_lives(rng), rng)?;
    }
}

fn portfolio() -> Fixture {
    let mut fixture = Fixture::new(300);
    fixture.add(&shuffled(7, 200));
    fixture
}

/// For each checkpoint its year, and for each of its layers the number and the persons.
fn checkpoints(fixture: &Fixture) -> Value {
    let catalogue = Catalogue::load(&fixture.store).unwrap();
    let stacks = catalogue.stacks(Content::Checkpoint).iter();
    stacks
        .map(|stack| json!([stack.year, Vec::from_iter(stack.parts.iter().map(|part| [part.number, part.persons]))]))
        .collect()
}

/// The year after which each person is resumed for a fold of 2025.
fn outsets(fixture: &Fixture) -> Vec<(String, Option<Year>)> {
    let source = fixture
        .store
        .stored_source(2024, Method::Mean, fixture.store.snapshot().unwrap(), &fixture.config.rules)
        .unwrap();
    let mut all = Vec::new();
    let note = |share: &mut Vec<_>, outset: Outset<'_>| {
        share.push((outset.life.history().person.to_string(), outset.life.resumed_after()));
        Ok(())
    };
    source
        .walk(Scope::Everybody, &|_, _| {}, Vec::new, note, |share| {
            all.extend(share);
            Ok(())
        })
        .unwrap();
    all
}

#[test]
fn a_later_year_a_future_basis_and_a_future_tariff_leave_a_checkpoint_as_it_is() {
    let mut fixture = portfolio();
    let before = closing(&fixture, fixture.desk(), 2025);
    let made = checkpoints(&fixture);

    let rules = &mut fixture.config.rules;
    with_net_return(rules, 2025, dec!(0.05));
    rules.tariffs.iter_mut().for_each(|tariff| add_basis(tariff, 2025, 1));
    let mut new = rules.tariff(&"ZAHN".into()).unwrap().clone();
    new.code = "AAA".into();
    new.bases.retain(|basis| basis.spec.valid_from == first_of(2025, 1));
    *rules = Rules::new([rules.tariffs.clone(), vec![new]].concat(), rules.years.clone());
    assert_ne!(closing(&fixture, fixture.desk(), 2025), before);
    assert_eq!(checkpoints(&fixture), made);

    with_net_return(&mut fixture.config.rules, 2024, dec!(0.05));
    closing(&fixture, fixture.desk(), 2025);
    assert_ne!(checkpoints(&fixture), made);
}

#[test]
fn only_a_back_dated_event_sends_its_person_back() {
    let mut fixture = Fixture::new(300);
    let entry = |person| format!("2010-01-01 entry tariff=KOMFORT birth_date=1980-05-05 person={person} id={person}\n");
    fixture.add(&records(&String::from_iter((10..40).map(entry))));
    closing(&fixture, fixture.desk(), 2025);
    fixture.add(&records(
        "2024-12-31 amendment risk_loading=0.1 person=10
         2025-01-01 amendment risk_loading=0.1 person=11
         2025-03-01 reversal reverses=12 person=12",
    ));
    let sent_back = |fixture| Vec::from_iter(outsets(fixture).into_iter().filter(|(_, year)| *year != Some(2024)));
    assert_eq!(sent_back(&fixture), [("10".to_owned(), None), ("12".to_owned(), None)]);

    fixture.refresh();
    let layers = &checkpoints(&fixture)[0][1];
    assert_eq!([&layers[0][1], &layers[1][1]], [30, 3]);
    assert_eq!(sent_back(&fixture), [("12".to_owned(), None)]);
}

#[test]
fn the_year_that_is_closed_and_the_next_one_each_keep_their_checkpoint_and_old_years_spare_the_newest() {
    let fixture = portfolio();
    let years = || Value::from_iter(checkpoints(&fixture).as_array().unwrap().iter().map(|stack| stack[0].clone()));
    for (year, kept) in [(2024, json!([2023])), (2025, json!([2024, 2023])), (2026, json!([2025, 2024]))] {
        fixture.value(&format!("{year}-01-01"), Method::Mean, None);
        assert_eq!(years(), kept);
    }
    assert_eq!(fixture.verify().unwrap().checkpoints, 2);

    closing(&fixture, fixture.desk(), 2011);
    closing(&fixture, fixture.desk(), 2010);
    assert_eq!(years(), json!([2009, 2025]));
}

fn files(fixture: &Fixture) -> Vec<PathBuf> {
    fs::read_dir(fixture.store.folder.derived()).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_checkpoint_that_is_replaced_leaves_no_file_and_can_be_read_to_its_end() {
    let mut fixture = portfolio();
    closing(&fixture, fixture.desk(), 2025);
    let rules = fixture.config.rules.clone();
    let source = fixture.store.stored_source(2024, Method::Mean, fixture.store.snapshot().unwrap(), &rules).unwrap();
    let before = files(&fixture);

    with_net_return(&mut fixture.config.rules, 2020, dec!(0.05));
    closing(&fixture, fixture.desk(), 2025);
    assert_eq!(files(&fixture).len(), 1);
    assert_ne!(files(&fixture), before);
    source.walk(Scope::Everybody, &|_, _| {}, || (), |(), _| Ok(()), Ok).unwrap();
}

#[test]
fn a_damaged_file_gives_no_figure_and_is_made_again() {
    let fixture = portfolio();
    let sound = closing(&fixture, fixture.desk(), 2025);
    let damages: [fn(&mut Vec<u8>); 4] =
        [|bytes| bytes[100] ^= 1, |bytes| bytes.truncate(1000), Vec::clear, |bytes| bytes.fill(0)];
    for damage in damages {
        let path = &files(&fixture)[0];
        let mut bytes = fs::read(path).unwrap();
        damage(&mut bytes);
        fs::write(path, bytes).unwrap();
        match fixture.desk().closing(2025) {
            // The damage was met before the walk, which then went without the file.
            Ok(found) => assert_eq!(json!(found).to_string(), sound),
            Err(refusal) => assert!(refusal.to_string().contains("was damaged, and has been removed"), "{refusal}"),
        }
        assert!(!path.exists());
        assert_eq!(closing(&fixture, fixture.desk(), 2025), sound);
    }
}

#[test]
fn a_closing_goes_on_from_the_events_if_no_checkpoint_can_be_written() {
    let fixture = portfolio();
    std::os::unix::fs::symlink("/dev/null", fixture.store.folder.derived()).unwrap();
    let from_events = closing(&fixture, Desk { starting: Starting::FromEvents, ..fixture.desk() }, 2025);
    assert_eq!(closing(&fixture, fixture.desk(), 2025), from_events);
}

/// Gives the latest stack the file of the other method's.
fn swap_methods(fixture: &Fixture, content: Content) {
    let catalogue = Catalogue::load(&fixture.store).unwrap();
    let path = |place: usize| catalogue.stacks(content)[place].parts[0].path(&fixture.store.folder);
    fs::copy(path(1), path(0)).unwrap();
}

#[test]
fn verify_finds_a_checkpoint_or_view_that_differs_from_the_events() {
    for (content, expected) in [(Content::Checkpoint, "checkpoint of 2024"), (Content::View, "view of 2025")] {
        let fixture = portfolio();
        fixture.value("2025-06-30", Method::Mean, None);
        fixture.value("2025-06-30", Method::Exact, None);
        let report = fixture.verify().unwrap();
        assert_eq!([report.checkpoints, report.views], [2, 2]);
        swap_methods(&fixture, content);
        assert!(fixture.verify().unwrap_err().to_string().contains(expected), "{expected}");
    }
}

/// The second entry is held, and what is left out then depends on the exit before the checkpoint.
#[test]
fn a_cover_that_is_left_out_is_judged_by_all_events() {
    let mut fixture = Fixture::new(300);
    fixture.add(&records(
        "2010-01-01 entry tariff=KOMFORT birth_date=1980-05-05
         2020-06-30 exit reason=lapse
         2025-02-01 entry tariff=ZAHN birth_date=1980-05-05 cover=2 part_of=1",
    ));
    let position = Some(fixture.position());
    assert_eq!(fixture.value("2025-06-30", Method::Mean, None), fixture.value("2025-06-30", Method::Mean, position));
    assert_eq!(outsets(&fixture), [("P".to_owned(), Some(2024))]);
}

#[test]
fn a_legacy_reserve_that_differs_is_found_again_from_a_checkpoint() {
    let mut fixture = Fixture::new(300);
    fixture.add(&records(
        "2020-12-31 opening_balance tariff=KOMFORT birth_date=1980-05-05 entry_date=2010-01-01 monthly_premium=400 legacy_reserve=1",
    ));
    for year in [2024, 2025] {
        let found = closing(&fixture, fixture.desk(), year);
        assert!(found.contains("legacy_reserve"), "{found}");
        assert_eq!(found, closing(&fixture, Desk { starting: Starting::FromEvents, ..fixture.desk() }, year));
    }
    assert_eq!(outsets(&fixture), [("P".to_owned(), Some(2024))]);
}

/// The basic tariff begins later, and yet decides what the transfer value leaves for the supplement.
#[test]
fn a_basic_tariffs_first_basis_counts_before_its_day() {
    let mut fixture = Fixture::new(300);
    fixture.add(&records(
        "2010-01-01 entry tariff=KOMFORT birth_date=1980-05-05
         2024-06-30 exit reason=transfer
         2024-07-01 entry tariff=ZAHN birth_date=1980-05-05 cover=2 remainder_from=1",
    ));
    let mut valued = Vec::new();
    for base_claim in [dec!(500), dec!(600)] {
        let basic = fixture.config.rules.tariffs.iter_mut().find(|tariff| tariff.code.as_str() == "BASIS").unwrap();
        let spec = BasisSpec { valid_from: first_of(2030, 1), base_claim, ..basic.bases[0].spec.clone() };
        basic.bases = vec![Basis::new(spec).unwrap()];
        valued.push(fixture.value("2025-06-30", Method::Mean, None));
        assert_eq!(valued.last(), Some(&fixture.value("2025-06-30", Method::Mean, Some(fixture.position()))));
    }
    assert_ne!(valued[0], valued[1]);
}

#[test]
fn the_views_of_release_0_1_leave_sled() {
    let folder = tempfile::tempdir().unwrap();
    let sample = fs::File::open(project_path("tests/stores/format-1.zip")).unwrap();
    zip::ZipArchive::new(sample).unwrap().extract(&folder).unwrap();
    let store = Store::open(&folder.path().join("data"), Absent::Refuse).unwrap();
    let fences = (0..20).map(|layer| Key::of_group(key::Kind::ViewFences, layer));
    let keys: Vec<_> = fences.chain([Key::FORMER_CATALOGUE]).collect();
    let stored = || keys.iter().filter(|key| store.db.packed(**key).unwrap().is_some()).count();
    assert!(stored() > 1);
    store.refresh_derived(&SAMPLER, &|_, _| {}).unwrap();
    assert_eq!(stored(), 0);
}
