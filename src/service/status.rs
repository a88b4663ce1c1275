//! How the service is doing.

use crate::jobs::Counts;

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
    pub fn lag(&self) -> Option<u64> {
        self.lag
    }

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
