//! Model covers, which the fold takes through one basis or from one to another.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Year, new_year};
use crate::base::money::Cents;
use crate::cover::{Change, Context, Event, EventType, Field, History, Life, Limit, Method, Record, Value};
use crate::tariff::{Basis, BasisSpec, Rules, Tariff};

/// Any year will do for the model covers, since they get no direct credit.
const ENTRY_YEAR: Year = 2000;
/// The id of a model cover, and of its person.
const ID: &str = "model";

/// A model cover on one 1 January.
pub struct ModelYear {
    pub monthly_premium: Cents,
    /// `V`.
    pub reserve: Cents,
}

/// Rules with just one tariff, whose covers are adjusted to each of its bases.
pub struct Model {
    rules: Rules,
    units: Decimal,
}

impl Model {
    /// Covers stay on `basis`.
    pub fn staying(tariff: &Tariff, basis: &Basis) -> Result<Self, String> {
        Ok(Self::new(tariff, vec![in_force_after(0, basis)?]))
    }

    /// Covers enter on `first`, and are adjusted to `second` after `duration` years.
    pub fn adjusted(tariff: &Tariff, first: &Basis, second: &Basis, duration: Age) -> Result<Self, String> {
        Ok(Self::new(tariff, vec![in_force_after(0, first)?, in_force_after(duration, second)?]))
    }

    fn new(tariff: &Tariff, bases: Vec<Basis>) -> Self {
        let tariff = Tariff { role: None, bases, ..tariff.clone() };
        Self { rules: Rules::new(vec![tariff], Default::default()), units: Decimal::ONE }
    }

    pub fn with_units(self, units: Decimal) -> Self {
        Self { units, ..self }
    }

    /// An entrant at each duration from 0 to `years`, while the cover lasts.
    pub fn course(&self, entry_age: Age, years: Age) -> Result<Vec<ModelYear>, String> {
        let history = self.history(entry_age)?;
        let mut life = Life::new(&history);
        let mut cx = Context::silent(&self.rules, Method::Mean);
        let mut course = Vec::new();
        for duration in 0..=years {
            life.run_to(new_year(ENTRY_YEAR + duration), &mut cx);
            if !life.held().is_empty() {
                break;
            }
            let Some(cover) = life.covers().find(|cover| !cover.plan.is_outgrown(cover.age())) else { break };
            let monthly_premium = cover.premium(&self.rules).payable;
            course.push(ModelYear { monthly_premium, reserve: Cents::of(cover.reserve()) });
        }
        Ok(course)
    }

    fn history(&self, entry_age: Age) -> Result<History, String> {
        let tariff = &self.rules.tariffs[0];
        let entry = Record::new()
            .with(Field::Id, "entry")
            .with(Field::Cover, ID)
            .with(Field::Type, Value::word(EventType::Entry))
            .with(Field::Effective, new_year(ENTRY_YEAR))
            .with(Field::BirthDate, new_year(ENTRY_YEAR - entry_age))
            .with(Field::Tariff, tariff.code.as_str())
            .with(Field::Units, self.units)
            .with(Field::Surcharge, false);
        let entry = Event::try_from(&entry).map_err(|missing| format!("the model cover cannot enter: {missing}"))?;
        let mut events = vec![entry];
        events.extend(tariff.bases.iter().skip(1).map(adjustment_to));
        Ok(History::new(ID.into(), events))
    }
}

/// The basis from `duration` years after entry on: for either sex, and without options and refund loading.
fn in_force_after(duration: Age, basis: &Basis) -> Result<Basis, String> {
    let spec = BasisSpec {
        valid_from: new_year(ENTRY_YEAR + duration),
        sex: None,
        options: None,
        refund_loading: Decimal::ZERO,
        ..basis.spec.clone()
    };
    Basis::new(spec).map_err(|flaw| flaw.cause)
}

fn adjustment_to(basis: &Basis) -> Event {
    let day = basis.spec.valid_from;
    let id = day.year().to_string();
    Event::trial(id.into(), ID.into(), day, Change::PremiumAdjustment(Limit::default()))
}
