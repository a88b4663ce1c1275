//! Stores the events of a file, all of them or none. One thread reads while another stores.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::mpsc;

use anyhow::Result;
use serde::Serialize;

use crate::base::names::TariffCode;
use crate::cover::Field;
use crate::input::{EventFile, Fault, Faults, Hints, Problem, Source};
use crate::store::{Encoded, Outcome, Refusal, Transaction, Writer};
use crate::system::parallel::Progress;

const BATCH: usize = 8192;
const NOTED_TARIFFS: usize = 1000;

#[derive(Debug, Default, Serialize)]
pub struct Counts {
    pub stored: u64,
    pub duplicates: u64,
    pub refused: u64,
    /// Of persons whom other instances own.
    pub foreign: u64,
}

impl Counts {
    /// Counts an outcome, and hands back why it was refused if it was.
    pub fn note(&mut self, outcome: Outcome) -> Option<Problem> {
        match outcome {
            Outcome::Stored => self.stored += 1,
            Outcome::Duplicate => self.duplicates += 1,
            Outcome::Foreign => self.foreign += 1,
            Outcome::Refused(problem) => return Some(problem),
        }
        None
    }

    pub fn add(&mut self, other: &Self) {
        self.stored += other.stored;
        self.duplicates += other.duplicates;
        self.refused += other.refused;
        self.foreign += other.foreign;
    }
}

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

#[derive(Default)]
struct Batch {
    lines: Vec<u64>,
    events: Vec<Encoded>,
    unreadable: Vec<(u64, Vec<Problem>)>,
}

fn fault(file: &str, line: u64, problem: &Problem) -> Fault {
    Fault { field: problem.field.map(|field| field.to_string()), ..Fault::new(file, &problem.cause).at(line) }
}

pub fn import(
    writer: &mut Writer,
    source: &Source,
    hints: &Hints,
    skips_refused: bool,
    progress: Progress<'_>,
) -> Result<Imported> {
    let (mut transaction, mut imported) =
        (writer.begin()?, Imported { file: source.name.clone(), ..Imported::default() });
    let (read, tariffs) = std::thread::scope(|scope| {
        let (sender, batches) = mpsc::sync_channel(2);
        let reader = scope.spawn(move || {
            let (mut batch, mut tariffs) = (Batch::default(), BTreeSet::new());
            let read = EventFile::read(source, hints, &mut |(line, record)| {
                match record {
                    Ok(record) => {
                        if record.get(Field::Tariff).is_some() && tariffs.len() < NOTED_TARIFFS {
                            tariffs.insert(record.name(Field::Tariff).into());
                        }
                        batch.lines.push(line);
                        batch.events.push(Encoded::from(&record));
                    }
                    Err(problems) => batch.unreadable.push((line, problems)),
                }
                let is_full = batch.lines.len() + batch.unreadable.len() >= BATCH;
                if is_full && sender.send(std::mem::take(&mut batch)).is_err() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            // Nobody listens any more if the file has too many faults.
            let _ = sender.send(batch);
            (read, tariffs)
        });
        for batch in batches {
            imported.store(batch, &mut transaction, skips_refused)?;
            progress(source.bytes_read() as usize, source.size() as usize);
            if imported.faults.cut_short && !skips_refused {
                break;
            }
        }
        reader.join().map_err(|_| anyhow::anyhow!("{} could not be read", source.name))
    })?;
    imported.conclude(read, skips_refused);
    if imported.accepted {
        transaction.commit()?;
        imported.tariffs = tariffs;
    } else {
        imported.counts = Counts { refused: imported.counts.refused, ..Counts::default() };
    }
    Ok(imported)
}

impl Imported {
    /// Decides on the file, given how reading it ended.
    fn conclude(&mut self, read: Result<Vec<String>, Fault>, skips_refused: bool) {
        self.accepted = read.is_ok() && (skips_refused || self.faults.is_empty());
        match read {
            Ok(warnings) => self.warnings = warnings,
            Err(fault) => self.faults.listed.push(fault),
        }
    }

    fn store(&mut self, batch: Batch, transaction: &mut Transaction<'_>, keeps_refused: bool) -> Result<()> {
        let mut refused: Vec<_> =
            batch.unreadable.into_iter().map(|(line, problems)| (line, problems, Vec::new())).collect();
        for ((outcome, line), event) in
            transaction.offer(&batch.events)?.into_iter().zip(batch.lines).zip(&batch.events)
        {
            if let Some(problem) = self.counts.note(outcome) {
                refused.push((line, vec![problem], serde_json::to_vec(&event.record()?)?));
            }
        }
        refused.sort_by_key(|(line, ..)| *line);
        for (line, problems, content) in refused {
            self.counts.refused += 1;
            problems.iter().for_each(|problem| self.faults.push(fault(&self.file, line, problem)));
            if keeps_refused {
                transaction.refuse(&Refusal::new(format!("{}, line {line}", self.file), &problems, content))?;
            }
        }
        Ok(())
    }
}
