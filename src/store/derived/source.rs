//! Where the persons' folds start: at a checkpoint, or before their first events.

use std::sync::Arc;

use anyhow::{Context, Result};
use compact_str::CompactString;

use super::catalogue::{Catalogue, Stack, open_layers};
use super::checkpoint::Span;
use crate::base::calendar::Year;
use crate::closing::Outset;
use crate::cover::{Life, Method, Record};
use crate::store::dossier::{Dossier, logged};
use crate::store::folder::Folder;
use crate::store::handle::Store;
use crate::store::layer::Layer;
use crate::store::snapshot::{PERSONS_PER_SHARE, Snapshot, Worker};
use crate::store::walk::{Entries, walk};
use crate::system::parallel::{Progress, in_order};
use crate::tariff::Rules;

#[derive(Clone, Copy)]
pub enum Scope<'p> {
    Everybody,
    /// In ascending order. Each is visited, even one of whom nothing is known.
    Persons(&'p [CompactString]),
}

/// The persons as one state of the log has them. Under these rules, each gives the figures of a fold from the events.
pub struct Source<'a> {
    pub snapshot: Arc<Snapshot>,
    pub rules: &'a Rules,
    checkpoint: Option<Opened>,
}

struct Opened {
    span: Span,
    layers: Vec<Arc<Layer>>,
}

impl Store {
    /// From the latest valid checkpoint up to the end of `year`, or from the events if there is none. Writes nothing.
    pub fn stored_source<'a>(
        &self,
        year: Year,
        method: Method,
        snapshot: Arc<Snapshot>,
        rules: &'a Rules,
    ) -> Result<Source<'a>> {
        match Catalogue::load(self)?.checkpoint(year, method, rules) {
            // One that was written after the snapshot was taken may have events that the snapshot cannot see.
            Some(stack) if stack.position <= snapshot.head.position => Source::at(stack, &self.folder, snapshot, rules),
            _ => Ok(Source::from_events(snapshot, rules)),
        }
    }
}

impl<'a> Source<'a> {
    pub fn from_events(snapshot: Arc<Snapshot>, rules: &'a Rules) -> Self {
        Self { snapshot, rules, checkpoint: None }
    }

    /// From this checkpoint, unless it has been replaced meanwhile.
    pub(super) fn at(stack: &Stack, folder: &Folder, snapshot: Arc<Snapshot>, rules: &'a Rules) -> Result<Self> {
        let span = Span { year: stack.year, stored: stack.position, wanted: snapshot.position() };
        let checkpoint = open_layers(folder, &stack.parts)?.map(|layers| Opened { span, layers });
        Ok(Self { snapshot, rules, checkpoint })
    }

    /// Visits persons in parallel. Each stretch of them goes into one `T`, and `sink` gets those in order.
    ///
    /// A checkpoint passes over those who had left before its year.
    pub fn walk<T: Send>(
        &self,
        scope: Scope<'_>,
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, Outset<'_>) -> Result<()> + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let visit_dossier = |worker: &mut Worker<T>, dossier: Dossier<'_>| {
            let history = dossier.history(&mut worker.scratch)?;
            visit(&mut worker.result, dossier.outset(&history, self.rules)?)
        };
        self.walk_dossiers(scope, progress, start, visit_dossier, sink)
    }

    /// `work` gives nothing for a life that [misses its past](Life::misses_its_past), and then gets it from the events.
    pub fn with_past<T>(&self, life: Life<'_>, work: impl Fn(Life<'_>) -> Option<T>) -> Result<T> {
        let person = &life.history().person;
        if let Some(done) = work(life) {
            return Ok(done);
        }
        let whole = self.snapshot.person(person.as_str())?;
        whole.and_then(|whole| work(Life::new(&whole.history))).context("a checkpoint has a person whom the log lacks")
    }

    pub(super) fn walk_dossiers<T: Send>(
        &self,
        scope: Scope<'_>,
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut Worker<T>, Dossier<'_>) -> Result<()> + Sync,
        mut sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let start = || Worker::new(start());
        let sink = |worker: Worker<T>| sink(worker.result);
        let Scope::Persons(persons) = scope else {
            let events = if self.needs_events() { self.snapshot.layers(self.last_position())? } else { Vec::new() };
            let layers = [&events, self.checkpoint_layers()].concat();
            let visit_person = |worker: &mut Worker<T>, entries: Entries<'_>| {
                let stored = entries.latest_from(events.len()).unwrap_or_default();
                let dossier =
                    self.dossier(entries.person(), stored, entries.below(events.len()), &mut worker.scratch)?;
                if dossier.is_empty() { Ok(()) } else { visit(worker, dossier) }
            };
            return walk(&self.snapshot.db, &layers, progress, start, visit_person, sink);
        };
        let work = |share: &&[CompactString]| {
            let mut worker = start();
            let events = if self.needs_events() { self.snapshot.events_of(share)? } else { Vec::new() };
            let stored = self.stored_payloads(share)?;
            for (place, person) in share.iter().enumerate() {
                let own = events.get(place).map(Vec::as_slice);
                let dossier = self.dossier(person, &stored[place], own, &mut worker.scratch)?;
                visit(&mut worker, dossier)?;
            }
            Ok(worker)
        };
        in_order(&Vec::from_iter(persons.chunks(PERSONS_PER_SHARE)), progress, work, sink)
    }

    /// A checkpoint that is up to date has all the events that count.
    fn needs_events(&self) -> bool {
        self.checkpoint.as_ref().is_none_or(|opened| opened.span.stored != opened.span.wanted)
    }

    fn last_position(&self) -> u64 {
        let stored = self.checkpoint.as_ref().map_or(0, |opened| opened.span.stored);
        stored.max(self.snapshot.position())
    }

    pub(super) fn checkpoint_layers(&self) -> &[Arc<Layer>] {
        self.checkpoint.as_ref().map_or(&[], |opened| &opened.layers)
    }

    /// One for each person, and empty where the checkpoint has none.
    fn stored_payloads(&self, persons: &[CompactString]) -> Result<Vec<Vec<u8>>> {
        let mut payloads = vec![Vec::new(); persons.len()];
        for layer in self.checkpoint_layers() {
            layer.look_up(&self.snapshot.db, persons, |place, payload| {
                payloads[place] = payload.to_vec();
                Ok(())
            })?;
        }
        Ok(payloads)
    }

    /// From the person's payload in the checkpoint, and those in the runs and the tail.
    pub(super) fn dossier<'b>(
        &self,
        person: &'b str,
        stored: &'b [u8],
        events: impl IntoIterator<Item = &'b [u8]>,
        scratch: &mut Record,
    ) -> Result<Dossier<'b>> {
        match &self.checkpoint {
            None => Ok(Dossier::whole(person, &logged(events)?, self.snapshot.position())),
            Some(opened) => opened.span.bridge(Dossier::from_payload(person, stored)?, &logged(events)?, scratch),
        }
    }
}
