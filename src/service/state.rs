//! What the tasks of the service share.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use anyhow::{Context, Result};
use chrono::Utc;
use tokio::sync::{Semaphore, SemaphorePermit};

use super::brake::{Brake, Peer};
use super::credentials::{Credentials, Token};
use super::refusal::Refusal;
use super::status::Status;
use crate::base::calendar::Date;
use crate::base::language::Language;
use crate::base::names::PersonId;
use crate::config::{Config, NatsSettings, Secret, Settings};
use crate::jobs::Desk;
use crate::store::{Folder, Look, Store, Writer};
use crate::stream::{Gaps, Nats};
use crate::system::locks::lock;

pub struct Options {
    pub nats: NatsSettings,
    /// Without it, nothing is consumed and no run is published.
    pub has_stream: bool,
    pub listen: Option<SocketAddr>,
    /// For a browser that asks for neither language. Absent, it is the configured one.
    pub language: Option<Language>,
    pub demo_token: Option<Secret>,
    pub until_idle: bool,
    pub gaps: Gaps,
    /// The first valuation date, if the store has no run yet.
    pub nightly_from: Option<Date>,
    /// No run is made for a later day.
    pub nightly_until: Option<Date>,
    /// For a rebuild: the store whose place it will take, and whose consumer it uses.
    pub stands_in_for: Option<Folder>,
}

pub struct Service {
    pub store: Arc<Store>,
    pub options: Options,
    /// Set once the server has been reached.
    pub nats: OnceLock<Nats>,
    writer: Mutex<Writer>,
    config_folder: PathBuf,
    config: Mutex<Arc<Config>>,
    credentials: Mutex<Arc<Credentials>>,
    status: Mutex<Status>,
    brake: Brake,
    whole_portfolio: Semaphore,
}

/// The persons that an answer shows.
pub enum Seen {
    These(BTreeSet<PersonId>),
    Everybody,
}

impl Seen {
    pub fn of(persons: impl IntoIterator<Item = PersonId>) -> Self {
        Self::These(BTreeSet::from_iter(persons))
    }
}

impl Options {
    /// To read the stream to its end, and do nothing else.
    pub fn catching_up(nats: NatsSettings) -> Self {
        Self {
            nats,
            has_stream: true,
            listen: None,
            language: None,
            demo_token: None,
            until_idle: true,
            gaps: Gaps::Refuse,
            nightly_from: None,
            nightly_until: None,
            stands_in_for: None,
        }
    }
}

impl Service {
    pub fn new(store: Arc<Store>, config: Config, credentials: Credentials, options: Options) -> Self {
        Self {
            writer: Mutex::new(Writer::new(&store, config.settings.run_events)),
            config_folder: config.files.folder().to_owned(),
            config: Mutex::new(Arc::new(config)),
            credentials: Mutex::new(Arc::new(credentials)),
            nats: OnceLock::new(),
            status: Mutex::new(Status::new(options.has_stream)),
            brake: Brake::default(),
            whole_portfolio: Semaphore::new(1),
            store,
            options,
        }
    }

    pub fn writer(&self) -> MutexGuard<'_, Writer> {
        lock(&self.writer)
    }

    pub fn status(&self) -> MutexGuard<'_, Status> {
        lock(&self.status)
    }

    pub fn config(&self) -> Arc<Config> {
        lock(&self.config).clone()
    }

    pub fn credentials(&self) -> Arc<Credentials> {
        lock(&self.credentials).clone()
    }

    /// Absent, after a while, for a wrong one.
    pub async fn token(&self, given: &str, peer: Peer) -> Result<Option<Token>, Refusal> {
        let token = self.credentials().find(given).cloned();
        self.brake.pass(peer, token.as_ref()).await?;
        Ok(token)
    }

    /// Before anything of these persons is shown: what cannot be recorded is not answered.
    pub fn record_look(&self, token: &Token, route: &str, seen: Seen) -> Result<()> {
        let look = Look {
            time: Utc::now(),
            name: token.name.clone(),
            route: route.to_owned(),
            everybody: matches!(seen, Seen::Everybody),
            persons: match seen {
                Seen::These(persons) => Vec::from_iter(persons),
                Seen::Everybody => Vec::new(),
            },
        };
        look.record(&self.store.folder).context("the access record cannot be written")
    }

    /// Work on the whole portfolio uses all cores, so such requests take turns.
    pub async fn turn(&self) -> Result<SemaphorePermit<'_>> {
        self.whole_portfolio.acquire().await.context("the request got no turn")
    }

    /// A configuration with faults is not taken; the last good one stays in use.
    pub fn reload_config(&self) {
        // Apart from the tariffs, so that a broken one keeps no revoked token alive.
        let renewed = self.renew_credentials();
        let outcome = self.take_config().and(renewed);
        let was_broken = std::mem::replace(&mut self.status().has_broken_config, outcome.is_err());
        // Otherwise it was logged when it broke.
        if let Err(faults) = outcome
            && !was_broken
        {
            tracing::error!(faults = format!("{faults:#}"), "the changed configuration is not used");
        }
    }

    fn take_config(&self) -> Result<()> {
        let config = Config::load(&self.config_folder)?;
        if config.digest != self.config().digest {
            tracing::info!(digest = config.digest, "using the changed configuration");
        }
        *lock(&self.config) = Arc::new(config);
        Ok(())
    }

    fn renew_credentials(&self) -> Result<()> {
        if self.options.listen.is_none() {
            return Ok(());
        }
        let settings = Settings::load(&self.config_folder)?;
        let mut credentials = Credentials::clone(&self.credentials());
        let outcome = credentials.renew(&settings.http);
        *lock(&self.credentials) = Arc::new(credentials);
        outcome
    }

    /// Runs work that reads the store or calculates, away from the threads that answer requests.
    pub async fn work<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self, Desk<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let service = self.clone();
        let task = tokio::task::spawn_blocking(move || {
            let config = service.config();
            work(&service, Desk::new(&service.store, &config))
        });
        task.await?
    }
}
