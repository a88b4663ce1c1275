//! `bestand.toml`: service settings and the chart of accounts. Every key has a default.

use std::fmt;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use crate::base::calendar::{Date, day_before};
use chrono::{DateTime, NaiveTime, Timelike, Utc};
use chrono_tz::Tz;

use super::files::{Files, SETTINGS};
use crate::base::keyword::Keyword;
use crate::base::partition::Partitions;
use crate::closing::{Account, Accounts};
use crate::cover::Method;
use crate::input::Faults;
use crate::input::toml::{Section, TomlFile};

/// A password or token. It cannot be printed.
#[derive(Clone)]
pub struct Secret(String);

impl Secret {
    pub fn new(text: &str) -> Self {
        Self(text.to_owned())
    }

    /// From the environment variable if that is set, otherwise from the file.
    pub fn find(variable: &str, file: Option<&Path>) -> anyhow::Result<Option<Self>> {
        let text = match (std::env::var(variable), file) {
            (Ok(text), _) => text,
            (_, Some(file)) => std::fs::read_to_string(file)
                .map_err(|error| anyhow::anyhow!("{} cannot be read: {error}", file.display()))?,
            _ => return Ok(None),
        };
        Ok(Some(Self::new(text.trim())).filter(|secret| !secret.0.is_empty()))
    }

    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("(secret)")
    }
}

#[derive(Clone, Debug)]
pub struct NatsSettings {
    /// May hold a password, so it is shown only without its user part.
    pub url: Secret,
    pub stream: String,
    /// The subjects' first tokens.
    pub prefix: String,
    pub replicas: usize,
    pub partitions: Option<Partitions>,
    pub credentials_file: Option<PathBuf>,
    pub user: Option<String>,
    pub password_file: Option<PathBuf>,
    pub require_tls: bool,
    pub ca_file: Option<PathBuf>,
    /// The client's certificate and its key.
    pub identity: Option<(PathBuf, PathBuf)>,
}

#[derive(Clone, Debug)]
pub struct HttpSettings {
    pub listen: SocketAddr,
    pub read_token_file: Option<PathBuf>,
    pub write_token_file: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct NightlySettings {
    pub enabled: bool,
    pub at: NaiveTime,
    pub time_zone: Tz,
    pub publish: bool,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub method: Method,
    /// How many events the store gathers in memory before it writes them as one sorted run.
    pub run_events: usize,
    pub nats: NatsSettings,
    pub http: HttpSettings,
    pub nightly: NightlySettings,
    pub accounts: Accounts,
}

impl NightlySettings {
    /// The valuation date of the latest run that is due. A time that the clocks skip is due when they have passed it.
    pub fn due(&self, now: DateTime<Utc>) -> Date {
        let local = now.with_timezone(&self.time_zone);
        let night = if local.time() >= self.at { local.date_naive() } else { day_before(local.date_naive()) };
        if self.at.hour() < 12 { day_before(night) } else { night }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Mean,
            run_events: 500_000,
            nats: NatsSettings {
                url: Secret::new("nats://127.0.0.1:4222"),
                stream: "BESTAND".to_owned(),
                prefix: "bestand".to_owned(),
                replicas: 1,
                partitions: None,
                credentials_file: None,
                user: None,
                password_file: None,
                require_tls: false,
                ca_file: None,
                identity: None,
            },
            http: HttpSettings {
                listen: SocketAddr::from(([127, 0, 0, 1], 8418)),
                read_token_file: None,
                write_token_file: None,
            },
            nightly: NightlySettings {
                enabled: true,
                at: NaiveTime::MIN + chrono::TimeDelta::hours(1),
                time_zone: chrono_tz::Europe::Berlin,
                publish: true,
            },
            accounts: Accounts::default(),
        }
    }
}

impl Settings {
    pub fn today(&self) -> Date {
        Utc::now().with_timezone(&self.nightly.time_zone).date_naive()
    }

    /// Reads the settings alone, for commands that need no tariffs.
    pub fn load(folder: &Path) -> Result<Self, Faults> {
        Self::read(&mut Files::new(folder))
    }

    pub(super) fn read(files: &mut Files) -> Result<Self, Faults> {
        let mut settings = Self::default();
        if !files.folder().join(SETTINGS).exists() {
            return Ok(settings);
        }
        let source = files.read(SETTINGS)?;
        let path = |section: &Section<'_>, key| section.text(key).map(|path| files.folder().join(path));
        TomlFile::read(&source, |top| {
            set(&mut settings.method, top.word("method"));
            top.section("store", |store| {
                set(&mut settings.run_events, store.integer("run_events", 10..=4_000_000).map(|count| count as usize))
            });
            top.section("nats", |section| {
                let nats = &mut settings.nats;
                set(&mut nats.url, section.text("url").map(|url| Secret::new(&url)));
                set(&mut nats.stream, section.value("stream", |cell, _| token(cell.as_str()?, "")));
                set(&mut nats.prefix, section.value("prefix", |cell, _| token(cell.as_str()?, ".")));
                set(&mut nats.replicas, section.integer("replicas", 1..=5).map(|count| count as usize));
                set(&mut nats.require_tls, section.flag("require_tls"));
                nats.partitions = section.value("partitions", |cell, _| cell.as_str()?.parse());
                nats.credentials_file = path(section, "credentials_file");
                nats.user = section.text("user");
                nats.password_file = path(section, "password_file");
                nats.ca_file = path(section, "ca_file");
                if section.has("certificate_file") || section.has("key_file") {
                    section.require(&["certificate_file", "key_file"]);
                    nats.identity = path(section, "certificate_file").zip(path(section, "key_file"));
                }
            });
            top.section("http", |section| {
                let http = &mut settings.http;
                set(&mut http.listen, parsed(section, "listen", "an address such as 127.0.0.1:8418"));
                http.read_token_file = path(section, "read_token_file");
                http.write_token_file = path(section, "write_token_file");
            });
            top.section("nightly", |section| {
                let nightly = &mut settings.nightly;
                set(&mut nightly.enabled, section.flag("enabled"));
                set(&mut nightly.at, parsed(section, "at", "a time such as 01:00"));
                set(&mut nightly.time_zone, parsed(section, "time_zone", "a time zone such as Europe/Berlin"));
                set(&mut nightly.publish, section.flag("publish"));
            });
            top.section("accounts", |section| {
                for &account in Account::ALL {
                    set(settings.accounts.number_mut(account), section.text(account.name()));
                }
            });
        })?;
        Ok(settings)
    }
}

fn set<T>(setting: &mut T, value: Option<T>) {
    if let Some(value) = value {
        *setting = value;
    }
}

fn parsed<T: std::str::FromStr>(section: &Section<'_>, key: &str, expected: &str) -> Option<T> {
    section.value(key, |cell, _| cell.as_str()?.parse().map_err(|_| format!("must be {expected}")))
}

/// A name that NATS takes literally: no wildcard, space or empty token.
fn token(text: &str, also: &str) -> Result<String, String> {
    let allowed = |letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter) || also.contains(letter);
    if text.chars().all(allowed) && !text.split('.').any(str::is_empty) {
        return Ok(text.to_owned());
    }
    Err(format!("{text:?} may hold only letters, digits and the signs _-{also}"))
}
