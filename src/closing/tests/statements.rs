//! The movement, the premium split, the forms, the allocation to the RfB and the direct credit.

use rust_decimal::{Decimal, dec};

use super::support::{actuals, cell, close, histories, random_actuals};
use crate::base::money::Cents;
use crate::closing::Part;
use crate::closing::forms::ActualKey;
use crate::closing::layout::TABLES;
use crate::tariff::Segment;
use crate::testing::{LIFECYCLE, STARTER, assert_near, generated, history, lifecycle_records, project_path, toy};

#[test]
fn the_lifecycle_movements_are_met() {
    let histories = histories(&lifecycle_records("events.jsonl"));
    for year in [2021, 2025] {
        let closing = close(&histories, year, &LIFECYCLE, None);
        assert_eq!(closing.failures(), [""; 0]);
        let path = project_path(&format!("tests/cases/lifecycle/expected/movement-{year}.csv"));
        let expected = std::fs::read_to_string(path).unwrap();
        let rows = closing.movement.total.rows();
        let found =
            rows.map(|(item, row)| format!("{item},{},{},{}", row.tariff_reserve, row.surcharge_fund, row.credit_fund));
        assert_eq!(found.collect::<Vec<_>>(), expected.lines().skip(1).collect::<Vec<_>>(), "{year}");
    }
}

#[test]
fn the_first_years_premium_splits_as_in_the_lecture() {
    let rules = toy(&[], "first_year_acquisition = 0.049\nselection_savings_months = [2, 1]");
    // A hundred units keep the rounding of monthly premiums out of the yearly figures.
    let entrant = [history("2020-01-01 entry tariff=TOY birth_date=2019-01-01 units=100")];
    let first = close(&entrant, 2020, &rules, None);
    let second = close(&entrant, 2021, &rules, None);
    let near = |found: Decimal, expected| assert_near(found / dec!(100), expected, dec!(0.02));
    for (part, expected) in [
        (Part::Claims, dec!(10)),
        (Part::Savings, dec!(8.48)),
        (Part::ZillmerPremium, dec!(1.24)),
        (Part::DirectAcquisition, dec!(0.96)),
        (Part::FirstYearAcquisition, dec!(1.38)),
        (Part::IndirectAcquisition, dec!(1.89)),
        (Part::ClaimsHandling, dec!(1.64)),
        (Part::Administration, dec!(0.96)),
        (Part::Refund, dec!(0)),
        (Part::BasicTariff, dec!(0.17)),
        (Part::StandardTariff, dec!(0.03)),
        (Part::Safety, dec!(1.41)),
    ] {
        near(first.premium_split[0].parts[part].euros(), expected);
    }
    near(cell(&first, "F.232.01.01 ZE0070 SP0010"), dec!(4.69));
    near(cell(&first, "F.232.01.01 ZE0060 SP0010"), dec!(4.69));
    near(cell(&first, "F.232.01.01 ZE0090 SP0010"), dec!(2.34));
    near(cell(&second, "F.232.01.01 ZE0060 SP0010"), dec!(2.35));
    near(cell(&second, "F.232.01.01 ZE0200 SP0010"), dec!(2.79));
}

#[test]
fn with_actuals_every_open_cell_of_all_tables_is_filled() {
    let rows = TABLES.iter().flat_map(|table| &table.rows).filter(|row| row.code.is_some());
    assert_eq!(TABLES.len(), 23);
    assert_eq!(rows.clone().count(), 368);
    let closing = close(&histories(&generated(1, 50)), 2020, &STARTER, Some(&random_actuals(1)));
    assert_eq!(closing.forms.cells().count(), rows.map(|row| row.open.len()).sum::<usize>());
    assert_eq!(closing.statement.earned_premiums.euros(), cell(&closing, "F.232.01.01 ZE0240 SP0010"));
    assert_eq!(closing.statement.allocations.len(), 3);
}

#[test]
fn without_actuals_the_calculated_side_stands_and_the_rest_is_named() {
    let closing = close(&histories(&generated(1, 50)), 2020, &STARTER, None);
    assert!(cell(&closing, "F.232.01.01 ZE0220 SP0010") > Decimal::ZERO);
    assert!(closing.statement.surplus.is_none());
    assert!(closing.notes[0].contains("has no [actuals]"));
}

