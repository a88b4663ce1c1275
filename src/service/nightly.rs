//! What the service does by the clock: nightly runs, their publication, the views, and a changed configuration.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use bytes::Bytes;
use chrono::Utc;

use super::{Service, lock};
use crate::base::calendar::{Date, day_after};
use crate::config::Config;
use crate::jobs::runs::Run;
use crate::stream::Results;

const TICK: Duration = Duration::from_millis(500);
const RELOAD: Duration = Duration::from_secs(10);
const AFTER_FAILURE: Duration = Duration::from_secs(30);
/// A run waits this long for the stream to be caught up, and then values what there is.
const CATCH_UP: Duration = Duration::from_secs(30 * 60);
/// Keeping the view of today fresh takes at most one part in so many of the time.
const REST_FACTOR: u32 = 30;

/// Never ends. A failure is logged and shows in the metrics, and ingestion goes on.
pub async fn keep(service: &Arc<Service>) {
    let now = Instant::now();
    let mut keeper =
        Keeper { service, reloaded: now, due_since: None, next_refresh: now, refreshed: None, done_until: None };
    loop {
        tokio::time::sleep(TICK).await;
        if let Err(error) = keeper.tick().await {
            tracing::error!(error = format!("{error:#}"), "the nightly work failed, and will be tried again");
            tokio::time::sleep(AFTER_FAILURE).await;
        }
    }
}

/// The end of `--until-idle`: it goes on with nightly runs that were begun or asked for, and updates the views.
pub async fn finish(service: &Arc<Service>) -> Result<()> {
    let nightly = service.config().settings.nightly.clone();
    if nightly.enabled && (service.options.nightly_from.is_some() || !Run::days(&service.store.folder)?.is_empty()) {
        run_until(service, nightly.due(Utc::now())).await?;
    }
    service.work(|_, desk| desk.store.views(desk.book())?.refresh(desk.progress)).await
}

struct Keeper<'a> {
    service: &'a Arc<Service>,
    reloaded: Instant,
    due_since: Option<Instant>,
    /// The last day whose run is made and published.
    done_until: Option<Date>,
    next_refresh: Instant,
    /// The day, log position and configuration of the last valuation of today.
    refreshed: Option<(Date, u64, String)>,
}

impl Keeper<'_> {
    async fn tick(&mut self) -> Result<()> {
        let service = self.service;
        if self.reloaded.elapsed() >= RELOAD {
            service.work(|service, _| reload(service)).await?;
            self.reloaded = Instant::now();
        }
        let (config, is_current) = (service.config(), lock(&service.status).is_current());
        let due = config.settings.nightly.due(Utc::now());
        if config.settings.nightly.enabled
            && self.done_until < Some(due)
            && (is_current || self.due_since.get_or_insert_with(Instant::now).elapsed() > CATCH_UP)
        {
            run_until(service, due).await?;
            (self.done_until, self.due_since) = (Some(due), None);
        }
        let today = config.settings.today();
        let state = Some((today, service.store.snapshot()?.position(), config.digest.clone()));
        if is_current && state != self.refreshed && Instant::now() >= self.next_refresh {
            let start = Instant::now();
            let held = service.work(move |_, desk| desk.value(today, None)).await?.held;
            lock(&service.status).held = Some(held);
            (self.refreshed, self.next_refresh) = (state, Instant::now() + start.elapsed() * REST_FACTOR);
        }
        Ok(())
    }
}

/// A configuration with faults is not taken; the last good one stays in use.
fn reload(service: &Service) -> Result<()> {
    let loaded = Config::load(&service.config_folder);
    let was_broken = std::mem::replace(&mut lock(&service.status).has_broken_config, loaded.is_err());
    match loaded {
        Ok(config) => {
            if config.digest != service.config().digest {
                tracing::info!(digest = config.digest, "using the changed configuration");
            }
            *lock(&service.config) = Arc::new(config);
        }
        Err(faults) if !was_broken => tracing::error!(%faults, "the changed configuration is not used"),
        Err(_) => {}
    }
    Ok(())
}

/// Makes the runs that are missing up to a day, and publishes those that are not published.
async fn run_until(service: &Arc<Service>, due: Date) -> Result<()> {
    let mut last = Run::days(&service.store.folder)?.pop();
    // A first run of an empty store would make the next journal book the whole reserve as one day's accrual.
    if last.is_none() && service.store.snapshot()?.position() == 0 {
        return Ok(());
    }
    let first = last.map_or(service.options.nightly_from.unwrap_or(due), day_after);
    for day in first.iter_days().take_while(|day| *day <= due) {
        let valuation = service.work(move |_, desk| desk.run(day, last)).await?.valuation;
        tracing::info!(at = %day, position = valuation.provenance.log_position, covers = valuation.total.covers, held = valuation.held, "valued");
        last = Some(day);
    }
    if service.config().settings.nightly.publish && last > Run::published(&service.store.folder) {
        publish(service).await?;
    }
    Ok(())
}

/// The journals go on from the last one that accounting got, also if a lost store or another instance sent that.
async fn publish(service: &Arc<Service>) -> Result<()> {
    let (folder, nats) = (&service.store.folder, service.nats.get().context("NATS has not been reached yet")?);
    let (results, known) = (Results::open(nats, service.store.snapshot()?.partitions()).await?, Run::published(folder));
    let sent_until = adopt(service, results.latest().await?, known).await?;
    for day in Run::days(folder)?.into_iter().filter(|day| Some(*day) > known) {
        let sent_before = match Some(day) <= sent_until {
            true => results.of(day).await?,
            false => results.publish(day, serde_json::to_vec(&Run::load(folder, day)?)?).await?,
        };
        adopt(service, sent_before, known).await?;
        Run::note_published(folder, day)?;
    }
    Ok(())
}

/// Keeps a published run if it is later than `known`, and then returns its day.
async fn adopt(service: &Arc<Service>, message: Option<Bytes>, known: Option<Date>) -> Result<Option<Date>> {
    match message.map(|json| serde_json::from_slice::<Run>(&json)) {
        Some(Ok(run)) if Some(run.valuation.at) > known => {
            tracing::info!(at = %run.valuation.at, "keeping the run that was published before");
            service.work(move |_, desk| desk.adopt(&run).map(|()| Some(run.valuation.at))).await
        }
        Some(Err(_)) => {
            tracing::warn!("the stream of results has a message that is no run; it is passed over");
            Ok(None)
        }
        _ => Ok(None),
    }
}
