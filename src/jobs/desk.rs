//! What every job works with: a store, a configuration, a method, and a state of the log.

use std::sync::Arc;

use anyhow::Result;
use chrono::{DateTime, Utc};

use crate::config::Config;
use crate::cover::Method;
use crate::store::{Rulebook, Snapshot, Store};
use crate::system::parallel::Progress;
use crate::valuation::Provenance;

/// A past state of the log.
#[derive(Clone, Copy, Debug)]
pub enum KnownAt {
    Position(u64),
    Time(DateTime<Utc>),
}

#[derive(Clone, Copy)]
pub struct Desk<'a> {
    pub store: &'a Arc<Store>,
    pub config: &'a Config,
    pub method: Method,
    pub known_at: Option<KnownAt>,
    pub progress: Progress<'a>,
}

impl<'a> Desk<'a> {
    /// With the configured method, all that is known, and no progress shown.
    pub fn new(store: &'a Arc<Store>, config: &'a Config) -> Self {
        Self { store, config, method: config.settings.method, known_at: None, progress: &|_, _| {} }
    }

    pub fn book(self) -> Rulebook<'a> {
        Rulebook { rules: &self.config.rules, digest: &self.config.digest }
    }

    pub fn snapshot(self) -> Result<Arc<Snapshot>> {
        let latest = self.store.snapshot()?;
        match self.known_at {
            None => Ok(latest),
            Some(KnownAt::Position(position)) => latest.rewound(position).map(Arc::new),
            Some(KnownAt::Time(time)) => latest.rewound_to_time(time).map(Arc::new),
        }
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
