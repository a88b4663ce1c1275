//! The product as its users run it: the real binary, real sled, and real NATS servers on loopback.

mod access;
mod cases;
mod closing;
mod doubts;
mod earlier_seals;
mod intake;
mod manual;
mod nightly;
mod observed;
mod ratios;
mod recovery;
mod released;
mod review;
mod sealing;
mod service;
mod stream;
mod support;
