//! The commands that bring a configuration and events in.

mod event_files;
mod generate;
mod import;
mod init;
mod publish;

pub use generate::Generate;
pub use import::Import;
pub use init::Init;
pub use publish::Publish;
