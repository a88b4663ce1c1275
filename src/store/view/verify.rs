//! Checks views against the log.

use anyhow::Result;
use xxhash_rust::xxh3::xxh3_64;

use super::catalogue::View;
use super::payload::payload;
use super::views::Views;
use crate::cover::History;
use crate::store::checksum::Checksum;
use crate::store::damage::damaged;
use crate::store::walk::{Entries, walk};
use crate::system::parallel::Progress;

/// An empty payload is the same as none.
fn add_person(sum: &mut Checksum, person: &str, payload: &[u8]) {
    if !payload.is_empty() {
        sum.add(payload, xxh3_64(person.as_bytes()));
    }
}

impl Views<'_> {
    /// Compares each view that this configuration would use with a fresh fold, and returns how many there are.
    pub(in crate::store) fn verify(&mut self, progress: Progress<'_>) -> Result<usize> {
        self.refresh(progress)?;
        let views: Vec<_> = self.shelf.catalogue.views.iter().filter(|view| self.is_recent(view)).collect();
        for view in &views {
            if self.fresh_sum(view, progress)? != self.stored_sum(view, progress)? {
                return Err(damaged(format_args!(
                    "the view of {} differs from a fresh fold, which `bestand rebuild --from-log` mends",
                    view.year
                )));
            }
        }
        Ok(views.len())
    }

    fn fresh_sum(&self, view: &View, progress: Progress<'_>) -> Result<Checksum> {
        let method = view.method()?;
        let rules = self.book.rules;
        let add = |sum: &mut Checksum, history: &History| {
            add_person(sum, history.person.as_str(), &payload(history, view.year, method, rules));
        };
        let mut total = Checksum::default();
        self.snapshot.walk(progress, Checksum::default, add, |share| {
            total.merge(share);
            Ok(())
        })?;
        Ok(total)
    }

    fn stored_sum(&self, view: &View, progress: Progress<'_>) -> Result<Checksum> {
        let layers = self.shelf.load(&view.parts)?;
        let add = |sum: &mut Checksum, entries: Entries<'_>| {
            add_person(sum, entries.person(), entries.latest().payload);
            Ok(())
        };
        let mut total = Checksum::default();
        walk(self.shelf.db, &layers, progress, Checksum::default, add, |share| {
            total.merge(share);
            Ok(())
        })?;
        Ok(total)
    }
}
