//! From observations to the figures of a basis.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, RoundingStrategy, dec};
use serde::Serialize;

use super::rate;
use super::trigger::{Observation, profile};
use crate::base::calendar::Age;
use crate::base::money::{Cents, ratio, round};
use crate::tariff::{Basis, Loadings};

const PROFILE_PLACES: u32 = 6;

#[derive(Debug, Serialize)]
pub struct AgeClaims {
    pub age: Age,
    pub profile: Decimal,
    /// `base_claim · profile`.
    pub calculated: Cents,
    /// Per person.
    pub observed: Option<Cents>,
}

/// A base claim and a profile. As CSV, its ages are a file for a basis's `profile`.
#[derive(Debug, Serialize)]
pub struct Claims {
    pub base_claim: Cents,
    /// Of a graduation: the line `intercept + slope · age`.
    pub intercept: Option<Decimal>,
    pub slope: Option<Decimal>,
    pub ages: Vec<AgeClaims>,
    pub basis: String,
}

impl Claims {
    fn new(
        base_claim: Decimal,
        profile: impl Iterator<Item = (Age, Decimal)>,
        observed: &BTreeMap<Age, (Decimal, Decimal)>,
    ) -> Self {
        let base_claim = Cents::of(base_claim);
        let row = |(age, profile)| {
            let (profile, observed) =
                (round(profile, PROFILE_PLACES), observed.get(&age).map(|(_, claim)| Cents::of(*claim)));
            AgeClaims { age, profile, calculated: base_claim.scaled_by(profile), observed }
        };
        Self {
            base_claim,
            intercept: None,
            slope: None,
            ages: profile.map(row).collect(),
            basis: format!("base_claim = {base_claim}"),
        }
    }
}

/// Each age's exposure and claims per person, over all years.
fn per_person(observations: &[Observation]) -> BTreeMap<Age, (Decimal, Decimal)> {
    let mut sums = BTreeMap::<Age, (Decimal, Decimal)>::new();
    for row in observations {
        let sum = sums.entry(row.age).or_default();
        *sum = (sum.0 + row.exposure, sum.1 + row.claims);
    }
    let usable = |claim: &Decimal| claim.abs() <= crate::base::limits::AMOUNT;
    sums.into_iter()
        .filter_map(|(age, (exposure, claims))| Some((age, (exposure, ratio(claims, exposure).filter(usable)?))))
        .collect()
}

/// A least-squares line weighted by exposure, and the lowest base claim that covers every raw value.
pub fn graduate(
    observations: &[Observation],
    reference_age: Age,
    ages: (Option<Age>, Option<Age>),
) -> Result<Claims, String> {
    let raw = per_person(observations);
    let total: Decimal = raw.values().map(|(exposure, _)| exposure).sum();
    let mean = |value: &dyn Fn(Decimal, Decimal) -> Decimal| {
        raw.iter().map(|(age, (exposure, claim))| exposure / total * value((*age).into(), *claim)).sum::<Decimal>()
    };
    let (mean_age, mean_claim) = (mean(&|age, _| age), mean(&|_, claim| claim));
    let (covariance, variance) = (
        mean(&|age, claim| (age - mean_age) * (claim - mean_claim)),
        mean(&|age, _| (age - mean_age) * (age - mean_age)),
    );
    let slope = ratio(covariance, variance)
        .filter(|_| variance > dec!(0.000001))
        .ok_or("a line needs exposure at two ages or more")?;
    let line = |age: Age| mean_claim + slope * (Decimal::from(age) - mean_age);
    let observed = (raw.keys().copied().min().unwrap_or(0), raw.keys().copied().max().unwrap_or(0));
    let ages = ages.0.unwrap_or(observed.0)..=ages.1.unwrap_or(observed.1);
    let relevant = ages.clone().chain(raw.keys().copied()).chain([reference_age]);
    if let Some(age) = relevant.into_iter().find(|&age| line(age) < dec!(0.01)) {
        return Err(format!("the line gives no positive claims at age {age}; a straight line does not fit these ages"));
    }
    let profile = |age| line(age) / line(reference_age);
    let covering = |(age, (_, claim)): (&Age, &(_, Decimal))| ratio(*claim, round(profile(*age), PROFILE_PLACES));
    let lowest = raw
        .iter()
        .filter_map(covering)
        .max()
        .unwrap_or_default()
        .round_dp_with_strategy(2, RoundingStrategy::AwayFromZero);
    Ok(Claims {
        intercept: Some(rate(line(0))),
        slope: Some(rate(slope)),
        ..Claims::new(lowest, ages.map(|age| (age, profile(age))), &raw)
    })
}

fn adult_profile(basis: &Basis) -> Result<impl Iterator<Item = (Age, Decimal)>, String> {
    let table = basis.spec.table.as_ref().ok_or("the tariff has bands only, and no profile")?;
    Ok((table.first_age..).zip(&table.rows).map(|(age, row)| (age, row.profile)))
}

/// Claims times 1 up to `limit_age`, rising linearly to `factor` over `span` years, times `factor` after it.
pub fn selection(basis: &Basis, limit_age: Age, span: Age, factor: Decimal) -> Result<Claims, String> {
    let reached = |age: Age| {
        ratio((age - limit_age).clamp(0, span).into(), span.into()).unwrap_or(u8::from(age > limit_age).into())
    };
    let selected = adult_profile(basis)?
        .map(|(age, profile)| (age, profile * (Decimal::ONE + (factor - Decimal::ONE) * reached(age))));
    Ok(Claims::new(basis.spec.base_claim, selected, &BTreeMap::new()))
}

