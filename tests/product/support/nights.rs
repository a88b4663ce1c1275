//! The nightly runs as accounting gets them.

use rust_decimal::Decimal;
use serde_json::Value;

use super::{Nats, amount};

pub fn day(run: &Value) -> &str {
    run["valuation"]["at"].as_str().unwrap()
}

pub fn reserve(valuation: &Value) -> Decimal {
    amount(&valuation["total"]["total_reserve"])
}

/// In the order of the stream.
pub fn published(nats: &Nats) -> Vec<Value> {
    nats.with_jetstream(async |jetstream| {
        let stream = jetstream.get_stream("BESTAND_RESULTS").await.unwrap();
        let state = &stream.cached_info().state;
        let mut runs = Vec::new();
        for sequence in state.first_sequence..=state.last_sequence {
            let Ok(message) = stream.get_raw_message(sequence).await else { continue };
            let run: Value = serde_json::from_slice(&message.payload).unwrap();
            let partitions = run["valuation"]["partitions"].as_str().unwrap().replace("0-63", "all");
            assert_eq!(message.subject.as_str(), format!("bestand.results.nightly.{partitions}.{}", day(&run)));
            runs.push(run);
        }
        runs
    })
}

/// What the journals credit to the four accounts of the reserve.
pub fn booked(runs: &[Value]) -> Decimal {
    let lines = runs.iter().flat_map(|run| run["journal"].as_array().unwrap());
    lines
        .filter(|line| ["3100", "3110", "3120", "3130"].contains(&line["account"].as_str().unwrap()))
        .map(|line| if line["debit"].is_null() { amount(&line["credit"]) } else { -amount(&line["debit"]) })
        .sum()
}

/// The journals take the reserve's accounts from the first valuation to the last. Returns that amount.
#[track_caller]
pub fn assert_books_follow(runs: &[Value]) -> Decimal {
    let moved = reserve(&runs[runs.len() - 1]["valuation"]) - reserve(&runs[0]["valuation"]);
    assert_eq!(booked(runs), moved);
    moved
}
