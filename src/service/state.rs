//! What the tasks of the service share.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use anyhow::Result;

use super::status::Status;
use crate::base::calendar::Date;
use crate::config::{Config, NatsSettings};
use crate::jobs::Desk;
use crate::store::{Store, Writer};
use crate::stream::{Gaps, Nats};

pub struct Options {
    pub nats: NatsSettings,
    pub listen: Option<SocketAddr>,
    pub until_idle: bool,
    pub gaps: Gaps,
    /// The first valuation date, if the store has no run yet.
    pub nightly_from: Option<Date>,
}

pub struct Service {
    pub store: Arc<Store>,
    pub options: Options,
    /// Set once the server has been reached.
    pub nats: OnceLock<Nats>,
    writer: Mutex<Writer>,
    config_folder: PathBuf,
    config: Mutex<Arc<Config>>,
    status: Mutex<Status>,
}

/// A panic while one request holds a lock must not shut out all later ones.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Service {
    pub fn new(store: Arc<Store>, config: Config, options: Options) -> Self {
        Self {
            writer: Mutex::new(Writer::new(&store, config.settings.run_events)),
            config_folder: config.files.folder().to_owned(),
            config: Mutex::new(Arc::new(config)),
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

    /// A configuration with faults is not taken; the last good one stays in use.
    pub fn reload_config(&self) {
        let loaded = Config::load(&self.config_folder);
        let was_broken = std::mem::replace(&mut self.status().has_broken_config, loaded.is_err());
        match loaded {
            Ok(config) => {
                if config.digest != self.config().digest {
                    tracing::info!(digest = config.digest, "using the changed configuration");
                }
                *lock(&self.config) = Arc::new(config);
            }
            // It was logged when it broke.
            Err(_) if was_broken => {}
            Err(faults) => tracing::error!(%faults, "the changed configuration is not used"),
        }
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
