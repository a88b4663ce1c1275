//! A connection, and the streams behind it.

use std::sync::atomic::Ordering;
use std::time::Duration;

use anyhow::anyhow;
use async_nats::jetstream::context::{CreateStreamErrorKind, GetStreamErrorKind};
use async_nats::jetstream::stream::{Config, Stream};
use async_nats::jetstream::{self, ErrorCode};

use super::connect::{Denials, connect};
use super::suitability;
use super::trouble::{Trouble, passing, refused};
use crate::config::NatsSettings;

#[derive(Clone)]
pub struct Nats {
    pub(super) client: async_nats::Client,
    pub(super) jetstream: jetstream::Context,
    pub(super) settings: NatsSettings,
    denials: Denials,
}

impl Nats {
    /// Once connected, the client reconnects by itself.
    pub async fn connect(settings: &NatsSettings) -> Result<Self, Trouble> {
        let denials = Denials::default();
        let client = connect(settings, &denials).await?;
        Ok(Self { jetstream: jetstream::new(client.clone()), client, settings: settings.clone(), denials })
    }

    /// Does the work, unless the server denies this connection a permission.
    pub async fn permitted<T, E: From<Trouble>>(&self, work: impl Future<Output = Result<T, E>>) -> Result<T, E> {
        tokio::select! {
            biased;
            done = work => done,
            Some(words) = self.denial() => Err(Trouble::Lasting(anyhow!(
                "the NATS user lacks a permission: {words}. deploy/nats.conf has those that bestand needs"
            )).into()),
        }
    }

    async fn denial(&self) -> Option<String> {
        let mut denials = self.denials.subscribe();
        // It fails only without a sender, and this is one.
        denials.wait_for(Option::is_some).await.ok()?.clone()
    }

    /// It rises with each reconnect.
    pub(super) fn connects(&self) -> u64 {
        self.client.statistics().connects.load(Ordering::Relaxed)
    }

    /// Lets the last acknowledgement leave, if the server is there.
    pub async fn flush(&self) {
        // If it is lost, the store's cursor still holds.
        let _ = tokio::time::timeout(Duration::from_secs(1), self.client.flush()).await;
    }

    pub(super) fn events_prefix(&self) -> String {
        format!("{}.events.", self.settings.prefix)
    }

    /// The number of the last message in the stream of events.
    pub async fn stream_end(&self) -> Result<u64, Trouble> {
        let stream = self.jetstream.get_stream(&self.settings.stream).await.map_err(passing)?;
        Ok(stream.cached_info().state.last_sequence)
    }

    /// A stream that does not suit messages below `prefix` is an error.
    pub(super) async fn find_stream(&self, name: &str, prefix: &str) -> Result<Option<Stream>, Trouble> {
        let error = match self.jetstream.get_stream(name).await {
            Ok(stream) => return suitability::check(&stream, prefix).await.map(|()| Some(stream)),
            Err(error) => error,
        };
        match error.kind() {
            GetStreamErrorKind::JetStream(answer) if answer.error_code() == ErrorCode::STREAM_NOT_FOUND => Ok(None),
            GetStreamErrorKind::JetStream(answer) => Err(refused(format_args!("the stream {name}"), &answer)),
            _ => Err(passing(format_args!(
                "the stream {name} does not answer ({error}); does the server run with JetStream?"
            ))),
        }
    }

    /// Creates the stream unless it exists. It keeps every message for ever.
    pub(super) async fn stream(&self, name: &str, prefix: &str) -> Result<Stream, Trouble> {
        if let Some(stream) = self.find_stream(name, prefix).await? {
            return Ok(stream);
        }
        let config = Config {
            name: name.to_owned(),
            subjects: vec![format!("{prefix}>")],
            num_replicas: self.settings.replicas,
            ..Config::default()
        };
        self.jetstream.create_stream(config).await.map_err(|error| match error.kind() {
            CreateStreamErrorKind::JetStream(answer) => {
                refused(format_args!("to create the stream {name} for {prefix}>"), &answer)
            }
            _ => passing(format_args!("the stream {name} cannot be created: {error}")),
        })
    }
}
