use rust_decimal::{Decimal, dec};

use super::{CostData, SeniorBase, graduate, loaded_share, selection, small_tariff, unisex, unit_costs};
use crate::base::calendar::Age;
use crate::base::money::Cents;
use crate::review::observation::Observation;
use crate::tariff::{Basis, Loadings, Sex};
use crate::testing::{STARTER, assert_near, date, terms};

/// The first age of the starter tariffs' tables.
const ADULT_AGE: usize = 21;

fn observed(age: Age, exposure: Decimal, per_person: Decimal) -> Observation {
    Observation { age, exposure, claims: exposure * per_person, ..Observation::default() }
}

fn profile(basis: &Basis, age: Age) -> Decimal {
    basis.spec.table.as_ref().unwrap().row(age).profile
}

#[test]
fn graduation_follows_the_examination() {
    let rows =
        [observed(18, dec!(385), dec!(1040)), observed(28, dec!(510), dec!(1265)), observed(32, dec!(465), dec!(1325))];
    let line = graduate(&rows, 28, None, None).unwrap();
    assert_eq!(line.intercept.unwrap().round_dp(1), dec!(671.7));
    assert_eq!(line.slope.unwrap().round_dp(2), dec!(20.73));
    assert_eq!(line.basis, "base_claim = 1265.00");
}

#[test]
fn unit_costs_follow_the_lecture() {
    let loadings = Loadings { safety: dec!(0.106), ..Loadings::default() };
    let data = CostData {
        net_premium: dec!(21.54),
        zillmer_share: dec!(2) / dec!(12) / dec!(3.14),
        junior_loadings: loadings.clone(),
        senior_loadings: loadings,
        childrens_cost_rate: dec!(0),
        juniors: dec!(210),
        seniors: dec!(200),
        costs: dec!(1630),
        junior_costs: dec!(110),
        senior_base: SeniorBase::Senior,
    };
    let costs = unit_costs(&data).unwrap();
    let shares: Vec<_> = costs.rounds.iter().map(|round| round.share).collect();
    assert_eq!(shares, [dec!(0.17), dec!(0.13), dec!(0.14)]);
    assert!(costs.rounds.iter().all(|round| round.junior_share == dec!(0.03)));

    let last_round = costs.rounds.last().unwrap();
    assert_eq!(last_round.junior_premium.to_string(), "32.11");
    assert_eq!(last_round.senior_premium.to_string(), "30.73");
    assert_eq!(costs.junior.to_string(), "5.46");
    assert_eq!(costs.senior.to_string(), "4.30");

    // 14 % of 21.54 / (1 − 0.106 − 0.0531 − 0.17) = 32.105.
    let on_junior_premium = unit_costs(&CostData { senior_base: SeniorBase::Junior, ..data }).unwrap();
    assert_eq!([on_junior_premium.junior, on_junior_premium.senior].map(|costs| costs.to_string()), ["5.46", "4.49"]);
    assert_eq!(loaded_share(dec!(770), dec!(6000)), Some(dec!(0.14)));
}

#[test]
fn selection_raises_the_profile_linearly_over_its_span() {
    let basis = terms(&STARTER, "KOMFORT", "2025-01-01").basis;
    let selected = selection(basis, 30, 10, dec!(1.2)).unwrap();
    for (age, factor) in [(30, dec!(1)), (35, dec!(1.1)), (60, dec!(1.2))] {
        assert_eq!(selected.ages[age as usize - ADULT_AGE].profile, profile(basis, age) * factor);
    }
}

#[test]
fn a_small_tariff_has_its_own_claims_on_the_support_tariffs_profile() {
    let support = terms(&STARTER, "KOMFORT", "2025-01-01").basis;
    let own = [observed(30, dec!(10), dec!(900)), observed(50, dec!(10), dec!(900))];
    let expected = dec!(1800) / (profile(support, 30) + profile(support, 50));
    assert_eq!(small_tariff(support, &own).unwrap().base_claim, Cents::of(expected));
}

#[test]
fn unisex_claims_mix_those_of_women_and_men() {
    let tariff = STARTER.tariff(&"KLASSIK".into()).unwrap();
    let women = tariff.basis_on(date("2025-01-01"), Some(Sex::Female)).unwrap();
    let men = tariff.basis_on(date("2025-01-01"), Some(Sex::Male)).unwrap();
    let claims = unisex(women, men, dec!(0.6), dec!(0.05), 43).unwrap();
    let expected = (dec!(0.6) * women.at(70).claim + dec!(0.4) * men.at(70).claim) * dec!(1.05);
    assert_near(claims.ages[70 - ADULT_AGE].calculated.euros(), expected, dec!(0.02));
}
