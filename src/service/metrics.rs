//! How the service is doing, for readiness and for Prometheus.

use std::fmt::Write;

use anyhow::Result;

use super::{Service, lock};
use crate::jobs::import::Counts;
use crate::jobs::runs::Run;

#[derive(Default)]
pub struct Status {
    pub is_connected: bool,
    /// Absent until the stream has said.
    lag: Option<u64>,
    has_caught_up: bool,
    /// Since the start.
    pub counts: Counts,
    /// Up to today, by the latest valuation of today.
    pub held: Option<u64>,
    pub has_broken_config: bool,
}

impl Status {
    pub fn note_lag(&mut self, lag: u64) {
        self.lag = Some(lag);
        self.has_caught_up |= lag == 0;
    }

    pub fn is_current(&self) -> bool {
        self.is_connected && self.lag == Some(0)
    }

    pub fn is_ready(&self) -> bool {
        self.is_connected && self.has_caught_up
    }
}

/// A figure that is not known yet is left out.
pub fn render(service: &Service) -> Result<String> {
    let (snapshot, folder) = (service.store.snapshot()?, &service.store.folder);
    let (days, published) = (Run::days(folder)?, Run::published(folder));
    let last = days.last().map(|day| Run::load(folder, *day)).transpose()?;
    let unpublished =
        days.iter().filter(|day| service.config().settings.nightly.publish && Some(**day) > published).count() as u64;
    let status = lock(&service.status);
    let metrics = [
        ("nats_connected", "Whether the consumer is running", Some(u64::from(status.is_connected))),
        ("stream_lag_messages", "Messages in the stream after the last stored batch", status.lag),
        ("log_position", "Events in the store", Some(snapshot.position())),
        ("stored_events_total", "Events stored since the start", Some(status.counts.stored)),
        ("duplicate_events_total", "Duplicates since the start", Some(status.counts.duplicates)),
        ("refused_messages", "Refused messages and records that the store keeps", Some(snapshot.refused_count())),
        (
            "held_events",
            "Events up to today that are left out of the calculation",
            status.held.or(last.as_ref().map(|run| run.valuation.held)),
        ),
        (
            "last_valuation_timestamp_seconds",
            "When the last nightly run was made",
            last.as_ref().map(|run| run.ran_at.timestamp().unsigned_abs()),
        ),
        (
            "last_valuation_log_position",
            "The events that the last nightly run knew",
            last.as_ref().map(|run| run.valuation.provenance.log_position),
        ),
        ("unpublished_runs", "Nightly runs that NATS has not confirmed", Some(unpublished)),
        (
            "configuration_valid",
            "Whether the configuration on disk is the one in use",
            Some(u64::from(!status.has_broken_config)),
        ),
    ];
    let mut text = String::new();
    for (name, help, value) in metrics.into_iter().filter_map(|(name, help, value)| Some((name, help, value?))) {
        let kind = if name.ends_with("_total") { "counter" } else { "gauge" };
        writeln!(text, "# HELP bestand_{name} {help}.\n# TYPE bestand_{name} {kind}\nbestand_{name} {value}")?;
    }
    Ok(text)
}
