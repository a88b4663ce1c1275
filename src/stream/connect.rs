//! Reaches a server with the settings' addresses, credentials and certificates.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use async_nats::{Client, ConnectErrorKind, ConnectOptions, ServerAddr};

use super::trouble::Trouble;
use crate::config::{NatsSettings, Secret};
use crate::system::files;

pub async fn connect(settings: &NatsSettings) -> Result<Client, Trouble> {
    let addresses = addresses(settings).map_err(Trouble::Lasting)?;
    let options = options(settings, addresses.first()).await.map_err(Trouble::Lasting)?;
    let hosts = hosts(&addresses);
    options.connect(addresses).await.map_err(|error| {
        let message = anyhow!("NATS at {hosts} cannot be reached: {error}");
        if may_pass(error.kind()) { Trouble::Passing(message) } else { Trouble::Lasting(message) }
    })
}

fn may_pass(kind: ConnectErrorKind) -> bool {
    use ConnectErrorKind::{Dns, Io, MaxReconnects, TimedOut};
    matches!(kind, Io | Dns | TimedOut | MaxReconnects)
}

fn addresses(settings: &NatsSettings) -> Result<Vec<ServerAddr>> {
    // The parser's message could quote a password.
    let parse = |url: &str| {
        url.trim().parse().map_err(|_| anyhow!("the NATS URL cannot be read; it looks like nats://host:4222"))
    };
    settings.url.expose().split(',').map(parse).collect()
}

/// The addresses without their credentials.
fn hosts(addresses: &[ServerAddr]) -> String {
    let hosts: Vec<_> = addresses.iter().map(|address| format!("{}:{}", address.host(), address.port())).collect();
    hosts.join(", ")
}

async fn options(settings: &NatsSettings, first: Option<&ServerAddr>) -> Result<ConnectOptions> {
    let mut options =
        ConnectOptions::new().name("bestand").require_tls(settings.require_tls).ping_interval(Duration::from_secs(5));
    options = with_login(options, settings, first)?;
    if let Some(path) = &settings.credentials_file {
        options = options
            .credentials_file(path)
            .await
            .with_context(|| format!("{} is not a readable NATS credentials file", path.display()))?;
    }
    with_certificates(options, settings)
}

/// The settings go before what the first address holds. A user alone in an address is a token.
fn with_login(options: ConnectOptions, settings: &NatsSettings, first: Option<&ServerAddr>) -> Result<ConnectOptions> {
    let secret = Secret::find("BESTAND_NATS_PASSWORD", settings.password_file.as_deref())?;
    let password = secret.as_ref().map(Secret::expose).or(first.and_then(ServerAddr::password));
    let Some(user) = settings.user.as_deref().or(first.and_then(ServerAddr::username)) else { return Ok(options) };
    match password {
        Some(password) => Ok(options.user_and_password(user.to_owned(), password.to_owned())),
        None if settings.user.is_some() => bail!("nats.user needs nats.password_file or BESTAND_NATS_PASSWORD"),
        None => Ok(options.token(user.to_owned())),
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
