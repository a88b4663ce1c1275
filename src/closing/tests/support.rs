//! Closings of histories, and their cells.

use rust_decimal::Decimal;

use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::closing::forms::ActualKey;
use crate::closing::forms::codes::Cell;
use crate::closing::{Accounts, Actuals, Closing, forms};
use crate::cover::{History, Method, Record};
use crate::tariff::{Rules, Segment};
use crate::testing::history_of;
pub use crate::testing::ledger;

pub fn close(histories: &[History], year: Year, rules: &Rules, actuals: Option<&Actuals>) -> Closing {
    Closing::new(&ledger(histories, year, rules, Method::Mean), actuals, rules, &Accounts::default())
}

pub fn histories(persons: &[Vec<Record>]) -> Vec<History> {
    persons.iter().map(|records| history_of(records)).collect()
}

/// Such as `F.231.01.01 ZE0170 SP0010`. Tests spell the official codes out, so that they also test the named rows.
#[track_caller]
pub fn coded(codes: &str) -> Cell {
    let [table, row, column] = codes.split(' ').collect::<Vec<_>>()[..] else { panic!("{codes} is no cell") };
    Cell { table: table.parse().unwrap(), row: row.parse().unwrap(), column: column.parse().unwrap() }
}

#[track_caller]
pub fn cell(closing: &Closing, codes: &str) -> Decimal {
    closing.forms.get(coded(codes)).unwrap_or_else(|| panic!("{codes} is not filled")).number()
}

pub fn actuals(figures: &[(Segment, ActualKey, Decimal)]) -> Actuals {
    let mut actuals = Actuals::default();
    for &(segment, key, amount) in figures {
        actuals.enter(segment, key, Cents::of(amount)).unwrap();
    }
    actuals
}

/// About three in four of the keys that each segment takes.
pub fn random_actuals(seed: u64) -> Actuals {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut actuals = Actuals::default();
    for &segment in Segment::ALL {
        for &key in ActualKey::ALL {
            if rng.u8(..4) == 0 {
                continue;
            }
            let amount = Cents::from_count(rng.i128(-1_000_000..9_000_000));
            if forms::takes(segment, key) {
                actuals.enter(segment, key, amount).unwrap();
            }
        }
    }
    actuals
}
