//! A header with the rows that belong to it: group titles above, and further titles or units below.

use super::columns::is_numbering;
use super::units::{UnitCell, rescales};
use super::{Content, Heading, Schema};
use crate::base::limits;
use crate::input::measure::Measure;
use crate::input::row::{KeptRow, filled, too_many_columns};
use crate::input::{Cell, Fault, Source};

/// Below the first row may come one with titles, one with units, and one that numbers the columns.
const FURTHER_ROWS: usize = 3;

pub struct Header {
    /// The first of them is the one that was found as the header.
    rows: Vec<KeptRow>,
}

impl Header {
    /// The header in `line` of the `top` rows, and the heading that it gives to each column.
    pub fn read(
        source: &Source,
        mut top: Vec<KeptRow>,
        line: u64,
        schema: &dyn Schema,
    ) -> Result<(Self, Vec<Heading>), Fault> {
        let mut below = top.split_off(top.partition_point(|row| row.line < line)).into_iter();
        let first = below.next().ok_or_else(|| source.fault("has changed while it was read").at(line))?;
        let mut headings = headings_of(&first.cells);
        let mut rows = vec![first];
        for row in below.take(FURTHER_ROWS) {
            if !numbers_columns(&row.cells) {
                if !continues_header(&row.cells, &headings, schema) {
                    break;
                }
                let upper = &rows[0].cells;
                join(&mut headings, &row.cells, schema).map_err(|cause| {
                    source
                        .fault(format!("the header has two rows, lines {line} and {}, and {cause}", row.line))
                        .at(line)
                })?;
                if has_titles(&row.cells) {
                    note_groups(&mut headings, upper);
                }
            }
            rows.push(row);
        }
        if let Some(above) = top.pop().filter(|above| above.line + 1 == line) {
            note_groups(&mut headings, &above.cells);
            if fill_gaps(&mut headings, &above.cells, schema) {
                rows.push(above);
            }
        }
        if headings.len() > limits::COLUMNS {
            return Err(too_many_columns(source, line));
        }
        set_aside_conversions(&mut headings);
        Ok((Self { rows }, headings))
    }

    pub fn has_line(&self, line: u64) -> bool {
        self.rows.iter().any(|row| row.line == line)
    }

    /// Whether a row of it has units that change the values.
    pub fn rescales(&self) -> bool {
        self.rows.iter().any(|row| rescales(&row.cells))
    }

    /// In ascending order.
    pub fn lines(&self) -> Vec<u64> {
        let mut lines: Vec<_> = self.rows.iter().map(|row| row.line).collect();
        lines.sort_unstable();
        lines
    }

