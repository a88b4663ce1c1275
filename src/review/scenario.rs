//! Changes to a basis, for asking "what if".

use rust_decimal::Decimal;

use crate::base::calendar::Age;
use crate::tariff::{Basis, TableRow};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    pub lapse_factor: Option<Decimal>,
    pub mortality_factor: Option<Decimal>,
    pub claims_factor: Option<Decimal>,
    pub interest: Option<Decimal>,
    pub steepening: Option<Steepening>,
}

/// The profile rises by a further share for each year above an age.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Steepening {
    pub share: Decimal,
    pub from_age: Age,
}

impl Scenario {
    pub fn apply(&self, basis: &Basis) -> Result<Basis, String> {
        let mut spec = basis.spec.clone();
        spec.interest = self.interest.unwrap_or(spec.interest);

        let claims_factor = self.claims_factor.unwrap_or(Decimal::ONE);
        spec.base_claim *= claims_factor;
        for band in &mut spec.bands {
            band.claim *= claims_factor;
        }

        if let Some(table) = &mut spec.table {
            for (age, row) in table.rows_mut() {
                self.scale_decrements(row);
                self.steepen(age, row);
            }
        }
        Basis::new(spec).map_err(|flaw| format!("the scenario gives no basis: {flaw}"))
    }

    /// The factors leave some survivors; where they would not, deaths come before lapses. Transfers keep their
    /// share of the lapses.
    fn scale_decrements(&self, row: &mut TableRow) {
        let mortality_factor = self.mortality_factor.unwrap_or(Decimal::ONE);
        let lapse_factor = self.lapse_factor.unwrap_or(Decimal::ONE);
        let most = (Decimal::ONE - TableRow::LEAST_SURVIVAL).max(row.mortality + row.lapse);
        row.mortality = (row.mortality * mortality_factor).min(most);
        let lapse = (row.lapse * lapse_factor).min(most - row.mortality);
        if !row.transfers.rate.is_zero() {
            row.transfers.rate = row.transfers.rate * lapse / row.lapse;
        }
        row.lapse = lapse;
    }

    fn steepen(&self, age: Age, row: &mut TableRow) {
        let Some(Steepening { share, from_age }) = self.steepening else { return };
        let years_above = Decimal::from((age - from_age).max(0));
        row.profile *= (Decimal::ONE + share * years_above).max(Decimal::ZERO);
    }

    /// The basis's label, followed by each change.
    pub(super) fn label(&self, basis: &Basis) -> String {
        let mut parts = vec![basis.label()];
        if let Some(factor) = self.lapse_factor {
            parts.push(format!("lapses × {factor}"));
        }
        if let Some(factor) = self.mortality_factor {
            parts.push(format!("mortality × {factor}"));
        }
        if let Some(factor) = self.claims_factor {
            parts.push(format!("claims × {factor}"));
        }
        if let Some(interest) = self.interest {
            parts.push(format!("interest {interest}"));
        }
        if let Some(Steepening { share, from_age }) = self.steepening {
            parts.push(format!("profile + {share} a year above {from_age}"));
        }
        parts.join(", ")
    }
}
