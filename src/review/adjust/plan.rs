//! The adjustment asked for: which covers it reaches, and the event that each of them gets.

use rust_decimal::Decimal;

use super::age_limits::AgeLimit;
use crate::base::calendar::Date;
use crate::base::money::Cents;
use crate::cover::{Cover, EventType, Field, History, Limit, Record, Value, derived_id};
use crate::tariff::{Rules, Tariff};

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub rules: &'a Rules,
    /// Each one once.
    pub tariffs: &'a [&'a Tariff],
    pub at: Date,
    /// For every cover. Its `discount_until` holds for the other limits too.
    pub limit: Limit,
    /// Beside that limit. The ranges do not overlap.
    pub age_limits: &'a [AgeLimit],
    /// For the sum of a person's monthly gross rises, after all other limits.
    pub person_limit: Option<Cents>,
}

impl Plan<'_> {
    /// The place of the tariff that the cover is insured in, or else stands by for, on an older basis than the day's.
    pub(super) fn due_tariff(&self, cover: &Cover<'_>) -> Option<usize> {
        [cover.insured(), &cover.plan].into_iter().find_map(|own| {
            let place = self.tariffs.iter().position(|tariff| tariff.index == own.tariff.index)?;
            let current = own.tariff.basis_on(self.at, cover.sex())?;
            (own.terms.basis.spec.valid_from < current.spec.valid_from).then_some(place)
        })
    }

    pub(super) fn record(&self, history: &History, cover: &Cover<'_>, limit: Limit) -> Record {
        let id = self.event_id(history, cover);
        let mut record = Record::new()
            .with(Field::Id, id.as_str())
            .with(Field::Person, history.person.as_str())
            .with(Field::Cover, cover.id().as_str())
            .with(Field::Type, Value::word(EventType::PremiumAdjustment))
            .with(Field::Effective, self.at);
        if let Some(euros) = limit.max_increase {
            record.set(Field::MaxIncrease, euros);
        }
        if let Some(rate) = limit.max_increase_rate {
            record.set(Field::MaxIncreaseRate, rate);
        }
        if let Some(last_year) = limit.discount_until {
            record.set(Field::DiscountUntil, Decimal::from(last_year));
        }
        record
    }

    /// The id depends on day, person and cover alone: a second run gives duplicates, and another limit is refused.
    /// Only after a reversal does it get a number.
    fn event_id(&self, history: &History, cover: &Cover<'_>) -> String {
        let first = derived_id("BAP", self.at, &history.person, cover.id());
        let mut id = first.clone();
        let mut number = 1_u32;
        while history.has_reversed(&id) {
            number += 1;
            id = format!("{first}-{number}");
        }
        id
    }
}
