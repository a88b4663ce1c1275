//! Which rows the forms open for which segment.

use super::actual_key::ActualKey;
use super::codes::FormRow;
use super::terms::{Pot, SheetRow};
use super::{columns, layout, rules};
use crate::tariff::Segment;

/// Whether a segment can give an amount for this key. It always can if the key is no input cell of a form.
pub fn takes(segment: Segment, key: ActualKey) -> bool {
    rules::input_rows(key).all(|row| is_open(segment, row))
}

pub fn is_open(segment: Segment, row: SheetRow) -> bool {
    match row {
        SheetRow::Pot(Pot::Care, _) => segment == Segment::CareCompulsory,
        SheetRow::Pot(Pot::Refund | Pot::Group | Pot::Seniors, _) => segment != Segment::CareCompulsory,
        SheetRow::Form(row) if row.form.is_gain_decomposition() => is_open_in_gain_decomposition(segment, row),
        SheetRow::Form(_) | SheetRow::Income(_) => true,
    }
}

fn is_open_in_gain_decomposition(segment: Segment, row: FormRow) -> bool {
    let in_totals = layout::row_in(row.form.first_table(), row.code);
    // A row of the company as a whole takes every segment's amount.
    if in_totals.is_some_and(|totals| totals.open == [columns::TOTAL]) {
        return true;
    }
    let is_open_in_totals = |column| in_totals.is_some_and(|totals| totals.open.contains(&column));
    if segment == Segment::NonLife {
        return is_open_in_totals(columns::NON_LIFE);
    }
    let second = row.form.second_table();
    match layout::row_in(second, second.repetition_of(row.code)) {
        Some(by_segment) => by_segment.open.iter().any(|&column| columns::life_segment(column) == Some(segment)),
        None => is_open_in_totals(columns::LIFE),
    }
}
