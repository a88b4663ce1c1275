//! The unrounded sums of a year. Ledgers of different persons add up to the same result in any grouping.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::external::External;
use super::legacy::LegacyDifferences;
use super::part::Part;
use super::shares::{apportion_by, rounded_total};
use super::stock::Stock;
use crate::base::calendar::{Age, Year};
use crate::base::keyword::{By, keywords};
use crate::base::money::{Cents, Tally};
use crate::base::names::TariffCode;
use crate::cover::{Balance, Components, Item};
use crate::tariff::{Rules, Segment};
use crate::valuation::Provenance;

/// How many covers that do not add up are named.
const NAMED_COVERS: usize = 10;

keywords! {
    /// Sums that are neither an item of the movement nor a part of the premium.
    Flow {
        SelectionSavings = "selection_savings",
        ZillmerAmounts = "zillmer_amounts",
        TechnicalInterest = "technical_interest",
        TechnicalInterestOnSurchargeFund = "technical_interest_on_surcharge_fund",
        TransferValuesReceived = "transfer_values_received",
        TransferValuesPaid = "transfer_values_paid",
        SurchargeFundReceived = "surcharge_fund_received",
        SurchargeFundPaid = "surcharge_fund_paid",
        SurchargeFundUsed = "surcharge_fund_used",
        PreviousPremiums = "previous_premiums",
        PreviousSurcharges = "previous_surcharges",
    }
}

