//! What the tasks of the service share.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use anyhow::Result;

use super::credentials::Credentials;
use super::status::Status;
use crate::base::calendar::Date;
use crate::config::{Config, NatsSettings, Settings};
use crate::jobs::Desk;
use crate::store::{Folder, Store, Writer};
use crate::stream::{Gaps, Nats};

pub struct Options {
    pub nats: NatsSettings,
    pub listen: Option<SocketAddr>,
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
}

/// A panic while one request holds a lock must not shut out all later ones.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Service {
    pub fn new(store: Arc<Store>, config: Config, credentials: Credentials, options: Options) -> Self {
        Self {
            writer: Mutex::new(Writer::new(&store, config.settings.run_events)),
            config_folder: config.files.folder().to_owned(),
            config: Mutex::new(Arc::new(config)),
            credentials: Mutex::new(Arc::new(credentials)),
            nats: OnceLock::new(),
            status: Mutex::default(),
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
