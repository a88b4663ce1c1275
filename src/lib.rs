//! Premiums, ageing reserves and the year-end closing for German private health insurers.
//!
//! The program's public interfaces are its commands, routes, subjects and file formats, which the README leads to.
//! The library offers only [`run`].

mod calendar;
mod cli;
mod closing;
mod config;
mod cover;
mod explain;
mod files;
#[cfg(test)]
mod fuzz;
mod guard;
mod input;
mod jobs;
mod keyword;
mod limits;
mod money;
mod names;
mod parallel;
mod partition;
mod report;
mod review;
mod service;
mod store;
mod stream;
mod synthetic;
mod tariff;
#[cfg(test)]
mod testing;
mod valuation;

pub use cli::run;
