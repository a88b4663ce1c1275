//! The figures for Prometheus.

use std::fmt::Write;

use anyhow::Result;

use super::state::Service;
use super::status::Missing;
use crate::base::calendar::Date;
use crate::jobs::{KeptBack, Run};

struct Metric {
    name: &'static str,
    help: &'static str,
    /// Absent while it is not known.
    value: Option<u64>,
}

/// A figure that is not known yet is left out.
pub fn render(service: &Service) -> Result<String> {
    let mut text = String::new();
    for Metric { name, help, value } in measure(service)? {
        let Some(value) = value else { continue };
        let kind = if name.ends_with("_total") { "counter" } else { "gauge" };
        writeln!(text, "# HELP bestand_{name} {help}.")?;
        writeln!(text, "# TYPE bestand_{name} {kind}")?;
        writeln!(text, "bestand_{name} {value}")?;
    }
    Ok(text)
}

fn measure(service: &Service) -> Result<Vec<Metric>> {
    let snapshot = service.store.snapshot()?;
    let folder = &service.store.folder;
    let days = Run::days(folder)?;
    let unpublished = unpublished_runs(service, &days)?;
    let is_kept_back = KeptBack::find(folder)?.is_some();
    let last_run = days.last().map(|day| Run::load(folder, *day)).transpose()?;
    let last_run = last_run.as_ref();
    let status = service.status();
    let missing = status.missing.or(last_run.map(|run| Missing::of(&run.valuation)));
    Ok(vec![
        Metric {
            name: "nats_connected",
            help: "Whether the consumer is running",
            value: Some(u64::from(status.is_connected)),
        },
        Metric {
            name: "stream_lag_messages",
            help: "Messages in the stream after the last stored batch",
            value: status.lag(),
        },
        Metric { name: "log_position", help: "Events in the store", value: Some(snapshot.position()) },
        Metric {
            name: "stored_events_total",
            help: "Events stored since the start",
            value: Some(status.counts.stored),
        },
        Metric {
            name: "duplicate_events_total",
            help: "Duplicates since the start",
            value: Some(status.counts.duplicates),
        },
        Metric {
            name: "refused_messages",
            help: "Refused messages and records that the store keeps",
            value: Some(snapshot.refused_count()),
        },
        Metric {
            name: "held_events",
            help: "Events up to today that are left out of the calculation",
            value: missing.map(|missing| missing.held_events),
        },
        Metric {
            name: "last_valuation_timestamp_seconds",
            help: "When the last nightly run was made",
            value: last_run.map(|run| run.ran_at.timestamp().unsigned_abs()),
        },
        Metric {
            name: "last_valuation_log_position",
            help: "The events that the last nightly run knew",
            value: last_run.map(|run| run.valuation.provenance.log_position),
        },
        Metric { name: "unpublished_runs", help: "Nightly runs that NATS has not confirmed", value: Some(unpublished) },
        Metric {
            name: "configuration_valid",
            help: "Whether the configuration on disk is the one in use",
            value: Some(u64::from(!status.has_broken_config)),
        },
        Metric {
            name: "left_out_covers",
            help: "Covers that held events keep out of today's valuation",
            value: missing.and_then(|missing| missing.left_out_covers),
        },
        Metric {
            name: "kept_back_runs",
            help: "Whether a nightly run waits for its cause to be mended, or to be released",
            value: Some(u64::from(is_kept_back)),
        },
        Metric {
            name: "skipped_messages_total",
            help: "Messages since the start whose subject is not below the prefix",
            value: Some(status.skipped),
        },
    ])
}

fn unpublished_runs(service: &Service, days: &[Date]) -> Result<u64> {
    if !service.config().settings.nightly.publish {
        return Ok(0);
    }
    let published = Run::published(&service.store.folder)?;
    Ok(days.iter().filter(|&&day| Some(day) > published).count() as u64)
}