/// The base claim of a small tariff's own claims on the profile of a support tariff (Stütztarif).
pub fn small_tariff(support: &Basis, observations: &[Observation]) -> Result<Claims, String> {
    let (ages, mut claims, mut weighted) = (adult_profile(support)?, Decimal::ZERO, Decimal::ZERO);
    for row in observations {
        let adult = profile(support, row.age).filter(|_| support.adult_age().is_some_and(|adult| row.age >= adult));
        weighted += row.exposure
            * adult
                .ok_or_else(|| {
                    format!("line {}, field age: the support tariff's profile has no age {}", row.line, row.age)
                })?
                .1;
        claims += row.claims;
    }
    Ok(Claims::new(ratio(claims, weighted).ok_or("there is no exposure")?, ages, &per_person(observations)))
}

/// Claims from those of women and men, by the share of women and with an uplift for extra benefits.
pub fn unisex(
    [women, men]: [&Basis; 2],
    women_share: Decimal,
    uplift: Decimal,
    reference_age: Age,
) -> Result<Claims, String> {
    let claims = |basis: &Basis, age| {
        basis.spec.table.as_ref().map_or(Decimal::ZERO, |table| basis.spec.base_claim * table.row(age).profile)
    };
    let mixed = |age| {
        (women_share * claims(women, age) + (Decimal::ONE - women_share) * claims(men, age)) * (Decimal::ONE + uplift)
    };
    let base_claim = Some(mixed(reference_age))
        .filter(|claim| *claim >= dec!(0.01))
        .ok_or("there are no claims at the reference age")?;
    Ok(Claims::new(base_claim, adult_profile(women)?.map(|(age, _)| (age, mixed(age) / base_claim)), &BTreeMap::new()))
}

/// An observed share of costs with its margin: the larger of one point and 5 % of it, in whole percent.
pub fn loaded_share(costs: Decimal, premiums: Decimal) -> Option<Decimal> {
    let observed = if costs.is_zero() {
        return Some(costs);
    } else {
        ratio(costs, premiums).filter(|share| *share < Decimal::ONE)?
    };
    Some(round(observed + (observed * dec!(0.05)).max(dec!(0.01)), 2))
}

/// The representative age of a tariff, and the costs observed.
pub struct CostData {
    /// `A/a`.
    pub net_premium: Decimal,
    /// `α/a`.
    pub zillmer_share: Decimal,
    /// Only the shares of the gross premium count: `Δ` of juniors, and of seniors for the line to paste.
    pub loadings: [Loadings; 2],
    pub juniors: Decimal,
    pub seniors: Decimal,
    pub costs: Decimal,
    /// Direct acquisition, which only juniors pay for.
    pub junior_costs: Decimal,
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
    /// `Γ`.
    pub junior: Cents,
    pub senior: Cents,
    pub basis: String,
}

pub fn unit_costs(data: &CostData) -> Result<UnitCosts, String> {
    let impossible = || "the costs would take the whole premium".to_owned();
    let retained = Decimal::ONE - data.loadings[0].proportional() - data.zillmer_share;
    let premiums = |(share, junior_share): (Decimal, Decimal)| {
        let premium = |shares: Decimal| {
            Some(retained - shares).filter(|rest| *rest >= dec!(0.01)).map(|rest| data.net_premium / rest)
        };
        premium(share + junior_share).zip(premium(share)).ok_or_else(impossible)
    };
    let (mut shares, mut seen) = ((Decimal::ZERO, Decimal::ZERO), Vec::new());
    while !seen.contains(&shares) {
        seen.push(shares);
        let (junior, senior) = premiums(shares)?;
        let share = loaded_share(data.costs, data.juniors * junior + data.seniors * senior);
        shares = share.zip(loaded_share(data.junior_costs, data.juniors * junior)).ok_or_else(impossible)?;
    }
    // Whole percents can make the shares alternate for ever; the highest of the cycle is the safe one.
    let settled = seen
        .iter()
        .copied()
        .skip_while(|earlier| *earlier != shares)
        .max_by_key(|(share, junior)| share + junior)
        .unwrap_or(shares);
    if seen.last() != Some(&settled) {
        seen.push(settled);
    }
    let round = |&(share, junior_share): &_| {
        let (junior, senior) = premiums((share, junior_share))?;
        Ok(CostRound { share, junior_share, junior_premium: Cents::of(junior), senior_premium: Cents::of(senior) })
    };
    let (junior_premium, senior_premium) = premiums(settled)?;
    let (junior, senior, direct) = (
        Cents::of((settled.0 + settled.1) * junior_premium),
        Cents::of(settled.0 * senior_premium),
        Cents::of(settled.1 * junior_premium),
    );
    let [young, old] = data.loadings.each_ref().map(|block| {
        format!(
            "safety = {}, basic_tariff = {}, standard_tariff = {}",
            block.safety, block.basic_tariff, block.standard_tariff
        )
    });
    let basis = format!(
        "junior = {{ {young}, direct_acquisition = {direct}, administration = {} }}\nsenior = {{ {old}, administration = {senior} }}",
        junior - direct
    );
    Ok(UnitCosts { rounds: seen[1..].iter().map(round).collect::<Result<_, String>>()?, junior, senior, basis })
}
