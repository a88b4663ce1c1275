//! Slows down whoever tries one token after another.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use axum::http::StatusCode;

use super::credentials::{Fingerprint, Token};
use super::refusal::Refusal;
use crate::system::locks::lock;

const PER_WRONG_TOKEN: Duration = Duration::from_millis(500);
const LONGEST_WAIT: Duration = Duration::from_secs(10);
/// With more, those that have nothing to wait for are forgotten.
const MOST_ADDRESSES: usize = 10_000;

/// The address that a request comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Peer(pub IpAddr);

struct Record {
    free_at: Instant,
    /// These pass at once, so that a wrong token does not hold up the others behind the same proxy.
    proven: Vec<Fingerprint>,
}

#[derive(Default)]
pub struct Brake(Mutex<HashMap<Peer, Record>>);

impl Brake {
    /// A right token waits for the wrong ones before it too, or a quick answer would give it away.
    pub async fn pass(&self, peer: Peer, token: Option<&Token>) -> Result<(), Refusal> {
        let Some(wait) = self.wait(peer, token.map(Token::fingerprint), Instant::now()) else {
            let cause = "too many wrong tokens have come from this address; try again in a few seconds";
            return Err(Refusal::new(StatusCode::TOO_MANY_REQUESTS, cause));
        };
        if !wait.is_zero() {
            tokio::time::sleep(wait).await;
        }
        Ok(())
    }

    /// Absent if it would be too long.
    fn wait(&self, peer: Peer, token: Option<Fingerprint>, now: Instant) -> Option<Duration> {
        let mut records = lock(&self.0);
        if records.len() > MOST_ADDRESSES {
            records.retain(|_, record| record.free_at > now);
        }
        let record = records.entry(peer).or_insert(Record { free_at: now, proven: Vec::new() });
        if token.is_some_and(|token| record.proven.contains(&token)) {
            return Some(Duration::ZERO);
        }
        let mut wait = record.free_at.saturating_duration_since(now);
        if wait > LONGEST_WAIT {
            return None;
        }
        match token {
            // Otherwise a second request with the same guess would be answered at once.
            Some(token) if wait.is_zero() => record.proven.push(token),
            Some(_) => {}
            None => wait += PER_WRONG_TOKEN,
        }
        record.free_at = now + wait;
        Some(wait)
    }
}

#[test]
fn wrong_tokens_queue_up_and_hold_back_only_unproven_ones_from_their_address() {
    let brake = Brake::default();
    let now = Instant::now();
    let peer = Peer([10, 0, 0, 1].into());
    let proven = Some(Fingerprint::of("proven"));
    let new = Some(Fingerprint::of("new"));
    assert_eq!(brake.wait(peer, proven, now), Some(Duration::ZERO));
    assert_eq!(brake.wait(peer, None, now), Some(PER_WRONG_TOKEN));
    assert_eq!(brake.wait(peer, None, now), Some(2 * PER_WRONG_TOKEN));
    for _ in 0..2 {
        assert_eq!(brake.wait(peer, new, now), Some(2 * PER_WRONG_TOKEN));
    }
    assert_eq!(std::iter::repeat_with(|| brake.wait(peer, None, now)).take(100).flatten().count(), 19);
    assert_eq!(brake.wait(peer, new, now), None);
    assert_eq!(brake.wait(peer, proven, now), Some(Duration::ZERO));
    assert_eq!(brake.wait(Peer([10, 0, 0, 2].into()), new, now), Some(Duration::ZERO));
    assert_eq!(brake.wait(peer, new, now + 2 * LONGEST_WAIT), Some(Duration::ZERO));
}
