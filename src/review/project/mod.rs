//! Runs the portfolio off: each cover is folded on, and weighted by the chance that it is still there.

mod assumptions;
mod course;
mod draft;
mod projection;
mod projector;
#[cfg(test)]
mod tests;

pub use assumptions::Assumptions;
pub use draft::Draft;
pub use projection::{Figure, Projection, YearSums};
pub use projector::{Due, Projector, Totals};
