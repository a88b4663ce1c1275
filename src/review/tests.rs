use rust_decimal::{Decimal, dec};

use super::calibrate::{self, CostData};
use super::compare::{Comparison, Scenario};
use super::project::{self, Assumptions, Figure, Proof};
use super::quote::{PersonQuote, Questions};
use super::standby::exact_price;
use super::trigger::{self, Observation, Triggers};
use crate::base::money::Cents;
use crate::cover::{Context, Life, Method, StandbyKind, TariffChange};
use crate::tariff::{Loadings, Sex, Tariff};
use crate::testing::{STARTER, assert_near, assert_same, date, generated, history, history_of, terms, toy};

fn tariff(code: &str) -> &'static Tariff {
    STARTER.tariff(&code.into()).unwrap()
}

#[test]
fn the_claims_trigger_follows_the_examination() {
    let rules = toy(&[("base_claim = 10", "base_claim = 1200")], "");
    let observed = (2015..).zip([984, 1320, 1104, 1224]).flat_map(|(year, base_claim)| {
        [(1, dec!(100), dec!(1)), (4, dec!(40), dec!(2.5))].map(|(age, exposure, profile)| Observation {
            year,
            age,
            exposure,
            claims: exposure * profile * Decimal::from(base_claim),
            ..Observation::default()
        })
    });
    let observed: Vec<_> = observed.collect();
    for (rows, factor, due) in [(&observed[..6], dec!(1.097), false), (&observed[..], dec!(0.893), true)] {
        let triggers =
            Triggers::new(&rules.tariffs[0], trigger::claims(&rules.tariffs[0], date("2019-01-01"), rows, 0).unwrap());
        assert_eq!((triggers.factor.round_dp(3), triggers.review_due), (factor, due));
    }
    assert!(
        trigger::claims(&rules.tariffs[0], date("2019-01-01"), &observed[..4], 0)
            .unwrap_err()
            .cause
            .contains("no exposure in 2014")
    );
}

#[test]
fn the_claims_trigger_uses_the_true_profile_and_can_leave_out_the_first_years() {
    let terms = terms(&STARTER, "ZAHN", "2025-01-01");
    let row = |year, duration, claims| Observation {
        year,
        age: 90,
        duration: Some(duration),
        exposure: dec!(1),
        claims,
        ..Observation::default()
    };
    let rows: Vec<_> = (2023..=2025)
        .flat_map(|year| [row(year, 0, dec!(0)), row(year, 3, (terms.claim(90) - terms.at(90).relief) * dec!(1.1))])
        .collect();
    let unit = trigger::claims(tariff("ZAHN"), date("2026-01-01"), &rows, 2).unwrap().remove(0);
    assert_eq!((unit.factor, unit.review_due), (dec!(1.1), false));
}

#[test]
fn the_mortality_trigger_compares_claims_values_without_lapses() {
    let basis = terms(&STARTER, "KT", "2025-01-01").basis;
    let table = basis.spec.table.as_ref().unwrap();
    let value = |age, factor: Decimal| {
        (age..=66).rev().map(|age| table.row(age)).fold(Decimal::ZERO, |later, row| {
            row.profile + later * (Decimal::ONE - row.mortality * factor) / dec!(1.0275)
        })
    };
    let mean = (21..=45).map(|age| value(age, dec!(0.5)) / value(age, dec!(1))).sum::<Decimal>() / dec!(25);
    let newest: Vec<_> = table.rows.iter().map(|row| row.mortality * dec!(0.5)).collect();
    let unit = trigger::mortality(tariff("KT"), basis, &newest).unwrap();
    assert_eq!((unit.factor, unit.review_due), (mean.round_dp(6), false));
}

#[test]
fn graduation_follows_the_examination() {
    let rows = [(18, 385, 1040), (28, 510, 1265), (32, 465, 1325)];
    let rows = rows.map(|(age, exposure, claim)| Observation {
        age,
        exposure: exposure.into(),
        claims: (exposure * claim).into(),
        ..Observation::default()
    });
    let line = calibrate::graduate(&rows, 28, (None, None)).unwrap();
    assert_eq!((line.intercept.unwrap().round_dp(1), line.slope.unwrap().round_dp(2)), (dec!(671.7), dec!(20.73)));
    assert_eq!(line.basis, "base_claim = 1265.00");
}

