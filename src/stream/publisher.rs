//! Publishes events.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::Result;
use async_nats::header::HeaderMap;
use async_nats::jetstream::context::{PublishAckFuture, PublishError};
use bytes::Bytes;

use super::{Nats, Wire};
use crate::base::partition::Partition;
use crate::cover::{Field, Record};

/// Messages sent and not yet confirmed.
const WINDOW: usize = 2000;
/// Long enough for a server's restart or the election of a new leader.
const PATIENCE: Duration = Duration::from_secs(60);

pub(super) fn headers(wire: Wire) -> HeaderMap {
    let mut headers = HeaderMap::new();
    headers.insert("Content-Type", wire.content_type());
    headers
}

struct Sent {
    subject: String,
    body: Bytes,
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
        nats.stream(&nats.settings.stream, &nats.events_prefix()).await?;
        Ok(Self { nats, wire, unconfirmed: VecDeque::new(), failing_since: None })
    }

    async fn send(&mut self, subject: String, body: Bytes) {
        let confirmation =
            self.nats.jetstream.publish_with_headers(subject.clone(), headers(self.wire), body.clone()).await;
        self.unconfirmed.push_back(Sent { subject, body, confirmation });
    }

    pub async fn publish(&mut self, record: &Record) -> Result<()> {
        self.confirm(WINDOW).await?;
        let subject = format!("{}part.{}", self.nats.events_prefix(), Partition::of(record.name(Field::Person)));
        self.send(subject, self.wire.encode(record).into()).await;
        Ok(())
    }

    /// Waits until at most so many messages are unconfirmed.
    pub async fn confirm(&mut self, left: usize) -> Result<()> {
        while self.unconfirmed.len() > left
            && let Some(Sent { subject, body, confirmation }) = self.unconfirmed.pop_front()
        {
            let Err(error) = async { confirmation?.await }.await else {
                self.failing_since = None;
                continue;
            };
            if self.failing_since.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
                anyhow::bail!(
                    "NATS does not confirm messages on {subject}: {error}. Publishing the files again is safe"
                );
            }
            tracing::warn!(%error, "NATS did not confirm a message; sending the unconfirmed ones again");
            tokio::time::sleep(Duration::from_millis(500)).await;
            let later: Vec<_> = self.unconfirmed.drain(..).map(|sent| (sent.subject, sent.body)).collect();
            for (subject, body) in [(subject, body)].into_iter().chain(later) {
                self.send(subject, body).await;
            }
        }
        Ok(())
    }
}
