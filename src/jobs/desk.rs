//! What every job works with: a store, a configuration, a method, and a state of the log.

use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::Result;
use chrono::{DateTime, Utc};

use crate::base::calendar::Year;
use crate::config::Config;
use crate::cover::Method;
use crate::store::{Derived, Snapshot, Source, Store};
use crate::system::parallel::Progress;
use crate::tariff::Rules;
use crate::valuation::Provenance;

/// A past state of the log.
#[derive(Clone, Copy, Debug)]
pub enum KnownAt {
    Position(u64),
    Time(DateTime<Utc>),
}

/// Where each person's fold starts. The figures are the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Starting {
    AtCheckpoint,
    /// For what must not rest on anything derived.
    FromEvents,
}

#[derive(Clone, Copy)]
pub struct Desk<'a> {
    pub store: &'a Arc<Store>,
    pub config: &'a Config,
    pub method: Method,
    pub known_at: Option<KnownAt>,
    pub starting: Starting,
    pub progress: Progress<'a>,
}

impl<'a> Desk<'a> {
    /// With the configured method, all that is known, and no progress shown.
    pub fn new(store: &'a Arc<Store>, config: &'a Config) -> Self {
        let method = config.settings.method;
        Self { store, config, method, known_at: None, starting: Starting::AtCheckpoint, progress: &|_, _| {} }
    }

    pub fn snapshot(self) -> Result<Arc<Snapshot>> {
        let latest = self.store.snapshot()?;
        match self.known_at {
            None => Ok(latest),
            Some(KnownAt::Position(position)) => latest.rewound(position).map(Arc::new),
            Some(KnownAt::Time(time)) => latest.rewound_to_time(time).map(Arc::new),
        }
    }

    /// The persons before `year` begins.
    pub(super) fn source_for(self, year: Year) -> Result<Source<'a>> {
        self.prepare_source(year - 1..=year - 1, &self.config.rules)
    }

    /// The persons at the end of one of these years, or earlier. For the latest state of the log it makes a checkpoint.
    pub(super) fn prepare_source(self, years: RangeInclusive<Year>, rules: &'a Rules) -> Result<Source<'a>> {
        let last_year = *years.end();
        let prepared = self.derived(rules).and_then(|derived| {
            derived.map(|mut derived| derived.prepare_source(years, self.method, self.progress)).transpose()
        });
        match prepared {
            Ok(Some(source)) => Ok(source),
            Ok(None) => self.stored_source(last_year, self.snapshot()?, rules),
            // A full disk, say, need not stop work that only reads. Damage to the log stops it anyway.
            Err(error) => {
                tracing::warn!(error = format!("{error:#}"), "no checkpoint was made, so the work takes longer");
                Ok(Source::from_events(self.snapshot()?, rules))
            }
        }
    }

    /// Likewise, from whatever checkpoint there is.
    pub(super) fn stored_source(self, year: Year, snapshot: Arc<Snapshot>, rules: &Rules) -> Result<Source<'_>> {
        match self.starting {
            Starting::AtCheckpoint => self.store.stored_source(year, self.method, snapshot, rules),
            Starting::FromEvents => Ok(Source::from_events(snapshot, rules)),
        }
    }

    /// Absent unless this work may bring the checkpoints and views up to date.
    pub(super) fn derived(self, rules: &'a Rules) -> Result<Option<Derived<'a>>> {
        let is_allowed = self.known_at.is_none() && self.starting == Starting::AtCheckpoint;
        if is_allowed { self.store.derived(rules) } else { Ok(None) }
    }

    pub(super) fn provenance(self, snapshot: &Snapshot) -> Provenance {
        Provenance {
            method: self.method,
            log_position: snapshot.position(),
            partitions: snapshot.partitions(),
            configuration: self.config.digest.clone(),
        }
    }
}
