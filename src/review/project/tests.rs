use rust_decimal::{Decimal, dec};

use super::projection::Proof;
use super::{Assumptions, Draft, Figure, Projection};
use crate::base::money::Cents;
use crate::cover::Life;
use crate::cover::{History, Method};
use crate::tariff::Rules;
use crate::testing::{STARTER, assert_near, config_of, generated, history, history_of, terms};

/// The bases' own decrements, and nothing else.
const OWN: Assumptions = Assumptions {
    from: 2025,
    years: 90,
    lapse_factor: Decimal::ONE,
    mortality_factor: Decimal::ONE,
    net_return: None,
    claims_inflation: None,
};

fn projection(histories: &[History], assumptions: Assumptions) -> Projection {
    projection_on(&STARTER, histories, assumptions)
}

fn projection_on(rules: &Rules, histories: &[History], assumptions: Assumptions) -> Projection {
    let rules = assumptions.rules(rules).unwrap();
    let mut draft = Draft::new(&assumptions);
    for history in histories {
        draft.add(Life::new(history), &assumptions, &rules, Method::Mean, |_| true).unwrap();
    }
    draft.finish(assumptions)
}

#[test]
fn a_cohorts_discounted_claims_less_net_premiums_equal_its_tariff_reserve() {
    let cohort = [history(
        "2025-12-31 opening_balance tariff=KOMFORT birth_date=1975-05-05 entry_date=2000-01-01 monthly_premium=500 surcharge=false",
    )];
    let projection = projection(&cohort, OWN);
    let terms = terms(&STARTER, "KOMFORT", "2025-12-31");
    let reserve = terms.reserve(51, terms.net(50, dec!(6000)));

    let mut discounted = Decimal::ZERO;
    for year in projection.years.iter().rev() {
        let outgo = year.figures[Figure::Claims] - year.figures[Figure::NetPremiums];
        discounted = discounted / dec!(1.022) + outgo.euros();
    }
    // Each year's two figures are rounded.
    assert_near(discounted, reserve, dec!(0.1));
    assert_eq!(projection.present_values[Proof::TariffReserve], Cents::of(reserve));
    assert_eq!(projection.present_values[Proof::ClaimsLessNetPremiums], Cents::of(reserve));
}

#[test]
fn a_whole_portfolio_runs_off_and_scenarios_move_it() {
    let histories: Vec<_> = generated(9, 200).iter().map(|records| history_of(records)).collect();
    let short = Assumptions { years: 20, ..OWN };
    let inflation = Assumptions { claims_inflation: Some(dec!(0.03)), net_return: Some(dec!(0.035)), ..short };
    let own = projection(&histories, short);
    let inflated = projection(&histories, inflation);
    let loyal = projection(&histories, Assumptions { lapse_factor: dec!(0.5), ..short });

    for values in [&own.present_values, &inflated.present_values] {
        let sources = values[Proof::TariffReserve] + values[Proof::LaterPaymentsIn];
        let uses = values[Proof::ClaimsLessNetPremiums] + values[Proof::ReserveLeft];
        assert_near(sources.euros(), uses.euros(), dec!(0.02));
    }
    let last = |projection: &Projection, figure| projection.years[19].figures[figure];
    assert!(last(&own, Figure::Persons) < own.years[0].figures[Figure::Persons]);
    assert!(last(&own, Figure::Persons) < last(&loyal, Figure::Persons));
    assert!(last(&inflated, Figure::Premiums) > last(&own, Figure::Premiums));
    assert!(last(&inflated, Figure::DirectCredit) > last(&own, Figure::DirectCredit));
}

#[test]
fn what_leavers_take_along_completes_the_proof() {
    let tariff = "code = 'T'\nname = 'T'\nline = 'supplementary'\n[[basis]]\nvalid_from = 2020-01-01\ninterest = 0\n\
                  base_claim = 1000\ntable = 't.csv'\nbands = [{ to_age = 39, claim = 1 }]\njunior = { safety = 0.1 }";
    let table = "age,q,w,profile,w_transfer,transfer_share\n40,0,0.5,1,0.2,0.5\n41,0,0.5,2.6,0,1\n";
    let config = config_of(&[("tariffs/T.toml", tariff.as_bytes()), ("tables/t.csv", table.as_bytes())]).unwrap();
    // a = 1.6 and A = 2560, so Z = 1600 and V(41) = 1000.
    let cohort = [history("2025-06-01 entry tariff=T birth_date=1986-01-01")];
    let projection = projection_on(&config.rules, &cohort, OWN);
    assert_eq!(projection.years[1].figures[Figure::Covers].to_string(), "0.50");
    assert_eq!(projection.present_values[Proof::ClaimsLessNetPremiums].to_string(), "-100.00");
    assert_eq!(projection.present_values[Proof::ReserveLeft].to_string(), "100.00");
}
