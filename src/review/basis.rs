//! Which of a tariff's bases a question is about, and whether the question has a meaning for that tariff.

use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::tariff::{Basis, Role, Sex, Tariff};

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

/// Before claims are observed, calibrated or varied.
pub fn require_uncertain_claims(tariff: &Tariff) -> Result<(), String> {
    if tariff.role == Some(Role::Relief) {
        let code = &tariff.code;
        return Err(format!("tariff {code} is a premium relief: its claims are the agreed amount, and cannot vary"));
    }
    Ok(())
}

pub fn require_units(tariff: &Tariff, units: Decimal) -> Result<(), String> {
    if tariff.role == Some(Role::Emergency) && units != Decimal::ONE {
        return Err(format!(
            "tariff {} is an emergency tariff, whose premium is uniform and has no units",
            tariff.code
        ));
    }
    Ok(())
}
