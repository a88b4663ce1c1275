//! Whether the direct credit reaches its statutory total (§ 150 VAG, § 20 KVAV), for each technical interest rate.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, RoundingStrategy};
use serde::Serialize;

use super::ledger::{Excess, Ledger};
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

fn remaining(excess: &By<Excess, Tally>) -> Decimal {
    (excess[Excess::OnAllReserves] - excess[Excess::ToSurchargeFunds]).euros()
}

impl Credit {
    pub fn of(ledger: &Ledger, year: &YearRules) -> Self {
        let (share, mut by_rate) = (direct_share(ledger.year), BTreeMap::<Decimal, By<Excess, Tally>>::new());
        for (interest, excess) in ledger.tariffs.iter().flat_map(|tariff| &tariff.excess) {
            *by_rate.entry(interest.normalize()).or_default() += excess.clone();
        }
        let rate_credit = |(interest, excess): (Decimal, By<Excess, Tally>)| {
            let (required, credited) = (Cents::of(share * remaining(&excess)), excess[Excess::ToCreditFunds].cents());
            let factor = ratio(remaining(&excess), excess[Excess::OnStayersOtherReserves].euros());
            RateCredit {
                interest,
                excess_interest: excess[Excess::OnAllReserves].cents(),
                to_surcharge_funds: excess[Excess::ToSurchargeFunds].cents(),
                required,
                credited,
                shortfall: (required - credited).max(Cents::ZERO),
                credit_factor: year.credit_factor(interest),
                sufficient_factor: factor.map(|factor| {
                    factor.round_dp_with_strategy(FACTOR_PLACES, RoundingStrategy::AwayFromZero).normalize()
                }),
            }
        };
        let rates: Vec<_> =
            by_rate.into_iter().map(rate_credit).filter(|rate| !rate.excess_interest.is_zero()).collect();
        let mends = |rate: &RateCredit| rate.sufficient_factor.filter(|_| !rate.shortfall.is_zero());
        let factors =
            rates.iter().map(|rate| format!("\"{}\" = {}", rate.interest, mends(rate).unwrap_or(rate.credit_factor)));
        Self {
            share,
            shortfall: rates.iter().map(|rate| rate.shortfall).sum(),
            remedy: rates
                .iter()
                .find_map(mends)
                .map(|_| format!("credit_factor = {{ {} }}", factors.collect::<Vec<_>>().join(", "))),
            for_seniors: ledger.by_segment(|tariff| {
                tariff.excess.values().map(|excess| Tally::of((Decimal::ONE - share) * remaining(excess))).sum()
            }),
            rates,
        }
    }
}
