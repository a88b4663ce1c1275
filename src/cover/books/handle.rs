//! What a rule has in hand.

use std::ops::Deref;

use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::cover::observation::{Context, Item, Notes, Step};
use crate::cover::state::{Component, Components, Cover, Doubt, Matter, Method, Person, Place};
use crate::tariff::Rules;

/// One cover of a person, to read and to apply effects to.
pub struct CoverBooks<'b, 'a> {
    person: &'b mut Person<'a>,
    place: Place,
    pub(super) cx: Context<'a, 'b>,
}

impl<'a> Deref for CoverBooks<'_, 'a> {
    type Target = Cover<'a>;

    fn deref(&self) -> &Cover<'a> {
        &self.person[self.place]
    }
}

impl<'b, 'a> CoverBooks<'b, 'a> {
    pub fn open(person: &'b mut Person<'a>, place: Place, cx: &'b mut Context<'a, '_>) -> Self {
        Self { person, place, cx: cx.lend() }
    }

    pub fn person(&self) -> &Person<'a> {
        self.person
    }

    pub fn place(&self) -> Place {
        self.place
    }

    /// Another cover of the same person.
    pub fn other(&mut self, place: Place) -> CoverBooks<'_, 'a> {
        CoverBooks::open(self.person, place, &mut self.cx)
    }

    pub fn rules(&self) -> &'a Rules {
        self.cx.rules
    }

    pub fn method(&self) -> Method {
        self.cx.method
    }

    pub fn notes(&self) -> Notes<'_> {
        self.cx.notes(self)
    }

    /// Runs `lines` only for an explanation. They are for the reader, and give no figure.
    pub fn explain(&self, lines: impl FnOnce(&Cover<'a>, Notes<'_>)) {
        if let notes @ Notes::Kept { .. } = self.notes() {
            lines(self, notes);
        }
    }

    pub fn report(&mut self, step: Step<'_>) {
        self.cx.report(&self.person[self.place], step);
    }

    pub fn set_today(&mut self, day: Date) {
        self.state().today = day;
    }

    pub fn set_next_month(&mut self, month: u32) {
        self.state().next_month = month;
    }

    pub(super) fn state(&mut self) -> &mut Cover<'a> {
        &mut self.person[self.place]
    }

    pub(super) fn keep_doubt(&mut self, matter: Matter) {
        let doubt = Doubt { cover: self.id.clone(), day: self.today, matter };
        self.person.doubts.push(doubt);
    }

    /// Whether an observer listens to the cover's year. It may decide what is worked out, but never a figure.
    pub fn is_watched(&self) -> bool {
        self.cx.watches(self.year)
    }

    pub(super) fn book(&mut self, item: Item, component: Component, amount: Decimal) {
        if !amount.is_zero() {
            self.report(Step::Booking(item, component, amount));
        }
    }

    pub(super) fn book_in(&mut self, item: Item, amounts: Components<Decimal>) {
        for (component, amount) in amounts.iter() {
            self.book(item, component, amount);
        }
    }

    pub(super) fn book_out(&mut self, item: Item, amounts: Components<Decimal>) {
        self.book_in(item, amounts.map(|amount| -amount));
    }
}
