//! From the stream into the store. One batch is stored while the next is read.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use tokio::sync::watch;
use tokio::task::JoinHandle;

use super::state::Service;
use crate::jobs::Counts;
use crate::store::{Cursor, Encoded, Refusal, Writer};
use crate::stream::{Batch, Consumer, Gaps, Nats, Observed, Stop, Trouble};

const PAUSE: Duration = Duration::from_millis(500);
/// A replica that has just become leader may answer from an older state, so a break must show this often in a row.
const BREAKS_TO_BELIEVE: u32 = 3;
/// With `--until-idle`, so many failures in a row without progress end the run.
const ATTEMPTS: u32 = 120;

struct Intake<'a> {
    service: &'a Arc<Service>,
    identity: u64,
    gaps: Gaps,
    storing: Option<JoinHandle<Result<()>>>,
    failures: u32,
    breaks: u32,
}

/// Ends on a stop, on an error that needs an operator, or at the end of the stream if that is asked for.
pub async fn consume(service: &Arc<Service>, identity: u64, mut stopping: watch::Receiver<bool>) -> Result<()> {
    let mut intake = Intake { service, identity, gaps: service.options.gaps, storing: None, failures: 0, breaks: 0 };
    let outcome = tokio::select! {
        outcome = intake.persevere() => outcome,
        _ = stopping.wait_for(|stop| *stop) => Ok(()),
    };
    intake.settle().await?;
    outcome?;
    if let Some(nats) = service.nats.get() {
        nats.flush().await;
    }
    Ok(())
}

impl Intake<'_> {
    /// Waits for the batch that is being stored. Its handle stays until then, because a stop may cancel the wait.
    async fn settle(&mut self) -> Result<()> {
        let Some(storing) = &mut self.storing else { return Ok(()) };
        let stored = storing.await;
        self.storing = None;
        stored?
    }

    async fn persevere(&mut self) -> Result<()> {
        while let Err(trouble) = self.follow().await {
            self.settle().await?;
            self.service.status().is_connected = false;
            self.bear(trouble)?;
            tokio::time::sleep(PAUSE).await;
        }
        Ok(())
    }

    /// Counts a failure, and hands it back unless another attempt is worth making.
    fn bear(&mut self, trouble: Trouble) -> Result<()> {
        self.failures += 1;
        let was_never_connected = self.service.nats.get().is_none();
        let gives_up = self.service.options.until_idle && (was_never_connected || self.failures > ATTEMPTS);
        match trouble {
            Trouble::Lasting(error) if error.is::<Stop>() && self.breaks + 1 < BREAKS_TO_BELIEVE => self.breaks += 1,
            Trouble::Passing(error) if !gives_up => {
                if self.failures.is_power_of_two() {
                    tracing::warn!(error = format!("{error:#}"), "trying again from the store's cursor");
                }
            }
            Trouble::Lasting(error) | Trouble::Passing(error) => return Err(error),
        }
        Ok(())
    }

    async fn follow(&mut self) -> Result<(), Trouble> {
        let service = self.service;
        let mut consumer = self.start_consumer().await?;
        tracing::info!(stream = consumer.cursor().stream, after = consumer.cursor().sequence, "consuming");
        service.status().is_connected = true;
        loop {
            let observed = consumer.next().await?;
            self.settle().await.map_err(Trouble::Lasting)?;
            self.failures = 0;
            self.breaks = 0;
            match observed {
                Observed::Batch(batch) => self.storing = Some(tokio::spawn(store(service.clone(), batch))),
                Observed::Idle => {
                    if self.gaps == Gaps::Accept {
                        self.gaps = Gaps::Refuse;
                        move_cursor(service, consumer.cursor().clone()).await.map_err(Trouble::Lasting)?;
                    }
                    service.status().note_lag(0);
                    if service.options.until_idle {
                        return Ok(());
                    }
                }
            }
        }
    }

    async fn start_consumer(&self) -> Result<Consumer, Trouble> {
        let nats = connection(self.service).await?;
        let snapshot = self.service.store.snapshot().map_err(Trouble::Lasting)?;
        Consumer::start(nats, self.identity, snapshot.partitions(), snapshot.cursor(), self.gaps).await
    }
}

async fn connection(service: &Service) -> Result<&Nats, Trouble> {
    if let Some(nats) = service.nats.get() {
        return Ok(nats);
    }
    let nats = Nats::connect(&service.options.nats).await?;
    Ok(service.nats.get_or_init(|| nats))
}

/// Stores a cursor without events, so that a gap that was accepted is not met again.
async fn move_cursor(service: &Arc<Service>, cursor: Cursor) -> Result<()> {
    let moving = service.work(move |service, _| {
        let mut writer = service.writer();
        let mut transaction = writer.begin()?;
        transaction.set_cursor(cursor);
        transaction.commit()
    });
    moving.await?;
    Ok(())
}

/// Acknowledges only after the events and the cursor are on disk together.
async fn store(service: Arc<Service>, mut batch: Box<Batch>) -> Result<()> {
    let committing = service.work(move |service, _| {
        let counts = commit(&mut service.writer(), &mut batch)?;
        Ok((batch, counts))
    });
    let (batch, counts) = committing.await?;
    service.status().counts.add(&counts);
    service.status().note_lag(batch.lag);
    batch.acknowledge().await;
    Ok(())
}

/// Takes the messages out of the batch, and stores their events, their refusals and the cursor.
fn commit(writer: &mut Writer, batch: &mut Batch) -> Result<Counts> {
    let deliveries = std::mem::take(&mut batch.deliveries);
    let mut transaction = writer.begin()?;
    let readable = deliveries.iter().filter_map(|delivery| delivery.record.as_ref().ok());
    let events: Vec<_> = readable.map(Encoded::from).collect();
    let mut outcomes = transaction.offer(&events)?.into_iter();
    let mut counts = Counts::default();
    for delivery in deliveries {
        let problems = match delivery.record {
            Ok(_) => {
                let problem = outcomes.next().and_then(|outcome| counts.note(outcome));
                Vec::from_iter(problem)
            }
            Err(problems) => problems,
        };
        let Some(first) = problems.first() else { continue };
        counts.refused += 1;
        // The reason may quote a birth date or an amount, so only the store gets it.
        tracing::warn!(
            sequence = delivery.sequence,
            field = first.field.map(|field| field.to_string()),
            "a message was refused; `bestand check` shows why"
        );
        let place = format!("stream {}, message {}", batch.cursor.stream, delivery.sequence);
        transaction.refuse(&Refusal::new(place, &problems, delivery.body.into()))?;
    }
    transaction.set_cursor(batch.cursor.clone());
    let position = transaction.commit()?;
    tracing::debug!(position, stored = counts.stored, duplicates = counts.duplicates, "committed");
    Ok(counts)
}
