//! The cells of F.230.01, from the movement of the portfolio.

use std::iter::Sum;

use super::actual_key::ActualKey;
use super::codes::{Cell, FormRow, TableCode};
use super::figure::Figure;
use super::{columns, rows};
use crate::base::keyword::By;
use crate::base::money::Cents;
use crate::closing::Actuals;
use crate::closing::stock::{Business, Row, Stock};
use crate::tariff::FormColumn;

/// A row of the form, and the rows of the [`Stock`] that it adds up.
pub struct SummedRow {
    pub row: FormRow,
    pub parts: &'static [Row],
}

/// In the order of the form.
pub const SUMMED_ROWS: &[SummedRow] = {
    use Row::*;
    &[
        SummedRow { row: rows::STOCK_OPENING, parts: &[Opening] },
        SummedRow { row: rows::ADDITIONS, parts: &[NewPersons, Births, OtherAdditions] },
        SummedRow { row: rows::NEW_PERSONS, parts: &[NewPersons] },
        SummedRow { row: rows::BIRTHS, parts: &[Births] },
        SummedRow { row: rows::EXITS, parts: &[EarlyLapses, LaterLapses, ByInsurer, Deaths, OtherExits] },
        SummedRow { row: rows::LAPSES, parts: &[EarlyLapses, LaterLapses] },
        SummedRow { row: rows::EARLY_LAPSES, parts: &[EarlyLapses] },
        SummedRow { row: rows::LATER_LAPSES, parts: &[LaterLapses] },
        SummedRow { row: rows::ENDED_BY_INSURER, parts: &[ByInsurer] },
        SummedRow { row: rows::DEATHS, parts: &[Deaths] },
        SummedRow { row: rows::CHANGES, parts: &[Adjustments, Regroupings, OtherChanges] },
        SummedRow { row: rows::ADJUSTMENTS, parts: &[Adjustments] },
        SummedRow { row: rows::REGROUPINGS, parts: &[Regroupings] },
        SummedRow { row: rows::OTHER_CHANGES, parts: &[OtherChanges] },
        SummedRow { row: rows::STOCK_CLOSING, parts: &[Closing] },
        SummedRow { row: rows::GROUP_STOCK_OPENING, parts: &[GroupOpening] },
        SummedRow { row: rows::GROUP_STOCK_CLOSING, parts: &[GroupClosing] },
        // Every cover here pays monthly; none is against a single premium.
        SummedRow { row: rows::SINGLE_PREMIUM_BUSINESS, parts: &[] },
        SummedRow { row: rows::ACQUIRED, parts: &[Acquired, GroupAcquired] },
        SummedRow { row: rows::INDIVIDUAL_ACQUIRED, parts: &[Acquired] },
        SummedRow { row: rows::GROUP_ACQUIRED, parts: &[GroupAcquired] },
        SummedRow { row: rows::WITH_BEIHILFE, parts: &[Beihilfe] },
        SummedRow { row: rows::WITHOUT_BEIHILFE, parts: &[NoBeihilfe] },
    ]
};

impl SummedRow {
    fn of(row: FormRow) -> Option<&'static Self> {
        SUMMED_ROWS.iter().find(|summed| summed.row == row)
    }

    pub fn sum<T: Copy + Sum>(&self, figures: &By<Row, T>) -> T {
        self.parts.iter().map(|&part| figures[part]).sum()
    }

    /// Monthly, over all columns of that business.
    pub fn premiums(&self, stock: &Stock, business: Business) -> Cents {
        let included = stock.premiums.iter().filter(|(column, _)| business.includes(*column));
        included.map(|(_, premiums)| self.sum(premiums)).sum()
    }

    fn figure(&self, cell: Cell, stock: &Stock) -> Option<Figure> {
        let premiums = |column: FormColumn| Figure::Money(self.sum(&stock.premiums[column]));
        let persons = |counts: &By<Row, i64>| Figure::Count(self.sum(counts));
        Some(match cell.table {
            TableCode::PREMIUMS_BY_BUSINESS => Figure::Money(self.premiums(stock, columns::business(cell.column)?)),
            TableCode::LIFE_PREMIUMS => premiums(columns::life_cover(cell.column)?),
            TableCode::NON_LIFE_PREMIUMS => premiums(columns::non_life_cover(cell.column)?),
            TableCode::PERSONS_BY_BUSINESS => persons(&stock.distinct_persons[columns::business(cell.column)?]),
            TableCode::LIFE_PERSONS => persons(&stock.persons[columns::life_cover(cell.column)?]),
            _ => return None,
        })
    }
}

/// The rows that are named here stand in one table only. All others repeat a row of the first table.
pub fn figure(cell: Cell, stock: &Stock, actuals: Option<&Actuals>) -> Option<Figure> {
    let persons = |column: FormColumn, row: Row| Some(Figure::Count(stock.persons[column][row]));
    // A key that the year's file leaves out is 0.
    let costs = |key| Some(actuals?.total(key).unwrap_or(Cents::ZERO));
    match cell.form_row() {
        rows::ACQUISITION_COSTS => costs(ActualKey::DirectAcquisition).map(Figure::Money),
        rows::INDIVIDUAL_ACQUISITION_COSTS => {
            Some(Figure::Money(costs(ActualKey::DirectAcquisition)? - costs(ActualKey::DirectAcquisitionGroup)?))
        }
        rows::GROUP_ACQUISITION_COSTS => costs(ActualKey::DirectAcquisitionGroup).map(Figure::Money),
        rows::TRAVEL_PERSONS => persons(FormColumn::Travel, Row::Closing),
        rows::RESIDUAL_DEBT_PERSONS => persons(FormColumn::ResidualDebt, Row::Closing),
        rows::OTHER_NON_LIFE_PERSONS => persons(FormColumn::OtherNonLife, Row::Closing),
        rows::GROUP_TRAVEL_PERSONS => persons(FormColumn::Travel, Row::GroupClosing),
        rows::GROUP_RESIDUAL_DEBT_PERSONS => persons(FormColumn::ResidualDebt, Row::GroupClosing),
        rows::GROUP_OTHER_NON_LIFE_PERSONS => persons(FormColumn::OtherNonLife, Row::GroupClosing),
        row @ (rows::WITH_BEIHILFE | rows::WITHOUT_BEIHILFE) => SummedRow::of(row)?.figure(cell, stock),
        _ => SummedRow::of(cell.first_table_row()?)?.figure(cell, stock),
    }
}
