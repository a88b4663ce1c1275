//! What the store keeps of input that it did not take.

use bincode::{Decode, Encode};

use crate::input::Problem;

/// A message or record that could not be stored as an event.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
pub struct Refusal {
    /// Such as `stream BESTAND, message 17`.
    pub source: String,
    pub reason: String,
    pub content: Vec<u8>,
}

impl Refusal {
    pub fn new(source: String, problems: &[Problem], content: Vec<u8>) -> Self {
        let reasons: Vec<_> = problems.iter().map(Problem::to_string).collect();
        Self { source, reason: reasons.join("; "), content }
    }
}
