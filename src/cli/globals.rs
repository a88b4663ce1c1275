//! The options of every command, and the log that they set up.

use std::io::IsTerminal;
use std::path::PathBuf;

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use super::parse;
use crate::base::language::Language;
use crate::report::csv::Dialect;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Globals {
    /// The configuration
    #[arg(long, global = true, value_name = "DIR", default_value = "config", env = "BESTAND_CONFIG")]
    pub config: PathBuf,
    /// The store
    #[arg(long, global = true, value_name = "DIR", default_value = "data", env = "BESTAND_STORE")]
    pub store: PathBuf,
    /// Of the result, and of the log of `serve`
    #[arg(long, global = true, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// Of the CSV files written; german is for German Excel
    #[arg(long, global = true, value_enum, value_name = "DIALECT", default_value_t)]
    pub csv: Dialect,
    /// Of pages, workbooks and terminal tables [default: the configured one, or en]
    #[arg(long, global = true, value_name = "LANGUAGE", value_parser = parse::word::<Language>(), env = "BESTAND_LANG")]
    pub lang: Option<Language>,
    /// error, warn, info or debug
    #[arg(long, global = true, value_name = "LEVEL", default_value = "info", env = "BESTAND_LOG")]
    pub log: Level,
}

pub fn start_log(globals: &Globals) {
    // Only the program's own lines: those of its libraries may quote messages or credentials.
    let own = Targets::new().with_target("bestand", globals.log);
    let lines =
        tracing_subscriber::fmt::layer().with_writer(std::io::stderr).with_target(false).log_internal_errors(false);
    let lines = match globals.format {
        Format::Json => lines.json().flatten_event(true).boxed(),
        Format::Text => lines.with_ansi(std::io::stderr().is_terminal()).boxed(),
    };
    // It fails only if the process has a log already, which then takes the lines.
    let _ = tracing_subscriber::registry().with(lines.with_filter(own)).try_init();
}
