//! Whether the stream goes on where the store ends.

use async_nats::jetstream::stream::{LastRawMessageErrorKind, State, Stream};

use super::nats::Nats;
use super::suitability::has_message_below;
use super::trouble::{Trouble, passing};
use crate::config::NatsSettings;
use crate::store::Cursor;

/// The stream no longer continues what the store has.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Stop {
    #[error("it was deleted")]
    Deleted,
    #[error("the store was filled from the stream {0}")]
    OtherStream(String),
    #[error("the store was filled with the nats.prefix {0}")]
    OtherPrefix(String),
    #[error("none of its messages has a subject below {0}")]
    NothingBelow(String),
    #[error("it was recreated or has lost its end: its message {0} is not the one that the store has")]
    Recreated(u64),
    #[error("it has dropped the messages {first} to {last}, which the store does not have")]
    Dropped { first: u64, last: u64 },
}

/// What to do if the stream does not continue the store.
#[derive(Clone, Copy, PartialEq)]
pub enum Gaps {
    Refuse,
    /// Go on wherever nothing that the stream still has is missed.
    Accept,
}

pub fn stopped(name: &str, stop: Stop) -> Trouble {
    let advice = match stop {
        Stop::OtherStream(_) | Stop::OtherPrefix(_) | Stop::NothingBelow(_) => {
            "Mend nats.stream or nats.prefix; if they are right, start once with --accept-gap"
        }
        Stop::Deleted | Stop::Recreated(_) | Stop::Dropped { .. } => {
            "Restore the stream, or publish what is missing again and start once with --accept-gap; repeated events count once"
        }
    };
    let context = format!("the stream {name} does not continue the store. {advice}. The cause");
    Trouble::Lasting(anyhow::Error::new(stop).context(context))
}

/// What is wrong with going on after `cursor`, by the stream's state and its own message there.
pub async fn break_after(stream: &Stream, state: &State, cursor: &Cursor) -> Result<Option<Stop>, Trouble> {
    if cursor.sequence > state.last_sequence {
        return Ok(Some(Stop::Recreated(cursor.sequence)));
    }
    if state.first_sequence > cursor.sequence + 1 {
        return Ok(Some(Stop::Dropped { first: cursor.sequence + 1, last: state.first_sequence - 1 }));
    }
    if cursor.sequence < state.first_sequence {
        return Ok(None);
    }
    Ok(is_replaced(stream, cursor).await?.then_some(Stop::Recreated(cursor.sequence)))
}

/// Whether the stream has another message where the cursor stands.
pub async fn is_replaced(stream: &Stream, cursor: &Cursor) -> Result<bool, Trouble> {
    if cursor.published == 0 {
        return Ok(false);
    }
    match stream.get_raw_message(cursor.sequence).await {
        Ok(message) => Ok(message.time.unix_timestamp_nanos() as i64 != cursor.published),
        Err(error) if error.kind() == LastRawMessageErrorKind::NoMessageFound => Ok(false),
        Err(error) => Err(passing(error)),
    }
}

/// What the store was filled from, if the settings name something else.
pub fn other_source(settings: &NatsSettings, cursor: &Cursor) -> Option<Stop> {
    if cursor.stream != settings.stream {
        return Some(Stop::OtherStream(cursor.stream.clone()));
    }
    cursor.prefix.clone().filter(|prefix| *prefix != settings.prefix).map(Stop::OtherPrefix)
}

/// The cursor after which to read: the store's, or where a gap is accepted, the stream's start.
pub async fn resume(nats: &Nats, stream: &Stream, stored: Option<&Cursor>, gaps: Gaps) -> Result<Cursor, Trouble> {
    let settings = &nats.settings;
    let state = &stream.cached_info().state;
    let prefix = Some(settings.prefix.clone());
    let start = Cursor { stream: settings.stream.clone(), sequence: 0, published: 0, prefix: None };
    let cursor = stored.unwrap_or(&start);
    let Some(stop) = obstacle(nats, stream, cursor).await? else { return Ok(Cursor { prefix, ..cursor.clone() }) };
    if gaps == Gaps::Refuse {
        return Err(stopped(&settings.stream, stop));
    }
    tracing::warn!(cause = %stop, "reading the stream from its first message, as --accept-gap allows");
    Ok(Cursor { sequence: state.first_sequence.saturating_sub(1), prefix, ..start })
}

async fn obstacle(nats: &Nats, stream: &Stream, cursor: &Cursor) -> Result<Option<Stop>, Trouble> {
    let state = &stream.cached_info().state;
    if let Some(stop) = other_source(&nats.settings, cursor) {
        return Ok(Some(stop));
    }
    // A stream may listen to far more than the events, and so to a misspelt prefix too.
    let is_prefix_untried = cursor.prefix.is_none() && state.messages > 0;
    let prefix = nats.events_prefix();
    if is_prefix_untried && !has_message_below(stream, &prefix).await? {
        return Ok(Some(Stop::NothingBelow(format!("{prefix}>"))));
    }
    break_after(stream, state, cursor).await
}

/// Whether the server says that it has no such message. Any other failure says nothing.
pub async fn is_gone(stream: &Stream, sequence: u64) -> bool {
    let message = stream.get_raw_message(sequence).await;
    message.is_err_and(|error| error.kind() == LastRawMessageErrorKind::NoMessageFound)
}
