//! `bestand serve`: consumes the stream, answers queries, and values every night.

mod access;
mod http;
mod ingest;
mod metrics;
mod nightly;

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use serde::Serialize;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;

use crate::base::calendar::Date;
use crate::config::{Config, NatsSettings};
use crate::jobs::Desk;
use crate::jobs::import::Counts;
use crate::store::{Absent, Store, Writer};
use crate::stream::Nats;

/// How long a stop waits for the batch that is being stored. What is cut off was not acknowledged.
const GRACE: Duration = Duration::from_secs(10);

pub struct Options {
    pub nats: NatsSettings,
    pub listen: Option<SocketAddr>,
    pub until_idle: bool,
    pub accepts_gap: bool,
    /// The first valuation date, if the store has no run yet.
    pub nightly_from: Option<Date>,
}

#[derive(Debug, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub counts: Counts,
    pub log_position: u64,
}

struct Service {
    store: Arc<Store>,
    options: Options,
    writer: Mutex<Writer>,
    config_folder: PathBuf,
    config: Mutex<Arc<Config>>,
    nats: OnceLock<Nats>,
    status: Mutex<metrics::Status>,
}

fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Service {
    fn config(&self) -> Arc<Config> {
        lock(&self.config).clone()
    }

    /// Runs work that reads the store or calculates, away from the threads that answer requests.
    async fn work<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self, Desk<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let service = self.clone();
        tokio::task::spawn_blocking(move || work(&service, Desk::new(&service.store, &service.config()))).await?
    }
}

pub fn runtime() -> Result<tokio::runtime::Runtime> {
    tokio::runtime::Builder::new_multi_thread().enable_all().build().context("no threads can be started")
}

/// Returns after a signal, or with `until_idle` once the stream has nothing new.
pub fn serve(store: &Path, config: Config, options: Options) -> Result<Summary> {
    let tokens = access::Tokens::read(&config.settings)?;
    let store = Store::open(store, Absent::Create)?;
    store.share()?;
    let service = Arc::new(Service {
        writer: Mutex::new(Writer::new(&store, config.settings.run_events)),
        config_folder: config.files.folder().to_owned(),
        config: Mutex::new(Arc::new(config)),
        nats: OnceLock::new(),
        status: Mutex::default(),
        store,
        options,
    });
    // Requests have threads of their own, so that a busy connection to NATS does not hold them up.
    let (intake, requests) = (runtime()?, runtime()?);
    let outcome = intake.block_on(run(&service, tokens, requests.handle()));
    intake.shutdown_background();
    requests.shutdown_background();
    let log_position = service.store.snapshot().map(|snapshot| snapshot.position());
    let closed = service.store.close(service.options.until_idle && outcome.is_ok());
    outcome.and(closed)?;
    tracing::info!("stopped");
    Ok(Summary { counts: std::mem::take(&mut lock(&service.status).counts), log_position: log_position? })
}

async fn run(service: &Arc<Service>, tokens: access::Tokens, requests: &tokio::runtime::Handle) -> Result<()> {
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let identity = service.work(|service, _| lock(&service.writer).claim(service.options.nats.partitions)).await?;
    let (stop, stopping) = watch::channel(false);
    let mut server = None;
    if let Some(address) = service.options.listen {
        server = Some(requests.spawn(http::listen(service.clone(), address, tokens, stopping.clone())).await??);
    }
    let mut work = std::pin::pin!(async {
        tokio::select! {
            consumed = ingest::consume(service, identity, stopping) => consumed?,
            () = nightly::keep(service), if !service.options.until_idle => {}
        }
        anyhow::Ok(())
    });
    let signalled = tokio::select! {
        done = &mut work => done.map(|()| false)?,
        _ = terminate.recv() => true,
        _ = interrupt.recv() => true,
    };
    stop.send_replace(true);
    if signalled {
        tracing::info!("stopping on a signal");
        tokio::time::timeout(GRACE, work).await.unwrap_or(Ok(()))?;
    } else {
        nightly::finish(service).await?;
    }
    if let Some(server) = server {
        let _ = tokio::time::timeout(Duration::from_secs(2), server).await;
    }
    if signalled && service.options.until_idle {
        bail!("stopped by a signal before the end of the stream; what was stored stays");
    }
    Ok(())
}
