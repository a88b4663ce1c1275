//! The conversion (Umrechnung): a cover moves to another basis or tariff, and its reserve lowers the new premium.
//!
//! [`formulas`] has §§ 11 and 13 KVAV. The other files say what goes into them, when each applies, and what then
//! happens to the cover.

mod floor;
mod formulas;
mod inputs;
mod outcome;
mod stages;

pub use floor::{first_entry_age, floor};
pub use inputs::for_adjustment;
pub use outcome::{carry_out, price_only};
pub use stages::Conversion;
