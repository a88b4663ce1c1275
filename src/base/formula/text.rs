//! Arithmetic that writes itself down, with no more brackets than it needs.

use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

use rust_decimal::Decimal;

/// How tightly a piece of text holds together, the loosest first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Whole,
}

#[derive(Clone, Debug)]
pub struct Text {
    written: String,
    binding: Binding,
}

impl Text {
    /// A symbol that is itself a quotient stands in square brackets.
    pub fn symbol(symbol: &str) -> Self {
        Self::whole(if symbol.contains('/') { format!("[{symbol}]") } else { symbol.to_owned() })
    }

    pub(super) fn call(function: &str, arguments: &[Self]) -> Self {
        let arguments: Vec<_> = arguments.iter().map(|argument| argument.written.as_str()).collect();
        Self::whole(format!("{function}({})", arguments.join(", ")))
    }

    fn whole(written: String) -> Self {
        Self { written, binding: Binding::Whole }
    }

    /// In brackets, unless it holds together at least as tightly as `needed`.
    fn held(self, needed: Binding) -> String {
        if self.binding >= needed { self.written } else { format!("({})", self.written) }
    }

    fn join(self, sign: char, binding: Binding, right: String) -> Self {
        Self { written: format!("{} {sign} {right}", self.held(binding)), binding }
    }
}

impl From<Decimal> for Text {
    fn from(number: Decimal) -> Self {
        Self::whole(if number < Decimal::ZERO { format!("({number})") } else { number.to_string() })
    }
}

impl Add for Text {
    type Output = Self;

    fn add(self, right: Self) -> Self {
        self.join('+', Binding::Sum, right.held(Binding::Sum))
    }
}

impl Sub for Text {
    type Output = Self;

    fn sub(self, right: Self) -> Self {
        self.join('−', Binding::Sum, right.held(Binding::Product))
    }
}

impl Mul for Text {
    type Output = Self;

    fn mul(self, right: Self) -> Self {
        self.join('·', Binding::Product, right.held(Binding::Product))
    }
}

impl Div for Text {
    type Output = Self;

    fn div(self, right: Self) -> Self {
        self.join('/', Binding::Product, right.held(Binding::Whole))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.written)
    }
}
