//! Whether the direct credit reaches its statutory total (§ 150 VAG, § 20 KVAV), for each technical interest rate.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, RoundingStrategy};
use serde::Serialize;

use super::ledger::{Excess, Ledger, TariffLedger};
use crate::base::keyword::By;
use crate::base::money::{Cents, Tally, ratio};
use crate::cover::direct_share;
use crate::tariff::{Segment, YearRules};

const FACTOR_PLACES: u32 = 6;

#[derive(Debug, Serialize)]
pub struct RateCredit {
    pub interest: Decimal,
    /// `E`: 90 % of the excess interest on all positive opening reserves.
    pub excess_interest: Cents,
    pub to_surcharge_funds: Cents,
    pub required: Cents,
    pub credited: Cents,
    pub shortfall: Cents,
    pub credit_factor: Decimal,
    /// The lowest factor without a shortfall; absent if nobody with a reserve stays.
    pub sufficient_factor: Option<Decimal>,
}

#[derive(Debug, Serialize)]
pub struct Credit {
    pub share: Decimal,
    pub rates: Vec<RateCredit>,
    pub shortfall: Cents,
    /// The line for the year's file that removes the shortfall.
    pub remedy: Option<String>,
    /// The amount of § 150(4) VAG.
    pub for_seniors: By<Segment, Cents>,
}

/// The excess interest that the surcharge funds leave.
fn remaining(excess: &By<Excess, Tally>) -> Decimal {
    (excess[Excess::OnAllReserves] - excess[Excess::ToSurchargeFunds]).euros()
}

impl RateCredit {
    fn of(interest: Decimal, excess: &By<Excess, Tally>, share: Decimal, year: &YearRules) -> Self {
        let required = Cents::of(share * remaining(excess));
        let credited = excess[Excess::ToCreditFunds].cents();
        let exact_factor = ratio(remaining(excess), excess[Excess::OnStayersOtherReserves].euros());
        Self {
            interest,
            excess_interest: excess[Excess::OnAllReserves].cents(),
            to_surcharge_funds: excess[Excess::ToSurchargeFunds].cents(),
            required,
            credited,
            shortfall: (required - credited).max(Cents::ZERO),
            credit_factor: year.credit_factor(interest),
            sufficient_factor: exact_factor.map(rounded_up),
        }
    }

    /// The factor that removes its shortfall, if it has one and a factor can.
    fn mending_factor(&self) -> Option<Decimal> {
        if self.shortfall.is_zero() { None } else { self.sufficient_factor }
    }
}

fn rounded_up(factor: Decimal) -> Decimal {
    factor.round_dp_with_strategy(FACTOR_PLACES, RoundingStrategy::AwayFromZero).normalize()
}

impl Credit {
    pub fn of(ledger: &Ledger, year: &YearRules) -> Self {
        let share = direct_share(ledger.year);
        let rates: Vec<_> = excess_by_rate(ledger)
            .iter()
            .map(|(&interest, excess)| RateCredit::of(interest, excess, share, year))
            .filter(|rate| !rate.excess_interest.is_zero())
            .collect();
        Self {
            share,
            shortfall: rates.iter().map(|rate| rate.shortfall).sum(),
            remedy: remedy(&rates),
            for_seniors: ledger.by_segment(|tariff| for_seniors(tariff, share)),
            rates,
        }
    }
}

fn excess_by_rate(ledger: &Ledger) -> BTreeMap<Decimal, By<Excess, Tally>> {
    let mut by_rate = BTreeMap::<Decimal, By<Excess, Tally>>::new();
    for (interest, excess) in ledger.tariffs.iter().flat_map(|tariff| &tariff.excess) {
        *by_rate.entry(interest.normalize()).or_default() += excess.clone();
    }
    by_rate
}

fn remedy(rates: &[RateCredit]) -> Option<String> {
    if rates.iter().all(|rate| rate.mending_factor().is_none()) {
        return None;
    }
    let entry = |rate: &RateCredit| {
        let factor = rate.mending_factor().unwrap_or(rate.credit_factor);
        format!("\"{}\" = {factor}", rate.interest)
    };
    let entries = rates.iter().map(entry).collect::<Vec<_>>().join(", ");
    Some(format!("credit_factor = {{ {entries} }}"))
}

/// The part of the remaining excess interest that is not credited directly.
fn for_seniors(tariff: &TariffLedger, share: Decimal) -> Tally {
    tariff.excess.values().map(|excess| Tally::of((Decimal::ONE - share) * remaining(excess))).sum()
}
