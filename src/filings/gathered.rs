//! A report's sums and the closing's ledger, from one fold of each person.

use chrono::Datelike;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::kind::Kind;
use crate::base::calendar::{Date, Year, is_year_end};
use crate::base::partition::Partitions;
use crate::closing::{Depth, Ledger, Outset};
use crate::cover::{Balance, Context, History, Life, Method, Observer};
use crate::tariff::Rules;

/// What a report needs of all persons. It is the same in every grouping of them.
pub trait Sums: Default + Send + Serialize + DeserializeOwned {
    const KIND: Kind;
    /// What the report needs of the closing.
    const DEPTH: Depth;

    fn merge(&mut self, other: Self);
}

/// Where the ledger comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    /// The same fold. Before 31 December there is no closing, and the ledger stays empty.
    Fold,
    Seal,
    /// Today's fold may rightly differ from it.
    SealOfEarlierRules,
}

/// The portfolio on the report's day, as its fold has found it.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Census {
    pub held: u64,
    pub covers: u64,
    /// 0 before 31 December.
    pub reserve: Balance,
}

#[derive(Serialize, Deserialize)]
pub struct Gathered<S> {
    pub at: Date,
    pub origin: Origin,
    pub ledger: Ledger,
    pub census: Census,
    pub sums: S,
}

/// One person, who is yet to be folded to the report's day.
pub struct Fold<'a, 'g> {
    outset: Outset<'a>,
    pub rules: &'a Rules,
    pub method: Method,
    pub at: Date,
    /// Absent if the fold is not to record it.
    ledger: Option<&'g mut Ledger>,
    depth: Depth,
    census: &'g mut Census,
}

impl<S: Sums> Gathered<S> {
    /// Only then do actuals and external blocks count.
    pub fn is_whole_company(&self) -> bool {
        self.ledger.provenance.partitions == Partitions::ALL
    }

    /// With the external blocks, if they count.
    pub fn whole_ledger(&self) -> Ledger {
        if self.is_whole_company() { self.ledger.with_blocks() } else { self.ledger.clone() }
    }

    /// `ledger` is empty.
    pub fn new(at: Date, origin: Origin, ledger: Ledger) -> Self {
        Self { at, origin, ledger, census: Census::default(), sums: S::default() }
    }

    pub fn add_person<'a, T>(
        &mut self,
        outset: Outset<'a>,
        rules: &'a Rules,
        add: impl FnOnce(&mut S, Fold<'a, '_>) -> T,
    ) -> T {
        let method = self.ledger.provenance.method;
        let is_recorded = self.origin == Origin::Fold && is_year_end(self.at);
        let ledger = is_recorded.then_some(&mut self.ledger);
        let fold = Fold { outset, rules, method, at: self.at, ledger, depth: S::DEPTH, census: &mut self.census };
        add(&mut self.sums, fold)
    }

    /// Adds other persons of the same store.
    pub fn add(&mut self, other: Self) {
        self.ledger.add(other.ledger);
        self.census.add(other.census);
        self.sums.merge(other.sums);
    }

    /// Adds other partitions.
    pub fn merge(mut self, other: Self) -> Result<Self, String> {
        if self.at != other.at {
            return Err(format!("one part is of {} and another of {}", self.at, other.at));
        }
        if (self.origin == Origin::Fold) != (other.origin == Origin::Fold) {
            return Err(format!("{} is sealed in only some of the parts", self.at.year()));
        }
        if other.origin == Origin::SealOfEarlierRules {
            self.origin = other.origin;
        }
        self.ledger = self.ledger.merge(other.ledger)?;
        self.census.add(other.census);
        self.sums.merge(other.sums);
        Ok(self)
    }
}

impl Census {
    fn add(&mut self, other: Self) {
        self.held += other.held;
        self.covers += other.covers;
        self.reserve += other.reserve;
    }

    fn count(&mut self, life: &Life<'_>) {
        self.held += life.held().len() as u64;
        for cover in life.covers() {
            self.covers += 1;
            self.reserve += cover.closed.unwrap_or_default();
        }
    }
}

impl<'a> Fold<'a, '_> {
    /// It has the events of the report's year and later ones, but may lack earlier ones.
    pub fn history(&self) -> &'a History {
        self.outset.life.history()
    }

    pub fn year(&self) -> Year {
        self.at.year()
    }

    /// The person at the end of the day. On 31 December, the year is closed.
    pub fn run(self, observer: Option<&mut dyn Observer>) -> Life<'a> {
        let life = match self.ledger {
            Some(ledger) => ledger.record_beside(self.outset, self.rules, self.depth, observer),
            None => {
                let cx = &mut match observer {
                    Some(observer) => Context::observed(self.rules, self.method, observer),
                    None => Context::silent(self.rules, self.method),
                };
                let mut life = self.outset.life;
                life.run_to(self.at, cx);
                if is_year_end(self.at) {
                    life.close_year(self.at.year(), cx);
                }
                life
            }
        };
        self.census.count(&life);
        life
    }
}
