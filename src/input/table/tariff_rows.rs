//! A table of numbers that holds the rows of several tariffs, told apart by a column.

use std::collections::BTreeSet;

use super::NumberTable;
use crate::base::keyword::fold;
use crate::base::names::TariffCode;
use crate::input::Fault;

/// A message names at most so many tariffs.
const NAMED: usize = 10;

impl<K: Copy + Ord> NumberTable<K> {
    /// What the column of tariffs holds, each once.
    fn tariffs(&self) -> BTreeSet<String> {
        self.rows.iter().filter_map(|row| row.tariff.as_deref()).map(String::from).collect()
    }

    /// Keeps the rows of this tariff. A table with one name in that column, or none, is taken whole.
    pub fn keep_rows_of(&mut self, code: Option<&TariffCode>) -> Result<(), Fault> {
        let Some(title) = self.tariff_title.clone() else { return Ok(()) };
        self.unused.retain(|unused| *unused != title);
        let tariffs = self.tariffs();
        let named: Vec<_> = tariffs.iter().take(NAMED).collect();
        let fault = |line, cause| Err(Fault::new(&self.file, cause).at(line).in_field(&title));
        let own = code.map_or_else(Vec::new, |code| spellings_of(code, &tariffs));
        match (code, tariffs.len()) {
            (_, 0) | (None, 1) => return Ok(()),
            (Some(code), 1) if own.is_empty() => {
                let file = &self.file;
                self.warnings
                    .push(format!("{file}: the column {title:?} says {named:?}, but the rows are taken for {code}"));
                return Ok(());
            }
            (Some(_), 1) => return Ok(()),
            (None, _) => {
                return fault(self.header_line, format!("has several tariffs, {named:?}; choose with --tariff CODE"));
            }
            (Some(code), _) if own.is_empty() => {
                return fault(self.header_line, format!("has the tariffs {named:?}, but not {code}"));
            }
            (Some(_), _) => {}
        }
        if let Some(row) = self.rows.iter().find(|row| row.tariff.is_none()) {
            return fault(row.line, "names no tariff, but the table has several".to_owned());
        }
        self.rows.retain(|row| row.tariff.as_deref().is_some_and(|tariff| own.contains(&tariff)));
        Ok(())
    }
}

/// Spaces and signs count only where the code itself is not there: `KV+` may be another tariff than `KV`.
fn spellings_of<'t>(code: &TariffCode, tariffs: &'t BTreeSet<String>) -> Vec<&'t str> {
    let code = code.as_str();
    let all = tariffs.iter().map(String::as_str);
    let same: Vec<_> = all.clone().filter(|tariff| tariff.eq_ignore_ascii_case(code)).collect();
    let is_spaced = |tariff: &&str| !tariff.contains('+') && fold(tariff) == fold(code);
    if same.is_empty() { all.filter(is_spaced).collect() } else { same }
}
