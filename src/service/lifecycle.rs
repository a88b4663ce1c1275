//! How the service starts and stops.

use std::net::SocketAddr;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use serde::Serialize;
use tokio::runtime::{Builder, Handle, Runtime};
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;
use tokio::time::timeout;

use super::credentials::Credentials;
use super::state::{Options, Service};
use super::{http, ingest, keeper, nightly};
use crate::base::calendar::Date;
use crate::config::Config;
use crate::jobs::{Counts, KeptBack};
use crate::store::{Absent, Settling, Store};

/// How long a stop waits for the batch that is being stored. What is cut off was not acknowledged.
const BATCH_GRACE: Duration = Duration::from_secs(10);
/// How long it waits for the requests that are being answered.
const REQUEST_GRACE: Duration = Duration::from_secs(2);

#[derive(Debug, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub counts: Counts,
    pub log_position: u64,
    /// The day of a nightly run that is kept back.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kept_back: Option<Date>,
}

pub fn runtime() -> Result<Runtime> {
    Builder::new_multi_thread().enable_all().build().context("no threads can be started")
}

/// Is told the address as soon as requests are answered there.
pub type Announce<'a> = &'a dyn Fn(SocketAddr) -> Result<()>;

/// Returns after a signal, or with `until_idle` once the stream has nothing new.
pub fn serve(store: &Path, config: Config, options: Options, announce: Announce<'_>) -> Result<Summary> {
    let mut credentials = match options.listen {
        Some(_) => Credentials::read(&config.settings.http)?,
        None => Credentials::default(),
    };
    if let Some(secret) = &options.demo_token {
        credentials.add_demo(secret);
    }
    let store = Store::open(store, Absent::Create)?;
    store.share()?;
    if !options.has_stream && store.snapshot()?.cursor().is_some() {
        tracing::warn!("this store has been filled from a stream; without it, the nightly runs lack its new events");
    }
    let service = Arc::new(Service::new(store, config, credentials, options));
    let intake = runtime()?;
    // Requests have threads of their own, so that a busy connection to NATS does not hold them up.
    let requests = runtime()?;
    let outcome = intake.block_on(run(&service, requests.handle(), announce));
    intake.shutdown_background();
    requests.shutdown_background();

    // The store is closed whatever has failed, and the first failure is the one reported.
    let log_position = service.store.snapshot().map(|snapshot| snapshot.position());
    let settling = if service.options.until_idle && outcome.is_ok() { Settling::Now } else { Settling::AtNextStart };
    let closed = service.store.close(settling);
    outcome?;
    closed?;
    tracing::info!("stopped");
    let counts = std::mem::take(&mut service.status().counts);
    let kept_back = KeptBack::find(&service.store.folder)?.map(|kept| kept.run.day());
    Ok(Summary { counts, log_position: log_position?, kept_back })
}

async fn run(service: &Arc<Service>, requests: &Handle, announce: Announce<'_>) -> Result<()> {
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    service.work(|service, _| service.writer().claim(service.options.nats.partitions)).await?;
    let (stop, stopping) = watch::channel(false);
    let mut server = None;
    if let Some(address) = service.options.listen {
        let listening = requests.spawn(http::listen(service.clone(), address, stopping.clone())).await??;
        announce(listening.address)?;
        server = Some(listening.task);
    }
    let mut work = std::pin::pin!(consume_and_value(service, stopping));
    let is_signalled = tokio::select! {
        done = &mut work => {
            done?;
            false
        }
        _ = terminate.recv() => true,
        _ = interrupt.recv() => true,
    };
    stop.send_replace(true);
    if is_signalled {
        tracing::info!("stopping on a signal");
        if let Ok(done_in_time) = timeout(BATCH_GRACE, work).await {
            done_in_time?;
        }
    } else {
        nightly::finish(service).await?;
    }
    if let Some(server) = server {
        // The server logs its own failure, and a request that is still open is cut off.
        let _ = timeout(REQUEST_GRACE, server).await;
    }
    if is_signalled && service.options.until_idle {
        bail!("stopped by a signal before the end of the stream; what was stored stays");
    }
    Ok(())
}

/// Ends when consuming does.
async fn consume_and_value(service: &Arc<Service>, stopping: watch::Receiver<bool>) -> Result<()> {
    tokio::select! {
        consumed = consume(service, stopping) => consumed,
        () = keeper::keep(service), if !service.options.until_idle => Ok(()),
    }
}

async fn consume(service: &Arc<Service>, mut stopping: watch::Receiver<bool>) -> Result<()> {
    if service.options.has_stream {
        return ingest::consume(service, stopping).await;
    }
    if !service.options.until_idle {
        stopping.wait_for(|stop| *stop).await?;
    }
    Ok(())
}
