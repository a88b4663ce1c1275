//! The work that commands, routes and the nightly run share: the store's histories put through the domain.

mod absence;
mod close;
mod counts;
mod cover_file;
mod desk;
mod draft;
mod event_file;
mod export;
mod generate;
mod import;
mod journal;
mod legacy;
pub mod merge;
mod package;
mod queries;
mod review;
mod runs;
mod seal;
mod sealing;
mod statements;
mod value;
mod verify;

pub use counts::Counts;
pub use cover_file::CoverFile;
pub use desk::{Desk, KnownAt};
pub use draft::Draft;
pub use export::Exported;
pub use generate::generate;
pub use import::{Imported, import};
pub use queries::Refused;
pub use review::Budget;
pub use runs::Run;
pub use seal::{Seal, SealedConfig};
pub use sealing::Sealing;
