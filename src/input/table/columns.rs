//! A table's columns, and whether a row looks like data in them.

use super::{Content, Heading, Role, Schema};
use crate::input::Cell;
use crate::input::row::filled;

/// So many keys and figures together show a row of data.
const SURE_SIGNS: usize = 3;

pub struct Columns {
    /// Up to the last column that has a title.
    pub headings: Vec<Heading>,
    roles: Vec<Option<Role>>,
    keys: Vec<usize>,
    numeric: Vec<usize>,
    numeric_keys: Vec<usize>,
    has_prose: bool,
}

impl Columns {
    pub fn new(headings: Vec<Heading>, schema: &dyn Schema) -> Self {
        let roles: Vec<_> = headings.iter().map(|heading| schema.role(heading)).collect();
        let places = |is_wanted: fn(Role) -> bool| {
            (0..roles.len()).filter(|&place| roles[place].is_some_and(is_wanted)).collect()
        };
        let keys = places(|role| role.is_key);
        let numeric = places(|role| role.content.is_numeric());
        let numeric_keys = places(|role| role.is_key && role.content.is_numeric());
        let has_prose = roles.iter().flatten().any(|role| matches!(role.content, Content::Prose));
        Self { headings, roles, keys, numeric, numeric_keys, has_prose }
    }

    pub fn count(&self) -> usize {
        self.headings.len()
    }

    /// `None` for a column that is not read.
    pub fn role(&self, place: usize) -> Option<Role> {
        self.roles.get(place).copied().flatten()
    }

    pub fn keys(&self) -> &[usize] {
        &self.keys
    }

    pub fn has_all_keys(&self, cells: &[Cell<'_>]) -> bool {
        self.keys.iter().all(|&place| cells.get(place).is_some_and(|cell| !cell.is_empty()))
    }

    /// Whether it gives more than the numbers by which a row is looked up.
    pub fn has_value(&self, cells: &[Cell<'_>]) -> bool {
        let is_value = |role: Role| !role.is_key || !role.content.is_numeric();
        filled(cells).any(|(place, _)| self.role(place).is_some_and(is_value))
    }

    /// A quick test that nearly every row of data passes, and nothing else.
    pub fn is_plainly_data(&self, cells: &[Cell<'_>]) -> bool {
        if self.has_prose {
            return self.has_all_keys(cells);
        }
        let has_digit = |place: &usize| match cells.get(*place) {
            Some(Cell::Text(text)) => text.bytes().any(|byte| byte.is_ascii_digit()),
            other => other.is_some_and(|cell| !cell.is_empty()),
        };
        let starts_with_digit = |place: &usize| match cells.get(*place) {
            Some(Cell::Text(text)) => text.starts_with(|letter: char| letter.is_ascii_digit()),
            other => other.is_some_and(|cell| !cell.is_empty()),
        };
        // With few keys, further figures must show that it is no title.
        let wanted_figures = SURE_SIGNS.saturating_sub(self.keys.len());
        self.has_all_keys(cells)
            && self.keys.first().is_some_and(has_digit)
            && self.numeric_keys.iter().all(starts_with_digit)
            && self.numeric.iter().filter(|place| starts_with_digit(place)).take(wanted_figures).count()
                == wanted_figures
    }

    /// A careful test, for a row that stands where no data is expected.
    pub fn resembles_data(&self, cells: &[Cell<'_>]) -> bool {
        let mut fitting = 0;
        let mut misfitting = 0;
        for (place, cell) in filled(cells).filter(|(_, cell)| !cell.is_missing_word()) {
            match self.role(place) {
                None | Some(Role { content: Content::Name | Content::Prose, .. }) => {}
                Some(role) if role.content.fits(cell) => fitting += 1,
                Some(role) if role.is_key && role.content.is_numeric() => return false,
                Some(_) => misfitting += 1,
            }
        }
        self.has_all_keys(cells) && fitting > misfitting && filled(cells).count() > 1 && !is_numbering(cells)
    }

    /// Whether the row has a date or a type of event in its place, as no total or note has.
    pub fn has_sign_of_data(&self, cells: &[Cell<'_>]) -> bool {
        filled(cells).any(|(place, cell)| match self.role(place) {
            Some(Role { content: content @ Content::Date, .. }) => content.fits(cell),
            Some(Role { content: content @ Content::Words(_), is_key: true }) => content.fits(cell),
            _ => false,
        })
    }
}

/// Official tables number their columns: `1`, `2`, `3`, or `(1)`, `(2)`, `(3)`.
pub fn is_numbering(cells: &[Cell<'_>]) -> bool {
    let mut numbered = (1_usize..).zip(filled(cells));
    filled(cells).count() > 2
        && numbered.all(|(number, (_, cell))| {
            cell.as_str().is_ok_and(|text| text.trim_matches(['(', ')']) == number.to_string())
        })
}
