//! The form, filled in.

use serde::Serialize;

use super::layout::{Column, Row, TABLE};
use super::sums::Sums;
use crate::base::calendar::is_year_end;
use crate::base::keyword::{By, Keyword};
use crate::base::money::Cents;
use crate::closing::{Business, Figure, Ledger, StockRow, TariffLedger};
use crate::filings::assurance::{Assurance, listed};
use crate::filings::gathered::Gathered;
use crate::tariff::{FormColumn, NotesKind, Rules, Tariff};

#[derive(Serialize)]
pub struct Cell {
    pub table: &'static str,
    pub row: Row,
    pub column: Column,
    pub amount: Figure,
}

#[derive(Serialize)]
pub struct Quarter {
    /// Row by row.
    pub rows: Vec<Cell>,
}

impl Quarter {
    pub fn draw(gathered: &Gathered<Sums>, rules: &Rules, assurance: &mut Assurance) -> Self {
        let sums = &gathered.sums;
        let mut rows = Vec::new();
        for &row in Row::ALL {
            let cell = |&column| Cell { table: TABLE, row, column, amount: sums.figure(row, column) };
            rows.extend(Column::ALL.iter().map(cell));
        }
        let uncounted: Vec<_> = rules.tariffs.iter().filter(|tariff| is_only_in_f230s_total(tariff)).collect();
        if is_year_end(gathered.at) {
            check(sums, &gathered.ledger, uncounted.is_empty(), assurance);
        } else {
            assurance.skip("Entrants, stock and premiums are those of the closing", "only 31 December has one");
        }
        assurance.remark(
            "ZE0080 is the amounts payable that have fallen due since 1 January. Accounting's booked figure may differ.",
        );
        assurance.remark(
            "Entrants are counted since 1 January, as in F.230 ZE0040: without births, regroupings and group \
             insurance. The stock has group insurance, covers on standby or dormant, and those that end on this day.",
        );
        assurance.remark("External blocks are left out, since their figures are yearly.");
        if !uncounted.is_empty() {
            let codes = listed(uncounted.iter().map(|tariff| &tariff.code));
            assurance.remark(format!("By its notes_kind, {codes} makes no person count in SP0010, unlike in F.230."));
        }
        Self { rows }
    }
}

/// F.230 goes by the column alone.
fn is_only_in_f230s_total(tariff: &Tariff) -> bool {
    let is_left_out = tariff.notes_kind.is_some_and(|kind| !kind.is_in_total_of_persons());
    is_left_out && NotesKind::of(tariff.form_column).is_in_total_of_persons()
}

fn sum_in(column: Column, amounts: &By<FormColumn, Cents>) -> Cents {
    amounts.iter().filter(|(of, _)| column.includes(*of)).map(|(_, amount)| *amount).sum()
}

impl Sums {
    fn figure(&self, row: Row, column: Column) -> Figure {
        match row {
            Row::NewPersons => self.new_persons[column].into(),
            Row::NewPremiums => sum_in(column, &self.new_premiums).into(),
            Row::Persons => self.persons[column].into(),
            Row::MonthlyPremiums => sum_in(column, &self.monthly_premiums).into(),
            Row::BookedPremiums => sum_in(column, &self.premiums_due).into(),
        }
    }
}

fn check(sums: &Sums, ledger: &Ledger, are_totals_alike: bool, assurance: &mut Assurance) {
    let stock = &ledger.stock;
    let mut check = |row: Row, column: Column, what: &str, closing: Figure| {
        assurance.check(format!("{row} {column} is {what}"), sums.figure(row, column), closing);
    };
    let new_persons = |rows: &By<StockRow, i64>| rows[StockRow::NewPersons].into();
    let what = "the new persons of F.230";
    if are_totals_alike {
        check(Row::NewPersons, Column::All, what, new_persons(&stock.distinct_persons[Business::All]));
    }
    check(Row::NewPersons, Column::Full, what, new_persons(&stock.persons[FormColumn::Full]));
    check(Row::NewPersons, Column::NonLife, what, new_persons(&stock.distinct_persons[Business::NonLife]));

    let premiums = |rows: &[StockRow]| By::from_fn(|column| rows.iter().map(|&row| stock.premiums[column][row]).sum());
    let entered = sum_in(Column::All, &premiums(&[StockRow::NewPersons]));
    check(Row::NewPremiums, Column::All, "F.230 ZE0040", entered.into());
    let closing = premiums(&[StockRow::Closing, StockRow::GroupClosing]);
    for &column in Column::ALL {
        let what = "F.230 ZE0170 and ZE0190, without external blocks";
        check(Row::MonthlyPremiums, column, what, sum_in(column, &closing).into());
    }
    let due: Cents = ledger.tariffs.iter().map(TariffLedger::premiums).sum();
    check(Row::BookedPremiums, Column::All, "the calculated premiums, without external blocks", due.into());
}
