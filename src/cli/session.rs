//! What every command needs: the configuration, the store, a progress bar, and a way to show its result.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::args::Reckoning;
use super::globals::{Format, Globals, start_log};
use crate::base::calendar::Date;
use crate::base::language::Language;
use crate::base::names::TariffCode;
use crate::config::{Config, Settings};
use crate::jobs::{Desk, Presentation};
use crate::report::Document;
use crate::report::csv::Dialect;
use crate::store::{Absent, Settling, Store};
use crate::system::files::{self, Keeping};
use crate::system::parallel::Progress;
use crate::tariff::Tariff;

pub struct Session {
    pub globals: Globals,
    is_service: bool,
    config: OnceLock<Config>,
    store: OnceLock<Arc<Store>>,
    language: OnceLock<Language>,
    /// What is printed once the store is closed, so that a pager does not keep others out of it.
    unprinted: RefCell<Vec<u8>>,
}

fn tell(kind: &str, message: impl Display) {
    // There is nobody left to tell if standard error is closed.
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}

fn print_now(bytes: &[u8]) -> Result<()> {
    match std::io::stdout().write_all(bytes) {
        // A reader such as `head` has had all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        printed => printed.context("the result cannot be printed"),
    }
}

impl Session {
    pub fn new(globals: Globals, is_service: bool) -> Self {
        start_log(&globals);
        Self::with(globals, is_service)
    }

    fn with(globals: Globals, is_service: bool) -> Self {
        Self {
            globals,
            is_service,
            config: OnceLock::new(),
            store: OnceLock::new(),
            language: OnceLock::new(),
            unprinted: RefCell::default(),
        }
    }

    /// The same, on another configuration and store.
    pub fn moved_to(&self, config: &Path, store: &Path) -> Self {
        let lang = Some(self.language());
        Self::with(Globals { config: config.to_owned(), store: store.to_owned(), lang, ..self.globals.clone() }, false)
    }

    pub fn warn(&self, message: impl Display) {
        if self.is_service { tracing::warn!("{message}") } else { tell("warning", message) }
    }

    pub fn fail(&self, error: &anyhow::Error) {
        if self.is_service { tracing::error!("{error:#}") } else { tell("error", format_args!("{error:#}")) }
    }

    pub fn load_config(&self) -> Result<Config> {
        let config = Config::load(&self.globals.config)?;
        for warning in &config.warnings {
            self.warn(warning);
        }
        Ok(config)
    }

    /// Loaded at the first call.
    pub fn config(&self) -> Result<&Config> {
        if let Some(config) = self.config.get() {
            return Ok(config);
        }
        let config = self.load_config()?;
        Ok(self.config.get_or_init(|| config))
    }

    /// For commands that work without tariffs.
    pub fn settings(&self) -> Result<Settings> {
        Ok(Settings::load(&self.globals.config)?)
    }

    pub fn language(&self) -> Language {
        *self.language.get_or_init(|| self.globals.lang.unwrap_or_else(|| self.configured_language()))
    }

    /// A command that needs no settings does not fail for them.
    fn configured_language(&self) -> Language {
        if let Some(config) = self.config.get() {
            return config.settings.language;
        }
        match self.settings() {
            Ok(settings) => settings.language,
            Err(faults) => {
                self.warn(format_args!("the result is in English, since the settings cannot be read: {faults:#}"));
                Language::English
            }
        }
    }

    pub fn presentation(&self) -> Presentation {
        Presentation { csv: self.globals.csv, language: self.language() }
    }

    pub fn today(&self) -> Result<Date> {
        Ok(self.config()?.settings.today())
    }

    pub fn tariff(&self, code: &str) -> Result<&Tariff> {
        let rules = &self.config()?.rules;
        rules.tariff(&TariffCode::from(code)).with_context(|| {
            let known: Vec<_> = rules.tariffs.iter().map(|tariff| tariff.code.as_str()).collect();
            format!("there is no tariff {code:?}; the configuration has {}", known.join(", "))
        })
    }

    /// Opened at the first call.
    pub fn store(&self, absent: Absent) -> Result<&Arc<Store>> {
        if let Some(store) = self.store.get() {
            return Ok(store);
        }
        let store = Store::open(&self.globals.store, absent)?;
        Ok(self.store.get_or_init(|| store))
    }

    pub fn close(&self) -> Result<()> {
        let closed = self.store.get().map_or(Ok(()), |store| store.close(Settling::Now));
        print_now(&self.unprinted.take()).and(closed)
    }

    /// The bar shows only on a terminal.
    pub fn with_progress<T>(&self, what: &str, work: impl FnOnce(Progress<'_>) -> Result<T>) -> Result<T> {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3} % {elapsed}")?;
        let bar = ProgressBar::no_length().with_style(style).with_message(self.language().say(what));
        let result = work(&|done, total| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        });
        bar.finish_and_clear();
        result
    }

    /// Works on the store's histories.
    pub fn at_desk<T>(&self, what: &str, reckoning: Reckoning, work: impl FnOnce(Desk<'_>) -> Result<T>) -> Result<T> {
        let config = self.config()?;
        let mut desk = Desk::new(self.store(Absent::Refuse)?, config);
        if let Some(method) = reckoning.method {
            desk.method = method;
        }
        if let Some(known) = reckoning.known_at {
            desk.known_at = Some(known.in_zone(config.settings.nightly.time_zone)?);
        }
        self.with_progress(what, |progress| work(Desk { progress, ..desk }))
    }

    pub fn print(&self, bytes: &[u8]) -> Result<()> {
        if self.store.get().is_none() {
            return print_now(bytes);
        }
        self.unprinted.borrow_mut().extend(bytes);
        Ok(())
    }

    /// Prints the result, and writes it to each of `outs` in the format of its extension.
    pub fn show(&self, result: &impl Serialize, document: &Document, outs: &[PathBuf]) -> Result<()> {
        self.write_all(result, document, outs)?;
        match self.globals.format {
            Format::Json => self.print(&files::json(result)?),
            Format::Text => self.print(document.text(self.language()).as_bytes()),
        }
    }

    /// Prints a result that one sentence tells.
    pub fn say(&self, result: &impl Serialize, sentence: impl Into<String>) -> Result<()> {
        self.show(result, &Document::new(sentence, ""), &[])
    }

    pub fn write_all(&self, result: &impl Serialize, document: &Document, outs: &[PathBuf]) -> Result<()> {
        outs.iter().try_for_each(|path| self.write(result, document, path))
    }

    fn write(&self, result: &impl Serialize, document: &Document, path: &Path) -> Result<()> {
        match files::extension(path).as_str() {
            "json" => files::write_json(path, result, Keeping::Output),
            "xlsx" => files::write(path, &document.workbook(self.language())?, Keeping::Output),
            "csv" => write_tables(document, self.globals.csv, path),
            _ => files::write(path, document.html(self.language()).as_bytes(), Keeping::Output),
        }
    }
}

/// The first table goes to `path`, and each further one to a file beside it that is named after both.
fn write_tables(document: &Document, dialect: Dialect, path: &Path) -> Result<()> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut tables = document.tables();
    let first = tables.next().map(|table| dialect.table(table)).unwrap_or_default();
    for table in tables.chain(document.overviews()) {
        let beside = path.with_file_name(format!("{stem}-{}.csv", table.name));
        files::write(&beside, &dialect.table(table), Keeping::Output)?;
    }
    files::write(path, &first, Keeping::Output)
}
