//! Where rules write down their formulas when someone wants an explanation.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::base::formula::{Formula, Working};
use crate::base::names::CoverId;

/// Each cover's lines since they were last taken.
#[derive(Default)]
pub struct Worksheet(RefCell<BTreeMap<CoverId, Lines>>);

#[derive(Default)]
pub struct Lines {
    pub workings: Vec<Working>,
    pub remarks: Vec<Remark>,
}

/// A rule that has decided something without a figure.
#[derive(Debug, Serialize)]
pub struct Remark {
    pub text: String,
    pub statute: &'static str,
}

impl Worksheet {
    pub fn notes<'n>(&'n self, cover: &'n CoverId) -> Notes<'n> {
        Notes::Kept { sheet: self, cover }
    }

    pub fn take(&self, cover: &CoverId) -> Lines {
        self.0.borrow_mut().remove(cover).unwrap_or_default()
    }

    #[cold]
    fn write(&self, cover: &CoverId, formula: impl Formula) {
        self.0.borrow_mut().entry(cover.clone()).or_default().workings.push(Working::of(formula));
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

    pub fn remark(self, text: impl fmt::Display, statute: &'static str) {
        if let Self::Kept { sheet, cover } = self {
            let remark = Remark { text: text.to_string(), statute };
            sheet.0.borrow_mut().entry(cover.clone()).or_default().remarks.push(remark);
        }
    }
}
