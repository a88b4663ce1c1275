//! From a year's ledger to its statements.

use crate::closing::{Closing, Ledger};
use crate::config::Config;

pub fn statements(ledger: &Ledger, config: &Config) -> Closing {
    Closing::new(ledger, config.actuals.get(&ledger.year), &config.rules, &config.settings.accounts)
}
