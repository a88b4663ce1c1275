//! NATS JetStream: connecting, the messages' formats, consuming and publishing.

mod consumer;
mod message;
mod publisher;
mod results;

pub use consumer::{Batch, Consumer, Observed, Stop};
pub use message::{Wire, decode};
pub use publisher::Publisher;
pub use results::Results;

use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use async_nats::jetstream::context::{GetStreamError, GetStreamErrorKind};
use async_nats::jetstream::stream::{Config, Stream};
use async_nats::jetstream::{self, ErrorCode};
use async_nats::{ConnectErrorKind, ConnectOptions, ServerAddr};

use crate::config::{NatsSettings, Secret};

/// Why NATS cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    /// It may pass by itself.
    #[error("{0:#}")]
    Passing(anyhow::Error),
    /// It needs an operator.
    #[error("{0:#}")]
    Lasting(anyhow::Error),
}

fn passing(error: impl std::fmt::Display) -> Trouble {
    Trouble::Passing(anyhow!("NATS: {error}"))
}

#[derive(Clone)]
pub struct Nats {
    client: async_nats::Client,
    jetstream: jetstream::Context,
    settings: NatsSettings,
}

fn addresses(settings: &NatsSettings) -> Result<Vec<ServerAddr>> {
    // The parser's message could quote a password.
    let parse = |url: &str| {
        url.trim().parse().map_err(|_| anyhow!("the NATS URL cannot be read; it looks like nats://host:4222"))
    };
    settings.url.expose().split(',').map(parse).collect()
}

async fn options(settings: &NatsSettings, first: Option<&ServerAddr>) -> Result<ConnectOptions> {
    let mut options =
        ConnectOptions::new().name("bestand").require_tls(settings.require_tls).ping_interval(Duration::from_secs(5));
    let password = Secret::find("BESTAND_NATS_PASSWORD", settings.password_file.as_deref())?;
    let password = password.as_ref().map(Secret::expose).or(first.and_then(ServerAddr::password));
    match (settings.user.as_deref().or(first.and_then(ServerAddr::username)), password) {
        (Some(user), Some(password)) => options = options.user_and_password(user.to_owned(), password.to_owned()),
        (Some(_), None) if settings.user.is_some() => {
            anyhow::bail!("nats.user needs nats.password_file or BESTAND_NATS_PASSWORD")
        }
        (Some(token), None) => options = options.token(token.to_owned()),
        (None, _) => {}
    }
    if let Some(path) = &settings.credentials_file {
        options = options
            .credentials_file(path)
            .await
            .with_context(|| format!("{} is not a readable NATS credentials file", path.display()))?;
    }
    if let Some(path) = &settings.ca_file {
        crate::system::files::open(path)?;
        options = options.add_root_certificates(path.clone()).require_tls(true);
    }
    if let Some((certificate, key)) = &settings.identity {
        crate::system::files::open(certificate).and(crate::system::files::open(key))?;
        options = options.add_client_certificate(certificate.clone(), key.clone());
    }
    Ok(options)
}

fn is_missing(error: &GetStreamError) -> bool {
    matches!(error.kind(), GetStreamErrorKind::JetStream(cause) if cause.error_code() == ErrorCode::STREAM_NOT_FOUND)
}

impl Nats {
    /// Once connected, the client reconnects by itself.
    pub async fn connect(settings: &NatsSettings) -> Result<Self, Trouble> {
        let addresses = addresses(settings).map_err(Trouble::Lasting)?;
        let options = options(settings, addresses.first()).await.map_err(Trouble::Lasting)?;
        let shown = addresses
            .iter()
            .map(|address| format!("{}:{}", address.host(), address.port()))
            .collect::<Vec<_>>()
            .join(", ");
        let client = options.connect(addresses).await.map_err(|error| {
            let message = anyhow!("NATS at {shown} cannot be reached: {error}");
            match error.kind() {
                ConnectErrorKind::Io
                | ConnectErrorKind::Dns
                | ConnectErrorKind::TimedOut
                | ConnectErrorKind::MaxReconnects => Trouble::Passing(message),
                _ => Trouble::Lasting(message),
            }
        })?;
        Ok(Self { jetstream: jetstream::new(client.clone()), client, settings: settings.clone() })
    }

    /// Lets the last acknowledgement leave, if the server is there.
    pub async fn flush(&self) {
        let _ = tokio::time::timeout(Duration::from_secs(1), self.client.flush()).await;
    }

    fn events_prefix(&self) -> String {
        format!("{}.events.", self.settings.prefix)
    }

    async fn find_stream(&self, name: &str) -> Result<Option<Stream>, Trouble> {
        match self.jetstream.get_stream(name).await {
            Ok(stream) => Ok(Some(stream)),
            Err(error) if is_missing(&error) => Ok(None),
            Err(error) => Err(passing(format_args!(
                "the stream {name} does not answer ({error}); does the server run with JetStream?"
            ))),
        }
    }

    /// Creates the stream unless it exists. It keeps every message for ever.
    async fn stream(&self, name: &str, prefix: &str) -> Result<Stream, Trouble> {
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
