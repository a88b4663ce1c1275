//! What the fold reports as it goes. Movement, premium split, explanation and projection all listen here.

mod audience;
mod context;
mod facts;
mod item;
mod observer;
mod worksheet;

pub use audience::Audience;
pub use context::Context;
pub use facts::{DirectCredit, FundsUsed, OptionLoading, Premium, Rise, TransferValue};
pub use item::Item;
pub use observer::{Cause, Observer, Outcome, Step};
pub use worksheet::{Lines, Notes, Remark, Worksheet};
