//! What a change from one basis to another does to premiums and reserves.

use chrono::Datelike;
use rust_decimal::Decimal;
use serde::Serialize;

use super::change;
use crate::base::calendar::{Age, Year, new_year};
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::cover::{Change, Context, Event, EventType, Field, History, Life, Limit, Method, Record, Value};
use crate::tariff::{Basis, BasisSpec, Rules, TableRow, Tariff, Terms};

/// Any year will do for the model covers, since they get no direct credit.
const ENTRY_YEAR: Year = 2000;

/// Changes to a basis, for asking "what if".
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    pub lapse_factor: Option<Decimal>,
    pub mortality_factor: Option<Decimal>,
    pub claims_factor: Option<Decimal>,
    pub interest: Option<Decimal>,
    /// The profile rises by a further share for each year above an age.
    pub steepening: Option<(Decimal, Age)>,
}

impl Scenario {
    pub fn apply(&self, basis: &Basis) -> Result<Basis, String> {
        let (mut spec, factor) = (basis.spec.clone(), |factor: Option<Decimal>| factor.unwrap_or(Decimal::ONE));
        spec.interest = self.interest.unwrap_or(spec.interest);
        spec.base_claim *= factor(self.claims_factor);
        spec.bands.iter_mut().for_each(|band| band.claim *= factor(self.claims_factor));
        for (age, row) in spec.table.iter_mut().flat_map(|table| table.rows_mut()) {
            let most = (Decimal::ONE - TableRow::LEAST_SURVIVAL).max(row.mortality + row.lapse);
            row.mortality = (row.mortality * factor(self.mortality_factor)).min(most);
            row.lapse = (row.lapse * factor(self.lapse_factor)).min(most - row.mortality);
            if let Some((share, from_age)) = self.steepening {
                row.profile *= (Decimal::ONE + share * Decimal::from((age - from_age).max(0))).max(Decimal::ZERO);
            }
        }
        Basis::new(spec).map_err(|flaw| format!("the scenario gives no basis: {flaw}"))
    }

    fn describe(&self) -> String {
        let factors =
            [("lapses", self.lapse_factor), ("mortality", self.mortality_factor), ("claims", self.claims_factor)];
        let factors = factors.into_iter().filter_map(|(what, factor)| Some(format!(", {what} × {}", factor?)));
        let steepening = self.steepening.map(|(share, age)| format!(", profile + {share} a year above {age}"));
        factors.chain(self.interest.map(|interest| format!(", interest {interest}"))).chain(steepening).collect()
    }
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
}

/// A tariff in which the fold moves model covers from the first basis to the second.
struct Model(Rules);

impl Model {
    fn new(tariff: &Tariff, bases: &[(&Basis, Age)]) -> Result<Self, String> {
        let dated = |&(basis, duration): &(&Basis, Age)| {
            let spec = BasisSpec {
                valid_from: new_year(ENTRY_YEAR + duration),
                sex: None,
                options: None,
                refund_loading: Decimal::ZERO,
                ..basis.spec.clone()
            };
            Basis::new(spec).map_err(|flaw| flaw.cause)
        };
        let tariff = Tariff { role: None, bases: bases.iter().map(dated).collect::<Result<_, _>>()?, ..tariff.clone() };
        Ok(Self(Rules::new(vec![tariff], Default::default())))
    }

    /// The monthly premium and `V` of an entrant in each year, while the cover lasts.
    fn course(&self, entry_age: Age, years: Age) -> Vec<(Cents, Cents)> {
        let tariff = &self.0.tariffs[0];
        let entry = Record::new()
            .with(Field::Id, "entry")
            .with(Field::Cover, "model")
            .with(Field::Type, Value::word(EventType::Entry))
            .with(Field::Effective, new_year(ENTRY_YEAR))
            .with(Field::BirthDate, new_year(ENTRY_YEAR - entry_age))
            .with(Field::Tariff, tariff.code.as_str())
            .with(Field::Surcharge, false);
        let adjustment = |basis: &Basis| {
            let day = basis.spec.valid_from;
            Event::trial(
                day.year().to_string().into(),
                "model".into(),
                day,
                Change::PremiumAdjustment(Limit::default()),
            )
        };
        let history = History::new(
            "model".into(),
            Event::try_from(&entry).into_iter().chain(tariff.bases[1..].iter().map(adjustment)).collect(),
        );
        let (mut life, cx) = (Life::new(&history), &mut Context::silent(&self.0, Method::Mean));
        let year = |duration| {
            life.run_to(new_year(ENTRY_YEAR + duration), cx);
            life.covers()
                .next()
                .filter(|_| life.held().is_empty())
                .map(|cover| (cover.premium(&self.0).payable, Cents::of(cover.reserve())))
        };
        (0..=years).map_while(year).collect()
    }
}

impl Comparison {
    /// `scenario` changes the second basis.
    pub fn new(
        tariff: &Tariff,
        [first, second]: [&Basis; 2],
        scenario: &Scenario,
        duration: Age,
        curve_age: Option<Age>,
    ) -> Result<Self, String> {
        let (second_basis, second) = (second.label() + &scenario.describe(), &scenario.apply(second)?);
        let (staying, adjusted) =
            (Model::new(tariff, &[(first, 0)])?, Model::new(tariff, &[(first, 0), (second, duration)])?);
        let (youngest, omega) = (first.adult_age().unwrap_or(0), first.last_age());
        let row = |entry_age| {
            let [before, after] = [first, second].map(|basis| Terms::per_unit(basis).new_monthly(entry_age));
            let later = |model: &Model| {
                Some(
                    model
                        .course(entry_age, duration)
                        .get(duration as usize)
                        .filter(|_| entry_age + duration <= omega)?
                        .0,
                )
            };
            let (in_force_before, in_force_after) = (later(&staying), later(&adjusted));
            EntryAge {
                entry_age,
                new_business_before: before,
                new_business_after: after,
                new_business_change: change(before.euros(), after.euros()),
                in_force_before,
                in_force_after,
                in_force_change: in_force_before
                    .zip(in_force_after)
                    .and_then(|(before, after)| change(before.euros(), after.euros())),
            }
        };
        let curve_entry_age = curve_age.unwrap_or(35).clamp(youngest, omega);
        let courses = [
            staying.course(curve_entry_age, omega - curve_entry_age),
            Model::new(tariff, &[(second, 0)])?.course(curve_entry_age, omega - curve_entry_age),
            adjusted.course(curve_entry_age, omega - curve_entry_age),
        ];
        let reserves = (curve_entry_age..=omega).enumerate().map(|(place, age)| {
            let [first_basis, second_basis, adjusted] =
                courses.each_ref().map(|course| course.get(place).map(|(_, reserve)| *reserve));
            Reserves { age, first_basis, second_basis, adjusted }
        });
        Ok(Self {
            tariff: tariff.code.clone(),
            first_basis: first.label(),
            second_basis,
            duration,
            entry_ages: (youngest..=omega)
                .filter(|&age| first.at(age).insurable && second.at(age).insurable)
                .map(row)
                .collect(),
            curve_entry_age,
            reserves: reserves.collect(),
        })
    }
}
