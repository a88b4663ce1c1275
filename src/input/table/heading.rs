//! A column's title, and the unit that it gives to the numbers below it.

use rust_decimal::Decimal;

use crate::base::keyword::fold;
use crate::input::encoding::decoded_again;
use crate::input::measure::{Measure, SIGNS};
use crate::input::{Cell, Notation, Unit};

#[derive(Clone, Debug, Default)]
pub struct Heading {
    pub title: String,
    /// The title without its unit, as [`fold`] leaves it.
    pub name: String,
    /// What a bare number means under a title such as `Risikozuschlag in %`.
    pub measure: Option<Measure>,
    /// The unit of a title in the row above, which may or may not be meant for this column.
    pub group_measure: Option<Measure>,
}

impl Heading {
    /// For a column that is said to be in per cent, whatever its title.
    pub const PERCENT: Self =
        Self { title: String::new(), name: String::new(), measure: Some(Measure::PER_CENT), group_measure: None };

    pub fn of(cell: &Cell<'_>) -> Self {
        match cell {
            Cell::Date(date) => Self::titled(&date.to_string()),
            // Any row may be tried as the header, so a cell that cannot be a title is no fault: its column has none.
            _ => Self::titled(cell.as_str().unwrap_or("")),
        }
    }

    /// A line break in a title is a space, and letters that were encoded twice count as they were meant.
    pub fn titled(title: &str) -> Self {
        let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some(meant) = decoded_again(&title) {
            return Self { title, ..Self::titled(&meant) };
        }
        let starts = title.match_indices([' ', '(', '[', '_', '/']).chain(title.match_indices(SIGNS));
        let mut starts: Vec<_> = starts.map(|(start, _)| start).collect();
        starts.sort_unstable();
        for (name, unit) in starts.into_iter().map(|start| title.split_at(start)) {
            if let Some(measure) = Measure::named(&unit.replace(['_', '/'], " ")) {
                return Self { name: fold(name), measure: Some(measure), group_measure: None, title };
            }
        }
        Self::without_unit(title)
    }

    pub fn without_unit(title: String) -> Self {
        Self { name: fold(&title), title, measure: None, group_measure: None }
    }

    /// Whether it has a unit that is more than a sign, as in `Risikozuschlag in Euro`.
    pub fn spells_out_unit(&self) -> bool {
        let title = self.title.trim_end_matches([')', ']', ' ']);
        let ends_in_sign = title.ends_with(SIGNS) || title.strip_suffix("EUR").is_some_and(|rest| !rest.ends_with('_'));
        let is_simple = |measure| [Measure::PER_CENT, Measure::PER_MILLE, Measure::EUROS].contains(&measure);
        self.measure.is_some_and(|measure| !ends_in_sign || !is_simple(measure))
    }

    pub fn means_the_same_as(&self, other: &Self) -> bool {
        self.name == other.name && self.measure == other.measure
    }

    /// The cell's number, with the title's unit applied unless the cell shows its own.
    pub fn number(&self, cell: &Cell<'_>, unit: Unit, notation: &Notation<'_>) -> Result<Decimal, String> {
        let number = cell.number(unit, notation)?;
        if number.is_zero() {
            return Ok(number);
        }
        let Some(measure) = self.measure else { return self.check_group(cell, unit).map(|()| number) };
        let mismatch = || format!("stands under a title in {}, but is {}", measure.name(), unit.description());
        match cell.measure() {
            Some(own) if own == Measure::EUROS && measure.has_scale() && measure.unit != Unit::Rate => {
                Err(format!("is shown in € under a title in {}; take one of the units away", measure.name()))
            }
            Some(own) if own.unit == unit || own == Measure::PLAIN || unit == Unit::RateOrEuros => Ok(number),
            // Units of cover may be counted in euros.
            _ if unit == Unit::Plain && measure == Measure::EUROS => Ok(number),
            // `in thousands` may mean per mille.
            _ if unit == Unit::Rate && measure.unit != Unit::Rate => Err(mismatch()),
            _ if unit.admits(measure.unit) => measure.apply(number),
            _ => Err(mismatch()),
        }
    }

    fn check_group(&self, cell: &Cell<'_>, unit: Unit) -> Result<(), String> {
        match self.group_measure {
            Some(measure) if measure.unit == unit && cell.measure().is_none() => Err(format!(
                "is ambiguous: the header has two rows, and the upper one gives the unit {}; \
                 write the unit into the column's own title",
                measure.name()
            )),
            _ => Ok(()),
        }
    }
}
