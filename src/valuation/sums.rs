//! Sums over covers.

use serde::{Deserialize, Serialize};

use super::covers::CoverRow;
use super::left_out::LeftOut;
use crate::base::money::Cents;
use crate::cover::{Balance, Position};
use crate::tariff::Rules;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sums {
    pub covers: i64,
    pub monthly_premium: Cents,
    pub monthly_surcharge: Cents,
    /// What the caps of the standard and basic tariffs take off the monthly premiums.
    pub monthly_shortfall: Cents,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

impl Sums {
    pub(super) fn add(&mut self, other: &Self) {
        self.covers += other.covers;
        self.monthly_premium += other.monthly_premium;
        self.monthly_surcharge += other.monthly_surcharge;
        self.monthly_shortfall += other.monthly_shortfall;
        self.reserve += other.reserve;
        self.total_reserve += other.total_reserve;
    }

    pub fn less(mut self, other: &Self) -> Self {
        self.add(&other.negated());
        self
    }

    pub(super) fn negated(&self) -> Self {
        Self {
            covers: -self.covers,
            monthly_premium: -self.monthly_premium,
            monthly_surcharge: -self.monthly_surcharge,
            monthly_shortfall: -self.monthly_shortfall,
            reserve: self.reserve.map(|amount| -amount),
            total_reserve: -self.total_reserve,
        }
    }
}

/// The running sums over some persons.
#[derive(Clone, Debug)]
pub struct Totals {
    /// By the tariff's place in the rules.
    pub(super) tariffs: Vec<Sums>,
    pub(super) migrated: Balance,
    pub(super) persons: u64,
    pub(super) held: u64,
    pub left_out: LeftOut,
}

impl Totals {
    pub fn new(rules: &Rules) -> Self {
        Self {
            tariffs: vec![Sums::default(); rules.tariffs.len()],
            migrated: Balance::default(),
            persons: 0,
            held: 0,
            left_out: LeftOut::default(),
        }
    }

    pub fn add_cover(&mut self, position: &Position, row: &CoverRow<'_>) {
        self.tariffs[position.tariff].add(&Sums {
            covers: 1,
            monthly_premium: row.monthly_premium,
            monthly_surcharge: row.monthly_surcharge,
            monthly_shortfall: position.shortfall,
            reserve: row.reserve,
            total_reserve: row.total_reserve,
        });
        if position.migrated {
            self.migrated += row.reserve;
        }
    }

    pub fn add_person(&mut self, insured: bool, held: u64) {
        self.persons += u64::from(insured);
        self.held += held;
    }

    pub fn merge(&mut self, other: &Self) {
        for (ours, theirs) in self.tariffs.iter_mut().zip(&other.tariffs) {
            ours.add(theirs);
        }
        self.migrated += other.migrated;
        self.persons += other.persons;
        self.held += other.held;
        self.left_out.merge(&other.left_out);
    }
}
