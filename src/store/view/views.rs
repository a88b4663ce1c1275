//! Keeps views up to date, and scans them.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use chrono::Datelike;

use super::catalogue::{Part, View};
use super::payload::{Day, payload};
use super::shelf::{Role, Shelf};
use crate::base::calendar::{Date, Year};
use crate::cover::{History, Method};
use crate::store::backend::Right;
use crate::store::db::Pen;
use crate::store::handle::Store;
use crate::store::layer::{Blocks, Entry, Layer};
use crate::store::snapshot::Snapshot;
use crate::store::walk::{Entries, walk};
use crate::system::parallel::Progress;
use crate::tariff::Rules;

/// The overlay is merged into the base, or the view built anew, once this share of the persons or events is new.
const NEW_SHARE: u64 = 6;
/// About as long as it takes to fold a million persons without a view.
const PATIENCE: Duration = Duration::from_secs(20);

/// The rules, and what identifies them.
#[derive(Clone, Copy)]
pub struct Rulebook<'a> {
    pub rules: &'a Rules,
    pub digest: &'a str,
}

impl Rulebook<'_> {
    fn fingerprint(self) -> String {
        format!("{} {}", env!("BESTAND_SOURCE_HASH"), self.digest)
    }
}

/// The views, for one user at a time, and the log as it was when that one got them.
pub struct Views<'a> {
    pub(super) shelf: Shelf<'a>,
    pub(super) book: Rulebook<'a>,
    pub snapshot: Arc<Snapshot>,
}

impl Store {
    /// Absent if another command does not let go of them, as when it is suspended. Nothing needs views but speed.
    pub fn views<'a>(&'a self, book: Rulebook<'a>) -> Result<Option<Views<'a>>> {
        let Some(pen) = self.db.pen_within(Right::Views, PATIENCE)? else {
            tracing::warn!("another command keeps the views, so the work goes on without them");
            return Ok(None);
        };
        self.views_with(pen, book).map(Some)
    }

    pub(in crate::store) fn wait_for_views<'a>(&'a self, book: Rulebook<'a>) -> Result<Views<'a>> {
        self.views_with(self.db.pen(Right::Views)?, book)
    }

    fn views_with<'a>(&'a self, pen: Pen, book: Rulebook<'a>) -> Result<Views<'a>> {
        Ok(Views { shelf: Shelf::open(&self.db, pen)?, book, snapshot: self.snapshot()? })
    }

    /// See [`Views::refresh`].
    pub fn refresh_views(&self, book: Rulebook<'_>, progress: Progress<'_>) -> Result<()> {
        self.views(book)?.map_or(Ok(()), |mut views| views.refresh(progress))
    }
}

impl Views<'_> {
    /// Whether the view is of these rules, and nearly up to date.
    pub(super) fn is_recent(&self, view: &View) -> bool {
        let position = self.snapshot.position();
        view.fingerprint == self.book.fingerprint()
            && position.checked_sub(view.position).is_some_and(|new| new <= position / NEW_SHARE)
    }

    /// Brings a view up to the snapshot.
    fn update(&mut self, view: &mut View, progress: Progress<'_>) -> Result<()> {
        let position = self.snapshot.position();
        match view.base() {
            Some(base) if self.is_recent(view) => {
                if view.position < position {
                    view.parts = self.catch_up(view, base, progress)?;
                }
            }
            _ => {
                self.shelf.catalogue.drop_parts(&view.parts);
                view.parts = vec![self.fold(view, Role::Base, progress)?];
            }
        }
        view.position = position;
        view.fingerprint = self.book.fingerprint();
        Ok(())
    }

    /// The view's parts with the persons who had events since.
    fn catch_up(&mut self, view: &View, base: Part, progress: Progress<'_>) -> Result<Vec<Part>> {
        let mut overlay = self.fold(view, Role::Overlay, progress)?;
        if let Some(older) = view.overlay() {
            overlay = self.shelf.merge(older, overlay, Role::Overlay)?;
        }
        if overlay.persons > base.persons / NEW_SHARE {
            return Ok(vec![self.shelf.merge(base, overlay, Role::Base)?]);
        }
        Ok(vec![base, overlay])
    }

    /// Writes a layer: a base of all persons, or an overlay of those with events that the view lacks.
    fn fold(&mut self, view: &View, role: Role, progress: Progress<'_>) -> Result<Part> {
        let method = view.method()?;
        let rules = self.book.rules;
        let add = |blocks: &mut Blocks, history: &History| {
            let payload = payload(history, view.year, method, rules);
            role.add(blocks, Entry { person: history.person.as_str(), payload: &payload });
        };
        self.shelf.write(|sink| match role {
            Role::Base => self.snapshot.walk(progress, Blocks::default, add, sink),
            Role::Overlay => self.snapshot.walk_changed(view.position, progress, add, sink),
        })
    }

    /// Folds the persons with new events into the views that are nearly up to date, so that no valuation has to.
    pub(super) fn refresh(&mut self, progress: Progress<'_>) -> Result<()> {
        let mut views = self.shelf.catalogue.views.clone();
        for view in &mut views {
            if self.is_recent(view) {
                self.update(view, progress)?;
            }
        }
        self.shelf.keep(views)
    }

    /// The layers of an up-to-date view, which becomes the latest used.
    fn use_view(&mut self, year: Year, method: Method, progress: Progress<'_>) -> Result<Vec<Arc<Layer>>> {
        let mut views = self.shelf.catalogue.views.clone();
        let mut view = match views.iter().position(|view| view.is_for(year, method)) {
            Some(place) => views.remove(place),
            None => View::unbuilt(year, method),
        };
        self.update(&mut view, progress)?;
        let layers = self.shelf.load(&view.parts)?;
        views.insert(0, view);
        self.shelf.keep(views)?;
        Ok(layers)
    }

    /// Visits every person who has a cover or a held event on the day, as [`Snapshot::walk`] does.
    pub fn scan<T: Send>(
        &mut self,
        day: Date,
        method: Method,
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, Day<'_>) -> Result<()> + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let layers = self.use_view(day.year(), method, progress)?;
        let ordinal = day.ordinal();
        let tariffs = self.book.rules.tariffs.len();
        let visit_person = |result: &mut T, entries: Entries<'_>| match Day::find(entries.latest(), ordinal, tariffs)? {
            Some(day) => visit(result, day),
            None => Ok(()),
        };
        walk(self.shelf.db, &layers, progress, start, visit_person, sink)
    }
}
