//! Which of a tariff's bases a question is about.

use crate::base::calendar::Date;
use crate::tariff::{Basis, Sex, Tariff};

/// The one basis that a day and a sex pick.
pub fn basis_for(tariff: &Tariff, day: Date, sex: Option<Sex>) -> Result<&Basis, String> {
    if let Some(basis) = tariff.basis_on(day, sex) {
        return Ok(basis);
    }
    let code = &tariff.code;
    if sex.is_some() {
        return Err(format!("tariff {code} has no basis in force on {day} for that sex"));
    }
    match tariff.bases_on(day)[..] {
        [] => Err(format!("tariff {code} has no basis in force on {day}")),
        [only] => Ok(only),
        _ => Err(format!("tariff {code} has a basis for each sex; choose with --sex")),
    }
}
