//! NATS JetStream: connecting, the messages' formats, consuming and publishing.

mod connect;
mod consumer;
mod continuity;
mod delivery;
mod message;
mod nats;
mod protobuf;
mod publisher;
mod results;
mod trouble;

pub use consumer::{Batch, Consumer, Observed};
pub use continuity::{Gaps, Stop};
pub use message::Wire;
#[cfg(test)]
pub use message::decode;
pub use nats::Nats;
pub use publisher::Publisher;
pub use results::Results;
pub use trouble::Trouble;
