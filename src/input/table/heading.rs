//! A column's title, and the unit that it gives to the numbers below it.

use rust_decimal::Decimal;

use crate::base::keyword::fold;
use crate::input::number::{PER_CENT, PER_MILLE};
use crate::input::{Cell, Notation, Unit};

/// A unit at the end of a title.
struct Suffix {
    text: &'static str,
    scale: Option<Decimal>,
}

const SUFFIXES: &[Suffix] = &[
    Suffix { text: "%", scale: Some(PER_CENT) },
    Suffix { text: "‰", scale: Some(PER_MILLE) },
    Suffix { text: "€", scale: None },
    Suffix { text: " EUR", scale: None },
    Suffix { text: "(EUR", scale: None },
    Suffix { text: "[EUR", scale: None },
];

#[derive(Clone, Debug)]
pub struct Heading {
    pub title: String,
    /// The title without its unit, as [`fold`] leaves it.
    pub name: String,
    /// What a bare number means under a title such as `Risikozuschlag in %`.
    scale: Option<Decimal>,
}

impl Heading {
    /// For a column that is said to be in per cent, whatever its title.
    pub const PERCENT: Self = Self { title: String::new(), name: String::new(), scale: Some(PER_CENT) };

    pub fn of(cell: &Cell<'_>) -> Self {
        // Any row may be tried as the header, so a cell that cannot be a title is no fault: its column has none.
        let title = cell.as_str().unwrap_or("");
        let unbracketed = title.trim_end_matches([')', ']', ' ']);
        for suffix in SUFFIXES {
            if let Some(name) = unbracketed.strip_suffix(suffix.text) {
                return Self::new(title, name, suffix.scale);
            }
        }
        Self::new(title, title, None)
    }

    fn new(title: &str, name: &str, scale: Option<Decimal>) -> Self {
        let name = name.trim_end_matches(['(', '[', ' ']);
        let name = [" in", "(in", "[in"].iter().find_map(|word| name.strip_suffix(word)).unwrap_or(name);
        Self { title: title.to_owned(), name: fold(name), scale }
    }

    /// The cell's number, with the title's unit applied unless the cell has its own.
    pub fn number(&self, cell: &Cell<'_>, unit: Unit, notation: &Notation<'_>) -> Result<Decimal, String> {
        let number = cell.number(unit, notation)?;
        let Some(scale) = self.scale else { return Ok(number) };
        if unit != Unit::Rate {
            return Err("stands under a title in per cent, but is not a rate".to_owned());
        }
        // A spreadsheet holds a cell that shows 2.5 % as 0.025.
        let may_be_scaled = scale == PER_CENT && !number.is_zero() && number < Decimal::ONE;
        match cell {
            Cell::Text(text) if text.contains(['%', '‰']) => Ok(number),
            Cell::Number(_) if may_be_scaled => Err(format!(
                "{number} is ambiguous under a title in per cent; take the unit out of the title, or write the cell as text with %"
            )),
            _ => Ok((number * scale).normalize()),
        }
    }
}
