//! The stream from which `serve` and `rebuild` fill a store.

use crate::base::partition::Partitions;
use crate::cli::args::NatsUrl;
use crate::config::Settings;
use crate::service::Options;
use crate::stream::Gaps;

#[derive(clap::Args)]
pub struct Source {
    #[command(flatten)]
    nats: NatsUrl,
    /// The partitions of persons that this instance owns, such as 0-31 [default: those of the store, or all]
    #[arg(long, value_name = "LIST")]
    partitions: Option<Partitions>,
    /// Go on although the stream was recreated or has dropped messages that the store lacks
    #[arg(long)]
    accept_gap: bool,
}

impl Source {
    /// To read the stream to its end, and do nothing else.
    pub fn options(&self, settings: &Settings) -> Options {
        let mut nats = self.nats.over(settings);
        nats.partitions = self.partitions.or(nats.partitions);
        let gaps = if self.accept_gap { Gaps::Accept } else { Gaps::Refuse };
        Options { gaps, ..Options::catching_up(nats) }
    }
}
