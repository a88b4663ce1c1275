//! The consumer on the server, within the limits that the server sets.

use std::os::unix::fs::MetadataExt;
use std::time::Duration;

use anyhow::Result;
use async_nats::jetstream::ErrorCode;
use async_nats::jetstream::consumer::{AckPolicy, DeliverPolicy, PullConsumer, pull};
use async_nats::jetstream::stream::{ConsumerErrorKind, Stream};
use xxhash_rust::xxh3::xxh3_64;

use super::trouble::{Trouble, passing, refused};
use crate::store::Folder;

const BATCH_MESSAGES: i64 = 16_384;
/// One batch is being stored, one waits, and one arrives.
const BATCHES_UNDER_WAY: i64 = 3;
const PULL_MESSAGES: usize = 4096;
/// Twice the largest message that a server can be set to take.
const PULL_BYTES: usize = 128 << 20;
/// The server removes a consumer that nobody has used for so long. Nothing depends on it but the messages under way.
const ABANDONED: Duration = Duration::from_secs(5 * 60);

pub struct ConsumerName {
    /// It follows from where the store lies, so that a copy has another, and a restart after a crash the same.
    own: String,
    /// Release 0.1 named the consumer after the store's id, which copies share.
    former: String,
}

impl ConsumerName {
    pub fn of(store: &Folder, store_id: u64) -> Result<Self> {
        let folder = store.path().metadata()?;
        // Cloned machines have the same folders. Where nothing tells machines apart, every start is another one.
        let boot = std::fs::read_to_string("/proc/sys/kernel/random/boot_id");
        let machine = boot.unwrap_or_else(|_| fastrand::u64(..).to_string());
        let place = format!("{machine} {} {}", folder.dev(), folder.ino());
        let name = |number: u64| format!("bestand-{number:016x}");
        Ok(Self { own: name(xxh3_64(place.as_bytes())), former: name(store_id) })
    }
}

pub struct Subscription {
    pub messages: pull::Stream,
    /// The most that may be gathered before they are stored and acknowledged.
    pub batch_messages: usize,
}

/// Replaces the store's consumer on the server by one that starts after the message `sequence`.
pub async fn subscribe(stream: &Stream, name: &ConsumerName, sequence: u64) -> Result<Subscription, Trouble> {
    // With `AckAll`, acknowledging a later message would drop earlier ones that an old consumer still awaits.
    // There may be none to delete. If one stays, creating fails or the consumer finds its deliveries out of step.
    for old in [&name.own, &name.former] {
        let _ = stream.delete_consumer(old).await;
    }
    let wanted = pull::Config {
        durable_name: Some(name.own.clone()),
        deliver_policy: DeliverPolicy::ByStartSequence { start_sequence: sequence + 1 },
        ack_policy: AckPolicy::All,
        ack_wait: Duration::from_secs(60 * 60),
        max_ack_pending: BATCHES_UNDER_WAY * BATCH_MESSAGES,
        inactive_threshold: ABANDONED,
        ..pull::Config::default()
    };
    let consumer = create_within_limits(stream, wanted).await?;
    let granted = &consumer.cached_info().config;
    let pull_messages = match granted.max_batch {
        limit @ 1.. => PULL_MESSAGES.min(limit as usize),
        _ => PULL_MESSAGES,
    };
    let pulls = consumer.stream().max_messages_per_batch(pull_messages).max_bytes_per_batch(PULL_BYTES);
    Ok(Subscription {
        messages: pulls.messages().await.map_err(passing)?,
        batch_messages: (granted.max_ack_pending / BATCHES_UNDER_WAY).max(1) as usize,
    })
}

/// The server, the account and the stream may each have limits, and tell of them only by refusing.
async fn create_within_limits(stream: &Stream, mut config: pull::Config) -> Result<PullConsumer, Trouble> {
    loop {
        let error = match stream.create_consumer(config.clone()).await {
            Ok(consumer) => return Ok(consumer),
            Err(error) => error,
        };
        let ConsumerErrorKind::JetStream(answer) = error.kind() else { return Err(passing(error)) };
        match answer.error_code() {
            ErrorCode::CONSUMER_MAX_PENDING_ACK_EXCESS if config.max_ack_pending > 1 => config.max_ack_pending /= 2,
            // Without one, the consumer gets the stream's.
            ErrorCode::CONSUMER_INACTIVE_THRESHOLD_EXCESS if !config.inactive_threshold.is_zero() => {
                config.inactive_threshold = Duration::ZERO;
            }
            _ => return Err(refused("a consumer", &answer)),
        }
    }
}
