//! Makes the nightly runs that are due.

use std::sync::Arc;

use anyhow::Result;
use chrono::Utc;

use super::publication::publish;
use super::state::Service;
use crate::base::calendar::{Date, day_after};
use crate::jobs::{KeptBack, Night, Run};

pub enum Nights {
    Done,
    /// Later nights wait for that one.
    KeptBack,
}

/// The valuation date of the latest run that is due.
pub fn due(service: &Service) -> Date {
    let by_the_clock = service.config().settings.nightly.due(Utc::now());
    service.options.nightly_until.map_or(by_the_clock, |last| last.min(by_the_clock))
}

/// The end of `--until-idle`: it goes on with nightly runs that were begun or asked for, and updates the views.
pub async fn finish(service: &Arc<Service>) -> Result<()> {
    if service.config().settings.nightly.enabled && next_day(service)?.is_some() {
        run_until(service, due(service)).await?;
    }
    service.work(|_, desk| desk.store.refresh_derived(&desk.config.rules, desk.progress)).await
}

/// Absent if no run was ever begun or asked for.
fn next_day(service: &Service) -> Result<Option<Date>> {
    let folder = &service.store.folder;
    let waiting = KeptBack::released(folder)?.or(KeptBack::find(folder)?).map(|kept| kept.run.day());
    let after_last = Run::days(folder)?.pop().map(day_after);
    Ok(waiting.or(after_last).or(service.options.nightly_from))
}

/// Makes the runs that are missing up to a day, and publishes those that are not published.
pub async fn run_until(service: &Arc<Service>, due: Date) -> Result<Nights> {
    let folder = &service.store.folder;
    // A first run of an empty store would make the next journal book the whole reserve as one day's accrual.
    if Run::days(folder)?.is_empty() && service.store.snapshot()?.position() == 0 {
        return Ok(Nights::Done);
    }
    make(service, next_day(service)?.unwrap_or(due), due).await?;
    let has_unpublished = Run::days(folder)?.pop() > Run::published(folder)?;
    if service.options.has_stream && service.config().settings.nightly.publish && has_unpublished {
        publish(service).await?;
    }
    let Some(kept) = KeptBack::find(folder)? else { return Ok(Nights::Done) };
    tracing::warn!(at = %kept.run.day(), cause = kept.warning(), "a run is kept back");
    Ok(Nights::KeptBack)
}

/// Until one is kept back.
async fn make(service: &Arc<Service>, first: Date, last: Date) -> Result<()> {
    for day in first.iter_days().take_while(|day| *day <= last) {
        let Night::Made(run) = service.work(move |_, desk| desk.night(day)).await? else { break };
        let valuation = &run.valuation;
        tracing::info!(
            at = %day,
            position = valuation.provenance.log_position,
            covers = valuation.total.covers,
            held = valuation.held,
            left_out = valuation.left_out,
            "valued"
        );
    }
    Ok(())
}
