//! The product as its users run it: the real binary, real sled, and real NATS servers on loopback.

mod access;
mod adjust;
mod cases;
mod closing;
mod doubts;
mod earlier_seals;
mod export;
mod external;
mod files;
mod intake;
mod manual;
mod nightly;
mod observed;
mod portfolio_forms;
mod ratios;
mod reconciliation;
mod recovery;
mod released;
mod review;
mod review_kinds;
mod sealing;
mod service;
mod stream;
mod support;
mod transfer_probabilities;
