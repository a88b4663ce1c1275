//! The figures of the year before, as its `closing.json` has them.

use rust_decimal::Decimal;
use serde::Deserialize;

use crate::base::money::Cents;
use crate::cover::Item;

#[derive(Deserialize)]
pub struct LastYear {
    pub persons: u64,
    pub top_up: Cents,
    pub balance_sheet_reserve: Cents,
    #[serde(default)]
    pub external: Vec<Block>,
    pub statement: Statement,
    movement: Movements,
    surcharge: Vec<Effect>,
}

#[derive(Deserialize)]
pub struct Block {
    pub closing: Cents,
    pub persons: i64,
}

#[derive(Deserialize)]
pub struct Statement {
    pub earned_premiums: Cents,
    pub surplus: Option<Cents>,
    pub rfb_allocation: Option<Cents>,
    pub result: Option<Cents>,
    sources: Vec<Line>,
    income_statement: Vec<Line>,
}

#[derive(Deserialize)]
struct Line {
    item: String,
    amount: Cents,
}

#[derive(Deserialize)]
struct Movements {
    total: Vec<Moved>,
}

#[derive(Deserialize)]
struct Moved {
    item: Item,
    total: Cents,
}

#[derive(Deserialize)]
struct Effect {
    item: String,
    with: Option<Decimal>,
}

fn amount_of(lines: &[Line], item: &str) -> Option<Cents> {
    lines.iter().find(|line| line.item == item).map(|line| line.amount)
}

impl LastYear {
    /// Over all components. An item that had no row was 0.
    pub fn moved(&self, item: Item) -> Cents {
        self.movement.total.iter().find(|row| row.item == item).map_or(Cents::ZERO, |row| row.total)
    }

    /// Absent if the year had no actuals.
    pub fn source(&self, item: &str) -> Option<Cents> {
        amount_of(&self.statement.sources, item)
    }

    /// Likewise.
    pub fn income(&self, item: &str) -> Option<Cents> {
        amount_of(&self.statement.income_statement, item)
    }

    /// A row of `surcharge.csv`, with the surcharge.
    pub fn with_surcharge(&self, item: &str) -> Option<Decimal> {
        self.surcharge.iter().find(|effect| effect.item == item)?.with
    }
}
