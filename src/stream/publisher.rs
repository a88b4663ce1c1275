//! Publishes events.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use async_nats::jetstream::context::{PublishAckFuture, PublishError};

use super::message::Wire;
use super::nats::Nats;
use super::outbox::{Outbox, Outgoing};
use super::trouble::{Trouble, unconfirmed};
use crate::system::parallel::Progress;

/// Messages sent and not yet confirmed.
const WINDOW: usize = 2000;
/// Long enough for a server's restart or the election of a new leader.
const PATIENCE: Duration = Duration::from_secs(60);
/// The bar moves after so many messages.
const PROGRESS_STEP: usize = 4096;
const SAFE: &str = "Publishing the files again is safe";

struct Sent {
    message: Outgoing,
    confirmation: Result<PublishAckFuture, PublishError>,
}

/// Sends again what the server has not confirmed. That may repeat an event, which the consumer counts once.
pub struct Publisher {
    nats: Nats,
    wire: Wire,
    unconfirmed: VecDeque<Sent>,
    failing_since: Option<Instant>,
}

impl Publisher {
    pub async fn new(nats: Nats, wire: Wire) -> Result<Self> {
        nats.permitted(nats.stream(&nats.settings.stream, &nats.events_prefix())).await?;
        Ok(Self { nats, wire, unconfirmed: VecDeque::new(), failing_since: None })
    }

    async fn send(&mut self, message: Outgoing) {
        let subject = message.subject.clone();
        let body = message.body.clone();
        let confirmation = self.nats.jetstream.publish_with_headers(subject, self.wire.headers(), body).await;
        self.unconfirmed.push_back(Sent { message, confirmation });
    }

    pub fn outbox(&self) -> Result<Outbox> {
        Outbox::new(self.nats.events_prefix(), self.wire)
    }

    /// Returns once the server has confirmed all messages.
    pub async fn publish(&mut self, outbox: Outbox, progress: Progress<'_>) -> Result<()> {
        let count = outbox.count() as usize;
        for (place, message) in outbox.into_messages()?.enumerate() {
            self.confirm(WINDOW).await?;
            self.send(message?).await;
            if place.is_multiple_of(PROGRESS_STEP) {
                progress(place, count);
            }
        }
        self.confirm(0).await
    }

    /// Waits until at most so many messages are unconfirmed.
    async fn confirm(&mut self, left: usize) -> Result<()> {
        while self.unconfirmed.len() > left
            && let Some(Sent { message, confirmation }) = self.unconfirmed.pop_front()
        {
            let answer = async { confirmation?.await };
            let confirmed = async { answer.await.map_err(|error| unconfirmed(&message.subject, &error)) };
            match self.nats.permitted(confirmed).await {
                Ok(_) => self.failing_since = None,
                Err(Trouble::Passing(error)) => self.send_again(message, error).await?,
                Err(Trouble::Lasting(error)) => bail!("{error}. {SAFE}"),
            }
        }
        Ok(())
    }

    /// Sends the message that failed and all after it once more, unless that has gone on for too long.
    async fn send_again(&mut self, failed: Outgoing, error: anyhow::Error) -> Result<()> {
        let failing_since = self.failing_since.get_or_insert_with(Instant::now);
        if failing_since.elapsed() > PATIENCE {
            bail!("{error}. {SAFE}");
        }
        tracing::warn!(%error, "NATS did not confirm a message; sending the unconfirmed ones again");
        tokio::time::sleep(Duration::from_millis(500)).await;
        let later: Vec<_> = self.unconfirmed.drain(..).map(|sent| sent.message).collect();
        self.send(failed).await;
        for message in later {
            self.send(message).await;
        }
        Ok(())
    }
}
