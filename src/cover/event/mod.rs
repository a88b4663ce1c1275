//! What was said about a cover: events, their fields, their order, and why one may not fit.

mod add_ons;
mod derived_id;
mod field;
mod held;
mod history;
mod logged;
mod opening;
mod reading;
mod record;
mod typed;

pub use add_ons::{AddOns, Arrangement};
pub use derived_id::derived_id;
pub use field::{EventType, ExitReason, Field, Shape, StandbyKind};
pub use held::Held;
pub use history::{History, Standing};
pub use logged::LoggedRecord;
pub use opening::{Discount, Grant, Opening, OpeningStandby, Portability, Reduction, Remembered};
pub use reading::Missing;
pub use record::{Record, Spelt, Value};
pub use typed::{Change, Entry, Event, Limit, StandbyRequest, TariffChange};
