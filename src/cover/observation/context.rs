//! The fold's surroundings: the configuration, and who listens.

use std::ops::RangeInclusive;

use super::{Notes, Observer, Step, Worksheet};
use crate::base::calendar::Year;
use crate::base::names::CoverId;
use crate::cover::state::{Cover, Method};
use crate::tariff::Rules;

pub struct Context<'a, 'o> {
    pub rules: &'a Rules,
    pub method: Method,
    observer: Option<&'o mut dyn Observer>,
    /// The observer's years.
    years: Option<RangeInclusive<Year>>,
    worksheet: Option<&'o Worksheet>,
}

impl<'a, 'o> Context<'a, 'o> {
    pub fn silent(rules: &'a Rules, method: Method) -> Self {
        Self { rules, method, observer: None, years: None, worksheet: None }
    }

    pub fn observed(rules: &'a Rules, method: Method, observer: &'o mut dyn Observer) -> Self {
        Self { rules, method, years: Some(observer.years()), observer: Some(observer), worksheet: None }
    }

    /// The rules write their formulas there.
    pub fn with_worksheet(self, worksheet: &'o Worksheet) -> Self {
        Self { worksheet: Some(worksheet), ..self }
    }

    /// The same surroundings, for a shorter time.
    pub(in crate::cover) fn lend(&mut self) -> Context<'a, '_> {
        Context {
            rules: self.rules,
            method: self.method,
            observer: self.observer.as_deref_mut().map(|observer| observer as &mut dyn Observer),
            years: self.years.clone(),
            worksheet: self.worksheet,
        }
    }

    pub(in crate::cover) fn observer(&mut self) -> Option<&mut (dyn Observer + 'o)> {
        self.observer.as_deref_mut()
    }

    pub(in crate::cover) fn watches(&self, year: Year) -> bool {
        self.years.as_ref().is_some_and(|years| years.contains(&year))
    }

    pub(in crate::cover) fn splits(&self, year: Year) -> bool {
        self.watches(year) && self.observer.as_ref().is_some_and(|observer| observer.wants_split(year))
    }

    pub(in crate::cover) fn notes<'n>(&'n self, cover: &'n Cover<'_>) -> Notes<'n> {
        self.notes_on(&cover.id)
    }

    pub(in crate::cover) fn notes_on<'n>(&'n self, cover: &'n CoverId) -> Notes<'n> {
        self.worksheet.map_or(Notes::Discarded, |worksheet| worksheet.notes(cover))
    }

    pub(in crate::cover) fn report(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        if self.watches(cover.year)
            && let Some(observer) = self.observer()
        {
            observer.step(cover, step);
        }
    }
}
