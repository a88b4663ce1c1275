//! Unit costs (Stückkosten) from observed costs.
//!
//! The costs are a share of the premiums, which in turn contain them. So the shares are worked out in rounds.

use rust_decimal::{Decimal, dec};
use serde::Serialize;

use crate::base::keyword::keywords;
use crate::base::money::{Cents, ratio, round};
use crate::tariff::Loadings;

/// The margin on an observed share is the larger of this part of it and [`LEAST_MARGIN`].
const RELATIVE_MARGIN: Decimal = dec!(0.05);
const LEAST_MARGIN: Decimal = dec!(0.01);
/// The least share of a gross premium that must be left for the net premium.
const LEAST_NET_SHARE: Decimal = dec!(0.01);

keywords! {
    /// The premium of which the seniors' costs are the common share.
    SeniorBase {
        Senior = "senior",
        Junior = "junior",
    }
}

/// The representative age of a tariff, and the costs observed.
pub struct CostData {
    /// `A/a`.
    pub net_premium: Decimal,
    /// `α/a`.
    pub zillmer_share: Decimal,
    /// Its shares of the gross premium give `Δ`. Of its euros, only `refund` and `pool_levy` count.
    pub junior_loadings: Loadings,
    /// Only those two count; the rest is for the line to paste.
    pub senior_loadings: Loadings,
    /// A `cost_rate` that adults do not pay. Their unit costs do not replace it, so the line to paste keeps it.
    pub childrens_cost_rate: Decimal,
    pub juniors: Decimal,
    pub seniors: Decimal,
    pub costs: Decimal,
    /// Direct acquisition, which only juniors pay for.
    pub junior_costs: Decimal,
    pub senior_base: SeniorBase,
}

#[derive(Debug, Serialize)]
pub struct CostRound {
    pub share: Decimal,
    pub junior_share: Decimal,
    /// With these shares inside.
    pub junior_premium: Cents,
    pub senior_premium: Cents,
}

#[derive(Debug, Serialize)]
pub struct UnitCosts {
    pub rounds: Vec<CostRound>,
    /// `Γ` without `refund` and `pool_levy`.
    pub junior: Cents,
    pub senior: Cents,
    pub basis: String,
}

/// An observed share of costs with its margin, in whole percent. Absent if the costs take the whole premium.
pub fn loaded_share(costs: Decimal, premiums: Decimal) -> Option<Decimal> {
    if costs.is_zero() {
        return Some(costs);
    }
    let observed = ratio(costs, premiums).filter(|share| *share < Decimal::ONE)?;
    let margin = (observed * RELATIVE_MARGIN).max(LEAST_MARGIN);
    Some(round(observed + margin, 2)).filter(|share| *share < Decimal::ONE)
}

pub fn unit_costs(data: &CostData) -> Result<UnitCosts, String> {
    if data.juniors.is_zero() && !data.junior_costs.is_zero() {
        return Err("there are costs of juniors, but no juniors to pay them".to_owned());
    }
    if (data.juniors + data.seniors).is_zero() && !data.costs.is_zero() {
        return Err("there are costs, but no persons to pay them".to_owned());
    }
    data.unit_costs().ok_or_else(|| "the costs would take the whole premium".to_owned())
}

/// Costs as shares of the gross premium.
#[derive(Clone, Copy, Default, PartialEq)]
struct Shares {
    /// What everybody pays.
    common: Decimal,
    /// What juniors pay besides.
    acquisition: Decimal,
}

impl Shares {
    fn of_juniors(self) -> Decimal {
        self.common + self.acquisition
    }
}

/// Yearly gross premiums at the representative age.
struct Premiums {
    junior: Decimal,
    senior: Decimal,
}

/// Each step is absent where the costs would take the whole premium.
impl CostData {
    /// `B = (A/a + refund + pool_levy) / (1 − Δ − α/a − cost_share)`.
    fn gross_premium(&self, loadings: &Loadings, cost_share: Decimal) -> Option<Decimal> {
        let net_share = Decimal::ONE - self.junior_loadings.proportional() - self.zillmer_share - cost_share;
        (net_share >= LEAST_NET_SHARE).then(|| (self.net_premium + loadings.refund + loadings.pool_levy) / net_share)
    }

