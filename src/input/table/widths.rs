//! Rows of a text file that have more or fewer cells than the others, so that a value may stand in the wrong column.
//!
//! Many programs leave off a row's last empty cells, so another width alone is no fault.

use std::collections::BTreeMap;

use super::columns::Columns;
use crate::input::Cell;
use crate::input::number::all_digits;
use crate::input::row::{Row, filled};

/// More odd rows than these are a habit of the program that wrote them.
const MOST_SLIPS: u64 = 3;
/// So many rows show which width a program with that habit uses most.
const SAMPLE: u64 = 10_000;

pub enum Oddity {
    Harmless(String),
    Doubtful(String),
    Damaged(String),
}

/// How many rows of data have each number of cells.
#[derive(Default)]
pub struct Widths(BTreeMap<usize, u64>);

impl Widths {
    pub fn note(&mut self, width: usize) {
        *self.0.entry(width).or_default() += 1;
    }

    /// Whether further rows would tell nothing new.
    pub fn shows_a_habit(&self) -> bool {
        let rows: u64 = self.0.values().sum();
        rows >= SAMPLE && self.0.values().all(|same| rows - same > MOST_SLIPS)
    }

    pub fn judge(&self, row: &Row<'_>, columns: &Columns, separator: u8) -> Option<Oddity> {
        let (&usual, &usual_rows) = self.0.iter().max_by_key(|&(_, rows)| rows)?;
        let odd_rows = self.0.values().sum::<u64>() - usual_rows;
        let is_rare = odd_rows <= MOST_SLIPS && usual_rows >= 2 * odd_rows;
        let width = row.cells.len();
        let titled = columns.count();
        let full = usual.max(titled);
        if row.is_unfinished && width < full {
            let cause = "ends without its last cells and without a line end; is the file cut off?".to_owned();
            let others_are_full = usual >= titled && usual_rows >= odd_rows && width < titled;
            return Some(if others_are_full && odd_rows <= MOST_SLIPS {
                Oddity::Damaged(cause)
            } else {
                Oddity::Doubtful(cause)
            });
        }
        if width == usual || usual < titled && width <= titled {
            return None;
        }
        let is_split = separator == b',' && width > full && may_have_split_number(row.cells, columns, width - full);
        let may_have_slipped = if width < usual {
            may_lack_cells(row.cells, columns, usual - width)
        } else {
            is_split || may_have_surplus(row.cells, columns, width - full)
        };
        let how = if width < usual { "fewer" } else { "more" };
        let cause = format!("has {how} cells than the other rows, which have {usual}");
        if !may_have_slipped {
            return Some(Oddity::Harmless(cause));
        }
        let cause = format!("{cause}, so a value may have slipped into another column");
        Some(if is_rare || is_split { Oddity::Damaged(cause) } else { Oddity::Doubtful(cause) })
    }
}

fn fits(cell: &Cell<'_>, place: usize, columns: &Columns) -> bool {
    place < columns.count() && columns.role(place).is_none_or(|role| cell.is_missing_word() || role.content.fits(cell))
}

/// Whether the row's last values would also make sense further right, and one of them would then be read.
fn may_lack_cells(cells: &[Cell<'_>], columns: &Columns, shift: usize) -> bool {
    let mut movable = filled(cells).rev().take_while(|&(place, cell)| fits(cell, place + shift, columns));
    movable.any(|(place, _)| columns.role(place + shift).is_some() && !columns.keys().contains(&place))
}

/// Whether the values from `start` on would also make sense further left.
fn may_move_left(cells: &[Cell<'_>], columns: &Columns, start: usize, shift: usize) -> bool {
    let mut moved = filled(cells).filter(|&(place, _)| place >= start);
    moved.all(|(place, cell)| place >= shift && fits(cell, place - shift, columns))
}

/// A doubled separator, or one within a remark, before a value that is read or should be.
fn may_have_surplus(cells: &[Cell<'_>], columns: &Columns, shift: usize) -> bool {
    let is_spare = |place: usize| cells[place].is_empty() || (place > 0 && columns.role(place - 1).is_none());
    let matters = |place: usize| columns.role(place).or(columns.role(place.saturating_sub(shift))).is_some();
    let Some((last, _)) = filled(cells).rfind(|&(place, _)| matters(place)) else { return false };
    (0..=last).rfind(|&place| is_spare(place)).is_some_and(|spare| may_move_left(cells, columns, spare + 1, shift))
}

/// A decimal comma without quotes, in a file with commas between its cells.
fn may_have_split_number(cells: &[Cell<'_>], columns: &Columns, shift: usize) -> bool {
    let is_digits =
        |cell: &Cell<'_>| cell.as_text().is_some_and(|text| all_digits(&text.replace(['.', '-', '%', '€', ' '], "")));
    let is_split_at = |place: usize| {
        let is_number = columns.role(place - 1).is_some_and(|role| role.content.is_numeric() && !role.is_key);
        is_number && is_digits(&cells[place - 1]) && is_digits(&cells[place])
    };
    let last_split = (1..cells.len()).rfind(|&place| is_split_at(place));
    last_split.is_some_and(|place| may_move_left(cells, columns, place + 1, shift))
}
