//! Whether the stream goes on where the store ends.

use async_nats::jetstream::stream::{LastRawMessageErrorKind, State, Stream};

use super::trouble::{Trouble, passing};
use crate::store::Cursor;

/// The stream no longer continues what the store has.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Stop {
    #[error("it was deleted")]
    Deleted,
    #[error("the store was filled from the stream {0}")]
    OtherStream(String),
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
    let advice = "Restore the stream, or publish what is missing again and start once with --accept-gap; repeated events count once";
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
    if cursor.published == 0 || cursor.sequence < state.first_sequence {
        return Ok(None);
    }
    match stream.get_raw_message(cursor.sequence).await {
        Ok(message) if message.time.unix_timestamp_nanos() as i64 == cursor.published => Ok(None),
        Ok(_) => Ok(Some(Stop::Recreated(cursor.sequence))),
        Err(error) if error.kind() == LastRawMessageErrorKind::NoMessageFound => Ok(None),
        Err(error) => Err(passing(error)),
    }
}

/// The cursor after which to read the stream `name`: the store's, or where a gap is accepted, the stream's start.
pub async fn resume(stream: &Stream, name: &str, stored: Option<&Cursor>, gaps: Gaps) -> Result<Cursor, Trouble> {
    let state = &stream.cached_info().state;
    let start = Cursor { stream: name.to_owned(), sequence: 0, published: 0 };
    let cursor = stored.unwrap_or(&start);
    let stop = if cursor.stream == name {
        break_after(stream, state, cursor).await?
    } else {
        Some(Stop::OtherStream(cursor.stream.clone()))
    };
    let Some(stop) = stop else { return Ok(cursor.clone()) };
    if gaps == Gaps::Refuse {
        return Err(stopped(name, stop));
    }
    tracing::warn!(cause = %stop, "reading the stream from its first message, as --accept-gap allows");
    Ok(Cursor { sequence: state.first_sequence.saturating_sub(1), ..start })
}

/// Whether the server says that it has no such message. Any other failure says nothing.
pub async fn is_gone(stream: &Stream, sequence: u64) -> bool {
    let message = stream.get_raw_message(sequence).await;
    message.is_err_and(|error| error.kind() == LastRawMessageErrorKind::NoMessageFound)
}
