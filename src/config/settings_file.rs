//! Reads `bestand.toml` over the default settings.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rust_decimal::Decimal;

use super::files::{Files, SETTINGS};
use super::secret::Secret;
use super::settings::{
    HttpSettings, NamedToken, NatsSettings, NightlySettings, ReportSettings, Right, Settings, TlsIdentity,
};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::closing::{Account, Accounts};
use crate::input::toml::{Section, TomlFile};
use crate::input::{Cell, Faults, Unit};

const MINUTES_OF_A_WEEK: i32 = 7 * 24 * 60;

impl Settings {
    /// Reads the settings alone, for commands that need no tariffs.
    pub fn load(folder: &Path) -> Result<Self, Faults> {
        Self::read(&mut Files::new(folder))
    }

    pub(super) fn read(files: &mut Files) -> Result<Self, Faults> {
        let mut settings = Self::default();
        if !files.has(SETTINGS)? {
            return Ok(settings);
        }
        let source = files.read(SETTINGS)?;
        TomlFile::read(&source, |top| read_top(top, files.folder(), &mut settings))?;
        Ok(settings)
    }
}

fn read_top(top: &Section<'_>, folder: &Path, settings: &mut Settings) {
    set(&mut settings.method, top.word("method"));
    set(&mut settings.language, top.word("language"));
    top.section("store", |section| set(&mut settings.run_events, count(section, "run_events", 10..=4_000_000)));
    top.section("nats", |section| read_nats(section, folder, &mut settings.nats));
    top.section("http", |section| read_http(section, folder, &mut settings.http));
    top.section("nightly", |section| read_nightly(section, &mut settings.nightly));
    top.section("reports", |section| read_reports(section, folder, &mut settings.reports));
    top.section("accounts", |section| read_accounts(section, &mut settings.accounts));
}

fn read_nats(section: &Section<'_>, folder: &Path, nats: &mut NatsSettings) {
    set(&mut nats.url, section.text("url").map(|url| Secret::new(&url)));
    set(&mut nats.stream, section.value("stream", |cell, _| token(cell.as_str()?, "")));
    set(&mut nats.prefix, section.value("prefix", |cell, _| token(cell.as_str()?, ".")));
    set(&mut nats.replicas, count(section, "replicas", 1..=5));
    set(&mut nats.require_tls, section.flag("require_tls"));
    set(&mut nats.handshake_first, section.flag("handshake_first"));
    nats.partitions = section.value("partitions", |cell, _| cell.as_str()?.parse());
    nats.credentials_file = path(section, "credentials_file", folder);
    nats.user = section.text("user");
    nats.password_file = path(section, "password_file", folder);
    nats.ca_file = path(section, "ca_file", folder);
    nats.identity = read_identity(section, folder);
}

fn read_identity(section: &Section<'_>, folder: &Path) -> Option<TlsIdentity> {
    let certificate_file = path(section, "certificate_file", folder);
    let key_file = path(section, "key_file", folder);
    if certificate_file.is_some() || key_file.is_some() {
        section.require(&["certificate_file", "key_file"]);
    }
    Some(TlsIdentity { certificate_file: certificate_file?, key_file: key_file? })
}

fn read_http(section: &Section<'_>, folder: &Path, http: &mut HttpSettings) {
    set(&mut http.listen, parsed(section, "listen", "an address such as 127.0.0.1:8418"));
    http.read_token_file = path(section, "read_token_file", folder);
    http.write_token_file = path(section, "write_token_file", folder);
    http.identity = read_identity(section, folder);
    let minutes = count(section, "session_minutes", 1..=MINUTES_OF_A_WEEK);
    set(&mut http.session, minutes.map(|minutes| Duration::from_mins(minutes as u64)));
    // The access record has the two unnamed tokens under the names of their rights.
    let mut names = vec![Right::Read.to_string(), Right::Write.to_string()];
    http.tokens = section.sections("tokens", |section| {
        let token = read_token(section, folder)?;
        if names.contains(&token.name) {
            section.refuse("name", format!("{:?} is the name of another token", token.name));
        }
        names.push(token.name.clone());
        Some(token)
    });
}

fn read_token(section: &Section<'_>, folder: &Path) -> Option<NamedToken> {
    section.require(&["name", "token_file", "rights"]);
    let name = section.text("name");
    let token_file = path(section, "token_file", folder);
    let rights = section.value("rights", |cell, _| rights(cell));
    Some(NamedToken { name: name?, token_file: token_file?, rights: rights? })
}

fn rights(cell: &Cell<'_>) -> Result<Vec<Right>, String> {
    let names = cell.names()?;
    if names.is_empty() {
        return Err("must name a right, as in [\"totals\"]".to_owned());
    }
    names.iter().map(|name| Right::parse(name)).collect()
}

fn read_nightly(section: &Section<'_>, nightly: &mut NightlySettings) {
    set(&mut nightly.enabled, section.flag("enabled"));
    set(&mut nightly.at, parsed(section, "at", "a time such as 01:00"));
    set(&mut nightly.time_zone, parsed(section, "time_zone", "a time zone such as Europe/Berlin"));
    set(&mut nightly.publish, section.flag("publish"));
    nightly.max_change = section.number("max_change", Unit::Rate, Decimal::ZERO..=Decimal::ONE);
}

fn read_reports(section: &Section<'_>, folder: &Path, reports: &mut ReportSettings) {
    reports.claims_folder = path(section, "claims_folder", folder);
    set(&mut reports.skip_years, section.integer("skip_years", 0..=limits::AGE));
    reports.mortality_file = path(section, "mortality_file", folder);
    reports.mortality_column = section.text("mortality_column");
    reports.comments_file = path(section, "comments_file", folder);
}

fn read_accounts(section: &Section<'_>, accounts: &mut Accounts) {
    for &account in Account::ALL {
        set(accounts.number_mut(account), section.text(account.name()));
    }
}

fn count(section: &Section<'_>, key: &str, range: RangeInclusive<i32>) -> Option<usize> {
    section.integer(key, range).map(|count| count as usize)
}

/// A relative path starts at the configuration's folder.
fn path(section: &Section<'_>, key: &str, folder: &Path) -> Option<PathBuf> {
    section.text(key).map(|path| folder.join(path))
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
