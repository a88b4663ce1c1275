//! Reaches a server with the settings' addresses, credentials and certificates.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use async_nats::{Client, ConnectError, ConnectErrorKind, ConnectOptions, Event, ServerAddr, ServerError};
use percent_encoding::percent_decode_str;
use tokio::sync::watch;

use super::trouble::Trouble;
use crate::config::{NatsSettings, Secret};
use crate::system::files;

/// Gets the server's words when it denies a permission. The request itself is never answered.
pub type Denials = watch::Sender<Option<String>>;

/// How the user and the password in an address are read.
#[derive(Clone, Copy)]
enum Escapes {
    Decoded,
    /// As release 0.1 took them.
    Kept,
}

impl Escapes {
    fn read(self, text: &str) -> String {
        match self {
            Self::Decoded => percent_decode_str(text).decode_utf8_lossy().into_owned(),
            Self::Kept => text.to_owned(),
        }
    }
}

pub async fn connect(settings: &NatsSettings, denials: &Denials) -> Result<Client, Trouble> {
    let addresses = addresses(settings).map_err(Trouble::Lasting)?;
    let attempt = async |escapes| {
        let options = options(settings, addresses.first(), escapes).await.map_err(Trouble::Lasting)?;
        Ok(reporting(options, denials.clone()).connect(&addresses[..]).await)
    };
    let mut connected = attempt(Escapes::Decoded).await?;
    let is_turned_away =
        connected.as_ref().is_err_and(|error| error.kind() == ConnectErrorKind::AuthorizationViolation);
    if is_turned_away && settings.url.expose().contains('%') {
        connected = attempt(Escapes::Kept).await?;
    }
    connected.map_err(|error| unreachable(settings, &addresses, &error))
}

fn unreachable(settings: &NatsSettings, addresses: &[ServerAddr], error: &ConnectError) -> Trouble {
    // Such a server says nothing, and hangs up after a while.
    let is_silent = error.kind() == ConnectErrorKind::TimedOut || error.to_string().contains("expected INFO");
    let may_await_handshake = is_silent && !settings.handshake_first;
    let advice = if may_await_handshake { "; a server with handshake_first needs nats.handshake_first" } else { "" };
    let message = anyhow!("NATS at {} cannot be reached: {error}{advice}", hosts(addresses));
    if may_pass(error.kind()) { Trouble::Passing(message) } else { Trouble::Lasting(message) }
}

fn reporting(options: ConnectOptions, denials: Denials) -> ConnectOptions {
    options.event_callback(move |event| {
        if let Event::ServerError(ServerError::Other(words)) = event
            && words.to_lowercase().contains("permissions violation")
        {
            denials.send_replace(Some(words));
        }
        std::future::ready(())
    })
}

fn may_pass(kind: ConnectErrorKind) -> bool {
    use ConnectErrorKind::{Dns, Io, MaxReconnects, TimedOut};
    matches!(kind, Io | Dns | TimedOut | MaxReconnects)
}

fn addresses(settings: &NatsSettings) -> Result<Vec<ServerAddr>> {
    // The parser's message could quote a password.
    let parse = |url: &str| {
        url.trim().parse().map_err(|_| {
            anyhow!(
                "the NATS URL cannot be read; it looks like nats://host:4222, and a password in it is percent-encoded"
            )
        })
    };
    settings.url.expose().split(',').map(parse).collect()
}

/// The addresses without their credentials.
fn hosts(addresses: &[ServerAddr]) -> String {
    let hosts: Vec<_> = addresses.iter().map(|address| format!("{}:{}", address.host(), address.port())).collect();
    hosts.join(", ")
}

async fn options(settings: &NatsSettings, first: Option<&ServerAddr>, escapes: Escapes) -> Result<ConnectOptions> {
    let mut options =
        ConnectOptions::new().name("bestand").require_tls(settings.require_tls).ping_interval(Duration::from_secs(5));
    if settings.handshake_first {
        options = options.tls_first();
    }
    options = with_login(options, settings, first, escapes)?;
    if let Some(path) = &settings.credentials_file {
        options = options
            .credentials_file(path)
            .await
            .with_context(|| format!("{} is not a readable NATS credentials file", path.display()))?;
    }
    with_certificates(options, settings)
}

/// The settings go before what the first address holds. A user alone in an address is a token.
fn with_login(
    options: ConnectOptions,
    settings: &NatsSettings,
    first: Option<&ServerAddr>,
    escapes: Escapes,
) -> Result<ConnectOptions> {
    let in_address = |part: fn(&ServerAddr) -> Option<&str>| first.and_then(part).map(|text| escapes.read(text));
    let secret = Secret::find("BESTAND_NATS_PASSWORD", settings.password_file.as_deref())?;
    let password = secret.map(|secret| secret.expose().to_owned()).or(in_address(ServerAddr::password));
    let Some(user) = settings.user.clone().or(in_address(ServerAddr::username)) else { return Ok(options) };
    match password {
        Some(password) => Ok(options.user_and_password(user, password)),
        None if settings.user.is_some() => bail!("nats.user needs nats.password_file or BESTAND_NATS_PASSWORD"),
        None => Ok(options.token(user)),
    }
}

/// Each file is opened once, so that the error for an unreadable one names it.
fn with_certificates(mut options: ConnectOptions, settings: &NatsSettings) -> Result<ConnectOptions> {
    if let Some(path) = &settings.ca_file {
        files::open(path)?;
        options = options.add_root_certificates(path.clone()).require_tls(true);
    }
    if let Some(identity) = &settings.identity {
        files::open(&identity.certificate_file)?;
        files::open(&identity.key_file)?;
        options = options.add_client_certificate(identity.certificate_file.clone(), identity.key_file.clone());
    }
    Ok(options)
}
