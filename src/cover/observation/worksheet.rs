//! Where rules write down their formulas when someone wants an explanation.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::base::formula::{Formula, Working};
use crate::base::names::CoverId;

/// Each cover's lines since they were last taken.
#[derive(Default)]
pub struct Worksheet(RefCell<BTreeMap<CoverId, Vec<Working>>>);

impl Worksheet {
    pub fn notes<'n>(&'n self, cover: &'n CoverId) -> Notes<'n> {
        Notes::Kept { sheet: self, cover }
    }

    pub fn take(&self, cover: &CoverId) -> Vec<Working> {
        self.0.borrow_mut().remove(cover).unwrap_or_default()
    }

    #[cold]
    fn write(&self, cover: &CoverId, formula: impl Formula) {
        self.0.borrow_mut().entry(cover.clone()).or_default().push(Working::of(formula));
    }
}

/// What a rule works its formulas out on.
#[derive(Clone, Copy)]
pub enum Notes<'n> {
    Kept { sheet: &'n Worksheet, cover: &'n CoverId },
    Discarded,
}

impl Notes<'_> {
    /// The formula's value, with a line in the explanation.
    #[inline]
    pub fn work<F: Formula>(self, formula: F) -> F::Value {
        self.show(formula);
        formula.value()
    }

    /// The same, but without a line if the value is `trivial`: nothing, or what it was before.
    #[inline]
    pub fn work_unless<F: Formula>(self, trivial: F::Value, formula: F) -> F::Value {
        let value = formula.value();
        if matches!(self, Self::Kept { .. }) && value != trivial {
            self.show(formula);
        }
        value
    }

    /// Only the line, for a figure that the state or the basis already has from this formula.
    #[inline]
    pub fn show(self, formula: impl Formula) {
        if let Self::Kept { sheet, cover } = self {
            sheet.write(cover, formula);
        }
    }
}