#[test]
fn unit_costs_follow_the_lecture() {
    let loadings = Loadings { safety: dec!(0.106), ..Loadings::default() };
    let data = CostData {
        net_premium: dec!(21.54),
        zillmer_share: dec!(2) / dec!(12) / dec!(3.14),
        loadings: [loadings.clone(), loadings],
        juniors: dec!(210),
        seniors: dec!(200),
        costs: dec!(1630),
        junior_costs: dec!(110),
    };
    let costs = calibrate::unit_costs(&data).unwrap();
    let shares: Vec<_> = costs.rounds.iter().map(|round| (round.share, round.junior_share)).collect();
    assert_eq!(shares, [dec!(0.17), dec!(0.13), dec!(0.14)].map(|share| (share, dec!(0.03))));
    let found = [costs.rounds[2].junior_premium, costs.rounds[2].senior_premium, costs.junior, costs.senior];
    assert_eq!(found.map(|amount| amount.to_string()), ["32.11", "30.73", "5.46", "4.30"]);
    assert_eq!(calibrate::loaded_share(dec!(770), dec!(6000)), Some(dec!(0.14)));
}

#[test]
fn selection_small_tariffs_and_unisex_claims_follow_their_formulas() {
    let basis = terms(&STARTER, "KOMFORT", "2025-01-01").basis;
    let profile = |age| basis.spec.table.as_ref().unwrap().row(age).profile;
    let selected = calibrate::selection(basis, 30, 10, dec!(1.2)).unwrap();
    for (age, factor) in [(30, dec!(1)), (35, dec!(1.1)), (60, dec!(1.2))] {
        assert_eq!(selected.ages[age as usize - 21].profile, profile(age) * factor);
    }
    let own = [30, 50].map(|age| Observation { age, exposure: dec!(10), claims: dec!(9000), ..Observation::default() });
    assert_eq!(
        calibrate::small_tariff(basis, &own).unwrap().base_claim,
        Cents::of(dec!(1800) / (profile(30) + profile(50)))
    );

    let sexes = [Sex::Female, Sex::Male].map(|sex| tariff("KLASSIK").basis_on(date("2025-01-01"), Some(sex)).unwrap());
    let mixed = (dec!(0.6) * sexes[0].at(70).claim + dec!(0.4) * sexes[1].at(70).claim) * dec!(1.05);
    assert_near(
        calibrate::unisex(sexes, dec!(0.6), dec!(0.05), 43).unwrap().ages[49].calculated.euros(),
        mixed,
        dec!(0.02),
    );
}

#[test]
fn the_exact_price_of_a_full_standby_builds_the_same_reserve_without_claims() {
    let terms = terms(&STARTER, "KOMFORT", "2025-01-01");
    let (net, price) = (terms.new_net(30), |kind| exact_price(kind, terms, 35, terms.new_net(30), 4).unwrap().net);
    let saved = |start, price: Decimal| (35..39).fold(start, |reserve, age| (reserve + price) * terms.at(age).growth);
    assert_same(saved(terms.reserve(35, net), price(StandbyKind::Full)), terms.reserve(39, net));
    let extra = terms.basis.spec.standby.as_ref().unwrap().extra_monthly.unwrap();
    assert_same(saved(Decimal::ZERO, price(StandbyKind::Risk)), dec!(12) * extra * terms.at(39).annuity);
}

#[test]
fn a_quote_is_what_the_event_would_give() {
    let entry = "2015-01-01 entry tariff=KOMPAKT birth_date=1980-05-05";
    let questions = Questions {
        cover: None,
        change: Some(TariffChange::to("KOMFORT".into())),
        standby_years: Some(3),
        transfer: true,
    };
    let quote = PersonQuote::new(&history(entry), date("2025-06-01"), &questions, &STARTER).unwrap();
    for (case, event) in quote.cases[1..].iter().zip([
        "tariff_change tariff=KOMFORT",
        "standby_start kind=full",
        "standby_start kind=risk",
    ]) {
        let real = history(&format!("{entry}\n2025-06-01 {event}"));
        let life = Life::on(&real, date("2025-06-01"), &mut Context::silent(&STARTER, Method::Mean));
        assert_eq!(case.monthly_premium, life.covers().next().map(|cover| cover.premium(&STARTER).payable));
    }
    assert_eq!(quote.transfer.unwrap().from_surcharge_fund, quote.cases[0].holdings.unwrap().surcharge_fund);
}