    fn premiums(&self, shares: Shares) -> Option<Premiums> {
        Some(Premiums {
            junior: self.gross_premium(&self.junior_loadings, shares.of_juniors())?,
            senior: self.gross_premium(&self.senior_loadings, shares.common)?,
        })
    }

    /// The observed costs as shares of the premiums that `shares` give.
    fn next_shares(&self, shares: Shares) -> Option<Shares> {
        let premiums = self.premiums(shares)?;
        let from_juniors = self.juniors * premiums.junior;
        let from_seniors = self.seniors * premiums.senior;
        Some(Shares {
            common: loaded_share(self.costs, from_juniors + from_seniors)?,
            acquisition: loaded_share(self.junior_costs, from_juniors)?,
        })
    }

    /// The shares of each round, from none at all to those that stay.
    fn rounds(&self) -> Option<Vec<Shares>> {
        let mut rounds = Vec::new();
        let mut shares = Shares::default();
        while !rounds.contains(&shares) {
            rounds.push(shares);
            shares = self.next_shares(shares)?;
        }
        // Whole percents can make the shares alternate for ever; the highest of the cycle is the safe one.
        let cycle = rounds.iter().copied().skip_while(|earlier| *earlier != shares);
        let settled = cycle.max_by_key(|shares| shares.of_juniors()).unwrap_or(shares);
        if rounds.last() != Some(&settled) {
            rounds.push(settled);
        }
        Some(rounds)
    }

    fn shown_round(&self, shares: Shares) -> Option<CostRound> {
        let premiums = self.premiums(shares)?;
        Some(CostRound {
            share: shares.common,
            junior_share: shares.acquisition,
            junior_premium: Cents::of(premiums.junior),
            senior_premium: Cents::of(premiums.senior),
        })
    }

    fn unit_costs(&self) -> Option<UnitCosts> {
        let rounds = self.rounds()?;
        let settled = *rounds.last()?;
        let premiums = self.premiums(settled)?;
        let junior = Cents::of(settled.of_juniors() * premiums.junior);
        let senior_base = match self.senior_base {
            SeniorBase::Senior => premiums.senior,
            SeniorBase::Junior => premiums.junior,
        };
        let senior = Cents::of(settled.common * senior_base);
        let acquisition = Cents::of(settled.acquisition * premiums.junior);
        // The round without any shares is only the start, and is not shown.
        let rounds = rounds.into_iter().skip(1).map(|shares| self.shown_round(shares)).collect::<Option<_>>()?;
        Some(UnitCosts { rounds, junior, senior, basis: self.lines_to_paste(junior, senior, acquisition) })
    }

    fn lines_to_paste(&self, junior: Cents, senior: Cents, acquisition: Cents) -> String {
        let mut junior_keys = vec![proportional_keys(&self.junior_loadings)];
        junior_keys.extend(key_unless_zero("cost_rate", self.childrens_cost_rate));
        junior_keys.push(format!("direct_acquisition = {acquisition}"));
        junior_keys.push(format!("administration = {}", junior - acquisition));
        junior_keys.extend(kept_keys(&self.junior_loadings));

        let mut senior_keys = vec![proportional_keys(&self.senior_loadings)];
        senior_keys.push(format!("administration = {senior}"));
        senior_keys.extend(kept_keys(&self.senior_loadings));

        format!("junior = {{ {} }}\nsenior = {{ {} }}", junior_keys.join(", "), senior_keys.join(", "))
    }
}

fn key_unless_zero(key: &str, value: Decimal) -> Option<String> {
    (!value.is_zero()).then(|| format!("{key} = {value}"))
}

/// The parts of `Γ` that are no costs.
fn kept_keys(loadings: &Loadings) -> impl Iterator<Item = String> {
    key_unless_zero("refund", loadings.refund).into_iter().chain(key_unless_zero("pool_levy", loadings.pool_levy))
}

fn proportional_keys(loadings: &Loadings) -> String {
    let Loadings { safety, basic_tariff, standard_tariff, .. } = loadings;
    format!("safety = {safety}, basic_tariff = {basic_tariff}, standard_tariff = {standard_tariff}")
}
