//! Reserves that are calculated elsewhere, such as the share in the GPV pool (BerVersV Anlage 2, no. 29).

mod block;
mod checks;
mod year;

pub use block::ExternalBlock;
pub use year::{BlockSummary, BlocksByYear, External};
