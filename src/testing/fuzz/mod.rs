//! Feeds mutated input to every parser, and what they accept to the calculation. Nothing may panic.
//!
//! Each test runs a fixed number of seeded rounds; `BESTAND_FUZZ_ROUNDS` multiplies it.

mod calculation;
mod mutation;
mod parsers;
