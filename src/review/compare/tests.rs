use rust_decimal::{Decimal, dec};

use super::{Compared, Comparison, Scenario};
use crate::base::money::Cents;
use crate::tariff::{Basis, Terms, Transfers};
use crate::testing::{STARTER, assert_same, terms};

#[test]
fn lower_lapses_raise_premiums_most_at_young_ages_and_not_where_the_tables_agree() {
    let tariff = STARTER.tariff(&"KOMFORT".into()).unwrap();
    let basis = terms(&STARTER, "KOMFORT", "2025-01-01").basis;
    let scenario = Scenario { lapse_factor: Some(dec!(0.5)), ..Scenario::default() };
    let bases = Compared { first: basis, second: basis };
    let comparison = Comparison::new(tariff, bases, &scenario, 10, Some(30), Decimal::ONE).unwrap();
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

#[test]
fn transfers_keep_their_share_of_scaled_lapses() {
    let mut spec = terms(&STARTER, "KOMFORT", "2025-01-01").basis.spec.clone();
    for (_, row) in spec.table.as_mut().unwrap().rows_mut() {
        row.transfers = Transfers { rate: row.lapse, share: Decimal::ONE };
    }
    // Every leaver takes all along, so the number of lapses cannot matter.
    let basis = Basis::new(spec).unwrap();
    for factor in [dec!(0), dec!(0.5), dec!(2)] {
        let changed = Scenario { lapse_factor: Some(factor), ..Scenario::default() }.apply(&basis).unwrap();
        assert_same(changed.at(30).gross_premium, basis.at(30).gross_premium);
    }
}
