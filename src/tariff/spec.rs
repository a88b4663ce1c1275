//! The assumptions of one basis (Rechnungsgrundlagen), as its tariff file states them.

use rust_decimal::Decimal;

use super::{AtSeniorAge, FundsInherit, Sex, SurchargePaid, Table};
use crate::base::calendar::{Age, Date};
use crate::base::names::TariffCode;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct BasisSpec {
    pub valid_from: Date,
    /// `None` is unisex.
    pub sex: Option<Sex>,
    pub interest: Decimal,
    /// `None` in a tariff without savings.
    pub table: Option<Table>,
    /// Grundkopfschaden.
    pub base_claim: Decimal,
    pub junior: Loadings,
    /// In place of `junior` at the ages of the bands.
    pub children: Option<Loadings>,
    pub senior: Option<Loadings>,
    pub senior_age: Age,
    pub bands: Vec<Band>,
    pub change_cost_months: Decimal,
    pub adjustment_cost_months: Decimal,
    pub refund_loading: Decimal,
    pub level_after_peak: bool,
    pub standby: Option<StandbyTerms>,
    pub options: Option<OptionTerms>,
    pub conventions: Conventions,
    pub first_year_acquisition: Decimal,
    pub selection_savings_months: Vec<Decimal>,
    /// The cover ends with the year of the last age.
    pub expires: bool,
    /// As § 8(4) KVAV allows for daily allowances, and § 26 KVAV for compulsory care.
    pub cost_rate_for_adults: bool,
}

impl BasisSpec {
    pub fn loadings(&self, age: Age) -> &Loadings {
        self.block(age).loadings
    }

    pub(super) fn block(&self, age: Age) -> Block<'_> {
        let is_in_bands = self.table.as_ref().is_none_or(|table| age < table.first_age);
        match (&self.senior, &self.children) {
            (Some(loadings), _) if age >= self.senior_age => Block { key: "senior", loadings },
            (_, Some(loadings)) if is_in_bands => Block { key: "children", loadings },
            _ => Block { key: "junior", loadings: &self.junior },
        }
    }

    /// Whether the gross premium stays as it is when the senior loadings begin.
    pub fn keeps_premium(&self) -> bool {
        self.senior.is_some() && self.conventions.at_senior_age == AtSeniorAge::KeepPremium
    }
}

/// The loadings of some ages, and their key in the tariff file.
pub(super) struct Block<'a> {
    pub key: &'static str,
    pub loadings: &'a Loadings,
}

/// Loadings (Zuschläge, §§ 7 and 8 KVAV): shares of the gross premium, and euros a year.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Loadings {
    pub safety: Decimal,
    pub basic_tariff: Decimal,
    pub standard_tariff: Decimal,
    pub cost_rate: Decimal,
    pub direct_acquisition: Decimal,
    pub indirect_acquisition: Decimal,
    pub claims_handling: Decimal,
    pub administration: Decimal,
    pub refund: Decimal,
    /// Umlage: what compulsory care pays into the insurers' pool (§ 111 SGB XI).
    pub pool_levy: Decimal,
}

impl Loadings {
    /// `Δ`, before any `cost_rate`.
    pub fn proportional(&self) -> Decimal {
        self.safety + self.basic_tariff + self.standard_tariff
    }

    /// `Γ` (Stückkosten).
    pub fn unit_costs(&self) -> Decimal {
        let costs = self.direct_acquisition + self.indirect_acquisition + self.claims_handling + self.administration;
        costs + self.refund + self.pool_levy
    }
}

/// The yearly claims of all ages up to `to_age` that no earlier band takes.
#[derive(Clone, Debug, PartialEq)]
pub struct Band {
    pub to_age: Age,
    pub claim: Decimal,
}

/// Prices and loadings of a standby (Anwartschaft).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StandbyTerms {
    pub full_rate: Option<Decimal>,
    pub risk_rate: Option<Decimal>,
    /// Euros a month, in place of `risk_rate`.
    pub risk_flat: Option<Decimal>,
    pub safety: Decimal,
    pub unit_cost: Decimal,
    /// The expected monthly extra claims after a risk standby; only its exact price uses them.
    pub extra_monthly: Option<Decimal>,
}

/// An entrant's right to change tariff without a health check (Optionsrecht).
#[derive(Clone, Debug, PartialEq)]
pub struct OptionTerms {
    pub trend: Decimal,
    pub safety: Decimal,
    pub unit_cost: Decimal,
    /// Euros a year, charged in place of the calculated loading.
    pub flat: Option<Decimal>,
    pub choices: Vec<OptionChoice>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OptionChoice {
    pub after_years: Age,
    pub tariff: TariffCode,
    pub probability: Decimal,
    pub extra_monthly: Decimal,
}

/// Where insurers' technical bases differ in detail.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Conventions {
    pub discount_places: Option<u32>,
    pub present_value_places: Option<u32>,
    pub round_premium: bool,
    pub at_senior_age: AtSeniorAge,
    pub cap_at_new_business: bool,
    pub funds_inherit: FundsInherit,
    pub credit_on_deterioration: bool,
    pub surcharge_paid: SurchargePaid,
    pub floor_beyond_reserve: bool,
}

impl Conventions {
    pub fn rounds_present_values(&self) -> bool {
        self.discount_places.is_some() || self.present_value_places.is_some()
    }
}
