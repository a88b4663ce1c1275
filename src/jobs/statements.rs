//! From a year's ledger to its statements.

use anyhow::Result;

use super::package::Package;
use crate::closing::{Closing, LastYear, Ledger};
use crate::config::Config;

pub fn statements(ledger: &Ledger, config: &Config) -> Closing {
    Closing::new(ledger, config.actuals.get(&ledger.year), &config.rules, &config.settings.accounts)
}

/// As sealed. After earlier rules, the sealed sums are drawn by today's formulas, so that both years compare.
pub fn last_year_of(sealed: &Package, config: &Config) -> Result<LastYear> {
    if sealed.manifest.rules.is_earlier() { last_year_from(&sealed.ledger()?, config) } else { sealed.statements() }
}

/// With that year's actuals as they are today.
pub fn last_year_from(ledger: &Ledger, config: &Config) -> Result<LastYear> {
    Ok(serde_json::from_value(serde_json::to_value(statements(ledger, config))?)?)
}
