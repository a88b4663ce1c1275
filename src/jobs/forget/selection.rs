//! Whom an erasure takes.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow, bail, ensure};
use chrono::Datelike;
use compact_str::CompactString;

use super::forgetting::{Forgetting, Staying};
use super::refusals::is_of_any;
use super::seals::each_person;
use crate::base::calendar::{Year, year_end};
use crate::base::names::{PersonId, TariffCode};
use crate::cover::History;
use crate::input::Cell;
use crate::jobs::desk::Desk;
use crate::jobs::night::Run;
use crate::jobs::seal::Seal;
use crate::store::{Digest, Snapshot};
use crate::valuation::{Retention, has_ever_counted};

/// So many persons may have the same misspelt tariff.
const LIKE_SLIPS: usize = 5;

pub enum Whom {
    /// All whose covers ended before this year's last day.
    Through(Year),
    /// One who has no cover that ever counted.
    Person(String),
}

/// The persons of one share of a walk.
#[derive(Default)]
struct Sorted {
    over: Vec<CompactString>,
    in_doubt: Vec<Staying>,
}

impl Sorted {
    fn add(&mut self, person: &PersonId, retention: Retention) {
        match retention {
            Retention::Over => self.over.push(person.as_str().into()),
            Retention::InDoubt => {
                let reason = "held events keep out a cover that has no exit".to_owned();
                self.in_doubt.push(Staying { person: person.clone(), reason });
            }
            Retention::Needed => {}
        }
    }
}

/// The events of one share of a walk.
#[derive(Default)]
struct Taken {
    events: usize,
    digests: Vec<Digest>,
    years: BTreeSet<Year>,
}

