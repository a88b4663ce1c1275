//! What a person has at one moment of the fold.
//!
//! The state is plain data, and refers to no event. Only its plans point into the configuration, and only while it is
//! being folded: the types take the plan as a parameter, and a [`SavedPerson`] has each plan by name.

mod accounts;
mod attachment;
mod balance;
mod contract;
mod cover;
mod discount;
mod doubt;
mod family;
mod figures;
mod method;
mod options;
mod packing;
mod person;
mod plan;
mod portable;
mod reductions;
mod saved;
mod standby;
mod status;

pub use accounts::{Account, Accounts};
pub use attachment::{Attachment, Heading};
pub use balance::{Balance, Component, Components};
pub use contract::{Contract, End, Origin, Period, Presence, Start};
pub use cover::{Cover, MONTH_AFTER_DECEMBER};
pub use discount::DiscountValue;
pub use doubt::{Doubt, Matter};
pub use figures::WholeAges;
pub use method::Method;
pub use options::{Choice, ChoiceYear, Options};
pub use person::{HeldEvent, Person, Place};
pub use plan::Plan;
pub use portable::{MigratedReserve, Portable, PortableFund, Remainder};
pub use reductions::{BasicStay, Need, Reductions};
pub use saved::{SavedPerson, UnknownPlan};
pub use standby::Standby;
pub use status::Status;
