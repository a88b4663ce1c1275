//! The figures that accounting gives for a year, by segment.

use super::forms::{self, ActualKey};
use crate::base::keyword::By;
use crate::base::money::Cents;
use crate::tariff::Segment;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Actuals(By<Segment, By<ActualKey, Option<Cents>>>);

impl Actuals {
    /// Fails if the forms have no open cell for it in that segment.
    pub fn enter(&mut self, segment: Segment, key: ActualKey, amount: Cents) -> Result<(), String> {
        if !amount.is_zero() && !forms::takes(segment, key) {
            return Err(format!("the forms have no open cell for this in the segment {segment}"));
        }
        self.0[segment][key] = Some(amount);
        Ok(())
    }

    pub fn has(&self, segment: Segment) -> bool {
        self.0[segment].values().any(Option::is_some)
    }

    pub fn get(&self, segment: Segment, key: ActualKey) -> Option<Cents> {
        self.0[segment][key]
    }

    /// The sum over the segments, if any of them gives the key.
    pub fn total(&self, key: ActualKey) -> Option<Cents> {
        self.0.values().filter_map(|given| given[key]).reduce(|sum, amount| sum + amount)
    }
}
