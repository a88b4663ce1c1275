//! The quarterly form F.603.01 (§ 19 BerVersV).

mod form;
mod layout;
mod sums;

pub use form::Quarter;
pub use layout::{Column, Row, TABLE};
pub use sums::Sums;
