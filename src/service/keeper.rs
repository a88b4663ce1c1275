//! What the service does by the clock: nightly runs, the views, and a look for a changed configuration.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use rust_decimal::Decimal;

use super::nightly::{self, Nights};
use super::state::Service;
use super::status::Missing;
use crate::base::calendar::Date;
use crate::config::Config;
use crate::jobs::KeptBack;

const TICK: Duration = Duration::from_millis(500);
const RELOAD: Duration = Duration::from_secs(10);
const AFTER_FAILURE: Duration = Duration::from_secs(30);
/// A run waits this long for the stream to be caught up, and then values what there is.
const CATCH_UP: Duration = Duration::from_secs(30 * 60);
/// Work that only new events call for again takes at most one part in so many of the time.
const REST_FACTOR: u32 = 30;

/// Never ends. A failure is logged and shows in the metrics, and ingestion goes on.
pub async fn keep(service: &Arc<Service>) {
    let mut keeper = Keeper {
        service,
        reloaded: Instant::now(),
        due_since: None,
        done_until: None,
        kept_back: None,
        refreshed: None,
    };
    loop {
        tokio::time::sleep(TICK).await;
        if let Err(error) = keeper.tick().await {
            tracing::error!(error = format!("{error:#}"), "the nightly work failed, and will be tried again");
            tokio::time::sleep(AFTER_FAILURE).await;
        }
    }
}

struct Keeper<'a> {
    service: &'a Arc<Service>,
    reloaded: Instant,
    /// Since when a run has waited for the stream to be caught up.
    due_since: Option<Instant>,
    /// The last day whose run is made and published.
    done_until: Option<Date>,
    /// The last attempt at the nightly runs, if one was kept back.
    kept_back: Option<Attempt>,
    /// The last valuation of today.
    refreshed: Option<Attempt>,
}

/// All that work on a day depends on, besides the events.
#[derive(PartialEq)]
struct Footing {
    day: Date,
    configuration: String,
    max_change: Option<Decimal>,
}

struct Attempt {
    footing: Footing,
    log_position: u64,
    /// When it began, and once it is over, until when it rests.
    time: Instant,
}

impl Attempt {
    fn begin(service: &Service, day: Date, config: &Config) -> Result<Self> {
        let max_change = config.settings.nightly.max_change;
        let footing = Footing { day, configuration: config.digest.clone(), max_change };
        Ok(Self { footing, log_position: service.store.snapshot()?.position(), time: Instant::now() })
    }

    fn end(self) -> Self {
        Self { time: Instant::now() + self.time.elapsed() * REST_FACTOR, ..self }
    }

    fn is_worth_making_after(&self, last: Option<&Self>) -> bool {
        let has_new_events = |last: &Self| self.log_position != last.log_position && self.time >= last.time;
        last.is_none_or(|last| self.footing != last.footing || has_new_events(last))
    }
}

impl Keeper<'_> {
    async fn tick(&mut self) -> Result<()> {
        self.reload_config().await?;
        let config = self.service.config();
        let is_current = self.service.status().is_current();
        self.make_due_runs(&config, is_current).await?;
        if is_current { self.refresh_today(&config).await } else { Ok(()) }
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
        let due = nightly::due(self.service);
        if !config.settings.nightly.enabled || self.done_until >= Some(due) {
            return Ok(());
        }
        if !is_current {
            let waited = self.due_since.get_or_insert_with(Instant::now).elapsed();
            if waited <= CATCH_UP {
                return Ok(());
            }
        }
        let attempt = Attempt::begin(self.service, due, config)?;
        let is_worth_making = attempt.is_worth_making_after(self.kept_back.as_ref());
        if !is_worth_making && KeptBack::released(&self.service.store.folder)?.is_none() {
            return Ok(());
        }
        self.kept_back = None;
        match nightly::run_until(self.service, due).await? {
            Nights::Done => self.done_until = Some(due),
            Nights::KeptBack => self.kept_back = Some(attempt.end()),
        }
        self.due_since = None;
        Ok(())
    }

    async fn refresh_today(&mut self, config: &Config) -> Result<()> {
        let today = config.settings.today();
        let attempt = Attempt::begin(self.service, today, config)?;
        if !attempt.is_worth_making_after(self.refreshed.as_ref()) {
            return Ok(());
        }
        let valuation = self.service.work(move |_, desk| desk.value(today, None)).await?;
        self.service.status().missing = Some(Missing::of(&valuation));
        self.refreshed = Some(attempt.end());
        Ok(())
    }
}
