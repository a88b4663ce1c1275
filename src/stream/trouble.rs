//! Failures of NATS, by whether waiting helps.

use anyhow::anyhow;
use async_nats::jetstream::{self, ErrorCode};

/// Why NATS cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    /// It may pass by itself.
    #[error("{0:#}")]
    Passing(anyhow::Error),
    /// It needs an operator.
    #[error("{0:#}")]
    Lasting(anyhow::Error),
}

pub fn passing(error: impl std::fmt::Display) -> Trouble {
    Trouble::Passing(anyhow!("NATS: {error}"))
}

/// A cluster that is starting or electing says these, and a consumer that is in the way expires.
const PASSING: [ErrorCode; 5] = [
    ErrorCode::CLUSTER_NO_PEERS,
    ErrorCode::STREAM_NAME_EXIST,
    ErrorCode::CONSUMER_NAME_EXIST,
    ErrorCode::CONSUMER_ALREADY_EXISTS,
    ErrorCode::MAXIMUM_CONSUMERS_LIMIT,
];

/// The server gives these the status of a failure of its own, but they follow from its settings.
const LASTING: [ErrorCode; 6] = [
    ErrorCode::STORAGE_RESOURCES_EXCEEDED,
    ErrorCode::STREAM_INVALID_CONFIG,
    ErrorCode::STREAM_LIMITS,
    ErrorCode::STREAM_REPLICAS_NOT_SUPPORTED,
    ErrorCode::STREAM_STORE_FAILED,
    ErrorCode::STREAM_SUBJECT_OVERLAP,
];

const BAD_REQUEST: usize = 400;

/// For a request that the server has answered with an error.
pub fn refused(what: impl std::fmt::Display, answer: &jetstream::Error) -> Trouble {
    let code = answer.error_code();
    let is_lasting = LASTING.contains(&code) || (answer.code() == BAD_REQUEST && !PASSING.contains(&code));
    let error = anyhow!("NATS refuses {what}: {answer}");
    if is_lasting { Trouble::Lasting(error) } else { Trouble::Passing(error) }
}

/// For a message that was not confirmed.
pub fn unconfirmed(subject: &str, error: &jetstream::context::PublishError) -> Trouble {
    let answer = std::error::Error::source(error).and_then(|source| source.downcast_ref());
    match answer {
        Some(answer) => refused(format_args!("a message on {subject}"), answer),
        None if error.kind() == jetstream::context::PublishErrorKind::MaxPayloadExceeded => {
            Trouble::Lasting(anyhow!("a message on {subject} is larger than the max_payload of NATS"))
        }
        None => passing(format_args!("a message on {subject} was not confirmed: {error}")),
    }
}
