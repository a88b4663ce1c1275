//! The HTTP interface, as `openapi.json` describes it.

mod access;
mod asked;
mod closings;
mod connection;
mod posting;
mod routes;
mod server;

pub use server::listen;
