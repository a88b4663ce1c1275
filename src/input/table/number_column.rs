//! A column that is asked of a table of numbers, and the reading of its cells.

use rust_decimal::Decimal;

use super::{Content, Heading, Role};
use crate::base::keyword::{self, Spellings, fold};
use crate::input::open_age::open_age;
use crate::input::{Cell, Notation, Unit};

/// A column that a reader asks for, and then finds by its `key`.
#[derive(Clone, Copy)]
pub struct NumberColumn<'a, K> {
    pub key: K,
    /// The titles that it may have, as [`fold`] leaves them.
    names: &'a [&'a str],
    values: Values,
}

#[derive(Clone, Copy)]
enum Values {
    Numbers(Unit),
    /// One for each age, where a dash is no value.
    Series(Unit),
    /// Amounts and counts that belong to their row alone, and where a dash is zero.
    Sums(Unit),
    /// The highest may stand for all above it.
    Ages,
    Years,
    /// Each reads as its place among these.
    Words(Spellings),
}

impl<'a, K> NumberColumn<'a, K> {
    pub const fn new(key: K, names: &'a [&'a str], unit: Unit) -> Self {
        Self { key, names, values: Values::Numbers(unit) }
    }

    pub const fn of_series(key: K, names: &'a [&'a str], unit: Unit) -> Self {
        Self { key, names, values: Values::Series(unit) }
    }

    pub const fn of_sums(key: K, names: &'a [&'a str], unit: Unit) -> Self {
        Self { key, names, values: Values::Sums(unit) }
    }

    pub const fn of_ages(key: K, names: &'a [&'a str]) -> Self {
        Self { key, names, values: Values::Ages }
    }

    pub const fn of_years(key: K, names: &'a [&'a str]) -> Self {
        Self { key, names, values: Values::Years }
    }

    /// A column that holds one of these words, and reads as the word's place among them.
    pub const fn of_words(key: K, names: &'a [&'a str], words: Spellings) -> Self {
        Self { key, names, values: Values::Words(words) }
    }

    /// What messages call it.
    pub fn name(&self) -> &'a str {
        self.names[0]
    }

    /// A title that a basis names may come with its unit.
    pub(super) fn matches(&self, heading: &Heading) -> bool {
        self.names.contains(&heading.name.as_str()) || self.names == [fold(&heading.title)]
    }

    pub(super) fn role(&self) -> Role {
        match self.values {
            Values::Numbers(_) | Values::Series(_) | Values::Sums(_) => {
                Role { content: Content::Number, is_key: false }
            }
            Values::Ages => Role { content: Content::Age, is_key: true },
            Values::Years => Role { content: Content::Number, is_key: true },
            Values::Words(words) => Role { content: Content::Words(words), is_key: false },
        }
    }

    pub(super) fn is_absent(&self, cell: &Cell<'_>) -> bool {
        cell.is_empty() || cell.is_missing_word() || (matches!(self.values, Values::Series(_)) && cell.is_dash())
    }

    /// The age of a cell such as `100+`.
    pub(super) fn open_age(&self, cell: &Cell<'_>) -> Option<Decimal> {
        let Values::Ages = self.values else { return None };
        cell.as_text().and_then(open_age).map(Decimal::from)
    }

    /// `is_inherited` tells that the cell is merged with the one above.
    pub(super) fn read(
        &self,
        heading: &Heading,
        cell: &Cell<'_>,
        is_inherited: bool,
        notation: &Notation<'_>,
    ) -> Result<Decimal, String> {
        match self.values {
            Values::Sums(_) if is_inherited => {
                Err("is merged with the cell above, so its value would count twice; give each row its own".to_owned())
            }
            Values::Sums(_) if cell.is_dash() => Ok(Decimal::ZERO),
            Values::Numbers(unit) | Values::Series(unit) | Values::Sums(unit) => heading.number(cell, unit, notation),
            Values::Ages | Values::Years => {
                self.open_age(cell).map_or_else(|| heading.number(cell, Unit::Plain, notation), Ok)
            }
            Values::Words(words) => {
                let text = cell.as_str()?;
                let place = keyword::find(words, text).ok_or_else(|| keyword::unknown(words, text))?;
                Ok(place.into())
            }
        }
    }
}
