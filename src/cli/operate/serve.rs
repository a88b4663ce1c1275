//! `serve`.

use std::net::SocketAddr;

use anyhow::Result;

use super::source::Source;
use crate::base::calendar::Date;
use crate::cli::parse;
use crate::cli::session::Session;
use crate::jobs::Counts;
use crate::service::{self, Options};

#[derive(clap::Args)]
pub struct Serve {
    #[command(flatten)]
    source: Source,
    /// The address for HTTP [default: the configured one, or 127.0.0.1:8418; none with --until-idle]
    #[arg(long, value_name = "ADDR")]
    listen: Option<SocketAddr>,
    /// Run without NATS: events come by `import` or POST, and no nightly run is published
    #[arg(long, conflicts_with = "accept_gap")]
    no_stream: bool,
    /// Exit once the stream has nothing new
    #[arg(long)]
    until_idle: bool,
    /// The valuation date of the first nightly run, if the store has none yet [default: the latest that is due]
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    nightly_from: Option<Date>,
    /// Make no nightly run for a later day
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    nightly_until: Option<Date>,
}

impl Serve {
    pub fn run(self, session: &Session) -> Result<()> {
        let config = session.load_config()?;
        let usual_address = if self.until_idle { None } else { Some(config.settings.http.listen) };
        let options = Options {
            has_stream: !self.no_stream,
            language: session.globals.lang,
            listen: self.listen.or(usual_address),
            until_idle: self.until_idle,
            nightly_from: self.nightly_from,
            nightly_until: self.nightly_until,
            ..self.source.options(&config.settings)
        };
        let summary = service::serve(&session.globals.store, config, options, &|_| Ok(()))?;
        let Counts { stored, duplicates, refused, .. } = summary.counts;
        let position = summary.log_position;
        let mut sentence =
            format!("Stored: {stored}; duplicates: {duplicates}; refused: {refused}. The log position is {position}.");
        if let Some(day) = summary.kept_back {
            sentence += &format!(" The run of {day} is kept back.");
        }
        session.say(&summary, sentence)
    }
}
