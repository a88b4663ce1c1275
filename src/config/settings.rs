//! The service's settings and the chart of accounts. Each has a default.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use chrono::{DateTime, NaiveTime, Timelike, Utc};
use chrono_tz::Tz;
use rust_decimal::Decimal;

use super::Secret;
use crate::base::calendar::{Age, Date, day_before};
use crate::base::keyword::keywords;
use crate::base::language::Language;
use crate::base::partition::Partitions;
use crate::closing::Accounts;
use crate::cover::Method;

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
    /// TLS begins before the server has said anything.
    pub handshake_first: bool,
    pub ca_file: Option<PathBuf>,
    pub identity: Option<TlsIdentity>,
}

/// With which one end of a connection proves itself to the other.
#[derive(Clone, Debug)]
pub struct TlsIdentity {
    pub certificate_file: PathBuf,
    pub key_file: PathBuf,
}

#[derive(Clone, Debug)]
pub struct HttpSettings {
    pub listen: SocketAddr,
    pub read_token_file: Option<PathBuf>,
    pub write_token_file: Option<PathBuf>,
    pub tokens: Vec<NamedToken>,
    /// With one, the service speaks HTTPS.
    pub identity: Option<TlsIdentity>,
    /// How long a sign-in to the console lasts.
    pub session: Duration,
}

/// The files that the console's reports take, in place of the flags of `report`.
#[derive(Clone, Debug, Default)]
pub struct ReportSettings {
    pub claims_folder: Option<PathBuf>,
    pub skip_years: Age,
    pub mortality_file: Option<PathBuf>,
    pub mortality_column: Option<String>,
    pub comments_file: Option<PathBuf>,
}

keywords! {
    /// What a token opens.
    Right {
        Monitor = "monitor",
        Totals = "totals",
        Persons = "persons",
        Read = "read",
        Write = "write",
    }
}

impl Right {
    /// `read` has all rights but `write`.
    pub fn includes(self, other: Self) -> bool {
        self == other || (self == Self::Read && other != Self::Write)
    }
}

#[derive(Clone, Debug)]
pub struct NamedToken {
    pub name: String,
    pub token_file: PathBuf,
    pub rights: Vec<Right>,
}

#[derive(Clone, Debug)]
pub struct NightlySettings {
    pub enabled: bool,
    pub at: NaiveTime,
    pub time_zone: Tz,
    pub publish: bool,
    /// The share by which the reserve may move in one night before the run is kept back.
    pub max_change: Option<Decimal>,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub method: Method,
    pub language: Language,
    /// How many events the store gathers in memory before it writes them as one sorted run.
    pub run_events: usize,
    pub nats: NatsSettings,
    pub http: HttpSettings,
    pub nightly: NightlySettings,
    pub reports: ReportSettings,
    pub accounts: Accounts,
}

impl NightlySettings {
    /// The valuation date of the latest run that is due. A time that the clocks skip is due when they have passed it.
    pub fn due(&self, now: DateTime<Utc>) -> Date {
        let local = now.with_timezone(&self.time_zone);
        let today = local.date_naive();
        let day_of_run = if local.time() >= self.at { today } else { day_before(today) };
        let runs_in_the_morning = self.at.hour() < 12;
        if runs_in_the_morning { day_before(day_of_run) } else { day_of_run }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Mean,
            language: Language::English,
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
                handshake_first: false,
                ca_file: None,
                identity: None,
            },
            http: HttpSettings {
                listen: SocketAddr::from(([127, 0, 0, 1], 8418)),
                read_token_file: None,
                write_token_file: None,
                tokens: Vec::new(),
                session: Duration::from_hours(8),
                identity: None,
            },
            nightly: NightlySettings {
                enabled: true,
                at: NaiveTime::MIN + chrono::TimeDelta::hours(1),
                time_zone: chrono_tz::Europe::Berlin,
                publish: true,
                max_change: None,
            },
            reports: ReportSettings::default(),
            accounts: Accounts::default(),
        }
    }
}

impl Settings {
    pub fn today(&self) -> Date {
        Utc::now().with_timezone(&self.nightly.time_zone).date_naive()
    }
}
