//! The benchmark's flags.

use std::path::PathBuf;

#[derive(clap::Parser)]
pub struct Options {
    #[arg(long, default_value_t = 1_000_000)]
    pub persons: u64,
    /// A Python script with the commands `prepare DIR COVERS` and `run DIR`, to time beside the valuation
    #[arg(long)]
    pub baseline: Option<PathBuf>,
    /// Another build of bestand to measure in place of this one, such as the last release
    #[arg(long, default_value = env!("CARGO_BIN_EXE_bestand"))]
    pub program: PathBuf,
    /// Leave out the portfolios with more events, and with a shorter history
    #[arg(long)]
    pub no_mixes: bool,
    /// Leave out the portfolios of half and of five times as many persons
    #[arg(long)]
    pub no_scale: bool,
    /// Leave out the steps through JetStream
    #[arg(long)]
    pub no_stream: bool,
    /// Leave out the console
    #[arg(long)]
    pub no_console: bool,
    /// Leave out the reports
    #[arg(long)]
    pub no_reports: bool,
    /// Leave out the commands that have no target for their time
    #[arg(long)]
    pub no_others: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}
