//! The commands that bring a configuration and events in.

mod dry_run;
mod event_files;
mod generate;
mod import;
mod init;
mod publish;
mod tariffs;

pub use generate::Generate;
pub use import::Import;
pub use init::Init;
pub use publish::Publish;
