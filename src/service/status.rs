//! How the service is doing.

use crate::jobs::Counts;
use crate::valuation::Valuation;

#[derive(Default)]
pub struct Status {
    /// Then there is nothing to connect to, or to catch up with.
    is_without_stream: bool,
    pub is_connected: bool,
    /// The highest message that the stream is known to have, since the consumer started.
    stream_end: u64,
    /// Absent until the stream has said.
    lag: Option<u64>,
    has_caught_up: bool,
    /// Since the start.
    pub counts: Counts,
    /// Since the start: messages whose subject is not below the prefix.
    pub skipped: u64,
    /// By the latest valuation of today.
    pub missing: Option<Missing>,
    pub has_broken_config: bool,
}

/// What a valuation lacks.
#[derive(Clone, Copy)]
pub struct Missing {
    pub held_events: u64,
    pub left_out_covers: Option<u64>,
}

impl Missing {
    pub fn of(valuation: &Valuation) -> Self {
        Self { held_events: valuation.held, left_out_covers: valuation.left_out }
    }
}

impl Status {
    pub fn new(has_stream: bool) -> Self {
        Self { is_without_stream: !has_stream, ..Self::default() }
    }

    pub fn lag(&self) -> Option<u64> {
        self.lag
    }

    pub fn note_consuming(&mut self) {
        self.is_connected = true;
        self.stream_end = 0;
    }

    /// What a batch says of the stream's end is old if it has had to wait, so the highest word counts.
    pub fn note_progress(&mut self, stored: u64, stream_end: u64) {
        self.stream_end = self.stream_end.max(stream_end);
        let lag = self.stream_end.saturating_sub(stored);
        self.lag = Some(lag);
        self.has_caught_up |= lag == 0;
    }

    pub fn is_current(&self) -> bool {
        self.is_without_stream || (self.is_connected && self.lag == Some(0))
    }

    pub fn is_ready(&self) -> bool {
        self.is_without_stream || (self.is_connected && self.has_caught_up)
    }
}
