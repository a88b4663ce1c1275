//! A connection, and the streams behind it.

use std::time::Duration;

use async_nats::jetstream::context::{GetStreamError, GetStreamErrorKind};
use async_nats::jetstream::stream::{Config, Stream};
use async_nats::jetstream::{self, ErrorCode};

use super::connect::connect;
use super::trouble::{Trouble, passing};
use crate::config::NatsSettings;

#[derive(Clone)]
pub struct Nats {
    pub(super) client: async_nats::Client,
    pub(super) jetstream: jetstream::Context,
    pub(super) settings: NatsSettings,
}

fn is_missing(error: &GetStreamError) -> bool {
    matches!(error.kind(), GetStreamErrorKind::JetStream(cause) if cause.error_code() == ErrorCode::STREAM_NOT_FOUND)
}

impl Nats {
    /// Once connected, the client reconnects by itself.
    pub async fn connect(settings: &NatsSettings) -> Result<Self, Trouble> {
        let client = connect(settings).await?;
        Ok(Self { jetstream: jetstream::new(client.clone()), client, settings: settings.clone() })
    }

    /// Lets the last acknowledgement leave, if the server is there.
    pub async fn flush(&self) {
        // If it is lost, the store's cursor still holds.
        let _ = tokio::time::timeout(Duration::from_secs(1), self.client.flush()).await;
    }

    pub(super) fn events_prefix(&self) -> String {
        format!("{}.events.", self.settings.prefix)
    }

    pub(super) async fn find_stream(&self, name: &str) -> Result<Option<Stream>, Trouble> {
        match self.jetstream.get_stream(name).await {
            Ok(stream) => Ok(Some(stream)),
            Err(error) if is_missing(&error) => Ok(None),
            Err(error) => Err(passing(format_args!(
                "the stream {name} does not answer ({error}); does the server run with JetStream?"
            ))),
        }
    }

    /// Creates the stream unless it exists. It keeps every message for ever.
    pub(super) async fn stream(&self, name: &str, prefix: &str) -> Result<Stream, Trouble> {
        if let Some(stream) = self.find_stream(name).await? {
            return Ok(stream);
        }
        let config = Config {
            name: name.to_owned(),
            subjects: vec![format!("{prefix}>")],
            num_replicas: self.settings.replicas,
            ..Config::default()
        };
        self.jetstream
            .create_stream(config)
            .await
            .map_err(|error| passing(format_args!("the stream {name} cannot be created: {error}")))
    }
}
