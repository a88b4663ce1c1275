//! What a closing lacks, and what in it deserves a look.

use super::actuals::Actuals;
use super::allocation::Allocation;
use super::external::{External, ExternalBlock};
use super::findings::{FindingKey, mean_investments};
use super::part::Part;
use super::year_end::Closing;
use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::base::partition::Partitions;
use crate::cover::Item;
use crate::tariff::YearRules;

pub fn on(closing: &Closing, actuals: Option<&Actuals>, declared: &YearRules, external: &External) -> Vec<String> {
    let mut notes: Vec<_> = closing.findings.iter().map(ToString::to_string).collect();
    let partitions = closing.provenance.partitions;
    if partitions != Partitions::ALL {
        let left_out = if external.is_empty() { "actuals" } else { "actuals and external blocks" };
        notes.push(format!(
            "This is the part of the partitions {partitions}, without {left_out}; `bestand merge closings` gives the whole."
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
    notes.extend(differing_seals(closing.year, external));
    notes.extend(external.declared.iter().filter_map(surcharge_of_block));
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

fn differing_seals(year: Year, external: &External) -> Option<String> {
    let last_year = year - 1;
    external.seals_differ.then(|| {
        format!(
            "The partitions sealed {last_year} with different external blocks, so the blocks open as \
             years/{last_year}.toml has them today."
        )
    })
}

fn surcharge_of_block(block: &ExternalBlock) -> Option<String> {
    let has_surcharge = !block.premiums[Part::Surcharge].is_zero() || !block.movement[Item::Surcharge].is_zero();
    has_surcharge.then(|| {
        format!("The effects of the surcharge leave out that of block {}, whose fund is not known.", block.code)
    })
}
