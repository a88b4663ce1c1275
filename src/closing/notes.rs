//! What a closing lacks, and what in it deserves a look.

use super::actuals::Actuals;
use super::allocation::Allocation;
use super::findings::{FindingKey, mean_investments};
use super::year_end::Closing;
use crate::base::keyword::Keyword;
use crate::base::partition::Partitions;
use crate::tariff::YearRules;

pub fn on(closing: &Closing, actuals: Option<&Actuals>, declared: &YearRules) -> Vec<String> {
    let mut notes: Vec<_> = closing.findings.iter().map(ToString::to_string).collect();
    let partitions = closing.provenance.partitions;
    if partitions != Partitions::ALL {
        notes.push(format!(
            "This is the part of the partitions {partitions}, without actuals; `bestand merge closings` gives the whole."
        ));
        return notes;
    }
    notes.extend(missing_actuals(closing, actuals));
    notes.extend(on_net_return(closing, actuals, declared));
    if closing.held > 0 {
        notes.push(format!("Held events left out: {}. `bestand check` lists them.", closing.held));
    }
    notes.extend(short_credit(closing));
    notes.extend(closing.statement.allocations.iter().filter_map(low_allocation));
    notes
}

fn missing_actuals(closing: &Closing, actuals: Option<&Actuals>) -> Vec<String> {
    let year = closing.year;
    let Some(actuals) = actuals else {
        return vec![format!(
            "years/{year}.toml has no [actuals]. Missing are the results of F.231 and F.233 to F.238, most of F.130, \
             the allocation to the RfB and the ratios."
        )];
    };
    let segments = closing.movement.segments.iter().map(|part| part.segment);
    let silent = segments.filter(|&segment| !actuals.has(segment));
    silent.map(|segment| format!("years/{year}.toml has no [actuals.{segment}], so its actuals count as 0.")).collect()
}

/// What is to be said of it, although it is no finding.
fn on_net_return(closing: &Closing, actuals: Option<&Actuals>, declared: &YearRules) -> Option<String> {
    let year = closing.year;
    if closing.findings.iter().any(|finding| finding.key == FindingKey::NetReturn) {
        return None;
    }
    if declared.net_return.is_none() {
        return Some(format!(
            "years/{year}.toml has no net_return, so there is no direct credit and no investment income on the surcharge."
        ));
    }
    let has_no_investments = mean_investments(actuals?)?.is_zero();
    has_no_investments.then(|| format!("The mean investments in years/{year}.toml are 0, so they prove no net return."))
}

fn short_credit(closing: &Closing) -> Option<String> {
    let year = closing.year;
    let shortfall = closing.direct_credit.shortfall;
    match &closing.direct_credit.remedy {
        Some(line) => Some(format!(
            "The direct credit is {shortfall} short of § 150 VAG. This line in years/{year}.toml removes that: {line}"
        )),
        None if shortfall.is_zero() => None,
        None => Some(format!("The direct credit is {shortfall} short of § 150 VAG, and nobody is left to take it.")),
    }
}

fn low_allocation(allocation: &Allocation) -> Option<String> {
    let Allocation { segments, minimum, allocated } = allocation;
    if allocated >= minimum {
        return None;
    }
    let names = segments.iter().map(|segment| segment.name()).collect::<Vec<_>>().join(" and ");
    Some(format!("The allocation to the RfB for {names} is {allocated}, below the minimum of {minimum} (§ 22 KVAV)."))
}
