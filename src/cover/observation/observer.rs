//! The steps of the fold, and the interface of those who listen to them.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::{DirectCredit, FundsUsed, Item, Premium, Rise, TransferValue};
use crate::base::calendar::Year;
use crate::cover::event::{Event, ExitReason, Held};
use crate::cover::state::{Balance, Component, Cover};

/// Why a cover's premium, tariff or existence changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Entry,
    Reinstatement,
    Migration,
    Adjustment,
    TariffChange,
    /// The cover went into another one.
    Merger,
    Exit(ExitReason),
    /// It has taken the funds of a cover that left.
    FundsJoined,
    /// It has passed the last age of its training tariff, or of the tariff that insured it during a partial standby.
    Graduation,
    /// A child's free cover has ended.
    StartsPaying,
    /// The reserve has paid its part of an emergency premium.
    Draw,
    /// The cap, or the emergency tariff's basis, may be another from today.
    NewPrice,
    /// 1 January, whether or not it changed anything.
    NewYear,
    Other,
}

/// One step of one cover. The cover that comes with it is in the state that the step describes.
#[derive(Clone, Debug)]
pub enum Step<'s> {
    /// A year begins for a cover that was in last year's balance sheet, before anything of 1 January has happened.
    Opened,
    /// An unrounded change of one component.
    Booking(Item, Component, Decimal),
    /// The same premium is due on the first of each of these months.
    Due(RangeInclusive<u32>, &'s Premium),
    /// A premium adjustment is about to reach the cover. It ends with [`Cause::Adjustment`].
    Adjusting,
    Changed(Cause),
    /// Acquisition costs zillmered into the premium; negative where an entry's are taken back.
    Zillmered(Decimal),
    Rise(Rise),
    TransferIn(TransferValue),
    TransferOut(TransferValue),
    FundsUsed(FundsUsed),
    /// The excess interest on last year's balance, for a cover that stays or leaves.
    Credit(&'s DirectCredit),
    /// The balance on 31 December.
    Closed(Balance),
}

/// What became of an event.
#[derive(Clone, Copy, Debug)]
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

    fn step(&mut self, _cover: &Cover<'_>, _step: Step<'_>) {}

    /// Comes before the steps that the event causes.
    fn event_begins(&mut self, _event: &Event) {}

    /// Comes after them, with the event's cover if there is one.
    fn event_ends(&mut self, _event: &Event, _outcome: Outcome<'_>, _cover: Option<&Cover<'_>>) {}
}
