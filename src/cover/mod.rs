//! Events, and the one fold that turns a person's history into premiums and reserves.
//!
//! [`Life`] drives the fold. The other files each add one group of rules to [`Cover`].

mod adjustment;
mod balance;
mod change;
mod conversion;
mod entry;
mod event;
pub mod formula;
mod funds;
mod life;
mod observer;
mod options;
mod position;
mod premium;
mod standby;
mod state;
mod step;
#[cfg(test)]
mod tests;
mod time;
mod transfer;

pub use adjustment::Rise;
pub use balance::{Balance, Component, Components, Method};
pub use event::History;
pub use event::{Change, Event, Limit, Missing, StandbyRequest, TariffChange};
pub use event::{EventType, ExitReason, Field, Shape, StandbyKind};
pub use event::{Record, Spelt, Value};
pub use funds::direct_share;
pub use life::Life;
pub use observer::{Cause, Context, Item, Observer, Outcome, Step};
pub use position::Position;
pub use premium::Premium;
pub use state::{Cover, Status};
