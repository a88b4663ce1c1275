use proptest::prelude::*;
use rust_decimal::{Decimal, dec};

use super::forms::layout::{ColumnCode, RowCode, TABLES};
use super::*;
use crate::cover::{Component, Field, History, Method, Record};
use crate::testing::{
    LIFECYCLE, STARTER, assert_near, generated, history, history_of, lifecycle_records, project_path, seeded, toy,
};

fn ledger(histories: &[History], year: Year, rules: &Rules, method: Method) -> Ledger {
    let provenance = Provenance { method, log_position: 0, partitions: Partitions::ALL, configuration: String::new() };
    let mut ledger = Ledger::new(year, provenance, rules);
    histories.iter().for_each(|history| ledger.record(history, rules, |_| {}));
    ledger
}

fn close(histories: &[History], year: Year, rules: &Rules, actuals: Option<&Actuals>) -> Closing {
    Closing::new(&ledger(histories, year, rules, Method::Mean), actuals, rules, &Accounts::default())
}

fn histories(persons: &[Vec<Record>]) -> Vec<History> {
    persons.iter().map(|records| history_of(records)).collect()
}

/// Such as `cell(closing, 231, 1, 170, 1)` for F.231.01.01, ZE0170, SP0010.
fn cell(closing: &Closing, form: u16, table: u16, row: u16, column: u16) -> Decimal {
    closing.forms.get(layout::table(form, table).unwrap(), RowCode(row), ColumnCode(10 * column)).unwrap().number()
}

