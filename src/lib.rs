//! Premiums, ageing reserves and the year-end closing for German private health insurers.
//!
//! The program's public interfaces are its commands, routes, subjects and file formats, which the README leads to.
//! The library offers only [`run`].

mod base;
mod cli;
mod closing;
mod config;
mod cover;
mod explain;
mod filings;
mod input;
mod jobs;
mod report;
mod review;
mod service;
mod store;
mod stream;
mod synthetic;
mod system;
mod tariff;
#[cfg(test)]
mod testing;
mod valuation;

pub use cli::run;
