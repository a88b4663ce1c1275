//! `bestand serve`: consumes the stream, answers queries, and values every night.

mod credentials;
mod http;
mod ingest;
mod keeper;
mod lifecycle;
mod metrics;
mod nightly;
mod publication;
mod state;
mod status;

pub use lifecycle::{runtime, serve};
pub use state::Options;
