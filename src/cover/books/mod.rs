//! The one place where a cover changes.
//!
//! A rule gets [`CoverBooks`], through which it can read the whole person but write nothing. It says what happens as an
//! [`Effect`], and [`CoverBooks::apply`] both changes the state and books the change. So no rule can forget a booking.
//! The bookings are worked out apart from the state, which is why the closing can check one against the other.

mod ageing;
mod apply;
mod effect;
mod handle;
pub mod lump_sum;
mod money;
mod plans;
mod standby;
mod years;

pub use effect::{Effect, Growth, Payment, TariffMove};
pub use handle::CoverBooks;
