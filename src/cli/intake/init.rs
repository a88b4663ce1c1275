//! `init`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;

use crate::cli::session::Session;
use crate::config::{starter_files, write_files};
use crate::system::files;

#[derive(clap::Args)]
pub struct Init {
    /// Where to write it [default: the folder of --config]
    folder: Option<PathBuf>,
}

impl Init {
    pub fn run(self, session: &Session) -> Result<()> {
        let folder = self.folder.as_ref().unwrap_or(&session.globals.config);
        let name = folder.display().to_string();
        ensure!(files::below(folder)?.is_empty(), "{name} is not empty, and nothing was written");
        write_files(folder, starter_files())?;
        let sentence = format!(
            "Wrote a starter configuration to {name}. Its tariffs are synthetic; tariffs/KOMPAKT.toml explains the keys."
        );
        session.say(&json!({ "folder": name, "files": starter_files().count() }), sentence)
    }
}
