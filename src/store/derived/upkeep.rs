//! Keeps checkpoints and views up to date, and scans the views.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use chrono::Datelike;

use super::catalogue::{Part, Stack};
use super::content::Content;
use super::shelf::{NEW_SHARE, Role, Shelf};
use super::source::{Scope, Source};
use super::view::Day;
use super::{checkpoint, view};
use crate::base::calendar::{Date, Year};
use crate::cover::Method;
use crate::store::backend::Right;
use crate::store::db::Pen;
use crate::store::dossier::Dossier;
use crate::store::handle::Store;
use crate::store::layer::{Blocks, Entry};
use crate::store::snapshot::{Snapshot, Worker};
use crate::store::walk::{Entries, walk};
use crate::system::parallel::Progress;
use crate::tariff::Rules;

/// About as long as it takes to fold a million persons from their events.
const PATIENCE: Duration = Duration::from_secs(20);

/// The checkpoints and views, for one user at a time, and the log as it was when that one got them.
pub struct Derived<'a> {
    pub(super) shelf: Shelf<'a>,
    pub(super) rules: &'a Rules,
    pub snapshot: Arc<Snapshot>,
}

impl Store {
    /// Absent if another command does not let go of them, as when it is suspended. Nothing needs them but speed.
    pub fn derived<'a>(&'a self, rules: &'a Rules) -> Result<Option<Derived<'a>>> {
        let Some(pen) = self.db.pen_within(Right::Derived, PATIENCE)? else {
            tracing::warn!("another command keeps the views, so the work goes on without them");
            return Ok(None);
        };
        self.derived_with(pen, rules).map(Some)
    }

    pub(in crate::store) fn wait_for_derived<'a>(&'a self, rules: &'a Rules) -> Result<Derived<'a>> {
        self.derived_with(self.db.pen(Right::Derived)?, rules)
    }

    fn derived_with<'a>(&'a self, pen: Pen, rules: &'a Rules) -> Result<Derived<'a>> {
        Ok(Derived { shelf: Shelf::open(self, pen)?, rules, snapshot: self.snapshot()? })
    }

    /// See [`Derived::refresh`].
    pub fn refresh_derived(&self, rules: &Rules, progress: Progress<'_>) -> Result<()> {
        self.derived(rules)?.map_or(Ok(()), |mut derived| derived.refresh(progress))
    }
}

impl<'a> Derived<'a> {
    /// From an up-to-date checkpoint of one of these years. If none is valid, the first year's is made.
    pub fn prepare_source(
        &mut self,
        years: RangeInclusive<Year>,
        method: Method,
        progress: Progress<'_>,
    ) -> Result<Source<'a>> {
        let valid = self.shelf.catalogue.checkpoint(*years.end(), method, self.rules).map(|stack| stack.year);
        let year = valid.filter(|year| years.contains(year)).unwrap_or(*years.start());
        let stack = self.up_to_date(Content::Checkpoint, year, method, progress)?;
        Source::at(&stack, &self.shelf.store.folder, self.snapshot.clone(), self.rules)
    }

    /// Visits every person who has a cover or a held event on the day, as [`Source::walk`] does.
    pub fn scan<T: Send>(
        &mut self,
        day: Date,
        method: Method,
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, Day<'_>) -> Result<()> + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let view = self.up_to_date(Content::View, day.year(), method, progress)?;
        let ordinal = day.ordinal();
        let tariffs = self.rules.tariffs.len();
        let visit_person = |result: &mut T, entries: Entries<'_>| match Day::find(entries.latest(), ordinal, tariffs)? {
            Some(day) => visit(result, day),
            None => Ok(()),
        };
        walk(&self.snapshot.db, &self.shelf.layers(&view.parts)?, progress, start, visit_person, sink)
    }

    /// Folds the persons with new events into the stacks that are nearly up to date, so that no later work has to.
    pub(super) fn refresh(&mut self, progress: Progress<'_>) -> Result<()> {
        for content in [Content::Checkpoint, Content::View] {
            let mut stacks = self.shelf.catalogue.stacks(content).to_vec();
            for stack in &mut stacks {
                if self.is_recent(stack) && stack.is_valid(content, self.rules) {
                    self.catch_up(content, stack, progress)?;
                }
            }
            self.shelf.keep(content, stacks)?;
        }
        Ok(())
    }

    pub(super) fn is_recent(&self, stack: &Stack) -> bool {
        let position = self.snapshot.position();
        position.checked_sub(stack.position).is_some_and(|new| new <= position / NEW_SHARE)
    }

    /// Makes the stack, or adds to it what it lacks.
    fn up_to_date(&mut self, content: Content, year: Year, method: Method, progress: Progress<'_>) -> Result<Stack> {
        let mut stack = Stack::unbuilt(content, year, method, self.rules);
        let stored = self.shelf.catalogue.stacks(content).iter().find(|stored| stored.has_content_of(&stack));
        if let Some(recent) = stored.filter(|stored| self.is_recent(stored)) {
            stack = recent.clone();
            self.catch_up(content, &mut stack, progress)?;
        } else {
            self.build(content, &mut stack, progress)?;
        }
        let stacks = self.shelf.catalogue.ranked_after(&stack, content, self.rules);
        self.shelf.keep(content, stacks)?;
        Ok(stack)
    }

    fn build(&mut self, content: Content, stack: &mut Stack, progress: Progress<'_>) -> Result<()> {
        if content == Content::View {
            self.up_to_date(Content::Checkpoint, content.source_year(stack.year), stack.method()?, progress)?;
        }
        stack.parts = vec![self.fold(content, stack, Scope::Everybody, progress)?];
        stack.position = self.snapshot.position();
        Ok(())
    }

    /// Adds the persons who had events since.
    fn catch_up(&self, content: Content, stack: &mut Stack, progress: Progress<'_>) -> Result<()> {
        if stack.position < self.snapshot.position() {
            let changed = self.snapshot.changed_persons(stack.position)?;
            let overlay = self.fold(content, stack, Scope::Persons(&changed), progress)?;
            stack.parts = self.shelf.pile(&stack.parts, overlay)?;
            stack.position = self.snapshot.position();
        }
        Ok(())
    }

    /// Writes a layer: a base of everybody, or an overlay of some.
    fn fold(&self, content: Content, stack: &Stack, scope: Scope<'_>, progress: Progress<'_>) -> Result<Part> {
        let year = stack.year;
        let method = stack.method()?;
        let rules = &content.footing(year, self.rules);
        let source = self.shelf.store.stored_source(content.source_year(year), method, self.snapshot.clone(), rules)?;
        let role = if matches!(scope, Scope::Everybody) { Role::Base } else { Role::Overlay };
        let add = |worker: &mut Worker<Blocks>, dossier: Dossier<'_>| {
            let person = dossier.person;
            let scratch = &mut worker.scratch;
            let mut payload = Vec::with_capacity(512);
            match content {
                Content::Checkpoint => checkpoint::write_payload(dossier, year, method, rules, scratch, &mut payload)?,
                Content::View => view::write_payload(&dossier, year, method, &source, scratch, &mut payload)?,
            }
            role.add(&mut worker.result, Entry { person, payload: &payload });
            Ok(())
        };
        self.shelf.write(|sink| source.walk_dossiers(scope, progress, Blocks::default, add, sink))
    }
}
