//! Names what differs between the configuration that a sealed year used and today's.

use super::Config;
use crate::base::calendar::{Year, year_end};
use crate::tariff::{Basis, Tariff};

/// The differences that bear on the closing of `year`. Later bases and years, and comments, are none.
pub fn changes(sealed: &Config, current: &Config, year: Year) -> Vec<String> {
    let mut changes = Vec::new();
    for old in &sealed.rules.tariffs {
        match current.rules.tariff(&old.code) {
            Some(new) => changes.extend(
                tariff_changes(old, new, year).into_iter().map(|change| format!("tariff {}: {change}", old.code)),
            ),
            None => changes.push(format!("tariff {} was removed", old.code)),
        }
    }
    let years: std::collections::BTreeSet<_> = sealed.rules.years.keys().chain(current.rules.years.keys()).collect();
    for &earlier in years.into_iter().filter(|&&earlier| earlier <= year) {
        let rules = |config: &Config| config.rules.year(earlier).cloned().unwrap_or_default();
        if rules(sealed) != rules(current)
            || (earlier == year && sealed.actuals.get(&year) != current.actuals.get(&year))
        {
            changes.push(format!("years/{earlier}.toml was changed"));
        }
    }
    changes
}

fn tariff_changes(old: &Tariff, new: &Tariff, year: Year) -> Vec<String> {
    let terms = |tariff: &Tariff| {
        let Tariff {
            line,
            premium_floor,
            expires,
            calculation,
            role,
            insured_share,
            surcharge_from_age,
            segment,
            form_column,
            ..
        } = *tariff;
        (line, premium_floor, expires, calculation, role, insured_share, surcharge_from_age, segment, form_column)
    };
    let used = |basis: &&Basis| basis.spec.valid_from <= year_end(year);
    let twin = |basis: &Basis, other: &Tariff| {
        other.bases.iter().find(|twin| twin.label() == basis.label()).map(|twin| twin.spec == basis.spec)
    };
    let mut changes = Vec::from_iter((terms(old) != terms(new)).then(|| "its terms were changed".to_owned()));
    for basis in old.bases.iter().filter(used) {
        match twin(basis, new) {
            Some(true) => {}
            Some(false) => changes.push(format!("the basis of {} or its table was changed", basis.label())),
            None => changes.push(format!("the basis of {} was removed", basis.label())),
        }
    }
    let added = new.bases.iter().filter(used).filter(|basis| twin(basis, old).is_none());
    changes.extend(added.map(|basis| format!("a basis of {} was added", basis.label())));
    changes
}
