//! A basis with its present values and new-business premiums, worked out once for every age (KVAV Anlage 1 A).

use rust_decimal::{Decimal, dec};

use super::formulas::{BandNet, Gross, NewGross, NewNet};
use super::growth::{DeathShares, FundGrowth};
use super::{Band, BasisSpec, Table, TableRow};
use crate::base::calendar::Age;
use crate::base::formula::Formula;
use crate::base::limits;
use crate::base::money::{Factor, HALF, TWELVE, Tally, round};

/// A premium's denominator must leave at least this much; nearer to zero the premium has no meaning.
const LEAST_DENOMINATOR: Decimal = dec!(0.01);

/// What a basis says about one age, per unit.
#[derive(Clone, Debug, Default)]
pub struct AgeValues {
    /// Whether the basis has a premium for the age.
    pub insurable: bool,
    /// Whether a reserve is built: an adult in a tariff with savings.
    pub saves: bool,
    /// `a(x)` (Rentenbarwert); 0 without savings.
    pub annuity: Decimal,
    pub(super) annuity_factor: Factor,
    /// `A(x)` (Leistungsbarwert); 0 without savings.
    pub claims_value: Decimal,
    pub(super) claims_tally: Tally,
    /// `K(x)` (Kopfschaden), held at its peak where the profile is levelled.
    pub claim: Decimal,
    /// The levelled claim less the true one (Profilausgleich).
    pub relief: Decimal,
    /// `q + w − s·t`, the rate of inheritance; 0 for children and from `ω` on.
    pub decrement: Decimal,
    /// `r(x) = D(x)/D(x+1)`.
    pub growth: Decimal,
    /// What the funds grow by in place of `r`.
    pub fund_growth: FundGrowth,
    pub death_shares: DeathShares,
    /// The part of `Δ` that pays for costs.
    pub cost_rate: Decimal,
    /// `Δ`.
    pub loadings: Decimal,
    /// `c = Γ − relief`.
    pub costs: Decimal,
    /// `α`, in yearly premiums.
    pub zillmer_rate: Decimal,
    /// `B(x)` (gezillmerte Bruttoprämie).
    pub gross_premium: Decimal,
    /// `Z(x)` (gezillmerte Nettoprämie); the band's claim without savings.
    pub net_premium: Decimal,
}

impl AgeValues {
    /// `1 − Δ`.
    pub fn retained(&self) -> Decimal {
        Decimal::ONE - self.loadings
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TermValues {
    /// `D(to)/D(from)`: of 1 paid at the term's end.
    pub discount: Decimal,
    /// `(N(from) − N(to))/D(from)`: of 1 a year until then.
    pub annuity: Decimal,
}

/// Why no premium follows from a basis, and the key to look at.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Flaw {
    pub key: &'static str,
    pub cause: String,
}

#[derive(Clone, Debug)]
pub struct Basis {
    pub spec: BasisSpec,
    ages: Vec<AgeValues>,
    /// Those of a cover that is free of charge, at any age.
    pub(super) free: AgeValues,
}

impl Basis {
    pub fn new(spec: BasisSpec) -> Result<Self, Flaw> {
        let mut ages: Vec<_> = (0..=limits::AGE + 1).map(|age| loaded(&spec, age)).collect();
        if let Some(table) = &spec.table {
            fill_present_values(&spec, table, &mut ages)?;
        }
        for (age, values) in (0..).zip(&mut ages).filter(|(_, values)| values.insurable) {
            price(&spec, age, values)?;
        }
        let free = free_of_charge(&spec);
        Ok(Self { spec, ages, free })
    }

    pub fn at(&self, age: Age) -> &AgeValues {
        &self.ages[age.clamp(0, limits::AGE + 1) as usize]
    }

    /// The age from which a reserve is built.
    pub fn adult_age(&self) -> Option<Age> {
        self.spec.table.as_ref().map(|table| table.first_age)
    }

    /// `ω`, or the end of the last band.
    pub fn last_age(&self) -> Age {
        let last_band = || self.spec.bands.last().map_or(0, |band| band.to_age);
        self.spec.table.as_ref().map_or_else(last_band, Table::last_age)
    }

    /// `a` on 31 December under `mean`, half way from `age` to the next.
    pub fn mean_annuity(&self, age: Age) -> Decimal {
        (self.at(age).annuity + self.at(age + 1).annuity) * HALF
    }

    /// `A` likewise.
    pub fn mean_claims_value(&self, age: Age) -> Decimal {
        (self.at(age).claims_value + self.at(age + 1).claims_value) * HALF
    }

    /// The present values at the age `from` of a term that ends at the age `to`.
    pub fn term_values(&self, from: Age, to: Age) -> TermValues {
        let mut values = TermValues { discount: Decimal::ONE, annuity: Decimal::ZERO };
        for age in from..to {
            values.annuity += values.discount;
            values.discount /= self.at(age).growth;
        }
        values
    }

