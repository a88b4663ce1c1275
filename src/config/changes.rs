//! Names what differs between the configuration that a sealed year used and today's.

use std::collections::BTreeSet;

use super::Config;
use crate::base::calendar::{Year, year_end};
use crate::tariff::{Basis, Tariff, YearRules};

/// The differences that bear on the closing of `year`. Later bases and years, and comments, are none.
pub fn changes(sealed: &Config, current: &Config, year: Year) -> Vec<String> {
    let mut changes = Vec::new();
    for old in &sealed.rules.tariffs {
        let Some(new) = current.rules.tariff(&old.code) else {
            changes.push(format!("tariff {} was removed", old.code));
            continue;
        };
        for change in tariff_changes(old, new, year) {
            changes.push(format!("tariff {}: {change}", old.code));
        }
    }
    let years: BTreeSet<_> = sealed.rules.years.keys().chain(current.rules.years.keys()).copied().collect();
    for &earlier in years.range(..=year) {
        let rules_differ = year_rules(sealed, earlier) != year_rules(current, earlier);
        let actuals_differ = earlier == year && sealed.actuals.get(&year) != current.actuals.get(&year);
        // Last year's blocks are this year's opening.
        let blocks_differ = earlier >= year - 1 && sealed.external.of(earlier) != current.external.of(earlier);
        if rules_differ || actuals_differ || blocks_differ {
            changes.push(format!("years/{earlier}.toml was changed"));
        }
    }
    changes
}

/// A year without a file is the same as one with an empty file.
fn year_rules(config: &Config, year: Year) -> YearRules {
    config.rules.year(year).cloned().unwrap_or_default()
}

fn tariff_changes(old: &Tariff, new: &Tariff, year: Year) -> Vec<String> {
    let mut changes = Vec::new();
    if !have_same_terms(old, new) {
        changes.push("its terms were changed".to_owned());
    }
    for basis in bases_until(old, year) {
        match twin(basis, new) {
            Some(twin) if twin.spec == basis.spec => {}
            Some(_) => changes.push(format!("the basis of {} or its table was changed", basis.label())),
            None => changes.push(format!("the basis of {} was removed", basis.label())),
        }
    }
    for basis in bases_until(new, year) {
        if twin(basis, old).is_none() {
            changes.push(format!("a basis of {} was added", basis.label()));
        }
    }
    changes
}

/// The name, `notes_kind` and the trigger's keys do not bear on a closing.
fn have_same_terms(old: &Tariff, new: &Tariff) -> bool {
    old.line == new.line
        && old.premium_floor == new.premium_floor
        && old.expires == new.expires
        && old.calculation == new.calculation
        && old.role == new.role
        && old.insured_share == new.insured_share
        && old.reserve_share == new.reserve_share
        && old.successor == new.successor
        && old.band_by == new.band_by
        && old.within_cap == new.within_cap
        && old.is_portable() == new.is_portable()
        && old.surcharge_from_age == new.surcharge_from_age
        && old.segment == new.segment
        && old.form_column == new.form_column
}

fn bases_until(tariff: &Tariff, year: Year) -> impl Iterator<Item = &Basis> {
    tariff.bases.iter().filter(move |basis| basis.spec.valid_from <= year_end(year))
}

/// The other tariff's basis of the same date and sex.
fn twin<'a>(basis: &Basis, other: &'a Tariff) -> Option<&'a Basis> {
    other.bases.iter().find(|twin| twin.label() == basis.label())
}
