//! The premiums of new business, by entry age and by part.

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::calendar::Age;
use crate::base::limits;
use crate::base::money::{Cents, ratio, round};
use crate::base::names::TariffCode;
use crate::tariff::{BandBy, Line, Role, Tariff, Terms};

const ANNUITY_PLACES: u32 = 4;

/// New business at one age. The five parts add up to the gross premium, but for rounding.
#[derive(Debug, Serialize)]
pub struct AgeQuote {
    pub age: Age,
    pub annuity: Option<Decimal>,
    pub claims_value: Option<Cents>,
    pub claims: Cents,
    pub savings: Cents,
    pub zillmer_premium: Cents,
    pub unit_costs: Cents,
    pub proportional_loadings: Cents,
    pub net_premium: Cents,
    pub gross_premium: Cents,
    pub monthly_premium: Cents,
}

impl AgeQuote {
    fn new(terms: Terms<'_>, age: Age) -> Self {
        let values = terms.at(age);
        let net = terms.new_net(age);
        let gross = terms.gross(age, net);
        // An age without savings has no annuity, and nothing is zillmered.
        let zillmer_premium = ratio(terms.zillmer_amount(age), values.annuity).unwrap_or(Decimal::ZERO);
        Self {
            age,
            annuity: values.saves.then(|| round(values.annuity, ANNUITY_PLACES)),
            claims_value: values.saves.then(|| Cents::of(terms.claims_value(age))),
            claims: Cents::of(terms.scale(values.claim - values.relief)),
            savings: Cents::of(net - zillmer_premium - terms.claim(age)),
            zillmer_premium: Cents::of(zillmer_premium),
            unit_costs: Cents::of(terms.scale(values.costs + values.relief)),
            proportional_loadings: Cents::of(gross * values.loadings),
            net_premium: Cents::of(net),
            gross_premium: Cents::of(gross),
            monthly_premium: terms.new_monthly(age),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct TariffQuote {
    pub tariff: TariffCode,
    pub name: String,
    pub basis: String,
    pub interest: Decimal,
    pub units: Decimal,
    pub ages: Vec<AgeQuote>,
    /// What the table does not show of this kind of tariff.
    pub notes: Vec<String>,
}

fn notes(tariff: &Tariff, terms: Terms<'_>) -> Vec<String> {
    let mut notes = Vec::new();
    match tariff.role {
        Some(Role::Emergency) => notes.push(
            "Nobody enters an emergency tariff. This is what a dormant contract costs, before its cap and the draw."
                .to_owned(),
        ),
        Some(Role::Relief) => {
            notes.push("The claims are the relief. A twelfth of them comes off the monthly premium shown.".to_owned());
        }
        _ => {}
    }
    if let Some(successor) = &tariff.successor {
        notes.push(format!("After age {}, a cover starts as new business in {successor}.", terms.basis.last_age()));
    }
    if tariff.band_by == BandBy::EntryAge {
        notes.push("A cover keeps the band of its entry age.".to_owned());
    }
    if tariff.line == Line::CareCompulsory {
        notes.push("The premiums are before the cap. The unit costs include any pool levy.".to_owned());
    }
    notes
}

impl TariffQuote {
    pub fn new(tariff: &Tariff, terms: Terms<'_>) -> Self {
        let last_age = terms.basis.last_age().min(limits::AGE);
        let entry_ages = (0..=last_age).filter(|&age| terms.at(age).insurable);
        Self {
            tariff: tariff.code.clone(),
            name: tariff.name.clone(),
            basis: terms.basis.label(),
            interest: terms.basis.spec.interest,
            units: terms.units(),
            ages: entry_ages.map(|age| AgeQuote::new(terms, age)).collect(),
            notes: notes(tariff, terms),
        }
    }
}
