//! The configuration folder: tariffs, tables, years and service settings.

mod basis;
mod changes;
mod external;
mod files;
mod folder;
mod secret;
mod settings;
mod settings_file;
mod special;
mod starter;
mod table;
mod tariff;
#[cfg(test)]
mod tests;
mod year;

pub use changes::changes;
#[cfg(test)]
pub use files::ConfigFile;
pub use files::Files;
pub use folder::Config;
pub use secret::Secret;
pub use settings::{HttpSettings, NatsSettings, ReportSettings, Right, Settings, TlsIdentity};
pub use starter::{starter_files, write_files};
pub use table::{MortalityFile, Reader, read_mortality};
