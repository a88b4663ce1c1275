//! The cells of F.230.01, from the movement of the portfolio.

use super::Figure;
use super::layout::{ColumnCode, RowCode};
use crate::base::keyword::{By, Keyword};
use crate::base::money::Cents;
use crate::closing::Actuals;
use crate::closing::stock::{Business, Row, Stock};
use crate::tariff::FormColumn;

/// The rows of the first table, and what each sums.
pub const ROWS: [(u16, &[Row]); 23] = {
    use Row::*;
    [
        (20, &[Opening]),
        (30, &[NewPersons, Births, OtherAdditions]),
        (40, &[NewPersons]),
        (50, &[Births]),
        (60, &[EarlyLapses, LaterLapses, ByInsurer, Deaths, OtherExits]),
        (70, &[EarlyLapses, LaterLapses]),
        (80, &[EarlyLapses]),
        (90, &[LaterLapses]),
        (100, &[ByInsurer]),
        (110, &[Deaths]),
        (120, &[Adjustments, Regroupings, OtherChanges]),
        (130, &[Adjustments]),
        (140, &[Regroupings]),
        (160, &[OtherChanges]),
        (170, &[Closing]),
        (180, &[GroupOpening]),
        (190, &[GroupClosing]),
        // Every cover here pays monthly; none is against a single premium.
        (200, &[]),
        (210, &[Acquired, GroupAcquired]),
        (220, &[Acquired]),
        (230, &[GroupAcquired]),
        (480, &[Beihilfe]),
        (490, &[NoBeihilfe]),
    ]
};

/// From a row of the first table to the same row of each of the five.
const OFFSETS: [u16; 5] = [0, 260, 780, 1040, 1300];

pub fn cell(
    table: u16,
    RowCode(row): RowCode,
    column: ColumnCode,
    stock: &Stock,
    actuals: Option<&Actuals>,
) -> Option<Figure> {
    let non_life = |place: u16| FormColumn::ALL[FormColumn::LIFE_COLUMNS + usize::from(place)];
    let costs = |key| Some(actuals?.total(key).unwrap_or_default());
    let rows = match row {
        240 => return costs("direct_acquisition").map(Figure::Money),
        250 => return Some(Figure::Money(costs("direct_acquisition")? - costs("direct_acquisition_group")?)),
        260 => return costs("direct_acquisition_group").map(Figure::Money),
        1250..=1270 => return Some(Figure::Count(stock.persons[non_life((row - 1250) / 10)][Row::Closing])),
        1280..=1300 => return Some(Figure::Count(stock.persons[non_life((row - 1280) / 10)][Row::GroupClosing])),
        480 | 490 => row,
        _ => row - OFFSETS[usize::from(table) - 1],
    };
    let rows = ROWS.iter().find(|(known, _)| *known == rows)?.1;
    let premiums = |column| rows.iter().map(|&row| stock.premiums[column][row]).sum::<Cents>();
    let persons = |counts: &By<Row, i64>| Figure::Count(rows.iter().map(|&row| counts[row]).sum());
    let business = || Business::ALL[column.place().saturating_sub(1)];
    Some(match table {
        1 => Figure::Money(
            FormColumn::ALL.iter().copied().filter(|&column| business().includes(column)).map(premiums).sum(),
        ),
        2 => Figure::Money(premiums(FormColumn::ALL[column.place()])),
        3 => Figure::Money(premiums(non_life(column.place() as u16))),
        4 => persons(&stock.distinct_persons[business()]),
        _ => persons(&stock.persons[FormColumn::ALL[column.place()]]),
    })
}
