//! A client that queries persons while the service works.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::site::TOKEN;

/// In milliseconds, sorted.
#[derive(Default)]
pub struct Times(Vec<f64>);

impl Times {
    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl fmt::Display for Times {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.count();
        let at = |share: f64| self.0.get((count as f64 * share) as usize).or(self.0.last()).unwrap_or(&f64::NAN);
        write!(
            formatter,
            "{count} answers: median {:.1} ms, 99 % {:.1} ms, slowest {:.1} ms",
            at(0.5),
            at(0.99),
            at(1.0)
        )
    }
}

/// The times of the answers that succeeded. One query goes out 20 ms after the last answer, with a random id in place of
/// the word `PERSON`.
pub fn query_until(ended: &AtomicBool, address: &str, path: &str, persons: u64) -> Times {
    let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut times = Vec::new();
    while !ended.load(Ordering::Relaxed) {
        let url = format!("http://{address}{path}").replace("PERSON", &format!("P1-{:07}", rng.u64(..persons)));
        let start = Instant::now();
        if agent
            .get(url)
            .header("Authorization", format!("Bearer {TOKEN}"))
            .call()
            .and_then(|mut answer| answer.body_mut().read_to_vec())
            .is_ok()
        {
            times.push(start.elapsed().as_secs_f64() * 1000.0);
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    times.sort_by(f64::total_cmp);
    Times(times)
}