impl Desk<'_> {
    /// Changes nothing.
    pub fn forgetting(self, whom: &Whom) -> Result<Forgetting> {
        self.ensure_no_tariff_is_missing()?;
        let snapshot = self.snapshot()?;
        let mut forgetting = match whom {
            Whom::Through(year) => self.choose_through(*year, &snapshot)?,
            Whom::Person(id) => self.choose_person(id, &snapshot)?,
        };
        forgetting.stream_sequence = snapshot.cursor().map(|cursor| cursor.sequence);
        self.gather(&mut forgetting, &snapshot)?;
        if let Whom::Person(id) = whom {
            ensure!(
                forgetting.events + forgetting.refusals > 0,
                "the store has nothing of the person {id:?}; its folders replaced-TIME, if any, are not searched"
            );
        }
        Ok(forgetting)
    }

    /// Without its tariff, a cover that is in force would look like one that never counted.
    fn ensure_no_tariff_is_missing(self) -> Result<()> {
        let Some(run) = Run::last(&self.store.folder)? else { return Ok(()) };
        let mut valued = run.valuation.tariffs.iter().map(|sums| &sums.tariff);
        match valued.find(|code| self.config.rules.tariff(code).is_none()) {
            Some(code) => {
                bail!("the last nightly run valued the tariff {code}, which is not configured now; mend that first")
            }
            None => Ok(()),
        }
    }

    /// Nothing can be closed or valued within the year afterwards.
    fn ensure_is_done_with(self, year: Year) -> Result<()> {
        let folder = &self.store.folder;
        ensure!(year < self.config.settings.today().year(), "{year} is not over yet");
        if let Some(latest) = Seal::years(folder)?.pop().filter(|latest| *latest < year) {
            bail!("{latest} is the last sealed year; seal {year} first, since it cannot be closed afterwards");
        }
        if let Some(last) = Run::days(folder)?.pop().filter(|last| *last < year_end(year)) {
            bail!("the last nightly run is of {last}; let the service make those of {year} first");
        }
        Ok(())
    }

    fn choose_through(self, year: Year, snapshot: &Snapshot) -> Result<Forgetting> {
        self.ensure_is_done_with(year)?;
        let mut forgetting = Forgetting { through: Some(year), ..Forgetting::default() };
        let mut over = BTreeSet::new();
        let sort = |share: &mut Sorted, history: &History| {
            share.add(&history.person, Retention::of(history, year, &self.config.rules, self.method));
        };
        snapshot.walk(self.progress, Sorted::default, sort, |share| {
            over.extend(share.over);
            forgetting.staying.extend(share.in_doubt);
            Ok(())
        })?;
        for seal in Seal::all(&self.store.folder)?.iter().filter(|seal| !seal.is_stripped) {
            let sealed = seal.manifest().year;
            if sealed <= year {
                forgetting.cover_files.push(sealed);
                continue;
            }
            each_person(seal, |person| {
                if over.remove(person) {
                    let reason = format!("the sealed year {sealed} has a cover of theirs");
                    forgetting.staying.push(Staying { person: person.into(), reason });
                }
            })?;
        }
        forgetting.persons = Vec::from_iter(over);
        Ok(forgetting)
    }

    fn choose_person(self, id: &str, snapshot: &Snapshot) -> Result<Forgetting> {
        let name = Cell::text(id).name().map_err(|cause| anyhow!(cause)).context("--person")?;
        let advice = "`bestand forget --through YEAR` erases those whose covers have ended";
        if let Some(person) = snapshot.person(&name)? {
            let has_counted = has_ever_counted(&person.history, &self.config.rules, self.method);
            ensure!(!has_counted, "the person {id:?} has a cover that has counted; {advice}");
            self.ensure_entries_are_mistakes(&person.history, snapshot)?;
        }
        for seal in Seal::all(&self.store.folder)?.iter().filter(|seal| !seal.is_stripped) {
            let mut is_listed = false;
            each_person(seal, |person| is_listed |= person == name)?;
            ensure!(
                !is_listed,
                "the person {id:?} has a cover that counted in the sealed year {}",
                seal.manifest().year
            );
        }
        Ok(Forgetting { persons: vec![name], ..Forgetting::default() })
    }

    /// A tariff that is not configured is a slip, unless many have entered it.
    fn ensure_entries_are_mistakes(self, history: &History, snapshot: &Snapshot) -> Result<()> {
        for code in entered_tariffs(history).filter(|code| self.config.rules.tariff(code).is_none()) {
            let mut entrants = 0;
            let count = |share: &mut usize, other: &History| {
                *share += usize::from(entered_tariffs(other).any(|entered| entered == code));
            };
            snapshot.walk(self.progress, usize::default, count, |share| {
                entrants += share;
                Ok(())
            })?;
            ensure!(
                entrants <= LIKE_SLIPS,
                "{entrants} persons have entered the tariff {code}, so its file seems to be missing, and this cover may \
                 be in force; if the entry is a mistake, reverse it first"
            );
        }
        Ok(())
    }

    /// The digests of the chosen persons, of their events and of their refusals.
    fn gather(self, forgetting: &mut Forgetting, snapshot: &Snapshot) -> Result<()> {
        let mut all = Taken::default();
        let take = |share: &mut Taken, history: &History| {
            for event in history.events() {
                let id = event.id.as_str();
                share.digests.extend([Digest::of_id(id), Digest::of_event(history.person.as_str(), id)]);
            }
            share.events += history.events().len();
            share.years.extend(history.events().first().map(|event| event.effective.year()));
        };
        snapshot.walk_persons(&forgetting.persons, self.progress, Taken::default, take, |share| {
            all.digests.extend(share.digests);
            all.events += share.events;
            all.years.extend(share.years);
            Ok(())
        })?;
        forgetting.events = all.events;
        forgetting.first_year = all.years.first().copied();
        for refusal in snapshot.refusals(usize::MAX) {
            let refusal = refusal?;
            if is_of_any(&refusal, |person| forgetting.has(person)) {
                forgetting.refusals += 1;
                all.digests.push(Digest::of_refusal(&refusal));
            }
        }
        all.digests.extend(forgetting.persons.iter().map(|person| Digest::of_person(person)));
        forgetting.digests = all.digests;
        Ok(())
    }
}

fn entered_tariffs(history: &History) -> impl Iterator<Item = &TariffCode> {
    history.standing_events().filter_map(|event| event.change.entry()).map(|entry| &entry.tariff)
}
