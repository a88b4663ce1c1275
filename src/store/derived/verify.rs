//! Checks checkpoints and views against a fold from the events.

use anyhow::{Result, anyhow};
use chrono::Datelike;
use xxhash_rust::xxh3::xxh3_64;

use super::catalogue::Stack;
use super::content::Content;
use super::source::{Scope, Source};
use super::upkeep::Derived;
use super::view;
use crate::closing::Reached;
use crate::cover::{Event, Record};
use crate::store::checksum::Checksum;
use crate::store::dossier::{Dossier, logged};
use crate::store::folder::Folder;
use crate::store::snapshot::Worker;
use crate::store::walk::{Entries, walk};
use crate::system::parallel::Progress;
use crate::tariff::Rules;

/// An empty payload is the same as none.
fn add_person(sum: &mut Checksum, person: &str, payload: &[u8]) {
    if !payload.is_empty() {
        sum.add(payload, xxh3_64(person.as_bytes()));
    }
}

/// All that a fold goes on from at a year-end.
#[derive(PartialEq)]
struct YearEnd {
    reached: Reached,
    later: Vec<Event>,
}

impl YearEnd {
    /// Absent if no later figure needs the person. Values are compared, since equal decimals may differ in their bytes.
    fn of(dossier: &Dossier<'_>, stack: &Stack, rules: &Rules, scratch: &mut Record) -> Result<Option<Self>> {
        let history = dossier.history(scratch)?;
        let reached = dossier.outset(&history, rules)?.reach(stack.year, rules, stack.method()?);
        let later: Vec<_> =
            history.events().iter().filter(|event| event.effective.year() > stack.year).cloned().collect();
        let is_needed = !reached.is_spent || !later.is_empty();
        Ok(is_needed.then_some(Self { reached, later }))
    }
}

fn differs(what: &str, stack: &Stack, folder: &Folder) -> anyhow::Error {
    let year = stack.year;
    let folder = folder.derived();
    anyhow!(
        "the {what} of {year} differs from a fold of the events, so figures that were not sealed may have been \
         wrong. Delete {}, which is made again, and repeat that work",
        folder.display()
    )
}

impl Derived<'_> {
    /// Compares each checkpoint that these rules would use, person by person, and returns how many there are.
    pub(in crate::store) fn verify_checkpoints(&self, progress: Progress<'_>) -> Result<usize> {
        let stacks = self.valid(Content::Checkpoint);
        let rules = self.rules;
        let folder = &self.shelf.store.folder;
        for &stack in &stacks {
            let source = Source::at(stack, folder, self.snapshot.clone(), rules)?;
            let position = self.snapshot.position();
            let events = self.snapshot.layers(position)?;
            let compare = |scratch: &mut Record, entries: Entries<'_>| {
                let person = entries.person();
                let payload = entries.latest_from(events.len()).unwrap_or_default();
                let stored = source.dossier(person, payload, entries.below(events.len()), scratch)?;
                let whole = Dossier::whole(person, &logged(entries.below(events.len()))?, position);
                let is_same =
                    YearEnd::of(&stored, stack, rules, scratch)? == YearEnd::of(&whole, stack, rules, scratch)?;
                if is_same { Ok(()) } else { Err(differs("checkpoint", stack, folder)) }
            };
            let layers = [&events, source.checkpoint_layers()].concat();
            walk(&self.snapshot.db, &layers, progress, Record::new, compare, |_| Ok(()))?;
        }
        Ok(stacks.len())
    }

    /// The same for the views.
    pub(in crate::store) fn verify_views(&mut self, progress: Progress<'_>) -> Result<usize> {
        self.refresh(progress)?;
        let mut views = self.valid(Content::View);
        views.retain(|view| self.is_recent(view));
        for view in &views {
            if self.fresh_sum(view, progress)? != self.stored_sum(view, progress)? {
                return Err(differs("view", view, &self.shelf.store.folder));
            }
        }
        Ok(views.len())
    }

    fn valid(&self, content: Content) -> Vec<&Stack> {
        self.shelf.catalogue.stacks(content).iter().filter(|stack| stack.is_valid(content, self.rules)).collect()
    }

    fn fresh_sum(&self, view: &Stack, progress: Progress<'_>) -> Result<Checksum> {
        let method = view.method()?;
        let source = Source::from_events(self.snapshot.clone(), self.rules);
        let add = |worker: &mut Worker<Checksum>, dossier: Dossier<'_>| {
            let mut payload = Vec::new();
            view::write_payload(&dossier, view.year, method, &source, &mut worker.scratch, &mut payload)?;
            add_person(&mut worker.result, dossier.person, &payload);
            Ok(())
        };
        let mut total = Checksum::default();
        source.walk_dossiers(Scope::Everybody, progress, Checksum::default, add, |share| {
            total.merge(share);
            Ok(())
        })?;
        Ok(total)
    }

    fn stored_sum(&self, view: &Stack, progress: Progress<'_>) -> Result<Checksum> {
        let add = |sum: &mut Checksum, entries: Entries<'_>| {
            add_person(sum, entries.person(), entries.latest().payload);
            Ok(())
        };
        let mut total = Checksum::default();
        walk(&self.snapshot.db, &self.shelf.layers(&view.parts)?, progress, Checksum::default, add, |share| {
            total.merge(share);
            Ok(())
        })?;
        Ok(total)
    }
}
