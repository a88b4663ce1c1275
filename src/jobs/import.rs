//! Stores the events of a file, all of them or none. One thread reads while another stores.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, SyncSender};

use anyhow::{Result, anyhow};
use serde::Serialize;
use serde_json::json;

use super::counts::Counts;
use crate::base::names::TariffCode;
use crate::base::partition::{Partition, Partitions};
use crate::cover::{Field, Record};
use crate::input::{DoubtfulId, EventFile, Fault, Faults, Hints, IdCheck, Problem, Source, ids_of};
use crate::store::{Encoded, Outcome, Refusal, Transaction, Writer};
use crate::system::parallel::Progress;

const BATCH: usize = 8192;
const WAITING_BATCHES: usize = 2;
const NOTED_TARIFFS: usize = 1000;

#[derive(Debug, Default, Serialize)]
pub struct Imported {
    pub file: String,
    /// False if the file was refused whole.
    pub accepted: bool,
    #[serde(flatten)]
    pub counts: Counts,
    pub faults: Faults,
    pub warnings: Vec<String>,
    /// The first of the codes that its events name.
    #[serde(skip)]
    pub tariffs: BTreeSet<TariffCode>,
}

/// What does not stop a file.
#[derive(Clone, Copy)]
pub struct Skipping {
    pub refused: bool,
    /// The events of persons whom other instances own.
    pub foreign: bool,
}

pub fn import(
    writer: &mut Writer,
    source: &Source,
    hints: &Hints,
    skipping: Skipping,
    progress: Progress<'_>,
) -> Result<Imported> {
    import_noting(writer, source, hints, skipping, progress, |_| Ok(()))
}

/// `note` hears of each event that is not refused, in the file's order, before it is known whether the file is.
pub fn import_noting(
    writer: &mut Writer,
    source: &Source,
    hints: &Hints,
    skipping: Skipping,
    progress: Progress<'_>,
    mut note: impl FnMut(&Encoded) -> Result<()>,
) -> Result<Imported> {
    let mut transaction = writer.begin()?;
    let mut imported = Imported { file: source.name.clone(), ..Imported::default() };
    let reading = std::thread::scope(|scope| {
        let (sender, batches) = mpsc::sync_channel(WAITING_BATCHES);
        let reader = scope.spawn(move || read(source, hints, sender));
        for batch in batches {
            imported.store(batch, &mut transaction, skipping, &mut note)?;
            progress(source.bytes_read() as usize, source.size() as usize);
            if imported.faults.cut_short && !skipping.refused {
                break;
            }
        }
        reader.join().map_err(|_| anyhow!("{} could not be read", source.name))
    })?;
    imported.conclude(reading.end, skipping.refused);
    if imported.accepted {
        transaction.commit()?;
        imported.tariffs = reading.tariffs;
    } else {
        imported.counts = Counts { refused: imported.counts.refused, ..Counts::default() };
    }
    Ok(imported)
}

#[derive(Default)]
struct Batch {
    events: Vec<Encoded>,
    /// The line of each event.
    lines: Vec<u64>,
    unreadable: Vec<RefusedLine>,
    /// By the event's place in the batch.
    doubtful_ids: BTreeMap<usize, Vec<DoubtfulId>>,
}

impl Batch {
    fn is_full(&self) -> bool {
        self.events.len() + self.unreadable.len() >= BATCH
    }

    /// Takes out the events with a doubtful id that the store does not know from their person.
    fn take_mangled(&mut self, transaction: &Transaction<'_>) -> Result<Vec<RefusedLine>> {
        let mut mangled = Vec::new();
        for (place, doubts) in std::mem::take(&mut self.doubtful_ids).into_iter().rev() {
            let record = self.events[place].record()?;
            let known = transaction.records_of(record.name(Field::Person))?;
            let is_new = |doubt: &DoubtfulId| known.iter().flat_map(ids_of).all(|(_, id)| *id != doubt.id);
            let problems: Vec<_> = doubts.into_iter().filter(is_new).map(|doubt| doubt.problem).collect();
            if !problems.is_empty() {
                self.events.remove(place);
                mangled.push(RefusedLine {
                    line: self.lines.remove(place),
                    problems,
                    content: serde_json::to_vec(&record)?,
                });
            }
        }
        Ok(mangled)
    }
}

