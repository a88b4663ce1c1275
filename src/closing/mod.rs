//! The year-end closing. A [`Ledger`] sums what the fold reports; a [`Closing`] draws the statements from it.

mod accounts;
mod actuals;
mod allocation;
mod checks;
mod credit;
mod draw;
mod external;
mod findings;
mod forms;
mod journal;
mod ledger;
mod legacy;
mod movement;
mod notes;
mod part;
mod portfolio;
mod recorder;
mod shares;
mod split;
mod statement;
mod stock;
mod surcharge;
#[cfg(test)]
mod tests;
mod with_blocks;
mod year_end;

pub use accounts::{Account, Accounts};
pub use actuals::Actuals;
pub use external::{BlocksByYear, ExternalBlock};
pub use findings::Acceptance;
pub use forms::codes::Cell;
pub use forms::{ActualKey, Figure, Forms, layout};
pub use journal::{Booked, Journal, Standing};
pub use ledger::Ledger;
pub use legacy::LegacyDifferences;
pub use movement::{Movement, Movements};
pub use part::Part;
pub use statement::Statement;
pub use surcharge::Effect;
pub use year_end::{Check, Closing};
