//! The command line. Results go to standard output; warnings, logs and progress to standard error.

mod args;
mod check;
mod close;
mod demo;
mod export;
mod figures;
mod globals;
mod intake;
mod known;
mod merge;
mod operate;
mod parse;
mod report;
mod review;
mod runs;
mod session;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use globals::Globals;
use session::Session;

/// Premiums, ageing reserves and the year-end closing for German private health insurers.
#[derive(Parser)]
#[command(name = "bestand", version, max_term_width = 110)]
#[command(after_help = "Start with `bestand demo`. Exit status: 0 done, 1 failed or input refused, 2 wrong usage.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    globals: Globals,
}

#[derive(Subcommand)]
enum Command {
    /// Build a synthetic portfolio in a folder of its own, value it, and close its last year
    Demo(demo::Demo),
    /// Write a commented starter configuration with synthetic tariffs
    Init(intake::Init),
    /// Write synthetic histories for the configured tariffs
    Generate(intake::Generate),
    /// Store the events of JSON Lines, CSV or xlsx files
    Import(intake::Import),
    /// Write every cover's state on a 31 December as an opening balance, for a new store
    Export(export::Export),
    /// Send the events of files to JetStream, creating the stream if need be
    Publish(intake::Publish),
    /// Consume the stream, serve the console and queries, and value every night
    Serve(operate::Serve),
    /// Value the portfolio on a day
    Value(figures::Value),
    /// Show a person's history with every step of the calculation
    Explain(figures::Explain),
    /// Check the configuration; list held and refused events, and differences from the administration system
    Check(check::Check),
    /// Write the year-end package, seal it, or verify a sealed year
    Close(close::Close),
    /// Write a report for the supervisor, the trustee, the actuary or the annual accounts
    Report(report::Report),
    /// Book the change of the reserve between two days
    Journal(figures::Journal),
    /// List the nightly runs, explain the difference between two, or release one that is kept back
    Runs(runs::Runs),
    /// Show a tariff's premiums by age, or what a change would give a person
    Quote(review::Quote),
    /// Work out whether a tariff's premiums must be reviewed (§§ 15, 16 KVAV)
    Trigger(review::Trigger),
    /// Derive the figures of a basis from observations
    Calibrate(review::Calibrate),
    /// Compare two bases, or a basis with a scenario
    Compare(review::Compare),
    /// Preview the premium adjustment of some tariffs, and write its events
    Adjust(review::Adjust),
    /// Run the portfolio off with expected deaths and lapses
    Project(review::Project),
    /// Write a checksummed backup, also while the service runs
    Backup(operate::Backup),
    /// Replace the store by a backup
    Restore(operate::Restore),
    /// Build the store anew from the stream, or from its own log
    Rebuild(operate::Rebuild),
    /// Read the whole store, and check its checkpoints, views and sealed years against the log
    Verify,
    /// Show whose data is no longer needed, and erase it
    Forget(operate::Forget),
    /// Show which token looked at which person
    Access(operate::Access),
    /// Join the results of instances that each own some partitions
    Merge(merge::Merge),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
}

impl Command {
    fn run(self, session: &Session) -> Result<()> {
        match self {
            Self::Demo(command) => command.run(session),
            Self::Init(command) => command.run(session),
            Self::Generate(command) => command.run(session),
            Self::Import(command) => command.run(session),
            Self::Export(command) => command.run(session),
            Self::Publish(command) => command.run(session),
            Self::Serve(command) => command.run(session),
            Self::Value(command) => command.run(session),
            Self::Explain(command) => command.run(session),
            Self::Check(command) => command.run(session),
            Self::Close(command) => command.run(session),
            Self::Report(command) => command.run(session),
            Self::Journal(command) => command.run(session),
            Self::Runs(command) => command.run(session),
            Self::Quote(command) => command.run(session),
            Self::Trigger(command) => command.run(session),
            Self::Calibrate(command) => command.run(session),
            Self::Compare(command) => command.run(session),
            Self::Adjust(command) => command.run(session),
            Self::Project(command) => command.run(session),
            Self::Backup(command) => command.run(session),
            Self::Restore(command) => command.run(session),
            Self::Rebuild(command) => command.run(session),
            Self::Verify => operate::verify(session),
            Self::Forget(command) => command.run(session),
            Self::Access(command) => command.run(session),
            Self::Merge(command) => command.run(session),
            Self::Completions { shell } => session.print(&completions(shell)),
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "bestand", &mut script);
    script
}

/// Runs the command that the process's arguments name, and returns its exit status.
pub fn run() -> ExitCode {
    let Cli { command, globals } = Cli::parse();
    let is_service = matches!(command, Command::Serve(_));
    let session = Session::new(globals, is_service);
    let outcome = command.run(&session);
    let closed = session.close();
    match outcome.and(closed) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            session.fail(&error);
            ExitCode::FAILURE
        }
    }
}

#[test]
fn the_commands_are_consistent() {
    Cli::command().debug_assert();
}
