mod cells;
mod claims;
mod ids;
mod rows;
mod sheets;
mod spellings;

use std::ops::ControlFlow;

use super::{EventFile, Hints, Source};
use crate::cover::{Field, Record, Spelt};

const HEADER: &str = "Id;Person;Position;Art;Wirksam;Geburtsdatum;Tarif";

#[derive(Debug)]
struct Accepted {
    records: Vec<Record>,
    warnings: Vec<String>,
}

/// The error has every fault as a message.
fn read_with(bytes: &[u8], hints: &Hints) -> Result<Accepted, String> {
    let mut records = Vec::new();
    let mut faults = Vec::new();
    let warnings = EventFile::read(&Source::memory("file", bytes.into()), hints, &mut |line, record| {
        match record {
            Ok(record) => records.push(record),
            Err(problems) => faults.extend(problems.iter().map(|problem| format!("line {line}, {problem}"))),
        }
        ControlFlow::Continue(())
    });
    let warnings = warnings.map_err(|fault| fault.to_string())?;
    if faults.is_empty() { Ok(Accepted { records, warnings }) } else { Err(faults.join("\n")) }
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<Record>, String> {
    read_with(bytes.as_ref(), &Hints::default()).map(|accepted| accepted.records)
}

/// The cells of a synthetic entry, under `HEADER`.
fn entry(number: usize) -> String {
    format!("E{number};{};1;Zugang;01.03.2020;17.05.1985;KV", 1000 + number)
}

/// One entry for each of `ends`, which follow its own cells as `titles` follow `HEADER`.
fn entries(titles: &str, ends: &[&str]) -> String {
    let rows = (1..).zip(ends).map(|(number, end)| format!("{}{end}\n", entry(number)));
    format!("{HEADER}{titles}\n{}", rows.collect::<String>())
}

/// What each event has in the field, with spaces between and a dash for none.
#[track_caller]
fn column(bytes: impl AsRef<[u8]>, field: Field) -> String {
    shown(&read(bytes).unwrap(), field)
}

fn shown(records: &[Record], field: Field) -> String {
    let spelt = |record: &Record| record.get(field).map_or("-".to_owned(), |value| Spelt { field, value }.to_string());
    records.iter().map(spelt).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn warnings(bytes: impl AsRef<[u8]>) -> String {
    read_with(bytes.as_ref(), &Hints::default()).unwrap().warnings.join("\n")
}

#[track_caller]
fn assert_has(text: &str, expected: &str) {
    assert!(text.contains(expected), "{expected:?} is not in {text:?}");
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, expected: &str) {
    assert_has(&read(bytes).expect_err(expected), expected);
}
