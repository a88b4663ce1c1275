//! The whole configuration, read from its folder.

use std::collections::BTreeMap;
use std::path::Path;

use super::table::Tables;
use super::{Files, Settings, tariff, year};
use crate::base::calendar::Year;
use crate::closing::{Actuals, BlocksByYear};
use crate::input::Faults;
use crate::tariff::Rules;

pub struct Config {
    pub rules: Rules,
    pub actuals: BTreeMap<Year, Actuals>,
    pub external: BlocksByYear,
    pub settings: Settings,
    /// The files that it was read from.
    pub files: Files,
    /// See [`Files::digest`].
    pub digest: String,
    pub warnings: Vec<String>,
}

impl Config {
    /// The digest leaves the settings out, and two of them reach the figures.
    pub fn gives_same_figures_as(&self, other: &Self) -> bool {
        self.digest == other.digest
            && self.settings.method == other.settings.method
            && self.settings.accounts == other.settings.accounts
    }

    /// Reads the whole folder, and reports the faults of all its files together.
    pub fn load(folder: &Path) -> Result<Self, Faults> {
        let mut files = Files::new(folder);
        let mut faults = Faults::default();
        let mut tables = Tables::default();
        let settings = faults.record(Settings::read(&mut files));
        let tariffs = tariff::read_all(&mut files, &mut tables, &mut faults);
        let years = year::read_all(&mut files, &mut faults);
        let mut warnings = tables.warnings();
        warnings.extend(encoding_warnings(&files));
        faults.or(Self {
            rules: Rules::new(tariffs, years.rules),
            actuals: years.actuals,
            external: years.external,
            // Absent only after a fault, and then no configuration is returned.
            settings: settings.unwrap_or_default(),
            digest: files.digest(),
            files,
            warnings,
        })
    }
}

fn encoding_warnings(files: &Files) -> Vec<String> {
    let mut warnings = Vec::new();
    for file in files.contents().filter(|file| file.path.ends_with(".toml")) {
        let is_utf8 = std::str::from_utf8(file.bytes).is_ok();
        let is_utf16 = file.bytes.contains(&0);
        if !is_utf8 && !is_utf16 {
            warnings.push(format!("{}: is not UTF-8, so it was read as Windows-1252", files.shown(file.path)));
        }
    }
    warnings
}
