//! The one fold that turns a person's history into premiums and reserves.
//!
//! | Folder | Has |
//! | --- | --- |
//! | [`event`] | what was said, and in which order it applies |
//! | [`state`] | what a person has at one moment, as a plain value |
//! | [`observation`] | what the fold reports, and to whom |
//! | [`books`] | the one place where a state changes, and the change is booked |
//! | [`rules`] | the statutes and the technical bases: what is to happen |
//! | [`fold`] | the driver that takes a person through events and years, with its shortcuts |
//!
//! Each uses only those above it in this table.

mod books;
mod event;
mod fold;
mod observation;
mod rules;
mod state;
#[cfg(test)]
pub mod tests;

#[cfg(test)]
pub use event::Held;
pub use event::{
    Change, Event, EventType, ExitReason, Field, History, Limit, LoggedRecord, Missing, Record, Shape, Spelt,
    StandbyKind, StandbyRequest, Standing, TariffChange, Value, derived_id,
};
pub use fold::{CoverPosition, Life, Omission, Position, Takeaway};
pub use observation::{
    Audience, Cause, Context, Item, Lines, Observer, Outcome, Premium, Remark, Rise, Step, Worksheet,
};
pub use rules::adjustment::SharedLimit;
pub use rules::direct_credit::{direct_share, excess_interest};
pub use rules::premium::explain as explain_premium;
pub use rules::surcharge;
pub use state::{
    Balance, Component, Components, Cover, Doubt, Heading, MONTH_AFTER_DECEMBER, Matter, Method, SavedPerson, Status,
    UnknownPlan,
};