    pub fn is_repeated_by(&self, cells: &[Cell<'_>]) -> bool {
        let repeated = headings_of(cells);
        self.rows.iter().map(|row| headings_of(&row.cells)).any(|own| {
            own.len() == repeated.len() && own.iter().zip(&repeated).all(|(own, other)| own.means_the_same_as(other))
        })
    }
}

/// Up to the last cell that is not empty.
fn headings_of(cells: &[Cell<'_>]) -> Vec<Heading> {
    let titled = filled(cells).next_back().map_or(0, |(last, _)| last + 1);
    cells[..titled].iter().map(Heading::of).collect()
}

/// A short row such as `1;2;3` may as well be data.
fn numbers_columns(cells: &[Cell<'_>]) -> bool {
    const SURE_LENGTH: usize = 5;
    let has_brackets = cells.iter().filter_map(Cell::as_text).any(|text| text.starts_with('('));
    is_numbering(cells) && (has_brackets || filled(cells).count() >= SURE_LENGTH)
}

/// Whether the row has more than units.
fn has_titles(cells: &[Cell<'_>]) -> bool {
    cells.iter().filter_map(Cell::as_text).any(|text| UnitCell::of(text).is_none())
}

fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// No row of data is without a digit.
fn continues_header(cells: &[Cell<'_>], upper: &[Heading], schema: &dyn Schema) -> bool {
    let Some(texts) = filled(cells).map(|(place, cell)| Some((place, cell.as_text()?))).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let title_above = |place: usize| upper.get(place).map_or("", |heading| &heading.title);
    let is_wordy =
        |&(place, text): &(usize, &str)| !has_digit(text) || UnitCell::of(text).is_some() || text == title_above(place);
    let is_telling = |&(place, text): &(usize, &str)| {
        let is_read = |title: &str| schema.role(&Heading::titled(title)).is_some();
        UnitCell::of(text).is_some() || is_read(text) || is_read(&format!("{} {text}", title_above(place)))
    };
    let has_no_first_cell = cells.first().is_some_and(Cell::is_empty) && texts.len() > 1;
    texts.iter().all(is_wordy) && (texts.iter().any(is_telling) || has_no_first_cell)
}

/// Takes in the row below. The error tells what cannot be understood.
fn join(headings: &mut Vec<Heading>, cells: &[Cell<'_>], schema: &dyn Schema) -> Result<(), String> {
    for (place, cell) in filled(cells) {
        headings.resize(headings.len().max(place + 1), Heading::default());
        headings[place] = joined(&headings[place], cell.as_text().unwrap_or(""), schema)?;
    }
    // A unit below no title makes no column.
    let titled = headings.iter().rposition(|heading| !heading.title.is_empty());
    headings.truncate(titled.map_or(0, |last| last + 1));
    Ok(())
}

fn joined(upper: &Heading, text: &str, schema: &dyn Schema) -> Result<Heading, String> {
    let lower = Heading::titled(text);
    let both = Heading::titled(&format!("{} {text}", upper.title));
    let upper_role = schema.role(upper);
    let is_read = |heading: &Heading| schema.role(heading).is_some();
    let unknown = || format!("{text:?} below {:?} is no known title or unit", upper.title);
    Ok(match UnitCell::of(text) {
        _ if lower.title == upper.title => upper.clone(),
        Some(UnitCell::Measure(measure)) if upper.measure.is_some_and(|own| own != measure) => {
            return Err(format!("they give {:?} two units", upper.title));
        }
        Some(UnitCell::Measure(measure)) => Heading { measure: Some(measure), ..upper.clone() },
        Some(UnitCell::Neutral) if upper_role.is_some() => upper.clone(),
        _ if is_read(&both) => both,
        _ if is_read(&lower) => lower,
        Some(UnitCell::Neutral) => upper.clone(),
        None => match upper_role {
            Some(role) if matches!(role.content, Content::Number) => return Err(unknown()),
            Some(_) => upper.clone(),
            None => both,
        },
    })
}

/// A group title such as `Zuschläge in %` reaches up to the next one. In the first column stands the file's own title.
fn note_groups(headings: &mut [Heading], above: &[Cell<'_>]) {
    let mut measure = None;
    for (place, heading) in headings.iter_mut().enumerate().skip(1) {
        if let Some(cell) = above.get(place).filter(|cell| !cell.is_empty()) {
            measure = cell
                .as_text()
                .and_then(Measure::mentioned)
                .or(Heading::of(cell).measure.filter(|unit| unit.has_scale()));
        }
        heading.group_measure = heading.group_measure.or(measure);
    }
}

/// A title that is merged over both rows stands in the upper one. Returns whether any was taken.
fn fill_gaps(headings: &mut Vec<Heading>, above: &[Cell<'_>], schema: &dyn Schema) -> bool {
    if !filled(above).all(|(_, cell)| cell.as_text().is_some_and(|text| !has_digit(text))) {
        return false;
    }
    let mut has_taken = false;
    for (place, cell) in filled(above) {
        let upper = Heading::of(cell);
        let is_gap = headings.get(place).is_none_or(|heading| heading.title.is_empty());
        if is_gap && schema.role(&upper).is_some() && headings.iter().all(|heading| heading.name != upper.name) {
            headings.resize(headings.len().max(place + 1), Heading::default());
            headings[place] = upper;
            has_taken = true;
        }
    }
    has_taken
}

/// Beside `Risikozuschlag`, a column `Risikozuschlag in Euro` is for information.
fn set_aside_conversions(headings: &mut [Heading]) {
    for place in 0..headings.len() {
        let own = &headings[place];
        let is_main = |other: &Heading| other.name == own.name && !other.spells_out_unit();
        if own.spells_out_unit() && headings.iter().any(is_main) {
            headings[place] = Heading::without_unit(own.title.clone());
        }
    }
}
