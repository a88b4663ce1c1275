//! The pull consumer. The store's cursor, not the server's record of acknowledgements, says where to go on.

use std::time::{Duration, Instant};

use async_nats::connection::State as Connection;
use async_nats::jetstream::Message;
use async_nats::jetstream::stream::{State, Stream};
use futures_util::{FutureExt, StreamExt};

use super::continuity::{Gaps, Stop, break_after, is_gone, is_replaced, other_source, resume, stopped};
use super::delivery::{Delivery, Reader};
use super::nats::Nats;
use super::subscription::{ConsumerName, Subscription, subscribe};
use super::trouble::{Trouble, passing};
use crate::base::partition::Partitions;
use crate::store::Cursor;

const BATCH_BYTES: usize = 16 << 20;
/// A batch that is not full waits this long for the next message.
const LINGER: Duration = Duration::from_millis(20);
/// After this long without a message the stream is asked how far it is.
const QUIET: Duration = Duration::from_secs(1);
/// Messages that are due and do not come within this time are asked for anew.
const STALLED: Duration = Duration::from_secs(4);

/// Consecutive messages, without those of other subjects and partitions.
pub struct Batch {
    pub deliveries: Vec<Delivery>,
    pub cursor: Cursor,
    /// The messages that the stream has after them.
    pub lag: u64,
    /// How many had a subject that is not one of events.
    pub skipped: u64,
    last: Message,
}

impl Batch {
    /// Acknowledges this batch and all before it. If that is lost, the cursor still holds.
    pub async fn acknowledge(self) {
        if let Err(error) = self.last.ack().await {
            tracing::debug!(%error, "an acknowledgement was not sent");
        }
    }
}

pub enum Observed {
    Batch(Box<Batch>),
    /// The stream has nothing beyond the last batch.
    Idle,
}

pub struct Consumer {
    nats: Nats,
    stream: Stream,
    subscription: Subscription,
    /// The connection's count of them when the cursor was checked.
    connects: u64,
    reader: Reader,
    /// The last message read, by its number in the stream and among this consumer's deliveries.
    cursor: Cursor,
    delivered: u64,
    gaps: Gaps,
    quiet_since: Instant,
    is_drained: bool,
}

impl Consumer {
    /// Starts after `cursor`, or beyond a gap if those are accepted.
    pub async fn start(
        nats: &Nats,
        consumer: &ConsumerName,
        partitions: Partitions,
        cursor: Option<&Cursor>,
        gaps: Gaps,
    ) -> Result<Self, Trouble> {
        let name = &nats.settings.stream;
        let prefix = nats.events_prefix();
        let connects = nats.connects();
        let stream = match (nats.find_stream(name, &prefix).await?, cursor) {
            (Some(stream), _) => stream,
            (None, Some(cursor)) if gaps == Gaps::Refuse => {
                return Err(stopped(name, other_source(&nats.settings, cursor).unwrap_or(Stop::Deleted)));
            }
            (None, _) => nats.stream(name, &prefix).await?,
        };
        let cursor = resume(nats, &stream, cursor, gaps).await?;
        let subscription = subscribe(&stream, consumer, cursor.sequence).await?;
        let is_drained = stream.cached_info().state.last_sequence <= cursor.sequence;
        Ok(Self {
            nats: nats.clone(),
            stream,
            subscription,
            connects,
            reader: Reader::new(prefix, partitions),
            cursor,
            delivered: 0,
            gaps,
            quiet_since: Instant::now(),
            is_drained,
        })
    }

    pub fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    /// After an error, a new consumer must start from the store's cursor.
    pub async fn next(&mut self) -> Result<Observed, Trouble> {
        loop {
            let wait = if std::mem::take(&mut self.is_drained) { LINGER } else { QUIET };
            if let Some(first) = self.receive(wait).await? {
                let before = self.cursor.clone();
                let batch = self.batch_from(first).await?;
                self.confirm(&before).await?;
                return Ok(Observed::Batch(Box::new(batch)));
            }
            if self.is_idle().await? {
                return Ok(Observed::Idle);
            }
        }
    }

