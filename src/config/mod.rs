//! The configuration folder: tariffs, tables, years and service settings.

mod basis;
mod changes;
mod files;
mod settings;
mod starter;
mod table;
mod tariff;
#[cfg(test)]
mod tests;
mod year;

pub use changes::changes;
pub use files::Files;
pub use settings::{NatsSettings, Secret, Settings};
pub use starter::{starter_files, write_files};
pub use table::read_mortality;

use std::collections::BTreeMap;
use std::path::Path;

use crate::base::calendar::Year;
use crate::closing::Actuals;
use crate::input::Faults;
use crate::input::toml::TomlFile;
use crate::tariff::Rules;

pub struct Config {
    pub rules: Rules,
    pub actuals: BTreeMap<Year, Actuals>,
    pub settings: Settings,
    /// The files that it was read from.
    pub files: Files,
    /// See [`Files::digest`].
    pub digest: String,
    pub warnings: Vec<String>,
}

impl Config {
    /// Reads the whole folder, and reports the faults of all its files together.
    pub fn load(folder: &Path) -> Result<Self, Faults> {
        let (mut files, mut faults) = (Files::new(folder), Faults::default());
        let settings = Settings::read(&mut files).map_err(|found| faults.extend(found)).unwrap_or_default();
        let mut tables = table::Tables::default();
        let tariffs = tariff::read_all(&mut files, &mut tables, &mut faults);
        let (mut years, mut actuals) = (BTreeMap::new(), BTreeMap::new());
        for path in files.list("years") {
            match year::named_by(&files, &path)
                .and_then(|year| Ok((year, TomlFile::read(&files.read(&path)?, year::read)?)))
            {
                Ok((year, (rules, figures))) => {
                    years.insert(year, rules);
                    actuals.extend(figures.map(|figures| (year, figures)));
                }
                Err(found) => faults.extend(found),
            }
        }
        let guessed = files.contents().filter(|(path, bytes)| {
            path.ends_with(".toml") && std::str::from_utf8(bytes).is_err() && !bytes.contains(&0)
        });
        let guessed =
            guessed.map(|(path, _)| format!("{}: is not UTF-8, so it was read as Windows-1252", files.shown(path)));
        let warnings = tables.warnings().into_iter().chain(guessed).collect();
        faults.or(Self {
            rules: Rules::new(tariffs, years),
            actuals,
            settings,
            digest: files.digest(),
            files,
            warnings,
        })
    }
}
