//! Publishes the nightly runs for accounting.
//!
//! Each journal goes on from the last ones that accounting got for its persons, also if a lost store, another instance
//! or instances with other partitions sent those.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::state::Service;
use crate::base::calendar::Date;
use crate::base::partition::Partitions;
use crate::jobs::{Night, Run};
use crate::store::Folder;
use crate::stream::{Nats, Published, Results, Sent};

/// Each of the other instances may come first once.
const ATTEMPTS: usize = 64;

pub async fn publish(service: &Arc<Service>) -> Result<()> {
    // A connection of its own, so that a permission that it lacks does not stop the consumer.
    let nats = Nats::connect(&service.options.nats).await?;
    nats.permitted(publish_on(service, &nats)).await
}

async fn publish_on(service: &Arc<Service>, nats: &Nats) -> Result<()> {
    let folder = &service.store.folder;
    let owned = service.store.snapshot()?.partitions();
    for _ in 0..ATTEMPTS {
        let mut results = Results::open(nats).await?;
        results.runs.retain(|run| run.partitions.overlaps(owned));
        let mut publication = Publication { service, folder, owned, results };
        if publication.attempt().await? == Sent::Taken {
            return Ok(());
        }
    }
    bail!("others keep publishing to the stream of results");
}

struct Publication<'a> {
    service: &'a Arc<Service>,
    folder: &'a Folder,
    owned: Partitions,
    /// Its runs are those with some of our partitions.
    results: Results<'a>,
}

impl Publication<'_> {
    async fn attempt(&mut self) -> Result<Sent> {
        let known = Run::published(self.folder)?;
        let sent_until = self.results.runs.last().map(|run| run.day);
        self.adopt(known).await?;
        // If the stream has dropped what this store sent last, the store knows better what accounting has.
        let mut earlier = if sent_until >= known { self.latest_runs().await? } else { Vec::new() };
        for day in Run::days(self.folder)?.into_iter().filter(|day| Some(*day) > known.max(sent_until)) {
            let run = Run::load(self.folder, day)?;
            // It is from before a split, and the next journal takes in what it would have booked.
            if run.partitions() != self.owned {
                continue;
            }
            let night = self.service.work(move |_, desk| desk.night_after(run, &earlier)).await?;
            let Night::Made(run) = night else { break };
            let name = Published { partitions: self.owned, day };
            if self.results.publish(name, serde_json::to_vec(&run)?).await? == Sent::Overtaken {
                return Ok(Sent::Overtaken);
            }
            Run::note_published(self.folder, day)?;
            earlier = vec![*run];
        }
        Ok(Sent::Taken)
    }

    /// Keeps the runs of our partitions that accounting has in place of this store's own, and the last one in any case.
    async fn adopt(&self, known: Option<Date>) -> Result<()> {
        let Some(last) = self.results.runs.last().filter(|last| Some(last.day) > known) else { return Ok(()) };
        let days = Run::days(self.folder)?;
        let ours = self.results.runs.iter().filter(|run| run.partitions == self.owned && Some(run.day) > known);
        for &published in ours.filter(|run| *run == last || days.contains(&run.day)) {
            tracing::info!(at = %published.day, "keeping the run that was published before");
            self.read(published).await?.save(self.folder)?;
        }
        if last.partitions != self.owned {
            tracing::warn!(until = %last.day, partitions = %last.partitions, "another division of the partitions has published");
        }
        Run::note_published(self.folder, last.day)
    }

    /// For each of our partitions, the last run that had it.
    async fn latest_runs(&self) -> Result<Vec<Run>> {
        let mut open = self.owned;
        let mut latest = Vec::new();
        for &published in self.results.runs.iter().rev() {
            if published.partitions.overlaps(open) {
                open = open.without(published.partitions);
                latest.push(self.read(published).await?);
            }
        }
        Ok(latest)
    }

    async fn read(&self, published: Published) -> Result<Run> {
        let no_run = || format!("the message on {} is not that run; delete it", self.results.subject(published));
        let run: Run = serde_json::from_slice(&self.results.read(published).await?).with_context(no_run)?;
        ensure!(run.day() == published.day && run.partitions() == published.partitions, no_run());
        Ok(run)
    }
}
