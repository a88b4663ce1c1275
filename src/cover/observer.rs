//! What the fold reports as it goes. Movement, premium split, explanation and projection all listen here.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::adjustment::Rise;
use super::balance::{Balance, Component, Components, Method};
use super::event::Event;
use super::event::ExitReason;
use super::event::Held;
use super::formula::Formula;
use super::funds::DirectCredit;
use super::premium::Premium;
use super::state::Cover;
use crate::base::calendar::Year;
use crate::base::keyword::keywords;
use crate::tariff::Rules;

keywords! {
    /// The rows of the reserve's movement, in their order.
    Item {
        Opening = "opening",
        PriorYears = "prior_years",
        Migrated = "migrated",
        NewBusiness = "new_business",
        Savings = "savings",
        Interest = "interest",
        Inheritance = "inheritance",
        Surcharge = "surcharge",
        DirectCredit = "direct_credit",
        LimitFunds = "limit_funds",
        OneOffCosts = "one_off_costs",
        Transfers = "transfers",
        LoadingChange = "loading_change",
        Released = "released",
        Rounding = "rounding",
        Closing = "closing",
    }
}

/// Why a cover's premium, tariff or existence changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Entry,
    Migration,
    Adjustment,
    TariffChange,
    /// The cover went into another one.
    Merger,
    Exit(ExitReason),
    /// 1 January, whether or not it changed anything.
    NewYear,
    Other,
}

/// Money that came from or went to another insurer (Übertragungswert).
#[derive(Clone, Copy, Debug, Default)]
pub struct TransferValue {
    pub from_reserve: Decimal,
    pub from_surcharge_fund: Decimal,
}

/// One step of one cover. The cover that comes with it is in the state that the step describes.
#[derive(Debug)]
pub enum Step<'s> {
    /// A year begins for a cover that was in last year's balance sheet, before anything of 1 January has happened.
    Opened,
    /// An unrounded change of one component.
    Booking(Item, Component, Decimal),
    /// The same premium is due on the first of each of these months.
    Due(RangeInclusive<u32>, &'s Premium),
    Changed(Cause),
    /// Acquisition costs zillmered into the premium; negative where an entry's are taken back.
    Zillmered(Decimal),
    Rise(Rise),
    TransferIn(TransferValue),
    TransferOut(TransferValue),
    /// Funds were spent on the premium: the surcharge fund's part, and the credit fund's.
    FundsUsed(Decimal, Decimal),
    /// The excess interest on last year's balance, for a cover that stays or leaves.
    Credit(&'s DirectCredit),
    /// The balance on 31 December.
    Closed(Balance),
    /// A formula, the values of its symbols in their order, and its result.
    Working(&'static Formula, &'s [Decimal], Decimal),
}

/// What became of an event.
#[derive(Debug)]
pub enum Outcome<'s> {
    Applied,
    Held(&'s Held),
    Reversed(&'s Event),
}

pub trait Observer {
    /// The years whose steps it wants. The fold skips work that only an observer needs in all others.
    fn years(&self) -> RangeInclusive<Year> {
        Year::MIN..=Year::MAX
    }

    /// Whether it wants a year's step of the reserve booked as savings, interest and inheritance.
    fn wants_split(&self, _year: Year) -> bool {
        true
    }

    /// Whether it wants [`Step::Working`].
    fn explains(&self) -> bool {
        false
    }

    fn step(&mut self, _cover: &Cover<'_>, _step: Step<'_>) {}

    /// Comes before the steps that the event causes.
    fn event_begins(&mut self, _event: &Event) {}

    /// Comes after them, with the event's cover if there is one.
    fn event_ends(&mut self, _event: &Event, _outcome: Outcome<'_>, _cover: Option<&Cover<'_>>) {}
}

/// The fold's surroundings: the rules, and who listens.
pub struct Context<'a, 'o> {
    pub rules: &'a Rules,
    pub method: Method,
    observer: Option<&'o mut dyn Observer>,
    years: Option<RangeInclusive<Year>>,
    explains: bool,
}

impl<'a, 'o> Context<'a, 'o> {
    pub fn silent(rules: &'a Rules, method: Method) -> Self {
        Self { rules, method, observer: None, years: None, explains: false }
    }

    pub fn observed(rules: &'a Rules, method: Method, observer: &'o mut dyn Observer) -> Self {
        Self { rules, method, years: Some(observer.years()), explains: observer.explains(), observer: Some(observer) }
    }

    pub(super) fn observer(&mut self) -> Option<&mut (dyn Observer + 'o)> {
        self.observer.as_deref_mut()
    }

    pub(super) fn watches(&self, year: Year) -> bool {
        self.years.as_ref().is_some_and(|years| years.contains(&year))
    }

    pub(super) fn splits(&self, year: Year) -> bool {
        self.watches(year) && self.observer.as_ref().is_some_and(|observer| observer.wants_split(year))
    }

    pub(super) fn explains(&self) -> bool {
        self.explains
    }

    pub(super) fn report(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        if self.watches(cover.year)
            && let Some(observer) = self.observer()
        {
            observer.step(cover, step);
        }
    }

    pub(super) fn book(&mut self, cover: &Cover<'_>, item: Item, component: Component, amount: Decimal) {
        if !amount.is_zero() {
            self.report(cover, Step::Booking(item, component, amount));
        }
    }

    pub(super) fn book_all(&mut self, cover: &Cover<'_>, item: Item, amounts: Components<Decimal>) {
        for (component, amount) in amounts.iter() {
            self.book(cover, item, component, amount);
        }
    }

    pub(super) fn show(&mut self, cover: &Cover<'_>, formula: &'static Formula, values: &[Decimal], result: Decimal) {
        if self.explains {
            self.report(cover, Step::Working(formula, values, result));
        }
    }
}
