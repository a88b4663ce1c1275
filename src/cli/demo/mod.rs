//! `demo`: everything from a synthetic portfolio to its closing, reports and console, without NATS.

mod command;
mod invention;
mod paths;
mod serving;

pub use command::Demo;
