//! Failures of NATS, by whether waiting helps.

use anyhow::anyhow;

/// Why NATS cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    /// It may pass by itself.
    #[error("{0:#}")]
    Passing(anyhow::Error),
    /// It needs an operator.
    #[error("{0:#}")]
    Lasting(anyhow::Error),
}

pub fn passing(error: impl std::fmt::Display) -> Trouble {
    Trouble::Passing(anyhow!("NATS: {error}"))
}
