//! The HTTP interface, as `openapi.json` describes it.

mod access;
mod asked;
mod refusal;
mod routes;
mod server;

pub use access::Tokens;
pub use server::listen;
