//! NATS JetStream: connecting, the messages' formats, consuming and publishing.

mod connect;
mod consumer;
mod continuity;
mod delivery;
mod message;
mod nats;
mod outbox;
mod protobuf;
mod publisher;
mod results;
mod subscription;
mod suitability;
mod trouble;

pub use consumer::{Batch, Consumer, Observed};
pub use continuity::{Gaps, Stop};
#[cfg(test)]
pub use message::decode;
pub use message::{Wire, person_in};
pub use nats::Nats;
pub use publisher::Publisher;
pub use results::{Published, Results, Sent};
pub use subscription::ConsumerName;
pub use trouble::Trouble;
