//! From the stream into the store. One batch is stored while the next is read.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use tokio::sync::watch;
use tokio::task::JoinHandle;

use super::state::Service;
use super::status::Status;
use crate::jobs::Counts;
use crate::store::{Cursor, Refusal, Writer};
use crate::stream::{Batch, Consumer, ConsumerName, Gaps, Nats, Observed, Stop, Trouble};

/// While a batch waits to be stored, the stream is asked this often how far it has got.
const LAG_INTERVAL: Duration = Duration::from_secs(1);
const PAUSE: Duration = Duration::from_millis(500);
/// A replica that has just become leader may answer from an older state, so a break must show this often in a row.
const BREAKS_TO_BELIEVE: u32 = 3;
/// With `--until-idle`, so many failures in a row without progress end the run.
const ATTEMPTS: u32 = 120;

struct Intake<'a> {
    service: &'a Arc<Service>,
    consumer: ConsumerName,
    gaps: Gaps,
    storing: Option<JoinHandle<Result<()>>>,
    failures: u32,
    breaks: u32,
}

/// Ends on a stop, on an error that needs an operator, or at the end of the stream if that is asked for.
pub async fn consume(service: &Arc<Service>, mut stopping: watch::Receiver<bool>) -> Result<()> {
    let place = service.options.stands_in_for.as_ref().unwrap_or(&service.store.folder);
    let consumer = ConsumerName::of(place, service.store.snapshot()?.store_id())?;
    let mut intake = Intake { service, consumer, gaps: service.options.gaps, storing: None, failures: 0, breaks: 0 };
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
        let stored = tokio::select! {
            stored = storing => stored,
            never = watch_lag(self.service) => match never {},
        };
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
        let nats = connection(self.service).await?;
        nats.permitted(self.follow_on(nats)).await
    }

    async fn follow_on(&mut self, nats: &Nats) -> Result<(), Trouble> {
        let service = self.service;
        let snapshot = service.store.snapshot().map_err(Trouble::Lasting)?;
        let mut consumer =
            Consumer::start(nats, &self.consumer, snapshot.partitions(), snapshot.cursor(), self.gaps).await?;
        // It would keep an old tail in memory.
        drop(snapshot);
        tracing::info!(stream = consumer.cursor().stream, after = consumer.cursor().sequence, "consuming");
        service.status().note_consuming();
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
                    let sequence = consumer.cursor().sequence;
                    service.status().note_progress(sequence, sequence);
                    if service.options.until_idle {
                        return Ok(());
                    }
                }
            }
        }
    }
}

/// An import pauses the consumer, and then no batch tells how far behind the store is.
async fn watch_lag(service: &Service) -> Infallible {
    loop {
        tokio::time::sleep(LAG_INTERVAL).await;
        if let Err(error) = measure_lag(service).await {
            tracing::debug!(error = format!("{error:#}"), "the lag cannot be measured");
        }
    }
}

async fn measure_lag(service: &Service) -> Result<()> {
    let stream_end = connection(service).await?.stream_end().await?;
    let stored = service.store.snapshot()?.cursor().map_or(0, |cursor| cursor.sequence);
    service.status().note_progress(stored, stream_end);
    Ok(())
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
    report(&mut service.status(), &batch, &counts);
    batch.acknowledge().await;
    Ok(())
}

fn report(status: &mut Status, batch: &Batch, counts: &Counts) {
    if status.skipped == 0 && batch.skipped > 0 {
        tracing::warn!("the stream has messages whose subjects are not below nats.prefix; they are skipped");
    }
    status.skipped += batch.skipped;
    status.counts.add(counts);
    status.note_progress(batch.cursor.sequence, batch.cursor.sequence + batch.lag);
}

/// Takes the messages out of the batch, and stores their events, their refusals and the cursor.
fn commit(writer: &mut Writer, batch: &mut Batch) -> Result<Counts> {
    let deliveries = std::mem::take(&mut batch.deliveries);
    let mut transaction = writer.begin()?;
    let readable = deliveries.iter().filter_map(|delivery| delivery.event.as_ref().ok());
    let events: Vec<_> = readable.cloned().collect();
    let mut outcomes = transaction.offer(&events)?.into_iter();
    let mut counts = Counts::default();
    for delivery in deliveries {
        let problems = match delivery.event {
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
        transaction.refuse(&Refusal::new(place, &problems, delivery.body))?;
    }
    transaction.set_cursor(batch.cursor.clone());
    let position = transaction.commit()?;
    tracing::debug!(position, stored = counts.stored, duplicates = counts.duplicates, "committed");
    Ok(counts)
}