keywords! {
    /// 90 % of the excess interest, and what was credited of it.
    Excess {
        OnAllReserves = "on_all_reserves",
        OnStayersOtherReserves = "on_stayers_other_reserves",
        ToSurchargeFunds = "to_surcharge_funds",
        ToCreditFunds = "to_credit_funds",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TariffLedger {
    pub code: TariffCode,
    pub segment: Segment,
    #[serde(serialize_with = "By::serialize_listed")]
    pub items: By<Item, Components<Tally>>,
    #[serde(serialize_with = "By::serialize_listed")]
    pub parts: By<Part, Tally>,
    pub flows: By<Flow, Tally>,
    /// By technical interest rate.
    pub excess: BTreeMap<Decimal, By<Excess, Tally>>,
}

impl TariffLedger {
    fn new(code: TariffCode, segment: Segment) -> Self {
        Self {
            code,
            segment,
            items: By::default(),
            parts: By::default(),
            flows: By::default(),
            excess: BTreeMap::new(),
        }
    }

    /// Whether it had any cover in the year.
    pub fn is_used(&self) -> bool {
        self.items != By::default() || self.parts != By::default()
    }

    /// The year's amounts payable.
    pub fn premiums(&self) -> Cents {
        rounded_total(&self.parts)
    }

    /// They add up to the premiums.
    pub fn rounded_parts(&self) -> By<Part, Cents> {
        apportion_by(self.premiums(), &self.parts)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ledger {
    pub year: Year,
    pub provenance: Provenance,
    /// The opening balance is that of a sealed year.
    pub follows_seal: bool,
    pub held: u64,
    pub persons: u64,
    pub covers: u64,
    /// The covers that were in force at some time of the year.
    pub moved_covers: u64,
    /// In the order of the rules, then those that only the sealed year knew.
    pub tariffs: Vec<TariffLedger>,
    pub stock: Stock,
    pub reserve_by_age: BTreeMap<Age, Balance>,
    /// Some covers whose own movement is more than a cent off.
    pub unbalanced: Vec<String>,
    /// In a year without a net return: the covers that open with a reserve on which direct credit is given.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub uncredited_covers: u64,
    /// Without those that an earlier seal has covered.
    #[serde(default, skip_serializing_if = "LegacyDifferences::is_empty")]
    pub legacy: LegacyDifferences,
    /// They are in none of the sums above.
    #[serde(default, skip_serializing_if = "External::is_empty")]
    pub external: External,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

impl Ledger {
    pub fn new(year: Year, provenance: Provenance, rules: &Rules) -> Self {
        Self {
            year,
            provenance,
            follows_seal: false,
            held: 0,
            persons: 0,
            covers: 0,
            moved_covers: 0,
            tariffs: rules
                .tariffs
                .iter()
                .map(|tariff| TariffLedger::new(tariff.code.clone(), tariff.segment))
                .collect(),
            stock: Stock::default(),
            reserve_by_age: BTreeMap::new(),
            unbalanced: Vec::new(),
            uncredited_covers: 0,
            legacy: LegacyDifferences::default(),
            external: External::default(),
        }
    }

    /// The ledger with the same code and segment, which is added if there is none.
    pub(super) fn tariff(&mut self, code: &TariffCode, segment: Segment) -> &mut TariffLedger {
        let known = self.tariffs.iter().position(|tariff| tariff.code == *code && tariff.segment == segment);
        let place = known.unwrap_or(self.tariffs.len());
        if known.is_none() {
            self.tariffs.push(TariffLedger::new(code.clone(), segment));
        }
        &mut self.tariffs[place]
    }

    pub(super) fn note_unbalanced(&mut self, covers: impl IntoIterator<Item = String>) {
        self.unbalanced.extend(covers);
        self.unbalanced.truncate(NAMED_COVERS);
    }

    /// For a copy that no erasure reaches.
    pub fn without_names(self) -> Self {
        Self { legacy: LegacyDifferences::default(), ..self }
    }

    /// Adds the sums of other persons of the same store.
    pub fn add(&mut self, other: Self) {
        self.held += other.held;
        self.persons += other.persons;
        self.covers += other.covers;
        self.moved_covers += other.moved_covers;
        self.uncredited_covers += other.uncredited_covers;
        self.legacy.add(other.legacy);
        self.follows_seal |= other.follows_seal;
        self.stock += other.stock;
        self.note_unbalanced(other.unbalanced);
        for (age, reserve) in other.reserve_by_age {
            *self.reserve_by_age.entry(age).or_default() += reserve;
        }
        for theirs in other.tariffs {
            let ours = self.tariff(&theirs.code, theirs.segment);
            ours.items += theirs.items;
            ours.parts += theirs.parts;
            ours.flows += theirs.flows;
            for (interest, excess) in theirs.excess {
                *ours.excess.entry(interest).or_default() += excess;
            }
        }
    }

    /// Adds the ledger of other partitions.
    pub fn merge(mut self, other: Self) -> Result<Self, String> {
        if self.year != other.year {
            return Err(format!("one part closes {} and another {}", self.year, other.year));
        }
        if self.follows_seal != other.follows_seal {
            return Err(format!("{} is sealed in only some of the parts", self.year - 1));
        }
        self.provenance.merge(&other.provenance)?;
        self.external.merge(&other.external);
        self.add(other);
        Ok(self)
    }

    /// Takes the sealed year's closing balance as the opening; what is known better today becomes `prior_years`.
    pub fn follow(&mut self, sealed: &Self) {
        for tariff in &mut self.tariffs {
            tariff.items[Item::PriorYears] = std::mem::take(&mut tariff.items[Item::Opening]);
        }
        for theirs in &sealed.tariffs {
            let closing = theirs.items[Item::Closing];
            let items = &mut self.tariff(&theirs.code, theirs.segment).items;
            items[Item::Opening] = closing;
            items[Item::PriorYears] = items[Item::PriorYears] - closing;
        }
        self.stock.follow(&sealed.stock);
        self.external.follow(&sealed.external);
        self.follows_seal = true;
    }

    /// A sum over all tariffs, rounded once and shared out among the segments so that they add up to it.
    pub(super) fn by_segment(&self, amount: impl Fn(&TariffLedger) -> Tally) -> By<Segment, Cents> {
        let mut sums = By::<Segment, Tally>::default();
        for tariff in &self.tariffs {
            sums[tariff.segment] += amount(tariff);
        }
        apportion_by(rounded_total(&sums), &sums)
    }

    pub fn flow(&self, flow: Flow) -> Cents {
        self.tariffs.iter().map(|tariff| tariff.flows[flow]).sum::<Tally>().cents()
    }
}
