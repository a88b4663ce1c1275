//! From the stream into the store. One batch is stored while the next is read.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use tokio::sync::watch;
use tokio::task::JoinHandle;

use super::{Service, lock};
use crate::jobs::import::Counts;
use crate::store::{Encoded, Refusal};
use crate::stream::{Batch, Consumer, Nats, Observed, Stop, Trouble};

const PAUSE: Duration = Duration::from_millis(500);
/// A replica that has just become leader may answer from an older state, so a break must show this often in a row.
const BREAKS_TO_BELIEVE: u32 = 3;
/// With `--until-idle`, so many failures in a row without progress end the run.
const ATTEMPTS: u32 = 120;

struct Intake<'a> {
    service: &'a Arc<Service>,
    identity: u64,
    accepts_gap: bool,
    storing: Option<JoinHandle<Result<()>>>,
    failures: u32,
    breaks: u32,
}

/// Ends on a stop, on an error that needs an operator, or at the end of the stream if that is asked for.
pub async fn consume(service: &Arc<Service>, identity: u64, mut stopping: watch::Receiver<bool>) -> Result<()> {
    let mut intake =
        Intake { service, identity, accepts_gap: service.options.accepts_gap, storing: None, failures: 0, breaks: 0 };
    let outcome = tokio::select! {
        outcome = intake.persevere() => outcome,
        _ = stopping.wait_for(|stop| *stop) => Ok(()),
    };
    intake.settle().await.and(outcome)?;
    if let Some(nats) = service.nats.get() {
        nats.flush().await;
    }
    Ok(())
}

impl Intake<'_> {
    async fn settle(&mut self) -> Result<()> {
        let Some(storing) = &mut self.storing else { return Ok(()) };
        let stored = storing.await;
        self.storing = None;
        stored?
    }

    async fn persevere(&mut self) -> Result<()> {
        loop {
            let Err(trouble) = self.follow().await else { return Ok(()) };
            self.settle().await?;
            lock(&self.service.status).is_connected = false;
            self.failures += 1;
            let gives_up =
                self.service.options.until_idle && (self.service.nats.get().is_none() || self.failures > ATTEMPTS);
            match trouble {
                Trouble::Lasting(error) if error.is::<Stop>() && self.breaks + 1 < BREAKS_TO_BELIEVE => {
                    self.breaks += 1
                }
                Trouble::Passing(error) if !gives_up => {
                    if self.failures.is_power_of_two() {
                        tracing::warn!(error = format!("{error:#}"), "trying again from the store's cursor");
                    }
                }
                Trouble::Lasting(error) | Trouble::Passing(error) => return Err(error),
            }
            tokio::time::sleep(PAUSE).await;
        }
    }

    async fn follow(&mut self) -> Result<(), Trouble> {
        let service = self.service;
        let nats = match service.nats.get() {
            Some(nats) => nats,
            None => Nats::connect(&service.options.nats).await.map(|nats| service.nats.get_or_init(|| nats))?,
        };
        let snapshot = service.store.snapshot().map_err(Trouble::Lasting)?;
        let mut consumer =
            Consumer::start(nats, self.identity, snapshot.partitions(), snapshot.cursor(), self.accepts_gap).await?;
        drop(snapshot);
        tracing::info!(stream = consumer.cursor().stream, after = consumer.cursor().sequence, "consuming");
        lock(&service.status).is_connected = true;
        loop {
            let observed = consumer.next().await?;
            self.settle().await.map_err(Trouble::Lasting)?;
            (self.failures, self.breaks) = (0, 0);
            if let Observed::Batch(batch) = observed {
                self.storing = Some(tokio::spawn(store(service.clone(), batch)));
                continue;
            }
            if std::mem::take(&mut self.accepts_gap) {
                let cursor = consumer.cursor().clone();
                let moved = service.work(move |service, _| {
                    let mut writer = lock(&service.writer);
                    let mut transaction = writer.begin()?;
                    transaction.set_cursor(cursor);
                    transaction.commit()
                });
                moved.await.map_err(Trouble::Lasting)?;
            }
            lock(&service.status).note_lag(0);
            if service.options.until_idle {
                return Ok(());
            }
        }
    }
}

/// Acknowledges only after the events and the cursor are on disk together.
async fn store(service: Arc<Service>, mut batch: Box<Batch>) -> Result<()> {
    let (deliveries, cursor) = (std::mem::take(&mut batch.deliveries), batch.cursor.clone());
    let stored = service.work(move |service, _| {
        let (mut writer, mut counts) = (lock(&service.writer), Counts::default());
        let mut transaction = writer.begin()?;
        let events: Vec<_> =
            deliveries.iter().filter_map(|delivery| delivery.record.as_ref().ok().map(Encoded::from)).collect();
        let mut outcomes = transaction.offer(&events)?.into_iter();
        for delivery in deliveries {
            let problems = delivery.record.map_or_else(
                |problems| problems,
                |_| Vec::from_iter(outcomes.next().and_then(|outcome| counts.note(outcome))),
            );
            if let Some(first) = problems.first() {
                counts.refused += 1;
                // The reason may quote a birth date or an amount, so only the store gets it.
                tracing::warn!(
                    sequence = delivery.sequence,
                    field = first.field.map(|field| field.to_string()),
                    "a message was refused; `bestand check` shows why"
                );
                transaction.refuse(&Refusal::new(
                    format!("stream {}, message {}", cursor.stream, delivery.sequence),
                    &problems,
                    delivery.body.into(),
                ))?;
            }
        }
        transaction.set_cursor(cursor);
        let position = transaction.commit()?;
        tracing::debug!(position, stored = counts.stored, duplicates = counts.duplicates, "committed");
        Ok(counts)
    });
    let counts = stored.await?;
    lock(&service.status).counts.add(&counts);
    lock(&service.status).note_lag(batch.lag);
    batch.acknowledge().await;
    Ok(())
}