    /// Such as `2021-01-01` or `2012-01-01 (f)`.
    pub fn label(&self) -> String {
        match self.spec.sex {
            Some(sex) => format!("{} ({sex})", self.spec.valid_from),
            None => self.spec.valid_from.to_string(),
        }
    }
}

/// The loadings of an age, and its band if it has one.
fn loaded(spec: &BasisSpec, age: Age) -> AgeValues {
    let loadings = spec.loadings(age);
    let is_adult = spec.table.as_ref().is_some_and(|table| age >= table.first_age);
    let band = if is_adult { None } else { band_of(spec, age) };
    let cost_rate = if is_adult && !spec.cost_rate_for_adults { Decimal::ZERO } else { loadings.cost_rate };
    AgeValues {
        insurable: band.is_some(),
        claim: band.map_or(Decimal::ZERO, |band| band.claim),
        cost_rate,
        loadings: loadings.proportional() + cost_rate,
        costs: loadings.unit_costs(),
        ..with_interest_only(spec)
    }
}

fn with_interest_only(spec: &BasisSpec) -> AgeValues {
    let growth = Decimal::ONE + spec.interest;
    AgeValues { growth, fund_growth: FundGrowth::uniform(growth), ..AgeValues::default() }
}

fn free_of_charge(spec: &BasisSpec) -> AgeValues {
    AgeValues { insurable: true, ..with_interest_only(spec) }
}

/// In a risk tariff that does not expire, the last band goes on for life.
fn band_of(spec: &BasisSpec, age: Age) -> Option<&Band> {
    let goes_on = spec.table.is_none() && !spec.expires;
    match spec.bands.iter().find(|band| age <= band.to_age) {
        None if goes_on => spec.bands.last(),
        band => band,
    }
}

fn rounded(value: Decimal, places: Option<u32>) -> Decimal {
    places.map_or(value, |places| round(value, places))
}

/// Backwards from the last age: `a(x) = 1 + a(x+1)/r(x)` and `A(x) = K(x) + A(x+1)/r(x)`.
fn fill_present_values(spec: &BasisSpec, table: &Table, ages: &mut [AgeValues]) -> Result<(), Flaw> {
    let places = spec.conventions.present_value_places;
    let omega = table.last_age();
    let peak = (table.first_age..=omega).rev().max_by_key(|&age| table.row(age).profile).unwrap_or(omega);
    let last = if spec.expires { omega } else { limits::AGE + 1 };
    let mut annuity = Decimal::ZERO;
    let mut profile_value = Decimal::ZERO;
    for age in (table.first_age..=last).rev() {
        let row = table.row(age);
        let values = &mut ages[age as usize];
        let profile = if spec.level_after_peak && age > peak { table.row(peak).profile } else { row.profile };
        let discount = if age < omega { fill_decrements(spec, age, row, values)? } else { Decimal::ZERO };
        annuity = rounded(Decimal::ONE + annuity * discount, places);
        profile_value = rounded(profile + profile_value * discount, places);
        values.claim = spec.base_claim * profile;
        if values.claim > limits::BASIS_AMOUNT {
            let cause =
                format!("the claims at age {} exceed the limit of {} euros", age.min(omega), limits::BASIS_AMOUNT);
            return Err(Flaw { key: "base_claim", cause });
        }
        values.insurable = true;
        values.saves = true;
        values.annuity = annuity;
        values.annuity_factor = Factor::of(annuity);
        values.claims_value = spec.base_claim * profile_value;
        values.claims_tally = Tally::of(values.claims_value);
        values.relief = spec.base_claim * (profile - row.profile);
        values.zillmer_rate = row.zillmer_months / TWELVE;
    }
    Ok(())
}

/// Lets reserve and funds inherit from those who leave at an age below `ω`, and returns `1/r(x)`.
fn fill_decrements(spec: &BasisSpec, age: Age, row: &TableRow, values: &mut AgeValues) -> Result<Decimal, Flaw> {
    if row.survival() < TableRow::LEAST_SURVIVAL {
        return Err(Flaw { key: "table", cause: format!("nobody survives age {age}, but the table goes on") });
    }
    let with_interest = Decimal::ONE + spec.interest;
    values.decrement = row.mortality + row.lapse - row.transfers.taken_along();
    let not_inherited = Decimal::ONE - values.decrement;
    values.growth = with_interest / not_inherited;
    values.fund_growth = FundGrowth::of(spec, row);
    values.death_shares = DeathShares::of(spec, row);
    Ok(rounded(not_inherited / with_interest, spec.conventions.discount_places))
}

fn price(spec: &BasisSpec, age: Age, values: &mut AgeValues) -> Result<(), Flaw> {
    require_denominators(spec, age, values)?;
    let AgeValues { claim, claims_value, annuity, loadings, costs, zillmer_rate, .. } = *values;
    if values.saves {
        let gross = NewGross { claims_value, annuity, unit_costs: costs, loadings, zillmer_rate }.value();
        values.gross_premium = gross;
        values.net_premium = NewNet { claims_value, zillmer_rate, gross, annuity }.value();
        values.costs -= values.relief;
    } else {
        values.net_premium = BandNet { claim }.value();
        values.gross_premium = Gross { net: values.net_premium, costs, loadings }.value();
    }
    Ok(())
}

/// The formulas of new business and of conversions divide by these.
fn require_denominators(spec: &BasisSpec, age: Age, values: &AgeValues) -> Result<(), Flaw> {
    let impossible = |key, what: &str| Err(Flaw { key, cause: format!("no premium is possible at age {age}: {what}") });
    if values.retained() < LEAST_DENOMINATOR {
        return impossible(spec.block(age).key, "the proportional loadings take the whole premium");
    }
    if !values.saves {
        return Ok(());
    }
    if values.retained() - values.zillmer_rate / values.annuity < LEAST_DENOMINATOR {
        return impossible("table", "the loadings and zillmer_months take the whole premium");
    }
    let one_off_costs =
        [("change_cost_months", spec.change_cost_months), ("adjustment_cost_months", spec.adjustment_cost_months)];
    for (key, months) in one_off_costs {
        if values.annuity * values.retained() - months / TWELVE < LEAST_DENOMINATOR {
            return impossible(key, "the one-off cost takes the whole rise");
        }
    }
    Ok(())
}