struct RefusedLine {
    line: u64,
    problems: Vec<Problem>,
    /// The event as JSON. Of a line that could not be read as one, its person alone, or nothing.
    content: Vec<u8>,
}

impl RefusedLine {
    fn unreadable(line: u64, problems: Vec<Problem>) -> Self {
        let person = problems.first().and_then(|problem| problem.person.as_ref());
        let content = person.map(|person| json!({ "person": person }).to_string().into_bytes());
        Self { line, problems, content: content.unwrap_or_default() }
    }
}

/// What the reading thread has found besides the records.
struct Reading {
    /// The warnings, or the fault after which nothing more could be read.
    end: Result<Vec<String>, Fault>,
    tariffs: BTreeSet<TariffCode>,
}

/// Sends the file's records in batches, until its end or until nobody listens.
fn read(source: &Source, hints: &Hints, sender: SyncSender<Batch>) -> Reading {
    let mut batch = Batch::default();
    let mut tariffs = BTreeSet::new();
    let ids = IdCheck::new(source, hints);
    let end = EventFile::read(source, hints, &mut |line, record| {
        match record {
            Ok(record) => {
                note_tariff(&mut tariffs, &record);
                let doubts = ids.doubts(&record);
                if !doubts.is_empty() {
                    batch.doubtful_ids.insert(batch.events.len(), doubts);
                }
                batch.lines.push(line);
                batch.events.push(Encoded::from(&record));
            }
            Err(problems) => batch.unreadable.push(RefusedLine::unreadable(line, problems)),
        }
        if !batch.is_full() {
            return ControlFlow::Continue(());
        }
        match sender.send(std::mem::take(&mut batch)) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    });
    // Nobody listens any more if the file has too many faults.
    let _ = sender.send(batch);
    Reading { end, tariffs }
}

fn note_tariff(tariffs: &mut BTreeSet<TariffCode>, record: &Record) {
    if record.get(Field::Tariff).is_some() && tariffs.len() < NOTED_TARIFFS {
        tariffs.insert(record.name(Field::Tariff).into());
    }
}

fn not_owned(record: &Record, owned: Partitions) -> Outcome {
    let partition = Partition::of(record.name(Field::Person));
    let cause = format!("is in the partition {partition}, and this instance owns {owned}; send it to its owner");
    Outcome::Refused(Problem::in_field(Field::Person, cause))
}

impl Imported {
    fn store(
        &mut self,
        mut batch: Batch,
        transaction: &mut Transaction<'_>,
        skipping: Skipping,
        mut note: impl FnMut(&Encoded) -> Result<()>,
    ) -> Result<()> {
        let mut refused = batch.take_mangled(transaction)?;
        let outcomes = transaction.offer(&batch.events)?;
        let offered = batch.events.iter().zip(batch.lines);
        for ((event, line), outcome) in offered.zip(outcomes) {
            let outcome = match outcome {
                Outcome::Foreign if !skipping.foreign => not_owned(&event.record()?, transaction.partitions()),
                outcome => outcome,
            };
            if let Some(problem) = self.counts.note(outcome) {
                let content = serde_json::to_vec(&event.record()?)?;
                refused.push(RefusedLine { line, problems: vec![problem], content });
            } else {
                note(event)?;
            }
        }
        refused.extend(batch.unreadable);
        refused.sort_by_key(|refused| refused.line);
        for RefusedLine { line, problems, content } in refused {
            self.note_refused(line, &problems);
            if skipping.refused {
                let place = format!("{}, line {line}", self.file);
                transaction.refuse(&Refusal::new(place, &problems, content))?;
            }
        }
        Ok(())
    }

    fn note_refused(&mut self, line: u64, problems: &[Problem]) {
        self.counts.refused += 1;
        for problem in problems {
            let mut fault = Fault::new(&self.file, &problem.cause).at(line);
            fault.field = problem.field.map(|field| field.to_string());
            self.faults.push(fault);
        }
    }

    /// Decides on the file, given how reading it ended.
    fn conclude(&mut self, end: Result<Vec<String>, Fault>, skips_refused: bool) {
        self.accepted = end.is_ok() && (skips_refused || self.faults.is_empty());
        match end {
            Ok(warnings) => self.warnings = warnings,
            Err(fault) => self.faults.listed.push(fault),
        }
    }
}
