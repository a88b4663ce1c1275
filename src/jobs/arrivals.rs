//! What the latest events do to the histories of their persons.

use anyhow::Result;

use super::desk::Desk;
use crate::cover::{self, History, Life};
use crate::valuation::{HeldRow, Identities};

#[derive(Default)]
pub struct Arrivals {
    pub held_count: u64,
    /// The first ones.
    pub held: Vec<HeldRow>,
    pub identities: Identities,
}

impl Desk<'_> {
    /// Of the persons who have an event after a log position. It lists at most `limit` held events.
    pub fn arrivals(self, position: u64, limit: usize) -> Result<Arrivals> {
        let mut all = Arrivals::default();
        let add = |share: &mut Arrivals, history: &History| self.add_arrival(share, history);
        self.snapshot()?.walk_changed(position, self.progress, add, |share| {
            all.held_count += share.held_count;
            all.held.extend(share.held);
            all.held.truncate(limit);
            all.identities.merge(share.identities);
            Ok(())
        })?;
        Ok(all)
    }

    fn add_arrival(self, arrivals: &mut Arrivals, history: &History) {
        let last_day = history.events().last().map(|event| event.effective).unwrap_or_default();
        let life = Life::on(history, last_day, &mut cover::Context::silent(&self.config.rules, self.method));
        arrivals.held_count += life.held().len() as u64;
        arrivals.held.extend(HeldRow::all_of(&history.person, &life));
        arrivals.identities.add(history);
    }

    /// Of these persons, and of those in the store whose ids differ from theirs by zeros.
    pub fn identity_warnings_of(self, mut identities: Identities) -> Result<Vec<String>> {
        let others: Vec<_> = identities.other_spellings().iter().map(|person| person.as_str().into()).collect();
        self.snapshot()?.walk_persons(&others, self.progress, Identities::default, Identities::add, |share| {
            identities.merge(share);
            Ok(())
        })?;
        Ok(identities.warnings())
    }

    /// Of all persons in the store.
    pub fn identity_warnings(self) -> Result<Vec<String>> {
        let mut all = Identities::default();
        self.snapshot()?.walk(self.progress, Identities::default, Identities::add, |share| {
            all.merge(share);
            Ok(())
        })?;
        Ok(all.warnings())
    }
}
