//! Publishes the nightly runs for accounting.

use std::sync::Arc;

use anyhow::{Context, Result};
use bytes::Bytes;

use super::state::Service;
use crate::base::calendar::Date;
use crate::jobs::Run;
use crate::stream::Results;

/// The journals go on from the last one that accounting got, also if a lost store or another instance sent that.
pub async fn publish(service: &Arc<Service>) -> Result<()> {
    let folder = &service.store.folder;
    let nats = service.nats.get().context("NATS has not been reached yet")?;
    let partitions = service.store.snapshot()?.partitions();
    let results = Results::open(nats, partitions).await?;
    let known = Run::published(folder);
    let sent_until = adopt(service, results.latest().await?, known).await?;
    for day in Run::days(folder)?.into_iter().filter(|day| Some(*day) > known) {
        let sent_before = if Some(day) <= sent_until {
            results.of(day).await?
        } else {
            let json = serde_json::to_vec(&Run::load(folder, day)?)?;
            results.publish(day, json).await?
        };
        adopt(service, sent_before, known).await?;
        Run::note_published(folder, day)?;
    }
    Ok(())
}

/// Keeps a published run if it is later than `known`, and then returns its day.
async fn adopt(service: &Arc<Service>, message: Option<Bytes>, known: Option<Date>) -> Result<Option<Date>> {
    let Some(json) = message else { return Ok(None) };
    let Ok(run) = serde_json::from_slice::<Run>(&json) else {
        tracing::warn!("the stream of results has a message that is no run; it is passed over");
        return Ok(None);
    };
    let day = run.valuation.at;
    if Some(day) <= known {
        return Ok(None);
    }
    tracing::info!(at = %day, "keeping the run that was published before");
    service.work(move |_, desk| desk.adopt(&run)).await?;
    Ok(Some(day))
}
