//! A formula with its inputs, and the line that an explanation shows for it.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::Serialize;

use super::Text;
use crate::base::money::round;

/// Enough for a reader to reproduce every result to the cent.
const SHOWN_PLACES: u32 = 10;

/// Implemented by [`formula!`](super::formula).
pub trait Formula: Copy {
    type Value: Copy + PartialEq + Into<Decimal>;

    const TITLE: &'static str;
    const SOURCE: &'static str;
    /// Of the result.
    const SYMBOL: &'static str;

    fn value(self) -> Self::Value;

    /// The arithmetic, with what `spell` makes of each input's symbol and value.
    fn text(self, spell: impl FnMut(&'static str, Decimal) -> Text) -> Text;
}

#[derive(Debug, Serialize)]
pub struct Working {
    pub title: &'static str,
    pub symbol: &'static str,
    pub formula: String,
    pub inputs: BTreeMap<&'static str, Decimal>,
    /// The formula with its inputs in place.
    pub filled: String,
    pub result: Decimal,
    pub statute: &'static str,
}

impl Working {
    pub fn of<F: Formula>(formula: F) -> Self {
        let mut inputs = BTreeMap::new();
        let in_symbols = formula.text(|symbol, value| {
            inputs.insert(symbol, shown(value));
            Text::symbol(symbol)
        });
        let in_numbers = formula.text(|_, value| shown(value).into());
        Self {
            title: F::TITLE,
            symbol: F::SYMBOL,
            formula: in_symbols.to_string(),
            inputs,
            filled: in_numbers.to_string(),
            result: shown(formula.value().into()),
            statute: F::SOURCE,
        }
    }
}

fn shown(value: Decimal) -> Decimal {
    // Rounded amounts keep their two places.
    if value.scale() == 2 { value } else { round(value, SHOWN_PLACES).normalize() }
}
