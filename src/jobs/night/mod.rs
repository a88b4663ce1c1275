//! The nightly runs: making one, its journal, and keeping back one that looks wrong.

mod books;
mod kept_back;
mod making;
mod objections;
mod prior_years;
mod run;
mod split;

pub use kept_back::KeptBack;
pub use making::Night;
pub use run::Run;
pub use split::admit_partitions;
