//! `bestand serve`: consumes the stream, answers queries, and values every night.

mod brake;
mod console;
mod credentials;
mod http;
mod ingest;
mod keeper;
mod lifecycle;
mod metrics;
mod nightly;
mod publication;
mod refusal;
mod request;
mod state;
mod status;

pub use console::sign_in_link;
pub use lifecycle::{runtime, serve};
pub use state::Options;
