//! The pull consumer. The store's cursor, not the server's record of acknowledgements, says where to go on.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use anyhow::anyhow;
use async_nats::connection::State as Connection;
use async_nats::jetstream::consumer::{AckPolicy, DeliverPolicy, pull};
use async_nats::jetstream::stream::{LastRawMessageErrorKind, State, Stream};
use async_nats::jetstream::{self};
use bytes::Bytes;
use futures_util::{FutureExt, StreamExt};

use super::{Nats, Trouble, decode, passing};
use crate::base::limits;
use crate::base::partition::{Partition, Partitions};
use crate::cover::Record;
use crate::input::Problem;
use crate::store::Cursor;

const BATCH_MESSAGES: usize = 16_384;
const BATCH_BYTES: usize = 16 << 20;
const PULL_MESSAGES: usize = 4096;
/// Twice the largest message that a server can be set to take.
const PULL_BYTES: usize = 128 << 20;
/// A batch that is not full waits this long for the next message.
const LINGER: Duration = Duration::from_millis(20);
/// After this long without a message the stream is asked how far it is.
const QUIET: Duration = Duration::from_secs(1);
/// Messages that are due and do not come within this time are asked for anew.
const STALLED: Duration = Duration::from_secs(4);
/// The server removes the consumer of a store that is gone.
const ABANDONED: Duration = Duration::from_secs(7 * 24 * 60 * 60);

pub struct Delivery {
    pub sequence: u64,
    pub body: Bytes,
    pub record: Result<Record, Vec<Problem>>,
}

/// Consecutive messages, without those of other subjects and partitions.
pub struct Batch {
    pub deliveries: Vec<Delivery>,
    pub cursor: Cursor,
    /// The messages that the stream has after them.
    pub lag: u64,
    last: jetstream::Message,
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

/// The stream no longer continues what the store has.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Stop {
    #[error("it was deleted")]
    Deleted,
    #[error("the store was filled from the stream {0}")]
    OtherStream(String),
    #[error("it was recreated or has lost its end: its message {0} is not the one that the store has")]
    Recreated(u64),
    #[error("it has dropped the messages {0} to {1}, which the store does not have")]
    Dropped(u64, u64),
}

pub struct Consumer {
    nats: Nats,
    stream: Stream,
    messages: pull::Stream,
    partitions: Partitions,
    /// The last message read, by its number in the stream and among this consumer's deliveries.
    cursor: Cursor,
    delivered: u64,
    accepts_gaps: bool,
    quiet_since: Instant,
    is_drained: bool,
    unknown_keys: BTreeSet<String>,
}

fn stopped(name: &str, stop: Stop) -> Trouble {
    let advice = "Restore the stream, or publish what is missing again and start once with --accept-gap; repeated events count once";
    Trouble::Lasting(
        anyhow::Error::new(stop).context(format!("the stream {name} does not continue the store. {advice}. The cause")),
    )
}

/// What is wrong with going on after `cursor`, by the stream's state and its own message there.
async fn break_after(stream: &Stream, state: &State, cursor: &Cursor) -> Result<Option<Stop>, Trouble> {
    if cursor.sequence > state.last_sequence {
        return Ok(Some(Stop::Recreated(cursor.sequence)));
    }
    if state.first_sequence > cursor.sequence + 1 {
        return Ok(Some(Stop::Dropped(cursor.sequence + 1, state.first_sequence - 1)));
    }
    if cursor.published == 0 || cursor.sequence < state.first_sequence {
        return Ok(None);
    }
    match stream.get_raw_message(cursor.sequence).await {
        Ok(message) => Ok((message.time.unix_timestamp_nanos() as i64 != cursor.published)
            .then_some(Stop::Recreated(cursor.sequence))),
        Err(error) if error.kind() == LastRawMessageErrorKind::NoMessageFound => Ok(None),
        Err(error) => Err(passing(error)),
    }
}

impl Consumer {
    /// Starts after `cursor`. With `accepts_gaps` it starts wherever nothing that the stream still has is missed.
    pub async fn start(
        nats: &Nats,
        store: u64,
        partitions: Partitions,
        cursor: Option<&Cursor>,
        accepts_gaps: bool,
    ) -> Result<Self, Trouble> {
        let name = &nats.settings.stream;
        let start = Cursor { stream: name.clone(), sequence: 0, published: 0 };
        let stream = match nats.find_stream(name).await? {
            Some(stream) => stream,
            None if cursor.is_none() || accepts_gaps => nats.stream(name, &nats.events_prefix()).await?,
            None => return Err(stopped(name, Stop::Deleted)),
        };
        let (state, mut cursor) = (&stream.cached_info().state, cursor.unwrap_or(&start).clone());
        let stop = if cursor.stream == *name {
            break_after(&stream, state, &cursor).await?
        } else {
            Some(Stop::OtherStream(cursor.stream.clone()))
        };
        match stop {
            Some(stop) if !accepts_gaps => return Err(stopped(name, stop)),
            Some(stop) => {
                tracing::warn!(cause = %stop, "reading the stream from its first message, as --accept-gap allows");
                cursor = Cursor { sequence: state.first_sequence.saturating_sub(1), ..start };
            }
            None => {}
        }
        // With `AckAll`, acknowledging a later message would drop earlier ones that an old consumer still awaits.
        let consumer_name = format!("bestand-{store:016x}");
        let _ = stream.delete_consumer(&consumer_name).await;
        let config = pull::Config {
            durable_name: Some(consumer_name),
            deliver_policy: DeliverPolicy::ByStartSequence { start_sequence: cursor.sequence + 1 },
            ack_policy: AckPolicy::All,
            ack_wait: Duration::from_secs(60 * 60),
            max_ack_pending: 3 * BATCH_MESSAGES as i64,
            inactive_threshold: ABANDONED,
            ..pull::Config::default()
        };
        let consumer = stream.create_consumer(config).await.map_err(passing)?;
        let messages = consumer
            .stream()
            .max_messages_per_batch(PULL_MESSAGES)
            .max_bytes_per_batch(PULL_BYTES)
            .messages()
            .await
            .map_err(passing)?;
        let is_drained = state.last_sequence <= cursor.sequence;
        Ok(Self {
            nats: nats.clone(),
            stream,
            messages,
            partitions,
            cursor,
            delivered: 0,
            accepts_gaps,
            quiet_since: Instant::now(),
            is_drained,
            unknown_keys: BTreeSet::new(),
        })
    }

