//! Events, and the one fold that turns a person's history into premiums and reserves.
//!
//! [`Life`] drives the fold. The other files each add one group of rules to [`Cover`].

mod adjustment;
mod balance;
mod change;
mod conversion;
mod entry;
mod event;
mod field;
pub mod formula;
mod funds;
mod held;
mod history;
mod life;
mod observer;
mod options;
mod position;
mod premium;
mod record;
mod standby;
mod state;
mod step;
#[cfg(test)]
mod tests;
mod time;
mod transfer;

pub use adjustment::Rise;
pub use balance::{Balance, Component, Components, Method};
pub use event::{Change, Event, Limit, Missing, StandbyRequest, TariffChange};
pub use field::{EventType, ExitReason, Field, Shape, StandbyKind};
pub use funds::direct_share;
pub use history::History;
pub use life::Life;
pub use observer::{Cause, Context, Item, Observer, Outcome, Step};
pub use position::Position;
pub use premium::Premium;
pub use record::{Record, Spelt, Value};
pub use state::{Cover, Status};