fn actuals(figures: &[(Segment, &'static str, Decimal)]) -> Actuals {
    let mut actuals = Actuals::default();
    figures.iter().for_each(|&(segment, key, amount)| actuals.set(segment, key, Cents::of(amount)).unwrap());
    actuals
}

fn random_actuals(seed: u64) -> Actuals {
    let (mut rng, mut actuals) = (fastrand::Rng::with_seed(seed), Actuals::default());
    for (&segment, key) in Segment::ALL.iter().flat_map(|segment| Actuals::keys().map(move |key| (segment, key))) {
        if rng.u8(..4) > 0 {
            // Closed cells refuse theirs.
            let _ = actuals.set(segment, key, Cents::from_count(rng.i128(-1_000_000..9_000_000)));
        }
    }
    actuals
}

#[test]
fn the_lifecycle_movements_are_met() {
    let histories = histories(&lifecycle_records("events.jsonl"));
    for year in [2021, 2025] {
        let closing = close(&histories, year, &LIFECYCLE, None);
        assert_eq!(closing.failures(), [""; 0]);
        let expected =
            std::fs::read_to_string(project_path(&format!("tests/cases/lifecycle/expected/movement-{year}.csv")))
                .unwrap();
        let found = closing
            .movement
            .total
            .rows()
            .map(|(item, row)| format!("{item},{},{},{}", row.tariff_reserve, row.surcharge_fund, row.credit_fund));
        assert_eq!(found.collect::<Vec<_>>(), expected.lines().skip(1).collect::<Vec<_>>(), "{year}");
    }
}

#[test]
fn the_first_years_premium_splits_as_in_the_lecture() {
    let rules = toy(&[], "first_year_acquisition = 0.049\nselection_savings_months = [2, 1]");
    // A hundred units keep the rounding of monthly premiums out of the yearly figures.
    let entrant = [history("2020-01-01 entry tariff=TOY birth_date=2019-01-01 units=100")];
    let [first, second] = [2020, 2021].map(|year| close(&entrant, year, &rules, None));
    let near = |found: Decimal, expected| assert_near(found / dec!(100), expected, dec!(0.02));
    let expected = [
        dec!(10),
        dec!(8.48),
        dec!(1.24),
        dec!(0.96),
        dec!(1.38),
        dec!(1.89),
        dec!(1.64),
        dec!(0.96),
        dec!(0),
        dec!(0.17),
        dec!(0.03),
        dec!(1.41),
    ];
    first.premium_split[0].parts.values().zip(expected).for_each(|(part, expected)| near(part.euros(), expected));
    for (closing, row, expected) in [
        (&first, 70, dec!(4.69)),
        (&first, 60, dec!(4.69)),
        (&first, 90, dec!(2.34)),
        (&second, 60, dec!(2.35)),
        (&second, 200, dec!(2.79)),
    ] {
        near(cell(closing, 232, 1, row, 1), expected);
    }
}

#[test]
fn with_actuals_every_open_cell_of_all_tables_is_filled() {
    let rows = TABLES.iter().flat_map(|table| &table.rows).filter(|row| row.code.is_some());
    assert_eq!((TABLES.len(), rows.clone().count()), (23, 368));
    let closing = close(&histories(&generated(1, 50)), 2020, &STARTER, Some(&random_actuals(1)));
    assert_eq!(closing.forms.cells().count(), rows.map(|row| row.open.len()).sum::<usize>());
}

#[test]
fn without_actuals_the_calculated_side_stands_and_the_rest_is_named() {
    let closing = close(&histories(&generated(1, 50)), 2020, &STARTER, None);
    assert!(cell(&closing, 232, 1, 220, 1) > Decimal::ZERO && closing.statement.surplus.is_none());
    assert!(closing.notes[0].contains("has no [actuals]"));
}

#[test]
fn the_portfolio_movement_counts_persons_once() {
    let persons = [
        "2019-01-01 entry tariff=KOMFORT birth_date=1980-01-01\n2019-01-01 entry tariff=PPV birth_date=1980-01-01 cover=2\n2020-01-01 premium_adjustment",
        "2019-01-01 entry tariff=KOMFORT birth_date=1980-01-01\n2019-12-31 exit reason=lapse",
        "2015-01-01 entry tariff=KOMFORT birth_date=1980-01-01\n2020-12-31 exit reason=lapse\n2020-05-01 entry tariff=ZAHN birth_date=1980-01-01 cover=2",
        "2020-03-03 entry tariff=KOMFORT birth_date=2020-03-03 newborn=true",
        "2020-04-01 entry tariff=KOMFORT birth_date=1980-01-01\n2020-04-01 exit reason=death",
        "2020-04-01 entry tariff=KOMFORT birth_date=1980-01-01 group=true",
    ];
    let closing = close(&persons.map(history), 2020, &STARTER, None);
    for (row, count) in
        [(1060, 3), (1070, 2), (1080, 1), (1090, 1), (1100, 2), (1120, 1), (1150, 1), (1160, 0), (1210, 3), (1230, 1)]
    {
        assert_eq!(cell(&closing, 230, 4, row, 1), count.into(), "ZE{row}");
    }
    assert_eq!([cell(&closing, 230, 5, 1330, 8), cell(&closing, 230, 5, 1340, 8)], [dec!(1), dec!(0)]);
    assert!(cell(&closing, 230, 1, 130, 1) > Decimal::ZERO);
}

#[test]
fn the_minimum_allocation_is_used_or_warned_of() {
    let (histories, income) =
        (histories(&generated(2, 80)), (Segment::Substitutive, "investment_income", dec!(500000)));
    let closing =
        close(&histories, 2015, &STARTER, Some(&actuals(&[income, (Segment::NonSubstitutive, "claims", dec!(90000))])));
    let both = |row| cell(&closing, 231, 2, row, 1) + cell(&closing, 231, 2, row, 3);
    let minimum = Cents::of(dec!(0.8) * both(430)).euros() - cell(&closing, 231, 2, 440, 1) - both(450) - both(460);
    assert!(both(460) > Decimal::ZERO && cell(&closing, 231, 2, 430, 3) < Decimal::ZERO);
    assert_eq!([cell(&closing, 231, 2, 480, 1), cell(&closing, 231, 2, 480, 3)], [minimum, Decimal::ZERO]);

    let stingy = close(
        &histories,
        2015,
        &STARTER,
        Some(&actuals(&[income, (Segment::Substitutive, "rfb_allocation", dec!(10))])),
    );
    assert!(stingy.notes.iter().any(|note| note.contains("below the minimum")), "{:?}", stingy.notes);
}

#[test]
fn the_factor_named_removes_the_direct_credits_shortfall() {
    let (histories, mut rules) = (histories(&generated(3, 300)), STARTER.clone());
    let short = close(&histories, 2024, &rules, None).direct_credit;
    assert!(short.shortfall > Cents::ZERO && short.remedy.unwrap().starts_with("credit_factor = { \"0.022\" = 1.0"));
    rules.years.get_mut(&2024).unwrap().credit_factors =
        short.rates.iter().map(|rate| (Some(rate.interest), rate.sufficient_factor.unwrap())).collect();
    let mended = close(&histories, 2024, &rules, None).direct_credit;
    assert_eq!(mended.shortfall, Cents::ZERO);
    mended.rates.iter().for_each(|rate| assert_near(rate.credited.euros(), rate.required.euros(), dec!(0.05)));
}

#[test]
fn the_surcharges_effects_are_the_difference_of_two_closings() {
    let young = |surcharge: bool| {
        let is_young =
            |records: &Vec<Record>| records[0].date(Field::BirthDate) > Some(crate::testing::date("1965-01-01"));
        let declare = |record: Record| {
            if record.get(Field::BirthDate).is_some() { record.with(Field::Surcharge, surcharge) } else { record }
        };
        let own_funds_only = |records: &Vec<Record>| {
            records
                .iter()
                .all(|record| record.get(Field::SurchargeFund).is_none() && record.name(Field::Tariff) != "BASIS")
        };
        let leaver = crate::testing::records(
            "2012-01-01 entry tariff=KOMFORT birth_date=1980-01-01\n2024-06-30 exit reason=transfer",
        );
        histories(
            &generated(4, 300)
                .into_iter()
                .chain([leaver])
                .filter(is_young)
                .filter(own_funds_only)
                .map(|records| records.into_iter().map(declare).collect())
                .collect::<Vec<_>>(),
        )
    };
    let books = |income| {
        actuals(&[
            (Segment::Substitutive, "investment_income", income),
            (Segment::Substitutive, "claims", dec!(400000)),
        ])
    };
    let with = close(&young(true), 2024, &STARTER, Some(&books(dec!(150000))));
    let row = |closing: &Closing, item: &str| {
        closing.surcharge.iter().find(|row| row.item == item).map(|row| (row.with, row.without, row.effect)).unwrap()
    };
    let earnings = row(&with, "investment_result").2.unwrap();
    let fund = |item| with.movement.total.items[item].surcharge_fund.euros();
    assert_eq!(earnings, Cents::of(dec!(0.028) * (fund(Item::Opening) + fund(Item::Surcharge) / dec!(2))).euros());
    assert!(cell(&with, 233, 1, 130, 1) > Decimal::ZERO);

    let without = close(&young(false), 2024, &STARTER, Some(&books(dec!(150000) - earnings)));
    let is_stated = |effect: &&Effect| effect.with.is_some() && !effect.item.starts_with("rfb_");
    for effect in with.surcharge.iter().filter(is_stated) {
        let found = row(&without, &effect.item).0.unwrap();
        // Each closing rounds its own sums once.
        assert!(
            (effect.without.unwrap() - found).abs() <= if effect.is_ratio { dec!(0.000001) } else { dec!(0.02) },
            "{effect:?} {found}"
        );
    }
    // What is left after the direct credit.
    let distributable = |closing| cell(closing, 231, 1, 170, 1) - cell(closing, 233, 1, 120, 1);
    assert_near(row(&with, "rfb_allocation").2.unwrap(), distributable(&with) - distributable(&without), dec!(0.02));
}

#[test]
fn each_check_can_fail_and_names_the_difference() {
    const EURO: Cents = Cents::from_count(100);
    fn raise(closing: &mut Closing, table: &'static str, row: u16) {
        let cell = closing.forms.0.get_mut(&(table, RowCode(row), ColumnCode(10))).unwrap();
        *cell = Figure::Money(Cents::of(cell.number()) + EURO);
    }
    let spoilers: [fn(&mut Closing, &mut Ledger); 7] = [
        |_, ledger| ledger.note_unbalanced(["off by 1.00".to_owned()]),
        |closing, _| closing.movement.total.items[Item::Interest].credit_fund += EURO,
        |closing, _| closing.movement.tariffs[0].items.items[Item::Savings].tariff_reserve += EURO,
        |closing, _| raise(closing, "F.232.01.01", 60),
        |closing, _| raise(closing, "F.230.01.01", 170),
        |closing, _| raise(closing, "F.231.01.01", 170),
        |closing, _| {
            closing.journal.0[1].credit = closing.journal.0[1].credit.map(|credit| credit + EURO).or(Some(EURO))
        },
    ];
    let (histories, accounts) = (histories(&generated(5, 40)), Accounts::default());
    for (place, spoil) in spoilers.into_iter().enumerate() {
        let mut ledger = ledger(&histories, 2020, &STARTER, Method::Mean);
        let mut closing = Closing::new(&ledger, Some(&random_actuals(5)), &STARTER, &accounts);
        assert!(closing.checks.len() == spoilers.len() && closing.checks.iter().all(|check| check.passed));
        spoil(&mut closing, &mut ledger);
        let check = checks::run(&closing, &ledger, &accounts).remove(place);
        assert!(!check.passed && check.failure.as_ref().unwrap().contains("1.00"), "{check:?}");
    }
}

#[test]
fn a_missing_booking_is_not_hidden_in_rounding() {
    let mut ledger = ledger(&histories(&generated(5, 40)), 2020, &STARTER, Method::Mean);
    ledger.tariffs.iter_mut().for_each(|tariff| tariff.items[Item::Interest][Component::Tariff] = Tally::default());
    assert!(
        Closing::new(&ledger, None, &STARTER, &Accounts::default()).failures()[0].contains("rounding explains at most")
    );
}

#[derive(Clone, Copy, Debug)]
enum Case {
    Ordinary,
    Migration,
    TransferValues,
    NegativeReserve,
    AfterSeal,
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn random_portfolios_and_actuals_pass_every_check(
        seed: u64,
        year in 2002..=2025,
        method in prop::sample::select(Method::ALL),
        case in prop::sample::select(&[Case::Ordinary, Case::Migration, Case::TransferValues, Case::NegativeReserve, Case::AfterSeal][..]),
    ) {
        let mut histories = histories(&generated(seed, 120));
        match case {
            Case::Migration => histories.push(history(&format!(
                "{year}-12-31 opening_balance tariff=KOMFORT birth_date=1950-01-01 entry_date=1990-01-01 monthly_premium=300 surcharge_fund=900 deterioration_reserve=50
                 {year}-12-31 standby_start kind=risk"
            ))),
            Case::TransferValues => histories.push(history(&format!(
                "{year}-01-01 entry tariff=PPV birth_date=1970-01-01 transfer_value=800\n{year}-09-30 exit reason=transfer
                 {year}-03-01 entry tariff=ZAHN birth_date=1970-01-01 transfer_value=500 cover=2"
            ))),
            Case::NegativeReserve => histories = ["KOMFORT", "KHT"].map(|tariff| history(&format!("{year}-11-01 entry tariff={tariff} birth_date={}-11-01", year - 22))).into(),
            Case::Ordinary | Case::AfterSeal => {}
        }
        let mut books = ledger(&histories, year, &STARTER, method);
        if let Case::AfterSeal = case {
            books.follow(&ledger(&histories[..60], year - 1, &STARTER, Method::Mean));
        }
        let closing = Closing::new(&books, Some(&random_actuals(seed)), &STARTER, &Accounts::default());
        prop_assert!(closing.checks.iter().all(|check| check.passed), "{:?}", closing.failures());
        let shown = match case {
            Case::Ordinary => closing.statement.earned_premiums.abs().euros(),
            Case::Migration => closing.movement.total.items[Item::Migrated].total().euros(),
            Case::TransferValues => cell(&closing, 233, 1, 130, 1).min(cell(&closing, 233, 1, 220, 1)),
            Case::NegativeReserve => cell(&closing, 231, 1, 160, 1),
            Case::AfterSeal => closing.movement.total.items[Item::PriorYears].total().abs().euros(),
        };
        prop_assert!(shown > Decimal::ZERO);
    }
}
