use rust_decimal::dec;

use super::{Compared, Comparison, Scenario};
use crate::base::money::Cents;
use crate::tariff::Terms;
use crate::testing::{STARTER, terms};

#[test]
fn lower_lapses_raise_premiums_most_at_young_ages_and_not_where_the_tables_agree() {
    let tariff = STARTER.tariff(&"KOMFORT".into()).unwrap();
    let basis = terms(&STARTER, "KOMFORT", "2025-01-01").basis;
    let scenario = Scenario { lapse_factor: Some(dec!(0.5)), ..Scenario::default() };
    let bases = Compared { first: basis, second: basis };
    let comparison = Comparison::new(tariff, bases, &scenario, 10, Some(30)).unwrap();
    let entrant = |age: usize| &comparison.entry_ages[age - 21];

    let changes = [25, 45, 65, 85].map(|age| entrant(age).new_business_change.unwrap());
    assert!(changes.is_sorted_by(|young, old| young > old), "{changes:?}");
    assert_eq!(entrant(85).new_business_change, Some(dec!(0)));

    let at_adjustment = &comparison.reserves[10];
    assert_eq!(at_adjustment.age, 40);
    assert_eq!(at_adjustment.adjusted, at_adjustment.first_basis);

    let changed = scenario.apply(basis).unwrap();
    let old = Terms::per_unit(basis);
    let new = Terms::per_unit(&changed);
    let reserve = old.reserve(40, old.new_net(30));
    let net = (new.claims_value(40) - reserve) / new.at(40).annuity;
    assert_eq!(entrant(30).in_force_after, Some(Cents::of(new.gross(40, net) / dec!(12))));
}