    /// A server that has lost the stream's end gives its numbers to new messages, and the consumer would pass them over.
    ///
    /// In a cluster that server need not be the one that is connected, so the stream is asked too.
    async fn confirm(&self, before: &Cursor) -> Result<(), Trouble> {
        self.ensure_same_connection()?;
        if is_replaced(&self.stream, before).await? {
            return Err(passing("the stream has changed behind the consumer"));
        }
        Ok(())
    }

    fn ensure_same_connection(&self) -> Result<(), Trouble> {
        let is_up = self.nats.client.connection_state() == Connection::Connected;
        if is_up && self.nats.connects() == self.connects { Ok(()) } else { Err(passing("the connection was lost")) }
    }

    /// Absent if no message comes within `wait`.
    async fn receive(&mut self, wait: Duration) -> Result<Option<Message>, Trouble> {
        let messages = &mut self.subscription.messages;
        let next = match messages.next().now_or_never() {
            Some(ready) => ready,
            None => match tokio::time::timeout(wait, messages.next()).await {
                Ok(arrived) => arrived,
                Err(_elapsed) => return Ok(None),
            },
        };
        let message = next.ok_or_else(|| passing("the subscription ended"))?;
        message.map(Some).map_err(passing)
    }

    async fn batch_from(&mut self, mut message: Message) -> Result<Batch, Trouble> {
        let mut deliveries = Vec::new();
        let mut count = 0;
        let mut bytes = 0;
        let lag = loop {
            let lag = self.advance(&message)?;
            deliveries.extend(self.reader.read(&message, self.cursor.sequence));
            count += 1;
            bytes += message.payload.len();
            if count >= self.subscription.batch_messages || bytes >= BATCH_BYTES || lag == 0 {
                break lag;
            }
            match self.receive(LINGER).await? {
                Some(next) => message = next,
                None => break lag,
            }
        };
        self.quiet_since = Instant::now();
        self.is_drained = lag == 0;
        Ok(Batch { deliveries, cursor: self.cursor.clone(), lag, skipped: self.reader.take_skipped(), last: message })
    }

    /// Moves the cursor to the message, and returns how many the stream has after it.
    fn advance(&mut self, message: &Message) -> Result<u64, Trouble> {
        let info = message.info().map_err(passing)?;
        self.delivered += 1;
        if info.consumer_sequence != self.delivered || info.stream_sequence <= self.cursor.sequence {
            return Err(passing("a delivery was lost or repeated"));
        }
        let expected = self.cursor.sequence + 1;
        if info.stream_sequence > expected && self.gaps == Gaps::Refuse {
            return Err(stopped(info.stream, Stop::Dropped { first: expected, last: info.stream_sequence - 1 }));
        }
        self.cursor.sequence = info.stream_sequence;
        self.cursor.published = info.published.unix_timestamp_nanos() as i64;
        Ok(info.pending)
    }

    /// Asks the stream why nothing comes.
    async fn is_idle(&mut self) -> Result<bool, Trouble> {
        self.ensure_same_connection()?;
        let state = self.stream.get_info().await.map_err(passing)?.state;
        if self.has_read_all(&state).await? {
            self.quiet_since = Instant::now();
            self.gaps = Gaps::Refuse;
            return Ok(true);
        }
        if self.quiet_since.elapsed() >= STALLED {
            self.skip_deleted(&state).await?;
        }
        Ok(false)
    }

    async fn has_read_all(&mut self, state: &State) -> Result<bool, Trouble> {
        if state.last_sequence != self.cursor.sequence {
            return Ok(false);
        }
        let same_end = self.cursor.published == 0
            || state.messages == 0
            || state.last_timestamp.unix_timestamp_nanos() as i64 == self.cursor.published;
        Ok(same_end || break_after(&self.stream, state, &self.cursor).await?.is_none())
    }

    /// Steps over the next message if it was deleted and gaps are accepted. Any other stall is an error.
    async fn skip_deleted(&mut self, state: &State) -> Result<(), Trouble> {
        let next = self.cursor.sequence + 1;
        let is_deleted = next <= state.last_sequence && is_gone(&self.stream, next).await;
        if !is_deleted {
            return Err(passing("the stream has messages that do not arrive"));
        }
        if self.gaps == Gaps::Refuse {
            return Err(stopped(&self.cursor.stream, Stop::Dropped { first: next, last: next }));
        }
        self.cursor.sequence = next;
        self.cursor.published = 0;
        Ok(())
    }
}
