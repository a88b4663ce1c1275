//! What the service does by the clock: nightly runs, the views, and a look for a changed configuration.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use chrono::Utc;

use super::publication::publish;
use super::state::Service;
use crate::base::calendar::{Date, day_after};
use crate::config::Config;
use crate::jobs::Run;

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
    let config = service.config();
    let nightly = &config.settings.nightly;
    if nightly.enabled && are_runs_wanted(service)? {
        run_until(service, nightly.due(Utc::now())).await?;
    }
    service.work(|_, desk| desk.store.views(desk.book())?.refresh(desk.progress)).await
}

fn are_runs_wanted(service: &Service) -> Result<bool> {
    let are_asked_for = service.options.nightly_from.is_some();
    Ok(are_asked_for || !Run::days(&service.store.folder)?.is_empty())
}

struct Keeper<'a> {
    service: &'a Arc<Service>,
    reloaded: Instant,
    /// Since when a run has waited for the stream to be caught up.
    due_since: Option<Instant>,
    /// The last day whose run is made and published.
    done_until: Option<Date>,
    next_refresh: Instant,
    /// Those of the last valuation of today.
    refreshed: Option<Inputs>,
}

/// All that a valuation depends on.
#[derive(PartialEq)]
struct Inputs {
    day: Date,
    log_position: u64,
    configuration: String,
}

impl Keeper<'_> {
    async fn tick(&mut self) -> Result<()> {
        self.reload_config().await?;
        let config = self.service.config();
        let is_current = self.service.status().is_current();
        self.make_due_runs(&config, is_current).await?;
        self.refresh_today(&config, is_current).await
    }

    async fn reload_config(&mut self) -> Result<()> {
        if self.reloaded.elapsed() < RELOAD {
            return Ok(());
        }
        let reloading = self.service.work(|service, _| {
            service.reload_config();
            Ok(())
        });
        reloading.await?;
        self.reloaded = Instant::now();
        Ok(())
    }

    async fn make_due_runs(&mut self, config: &Config, is_current: bool) -> Result<()> {
        let nightly = &config.settings.nightly;
        let due = nightly.due(Utc::now());
        if !nightly.enabled || self.done_until >= Some(due) {
            return Ok(());
        }
        if !is_current {
            let waited = self.due_since.get_or_insert_with(Instant::now).elapsed();
            if waited <= CATCH_UP {
                return Ok(());
            }
        }
        run_until(self.service, due).await?;
        self.done_until = Some(due);
        self.due_since = None;
        Ok(())
    }

    async fn refresh_today(&mut self, config: &Config, is_current: bool) -> Result<()> {
        let today = config.settings.today();
        let log_position = self.service.store.snapshot()?.position();
        let inputs = Inputs { day: today, log_position, configuration: config.digest.clone() };
        let is_fresh = self.refreshed.as_ref() == Some(&inputs);
        let is_resting = Instant::now() < self.next_refresh;
        if !is_current || is_fresh || is_resting {
            return Ok(());
        }
        let start = Instant::now();
        let valuation = self.service.work(move |_, desk| desk.value(today, None)).await?;
        self.service.status().held = Some(valuation.held);
        self.refreshed = Some(inputs);
        self.next_refresh = Instant::now() + start.elapsed() * REST_FACTOR;
        Ok(())
    }
}

/// Makes the runs that are missing up to a day, and publishes those that are not published.
async fn run_until(service: &Arc<Service>, due: Date) -> Result<()> {
    let folder = &service.store.folder;
    let mut last = Run::days(folder)?.pop();
    // A first run of an empty store would make the next journal book the whole reserve as one day's accrual.
    if last.is_none() && service.store.snapshot()?.position() == 0 {
        return Ok(());
    }
    let first = match last {
        Some(last) => day_after(last),
        None => service.options.nightly_from.unwrap_or(due),
    };
    for day in first.iter_days().take_while(|day| *day <= due) {
        let valuation = service.work(move |_, desk| desk.run(day, last)).await?.valuation;
        tracing::info!(
            at = %day,
            position = valuation.provenance.log_position,
            covers = valuation.total.covers,
            held = valuation.held,
            "valued"
        );
        last = Some(day);
    }
    if service.config().settings.nightly.publish && last > Run::published(folder) {
        publish(service).await?;
    }
    Ok(())
}