#[test]
fn the_portfolio_movement_counts_persons_once() {
    let persons = [
        "2019-01-01 entry tariff=KOMFORT birth_date=1980-01-01
         2019-01-01 entry tariff=PPV birth_date=1980-01-01 cover=2
         2020-01-01 premium_adjustment",
        "2019-01-01 entry tariff=KOMFORT birth_date=1980-01-01
         2019-12-31 exit reason=lapse",
        "2015-01-01 entry tariff=KOMFORT birth_date=1980-01-01
         2020-12-31 exit reason=lapse
         2020-05-01 entry tariff=ZAHN birth_date=1980-01-01 cover=2",
        "2020-03-03 entry tariff=KOMFORT birth_date=2020-03-03 newborn=true",
        "2020-04-01 entry tariff=KOMFORT birth_date=1980-01-01
         2020-04-01 exit reason=death",
        "2020-04-01 entry tariff=KOMFORT birth_date=1980-01-01 group=true",
    ];
    let closing = close(&persons.map(history), 2020, &STARTER, None);
    for (codes, count) in [
        ("F.230.01.04 ZE1060 SP0010", 3),
        ("F.230.01.04 ZE1070 SP0010", 2),
        ("F.230.01.04 ZE1080 SP0010", 1),
        ("F.230.01.04 ZE1090 SP0010", 1),
        ("F.230.01.04 ZE1100 SP0010", 2),
        ("F.230.01.04 ZE1120 SP0010", 1),
        ("F.230.01.04 ZE1150 SP0010", 1),
        ("F.230.01.04 ZE1160 SP0010", 0),
        ("F.230.01.04 ZE1210 SP0010", 3),
        ("F.230.01.04 ZE1230 SP0010", 1),
        ("F.230.01.05 ZE1330 SP0080", 1),
        ("F.230.01.05 ZE1340 SP0080", 0),
    ] {
        assert_eq!(cell(&closing, codes), count.into(), "{codes}");
    }
    assert!(cell(&closing, "F.230.01.01 ZE0130 SP0010") > Decimal::ZERO);
}

#[test]
fn a_relief_that_comes_to_another_main_cover_is_moved_to_its_heading() {
    let individual = "tariff=KOMFORT units=0.5";
    let group = "tariff=KOMFORT units=0.5 group=true";
    let merger = "tariff_change tariff=KOMFORT units=1 cover=2 from_covers=1";
    let amendment = "amendment cover=3 part_of=2";
    for (old_main, new_main, event) in [
        (individual, group, merger),
        (individual, group, amendment),
        (group, individual, merger),
        (group, individual, amendment),
        ("tariff=ZAHN", individual, merger),
        ("tariff=ZAHN", individual, amendment),
    ] {
        let person = history(&format!(
            "2019-01-01 entry birth_date=1980-01-01 {old_main}
             2019-01-01 entry birth_date=1980-01-01 {new_main} cover=2
             2019-01-01 entry birth_date=1980-01-01 tariff=BE65 units=150 cover=3 part_of=1
             2020-07-01 {event}"
        ));
        let closing = close(&[person], 2020, &STARTER, None);
        assert_eq!(closing.held, 0, "{old_main}, {event}");
        assert_eq!(closing.failures(), [""; 0], "{old_main}, {event}");
        assert_ne!(cell(&closing, "F.230.01.02 ZE0380 SP0010"), Decimal::ZERO, "{old_main}, {event}");
    }
}

#[test]
fn the_minimum_allocation_is_used_or_warned_of() {
    let histories = histories(&generated(2, 80));
    let income = (Segment::Substitutive, ActualKey::InvestmentIncome, dec!(500000));
    let loss = (Segment::NonSubstitutive, ActualKey::Claims, dec!(90000));
    let closing = close(&histories, 2015, &STARTER, Some(&actuals(&[income, loss])));
    let substitutive = |row: &str| cell(&closing, &format!("F.231.01.02 {row} SP0010"));
    let non_substitutive = |row: &str| cell(&closing, &format!("F.231.01.02 {row} SP0030"));
    let both = |row| substitutive(row) + non_substitutive(row);
    let surplus = both("ZE0430");
    let direct_credit = substitutive("ZE0440") + both("ZE0450");
    let for_seniors = both("ZE0460");
    let minimum = Cents::of(dec!(0.8) * surplus).euros() - direct_credit - for_seniors;
    assert!(for_seniors > Decimal::ZERO);
    assert!(non_substitutive("ZE0430") < Decimal::ZERO);
    assert_eq!(substitutive("ZE0480"), minimum);
    assert_eq!(non_substitutive("ZE0480"), Decimal::ZERO);

    let too_little = (Segment::Substitutive, ActualKey::RfbAllocation, dec!(10));
    let stingy = close(&histories, 2015, &STARTER, Some(&actuals(&[income, too_little])));
    assert!(stingy.notes.iter().any(|note| note.contains("below the minimum")), "{:?}", stingy.notes);
}

#[test]
fn the_factor_named_removes_the_direct_credits_shortfall() {
    let histories = histories(&generated(3, 300));
    let mut rules = STARTER.clone();
    let short = close(&histories, 2024, &rules, None).direct_credit;
    assert!(short.shortfall > Cents::ZERO);
    assert!(short.remedy.unwrap().starts_with("credit_factor = { \"0.022\" = 1.0"));

    let factors = short.rates.iter().map(|rate| (Some(rate.interest), rate.sufficient_factor.unwrap()));
    rules.years.get_mut(&2024).unwrap().credit_factors = factors.collect();
    let mended = close(&histories, 2024, &rules, None).direct_credit;
    assert_eq!(mended.shortfall, Cents::ZERO);
    for rate in &mended.rates {
        assert_near(rate.credited.euros(), rate.required.euros(), dec!(0.05));
    }
}
