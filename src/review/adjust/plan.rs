//! The adjustment asked for: which covers it reaches, and the event that each of them gets.

use sha2::{Digest, Sha256};

use crate::base::calendar::Date;
use crate::cover::{Cover, EventType, Field, History, Limit, Record, Value};
use crate::tariff::{Rules, Tariff};

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub rules: &'a Rules,
    pub tariff: &'a Tariff,
    pub at: Date,
    pub limit: Limit,
}

impl Plan<'_> {
    /// Whether the cover is insured in the tariff, or stands by for it, on an older basis than the day's.
    pub(super) fn is_due(&self, cover: &Cover<'_>) -> bool {
        let Some(current) = self.tariff.basis_on(self.at, cover.sex()) else { return false };
        [cover.insured(), &cover.plan].into_iter().any(|own| {
            own.tariff.index == self.tariff.index && own.terms.basis.spec.valid_from < current.spec.valid_from
        })
    }

    pub(super) fn record(&self, history: &History, cover: &Cover<'_>) -> Record {
        let id = self.event_id(history, cover);
        let mut record = Record::new()
            .with(Field::Id, id.as_str())
            .with(Field::Person, history.person.as_str())
            .with(Field::Cover, cover.id().as_str())
            .with(Field::Type, Value::word(EventType::PremiumAdjustment))
            .with(Field::Effective, self.at);
        if let Some(euros) = self.limit.max_increase {
            record.set(Field::MaxIncrease, euros);
        }
        if let Some(rate) = self.limit.max_increase_rate {
            record.set(Field::MaxIncreaseRate, rate);
        }
        record
    }

    /// The id depends on day, person and cover alone: a second run gives duplicates, and another limit is refused.
    /// Only after a reversal does it get a number.
    fn event_id(&self, history: &History, cover: &Cover<'_>) -> String {
        let digest = Sha256::digest(format!("{}\0{}", history.person, cover.id()));
        let fingerprint = hex::encode(&digest[..10]);
        let first = format!("BAP-{}-{fingerprint}", self.at);
        let mut id = first.clone();
        let mut number = 1_u32;
        while history.has_reversed(&id) {
            number += 1;
            id = format!("{first}-{number}");
        }
        id
    }
}
