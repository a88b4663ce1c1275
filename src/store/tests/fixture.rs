use std::sync::Arc;

use anyhow::Result;

use crate::config::Config;
use crate::cover::{Method, Record};
use crate::jobs::{CoverFile, Desk, KnownAt, Starting};
use crate::report::csv::Dialect;
use crate::store::{Absent, Encoded, Outcome, Report, Store, Writer};
use crate::system::files::{Keeping, NewFile};
use crate::testing::{date, generated, project_path};
use crate::valuation::Valuation;

pub struct Fixture {
    pub store: Arc<Store>,
    pub writer: Writer,
    pub config: Config,
    folder: tempfile::TempDir,
}

#[derive(Debug, PartialEq)]
pub struct Valued {
    totals: Valuation,
    covers_file: String,
}

impl Fixture {
    pub fn new(run_events: usize) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(&folder.path().join("data"), Absent::Create).unwrap();
        Self {
            writer: Writer::new(&store, run_events),
            store,
            config: Config::load(&project_path("config")).unwrap(),
            folder,
        }
    }

    pub fn add(&mut self, records: &[Record]) -> Vec<Outcome> {
        let mut transaction = self.writer.begin().unwrap();
        let outcomes = transaction.offer(&encoded(records)).unwrap();
        transaction.commit().unwrap();
        outcomes
    }

    pub fn position(&self) -> u64 {
        self.store.snapshot().unwrap().position()
    }

    pub fn desk(&self) -> Desk<'_> {
        Desk::new(&self.store, &self.config)
    }

    /// From the view, or with `known_at` from a fold of the events.
    pub fn value(&self, day: &str, method: Method, known_at: Option<u64>) -> Valued {
        let starting = if known_at.is_some() { Starting::FromEvents } else { Starting::AtCheckpoint };
        self.value_at(Desk { method, starting, known_at: known_at.map(KnownAt::Position), ..self.desk() }, day)
    }

    pub fn value_at(&self, desk: Desk<'_>, day: &str) -> Valued {
        let path = self.folder.path().join("covers.csv");
        let mut file = NewFile::create(&path, Keeping::Output).unwrap();
        let totals = desk.value(date(day), Some(CoverFile::new(&mut file, Dialect::Plain))).unwrap();
        file.finish().unwrap();
        Valued { totals, covers_file: std::fs::read_to_string(path).unwrap() }
    }

    pub fn refresh(&self) {
        self.store.refresh_derived(&self.config.rules, &|_, _| {}).unwrap();
    }

    pub fn verify(&self) -> Result<Report> {
        self.store.verify(&self.config.rules, &|_, _| {})
    }
}

pub fn encoded(records: &[Record]) -> Vec<Encoded> {
    records.iter().map(Encoded::from).collect()
}

pub fn shuffled(seed: u64, persons: u64) -> Vec<Record> {
    let mut events = generated(seed, persons).concat();
    fastrand::Rng::with_seed(seed).shuffle(&mut events);
    events
}
