//! What was said about a cover: events, their fields, their order, and why one may not fit.

mod field;
mod held;
mod history;
mod logged;
mod reading;
mod record;
mod typed;

pub use field::{EventType, ExitReason, Field, Shape, StandbyKind};
pub use held::Held;
pub use history::{History, Standing};
pub use logged::LoggedRecord;
pub use reading::Missing;
pub use record::{Record, Spelt, Value};
pub use typed::{AddOns, Amendment, Change, Entry, Event, Limit, Opening, Reduction, StandbyRequest, TariffChange};