#[test]
fn lower_lapses_raise_premiums_most_at_young_ages_and_not_where_the_tables_agree() {
    let basis = terms(&STARTER, "KOMFORT", "2025-01-01").basis;
    let scenario = Scenario { lapse_factor: Some(dec!(0.5)), ..Scenario::default() };
    let comparison = Comparison::new(tariff("KOMFORT"), [basis, basis], &scenario, 10, Some(30)).unwrap();
    let changes = [25, 45, 65, 85].map(|age| comparison.entry_ages[age - 21].new_business_change.unwrap());
    assert!(changes.is_sorted_by(|young, old| young > old) && changes[3].is_zero(), "{changes:?}");

    let switch = &comparison.reserves[10];
    assert_eq!((switch.age, switch.adjusted), (40, switch.first_basis));
    let changed = scenario.apply(basis).unwrap();
    let (old, new) = (crate::tariff::Terms::per_unit(basis), crate::tariff::Terms::per_unit(&changed));
    let net = (new.claims_value(40) - old.reserve(40, old.new_net(30))) / new.at(40).annuity;
    assert_eq!(comparison.entry_ages[9].in_force_after, Some(Cents::of(new.gross(40, net) / dec!(12))));
}

fn projection(histories: &[crate::cover::History], assumptions: Assumptions) -> project::Projection {
    let (rules, mut draft) = (assumptions.rules(&STARTER).unwrap(), project::Draft::new(&assumptions));
    histories.iter().for_each(|history| draft.add(history, &assumptions, &rules, Method::Mean, |_| true));
    draft.finish(assumptions)
}

const OWN: Assumptions = Assumptions {
    from: 2025,
    years: 90,
    lapse_factor: Decimal::ONE,
    mortality_factor: Decimal::ONE,
    net_return: None,
    claims_inflation: None,
};

#[test]
fn a_cohorts_discounted_claims_less_net_premiums_equal_its_tariff_reserve() {
    let cohort = [history(
        "2025-12-31 opening_balance tariff=KOMFORT birth_date=1975-05-05 entry_date=2000-01-01 monthly_premium=500 surcharge=false",
    )];
    let (projection, terms) = (projection(&cohort, OWN), terms(&STARTER, "KOMFORT", "2025-12-31"));
    let reserve = terms.reserve(51, terms.net(50, dec!(6000)));
    let discounted = projection.years.iter().rev().fold(Decimal::ZERO, |later, year| {
        later / dec!(1.022) + (year.figures[Figure::Claims] - year.figures[Figure::NetPremiums]).euros()
    });
    // Each year's two figures are rounded.
    assert_near(discounted, reserve, dec!(0.1));
    assert_eq!(
        [Proof::TariffReserve, Proof::ClaimsLessNetPremiums].map(|item| projection.present_values[item]),
        [Cents::of(reserve); 2]
    );
}

#[test]
fn a_whole_portfolio_runs_off_and_scenarios_move_it() {
    let histories: Vec<_> = generated(9, 200).iter().map(|records| history_of(records)).collect();
    let short = Assumptions { years: 20, ..OWN };
    let inflated = Assumptions { claims_inflation: Some(dec!(0.03)), net_return: Some(dec!(0.035)), ..short };
    let [own, inflated, loyal] = [short, inflated, Assumptions { lapse_factor: dec!(0.5), ..short }]
        .map(|assumptions| projection(&histories, assumptions));
    for values in [&own.present_values, &inflated.present_values] {
        let gap = values[Proof::TariffReserve] + values[Proof::LaterPaymentsIn]
            - values[Proof::ClaimsLessNetPremiums]
            - values[Proof::ReserveLeft];
        assert_near(gap.euros(), Decimal::ZERO, dec!(0.02));
    }
    let last = |projection: &project::Projection, figure| projection.years[19].figures[figure];
    assert!(
        last(&own, Figure::Persons) < own.years[0].figures[Figure::Persons]
            && last(&own, Figure::Persons) < last(&loyal, Figure::Persons)
    );
    assert!(
        last(&inflated, Figure::Premiums) > last(&own, Figure::Premiums)
            && last(&inflated, Figure::DirectCredit) > last(&own, Figure::DirectCredit)
    );
}
