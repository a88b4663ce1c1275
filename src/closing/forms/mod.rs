//! The supervisory forms F.130.01 and F.230.01 to F.238.01 (§ 12 BerVersV).

pub mod layout;
pub mod sheets;
pub mod stock;

use std::collections::BTreeMap;

use layout::{ColumnCode, RowCode, TABLES, Table};
use rust_decimal::Decimal;
use sheets::{SECOND_TABLE, Sheets};

use super::Actuals;
use super::stock::Stock;
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::tariff::Segment;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Money(Cents),
    Count(i64),
}

impl Figure {
    pub fn number(self) -> Decimal {
        match self {
            Self::Money(amount) => amount.euros(),
            Self::Count(count) => count.into(),
        }
    }
}

/// The open cells that could be filled.
#[derive(Debug, Default)]
pub struct Forms(pub(super) BTreeMap<(&'static str, RowCode, ColumnCode), Figure>);

impl Forms {
    pub(super) fn fill(sheets: &Sheets, stock: &Stock, actuals: Option<&Actuals>) -> Self {
        let mut cells = BTreeMap::new();
        for table in TABLES.iter() {
            for (row, column) in
                table.rows.iter().flat_map(|row| row.open.iter().filter_map(|&column| Some((row.code?, column))))
            {
                let figure = match table.form {
                    230 => stock::cell(table.number, row, column, stock, actuals),
                    _ => amount(table, row, column, sheets).map(Figure::Money),
                };
                cells.extend(figure.map(|figure| ((table.code.as_str(), row, column), figure)));
            }
        }
        Self(cells)
    }

    pub fn get(&self, table: &'static Table, row: RowCode, column: ColumnCode) -> Option<Figure> {
        self.0.get(&(table.code.as_str(), row, column)).copied()
    }

    pub fn cells(&self) -> impl Iterator<Item = (&'static str, RowCode, ColumnCode, Figure)> {
        self.0.iter().map(|(&(table, row, column), &figure)| (table, row, column, figure))
    }
}

fn amount(table: &Table, RowCode(row): RowCode, column: ColumnCode, sheets: &Sheets) -> Option<Cents> {
    use Segment::*;
    const POTS: [&str; 4] = ["care", "refund", "group", "seniors"];
    let (form, place, all) = (table.form, column.place(), Segment::ALL);
    let (row, segments) = match (form, table.number) {
        (130, 1) => {
            (row, [all, &[CareCompulsory], &[CareSubsidised], &[Substitutive, NonSubstitutive, NonLife]][place])
        }
        (130, _) => {
            let pots = if place == 0 { &POTS[..] } else { &POTS[place - 1..place] };
            return pots.iter().map(|pot| sheets.total(&format!("{pot}.{row:04}"))).sum();
        }
        (_, 1) => (row, [all, &all[..NonLife.index()], &[NonLife]][place]),
        _ => (row - SECOND_TABLE, &all[place..=place]),
    };
    sheets.sum(&format!("{form}.{row:04}"), segments)
}
