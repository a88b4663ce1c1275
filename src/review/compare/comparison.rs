//! Two bases side by side: premiums by entry age, and one entrant's reserves.

use rust_decimal::Decimal;
use serde::Serialize;

use super::model::{Model, ModelYear};
use crate::base::calendar::Age;
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::review::rate::change;
use crate::review::require_uncertain_claims;
use crate::review::scenario::Scenario;
use crate::tariff::{Basis, Role, Tariff, Terms};

/// The entry age of the reserve curves unless the user names one.
const USUAL_CURVE_AGE: Age = 35;
/// Likewise the years after which a cover in force is moved to the second basis.
pub const USUAL_DURATION: Age = 10;

/// One unit of a relief costs a few cents a month, whose rounding would hide any change.
pub fn usual_units(tariff: &Tariff) -> Decimal {
    if tariff.role == Some(Role::Relief) { Decimal::ONE_HUNDRED } else { Decimal::ONE }
}

/// Monthly gross premiums before add-ons.
#[derive(Debug, Serialize)]
pub struct EntryAge {
    pub entry_age: Age,
    pub new_business_before: Cents,
    pub new_business_after: Cents,
    pub new_business_change: Option<Decimal>,
    /// Of a cover that is adjusted after `duration` years.
    pub in_force_before: Option<Cents>,
    pub in_force_after: Option<Cents>,
    pub in_force_change: Option<Decimal>,
}

/// `V` of one entrant at one age.
#[derive(Debug, Serialize)]
pub struct Reserves {
    pub age: Age,
    pub first_basis: Option<Cents>,
    pub second_basis: Option<Cents>,
    pub adjusted: Option<Cents>,
}

#[derive(Debug, Serialize)]
pub struct Comparison {
    pub tariff: TariffCode,
    pub first_basis: String,
    pub second_basis: String,
    pub duration: Age,
    pub entry_ages: Vec<EntryAge>,
    pub curve_entry_age: Age,
    pub reserves: Vec<Reserves>,
    pub units: Decimal,
}

pub struct Compared<'a> {
    pub first: &'a Basis,
    pub second: &'a Basis,
}

impl Comparison {
    /// `scenario` changes the second basis.
    pub fn new(
        tariff: &Tariff,
        bases: Compared<'_>,
        scenario: &Scenario,
        duration: Age,
        curve_age: Option<Age>,
        units: Decimal,
    ) -> Result<Self, String> {
        let Compared { first, second } = bases;
        if scenario.claims_factor.is_some() || scenario.steepening.is_some() {
            require_uncertain_claims(tariff)?;
        }
        let changed = scenario.apply(second)?;
        let trial = Trial::new(tariff, first, &changed, duration, units)?;
        let youngest = first.adult_age().unwrap_or(0);
        let oldest = first.last_age();

        let mut entry_ages = Vec::new();
        for age in youngest..=oldest {
            if first.at(age).insurable && changed.at(age).insurable && !tariff.is_outgrown(&changed, age) {
                entry_ages.push(trial.premiums(age)?);
            }
        }
        let curve_entry_age = curve_age.unwrap_or(USUAL_CURVE_AGE).clamp(youngest, oldest);
        Ok(Self {
            tariff: tariff.code.clone(),
            first_basis: first.label(),
            second_basis: scenario.label(second),
            duration,
            entry_ages,
            curve_entry_age,
            reserves: trial.reserves(curve_entry_age)?,
            units,
        })
    }
}

/// The two bases, and the three ways in which a model cover can go through them.
struct Trial<'a> {
    first: &'a Basis,
    second: &'a Basis,
    duration: Age,
    units: Decimal,
    on_first: Model,
    adjusted: Model,
    on_second: Model,
}

impl<'a> Trial<'a> {
    fn new(
        tariff: &Tariff,
        first: &'a Basis,
        second: &'a Basis,
        duration: Age,
        units: Decimal,
    ) -> Result<Self, String> {
        Ok(Self {
            first,
            second,
            duration,
            units,
            on_first: Model::staying(tariff, first)?.with_units(units),
            adjusted: Model::adjusted(tariff, first, second, duration)?.with_units(units),
            on_second: Model::staying(tariff, second)?.with_units(units),
        })
    }

    fn premiums(&self, entry_age: Age) -> Result<EntryAge, String> {
        let new_business_before = Terms::new(self.first, self.units).new_monthly(entry_age);
        let new_business_after = Terms::new(self.second, self.units).new_monthly(entry_age);
        let in_force_before = self.premium_in_force(&self.on_first, entry_age)?;
        let in_force_after = self.premium_in_force(&self.adjusted, entry_age)?;
        let in_force_change = in_force_before.zip(in_force_after).and_then(|(before, after)| change(before, after));
        Ok(EntryAge {
            entry_age,
            new_business_before,
            new_business_after,
            new_business_change: change(new_business_before, new_business_after),
            in_force_before,
            in_force_after,
            in_force_change,
        })
    }

    /// The monthly premium after `duration` years; absent if the first basis or the cover has ended by then.
    fn premium_in_force(&self, model: &Model, entry_age: Age) -> Result<Option<Cents>, String> {
        if entry_age + self.duration > self.first.last_age() {
            return Ok(None);
        }
        let course = model.course(entry_age, self.duration)?;
        Ok(course.get(self.duration as usize).map(|year| year.monthly_premium))
    }

    fn reserves(&self, entry_age: Age) -> Result<Vec<Reserves>, String> {
        let last_age = self.first.last_age();
        let years = last_age - entry_age;
        let on_first = self.on_first.course(entry_age, years)?;
        let on_second = self.on_second.course(entry_age, years)?;
        let adjusted = self.adjusted.course(entry_age, years)?;
        let reserve = |course: &[ModelYear], age: Age| course.get((age - entry_age) as usize).map(|year| year.reserve);
        let row = |age| Reserves {
            age,
            first_basis: reserve(&on_first, age),
            second_basis: reserve(&on_second, age),
            adjusted: reserve(&adjusted, age),
        };
        Ok((entry_age..=last_age).map(row).collect())
    }
}
