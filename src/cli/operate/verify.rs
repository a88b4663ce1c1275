//! `verify`.

use anyhow::Result;
use serde::Serialize;

use crate::base::calendar::Year;
use crate::cli::args::Reckoning;
use crate::cli::session::Session;
use crate::jobs::{Desk, Seal};
use crate::store::Report;

/// What was read and found sound.
#[derive(Serialize)]
struct Verified {
    events: u64,
    persons: u64,
    refused: u64,
    views: usize,
    sealed_years: Vec<Year>,
    /// One for each year of earlier rules that comes out differently today.
    warnings: Vec<String>,
    checkpoints: usize,
}

pub fn verify(session: &Session) -> Result<()> {
    let verified = session.at_desk("Verifying", Reckoning::default(), verify_store_and_seals)?;
    let Verified { events, persons, refused, views, checkpoints, sealed_years, warnings } = &verified;
    for warning in warnings {
        session.warn(warning);
    }
    let years = sealed_years.len();
    let sentence = format!(
        "The store is sound. Events: {events}; persons: {persons}; refused: {refused}; views: {views}; \
         checkpoints: {checkpoints}; sealed years: {years}."
    );
    session.say(&verified, sentence)
}

fn verify_store_and_seals(desk: Desk<'_>) -> Result<Verified> {
    let sealed_years = Seal::years(&desk.store.folder)?;
    let Report { events, persons, refused, views, checkpoints } =
        desk.store.verify(&desk.config.rules, desk.progress)?;
    let mut warnings = Vec::new();
    for &year in &sealed_years {
        let verification = desk.verify_seal(year)?;
        verification.or_failure()?;
        warnings.extend(verification.warning());
    }
    Ok(Verified { events, persons, refused, views, checkpoints, sealed_years, warnings })
}
