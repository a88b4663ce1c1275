//! What the unit tests share: configurations, and histories written as rows of text.

mod fuzz;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use proptest::test_runner::{Config as Runner, RngSeed};
use rust_decimal::Decimal;

use crate::base::calendar::{Date, Year};
use crate::base::keyword::Keyword;
use crate::base::partition::Partitions;
use crate::closing::{Ledger, Outset};
use crate::config::{Config, ConfigFile, write_files};
use crate::cover::{Event, Field, History, Method, Record};
use crate::input::{Cell, Draft, EventFile, Faults, Hints, Notation, Problem, Source};
use crate::synthetic::Generator;
use crate::tariff::{Rules, Terms};
use crate::valuation::Provenance;

pub fn seeded(cases: u32) -> Runner {
    Runner { cases, rng_seed: RngSeed::Fixed(18), failure_persistence: None, ..Runner::default() }
}

pub fn date(text: &str) -> Date {
    text.parse().unwrap()
}

pub fn project_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn rules_in(folder: &str) -> Rules {
    Config::load(&project_path(folder)).unwrap().rules
}

/// The synthetic configuration that the program ships.
pub static STARTER: LazyLock<Rules> = LazyLock::new(|| rules_in("config"));
pub static LIFECYCLE: LazyLock<Rules> = LazyLock::new(|| rules_in("tests/cases/lifecycle/config"));
pub static FIVE_AGES: LazyLock<Rules> = LazyLock::new(|| rules_in("tests/cases/five-ages"));

pub fn config_of(files: &[(&str, &[u8])]) -> Result<Config, Faults> {
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), files.iter().map(|&(path, bytes)| ConfigFile { path, bytes })).unwrap();
    Config::load(folder.path())
}

/// The five-age example with some replacements in its tariff file, and further lines for its basis.
pub fn toy(replacements: &[(&str, &str)], more: &str) -> Rules {
    let read = |path: &str| std::fs::read_to_string(project_path("tests/cases/five-ages").join(path)).unwrap();
    let tariff = replacements.iter().fold(read("tariffs/TOY.toml"), |text, (old, new)| text.replace(old, new)) + more;
    config_of(&[("tariffs/TOY.toml", tariff.as_bytes()), ("tables/toy.csv", read("tables/toy.csv").as_bytes())])
        .unwrap()
        .rules
}

pub fn terms<'a>(rules: &'a Rules, code: &str, day: &str) -> Terms<'a> {
    Terms::per_unit(rules.tariff(&code.into()).unwrap().basis_on(date(day), None).unwrap())
}

/// One event from each line `DATE TYPE field=value …`. The cover is `1` and the id `E` and the line, unless given.
pub fn records(rows: &str) -> Vec<Record> {
    let record = |(line, row): (usize, &str)| {
        let words = row.split_whitespace().collect::<Vec<_>>();
        let id = format!("E{}", line + 1);
        let mut fields = BTreeMap::from([
            ("id", &*id),
            ("person", "P"),
            ("cover", "1"),
            ("effective", words[0]),
            ("type", words[1]),
        ]);
        fields.extend(words[2..].iter().map(|word| word.split_once('=').unwrap()));
        let mut draft = Draft::default();
        for (field, value) in fields {
            draft.set(Field::find(field).unwrap(), &Cell::text(value), &Notation::new(&Hints::default()).for_json());
        }
        draft.finish(|event_type, field| panic!("{event_type} has no {field}")).unwrap()
    };
    rows.lines().filter(|row| !row.trim().is_empty()).enumerate().map(record).collect()
}

pub fn history_of(records: &[Record]) -> History {
    History::new(
        records[0].name(Field::Person).into(),
        records.iter().map(|record| Event::try_from(record).unwrap()).collect(),
    )
}

pub fn history(rows: &str) -> History {
    history_of(&records(rows))
}

/// The events of a file of the lifecycle case, by person.
pub fn lifecycle_records(file: &str) -> Vec<Vec<Record>> {
    let mut persons = BTreeMap::<String, Vec<Record>>::new();
    let source = Source::file(&project_path("tests/cases/lifecycle").join(file)).unwrap();
    let mut keep = |_line, record: Result<Record, Vec<Problem>>| {
        let record = record.unwrap();
        persons.entry(record.name(Field::Person).to_owned()).or_default().push(record);
        ControlFlow::Continue(())
    };
    EventFile::read(&source, &Hints::default(), &mut keep).unwrap();
    persons.into_values().collect()
}

pub fn generated(seed: u64, persons: u64) -> Vec<Vec<Record>> {
    let generator = Generator::new(&STARTER, seed, None);
    (0..persons).map(|number| generator.person(number)).collect()
}

pub fn ledger(histories: &[History], year: Year, rules: &Rules, method: Method) -> Ledger {
    let provenance = Provenance { method, log_position: 0, partitions: Partitions::ALL, configuration: String::new() };
    let mut ledger = Ledger::new(year, provenance, rules);
    for history in histories {
        ledger.record(Outset::before(history), rules, |_| {});
    }
    ledger
}

#[track_caller]
pub fn assert_near(found: Decimal, expected: Decimal, tolerance: Decimal) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// Equal but for the last digits of divisions.
#[track_caller]
pub fn assert_same(found: Decimal, expected: Decimal) {
    assert_near(found, expected, Decimal::new(1, 12));
}
