//! The closing's checks pass on sound books, and fail on spoilt ones.

use proptest::prelude::*;
use rust_decimal::Decimal;

use super::support::{cell, coded, histories, ledger, random_actuals};
use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::base::money::{Cents, Tally};
use crate::closing::{Accounts, Closing, Figure, Ledger, checks};
use crate::cover::{Component, History, Item, Method};
use crate::testing::{STARTER, generated, history, seeded};

const EURO: Cents = Cents::from_count(100);

fn raise_cell(closing: &mut Closing, codes: &str) {
    let figure = closing.forms.0.get_mut(&coded(codes)).unwrap();
    *figure = Figure::Money(Cents::of(figure.number()) + EURO);
}

fn raise_a_credit(closing: &mut Closing) {
    let line = &mut closing.journal.lines[1];
    line.credit = Some(line.credit.unwrap_or(Cents::ZERO) + EURO);
}

/// Puts the books a euro off, where one check must see it.
struct Spoiler {
    check: &'static str,
    spoil: fn(&mut Closing, &mut Ledger),
}

const SPOILERS: [Spoiler; 7] = [
    Spoiler {
        check: "Each cover's movement adds up to within a cent",
        spoil: |_, ledger| ledger.note_unbalanced(["off by 1.00".to_owned()]),
    },
    Spoiler {
        check: "The movement adds up",
        spoil: |closing, _| closing.movement.total.items[Item::Interest].credit_fund += EURO,
    },
    Spoiler {
        check: "Segments and tariffs add up to the total",
        spoil: |closing, _| closing.movement.tariffs[0].items.items[Item::Savings].tariff_reserve += EURO,
    },
    Spoiler {
        check: "The forms' cross-references are equal",
        spoil: |closing, _| raise_cell(closing, "F.232.01.01 ZE0060 SP0010"),
    },
    Spoiler {
        check: "The sums printed in the forms hold",
        spoil: |closing, _| raise_cell(closing, "F.230.01.01 ZE0170 SP0010"),
    },
    Spoiler {
        check: "The surplus equals the income statement",
        spoil: |closing, _| raise_cell(closing, "F.231.01.01 ZE0170 SP0010"),
    },
    Spoiler { check: "The journal balances", spoil: |closing, _| raise_a_credit(closing) },
];

#[test]
fn each_check_can_fail_and_names_the_difference() {
    let histories = histories(&generated(5, 40));
    let accounts = Accounts::default();
    for spoiler in SPOILERS {
        let mut ledger = ledger(&histories, 2020, &STARTER, Method::Mean);
        let mut closing = Closing::new(&ledger, Some(&random_actuals(5)), &STARTER, &accounts);
        assert!(closing.checks.iter().map(|check| check.name).eq(SPOILERS.map(|spoiler| spoiler.check)));
        assert!(closing.checks.iter().all(|check| check.passed));
        (spoiler.spoil)(&mut closing, &mut ledger);
        let checks = checks::run(&closing, &ledger, &accounts);
        let check = checks.iter().find(|check| check.name == spoiler.check).unwrap();
        assert!(!check.passed && check.failure.as_ref().unwrap().contains("1.00"), "{check:?}");
    }
}

#[test]
fn a_missing_booking_is_not_hidden_in_rounding() {
    let mut ledger = ledger(&histories(&generated(5, 40)), 2020, &STARTER, Method::Mean);
    for tariff in &mut ledger.tariffs {
        tariff.items[Item::Interest][Component::Tariff] = Tally::default();
    }
    let closing = Closing::new(&ledger, None, &STARTER, &Accounts::default());
    assert!(closing.failures()[0].contains("rounding explains at most"));
}

#[derive(Clone, Copy, Debug)]
enum Case {
    Ordinary,
    Migration,
    TransferValues,
    NegativeReserve,
    AfterSeal,
}

impl Case {
    const ALL: &[Self] =
        &[Self::Ordinary, Self::Migration, Self::TransferValues, Self::NegativeReserve, Self::AfterSeal];

    fn histories(self, seed: u64, year: Year) -> Vec<History> {
        let mut histories = histories(&generated(seed, 120));
        match self {
            Self::Migration => histories.push(history(&format!(
                "{year}-12-31 opening_balance tariff=KOMFORT birth_date=1950-01-01 entry_date=1990-01-01 \
                     monthly_premium=300 surcharge_fund=900 deterioration_reserve=50
                 {year}-12-31 standby_start kind=risk"
            ))),
            Self::TransferValues => histories.push(history(&format!(
                "{year}-01-01 entry tariff=PPV birth_date=1970-01-01 transfer_value=800
                 {year}-09-30 exit reason=transfer
                 {year}-03-01 entry tariff=ZAHN birth_date=1970-01-01 transfer_value=500 cover=2"
            ))),
            Self::NegativeReserve => {
                let born = year - 22;
                let entrant = |tariff| history(&format!("{year}-11-01 entry tariff={tariff} birth_date={born}-11-01"));
                histories = vec![entrant("KOMFORT"), entrant("KHT")];
            }
            Self::Ordinary | Self::AfterSeal => {}
        }
        histories
    }

    /// An amount that is positive if the case came about.
    fn witness(self, closing: &Closing) -> Decimal {
        let items = &closing.movement.total.items;
        match self {
            Self::Ordinary => closing.statement.earned_premiums.abs().euros(),
            Self::Migration => items[Item::Migrated].total().euros(),
            Self::TransferValues => {
                let paid = cell(closing, "F.233.01.01 ZE0130 SP0010");
                let received = cell(closing, "F.233.01.01 ZE0220 SP0010");
                paid.min(received)
            }
            Self::NegativeReserve => cell(closing, "F.231.01.01 ZE0160 SP0010"),
            Self::AfterSeal => items[Item::PriorYears].total().abs().euros(),
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn random_portfolios_and_actuals_pass_every_check(
        seed: u64,
        year in 2002..=2025,
        method in prop::sample::select(Method::ALL),
        case in prop::sample::select(Case::ALL),
    ) {
        let histories = case.histories(seed, year);
        let mut books = ledger(&histories, year, &STARTER, method);
        if let Case::AfterSeal = case {
            books.follow(&ledger(&histories[..60], year - 1, &STARTER, Method::Mean));
        }
        let closing = Closing::new(&books, Some(&random_actuals(seed)), &STARTER, &Accounts::default());
        prop_assert!(closing.checks.iter().all(|check| check.passed), "{:?}", closing.failures());
        prop_assert!(case.witness(&closing) > Decimal::ZERO);
    }
}