    pub fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    /// After an error, a new consumer must start from the store's cursor.
    pub async fn next(&mut self) -> Result<Observed, Trouble> {
        let (mut deliveries, mut bytes, mut count, mut last) = (Vec::new(), 0, 0, None);
        let prefix = self.nats.events_prefix();
        loop {
            let wait = if last.is_some() || std::mem::take(&mut self.is_drained) { LINGER } else { QUIET };
            let next = match self.messages.next().now_or_never() {
                Some(next) => Ok(next),
                None => tokio::time::timeout(wait, self.messages.next()).await,
            };
            let message = match next {
                Ok(message) => message.ok_or_else(|| passing("the subscription ended"))?.map_err(passing)?,
                Err(_) if last.is_some() => break,
                Err(_) if self.is_idle().await? => return Ok(Observed::Idle),
                Err(_) => continue,
            };
            let lag = self.advance(&message)?;
            deliveries.extend(self.read(&message, &prefix));
            (bytes, count, last) = (bytes + message.payload.len(), count + 1, Some((message, lag)));
            if count >= BATCH_MESSAGES || bytes >= BATCH_BYTES || lag == 0 {
                break;
            }
        }
        let (last, lag) = last.ok_or_else(|| passing("no message came"))?;
        (self.quiet_since, self.is_drained) = (Instant::now(), lag == 0);
        Ok(Observed::Batch(Box::new(Batch { deliveries, cursor: self.cursor.clone(), lag, last })))
    }

    fn advance(&mut self, message: &jetstream::Message) -> Result<u64, Trouble> {
        let info = message.info().map_err(passing)?;
        self.delivered += 1;
        if info.consumer_sequence != self.delivered || info.stream_sequence <= self.cursor.sequence {
            return Err(passing("a delivery was lost or repeated"));
        }
        if info.stream_sequence > self.cursor.sequence + 1 && !self.accepts_gaps {
            return Err(stopped(info.stream, Stop::Dropped(self.cursor.sequence + 1, info.stream_sequence - 1)));
        }
        (self.cursor.sequence, self.cursor.published) =
            (info.stream_sequence, info.published.unix_timestamp_nanos() as i64);
        Ok(info.pending)
    }

    fn read(&mut self, message: &jetstream::Message, prefix: &str) -> Option<Delivery> {
        let partition = message
            .subject
            .strip_prefix(prefix)?
            .strip_prefix("part.")
            .and_then(|number| number.parse::<Partition>().ok());
        if partition.is_some_and(|partition| !self.partitions.contains(partition)) {
            return None;
        }
        let mut headers = message.headers.iter().flat_map(|headers| headers.iter());
        let content_type = headers
            .find(|(name, _)| AsRef::<str>::as_ref(name).eq_ignore_ascii_case("content-type"))
            .and_then(|(_, values)| values.first());
        let record = decode(content_type.map(|value| value.as_str()), &message.payload, |key| {
            if self.unknown_keys.len() < limits::FAULTS && self.unknown_keys.insert(key.to_owned()) {
                tracing::warn!(
                    key = key.chars().take(40).collect::<String>(),
                    "messages have a key that is no field; it is ignored"
                );
            }
        });
        // The owner of the person never sees a message on this subject, so nobody would store it.
        let record = record.and_then(|record| match record.name(crate::cover::Field::Person) {
            person if partition.is_some() && !self.partitions.owns(person) => Err(vec![Problem::in_field(
                crate::cover::Field::Person,
                format!("belongs on the subject {prefix}part.{}", Partition::of(person)),
            )]),
            _ => Ok(record),
        });
        Some(Delivery { sequence: self.cursor.sequence, body: message.payload.clone(), record })
    }

    async fn is_idle(&mut self) -> Result<bool, Trouble> {
        if self.nats.client.connection_state() != Connection::Connected {
            return Err(passing("the connection is down"));
        }
        let state = self.stream.get_info().await.map_err(passing)?.state;
        let same_end = self.cursor.published == 0
            || state.messages == 0
            || state.last_timestamp.unix_timestamp_nanos() as i64 == self.cursor.published;
        if state.last_sequence == self.cursor.sequence
            && (same_end || break_after(&self.stream, &state, &self.cursor).await?.is_none())
        {
            (self.quiet_since, self.accepts_gaps) = (Instant::now(), false);
            return Ok(true);
        }
        if self.quiet_since.elapsed() < STALLED {
            return Ok(false);
        }
        let next = self.cursor.sequence + 1;
        let is_gone =
            |error: jetstream::stream::RawMessageError| error.kind() == LastRawMessageErrorKind::NoMessageFound;
        if next <= state.last_sequence && self.stream.get_raw_message(next).await.is_err_and(is_gone) {
            if !self.accepts_gaps {
                return Err(stopped(&self.cursor.stream, Stop::Dropped(next, next)));
            }
            (self.cursor.sequence, self.cursor.published) = (next, 0);
            return Ok(false);
        }
        Err(Trouble::Passing(anyhow!("NATS: the stream has messages that do not arrive")))
    }
}
