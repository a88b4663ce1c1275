//! The yearly comparison for the trustee and the supervisor (Gegenüberstellung, § 17 KVAV).

mod comments;
mod comparison;
mod new_premiums;

pub use comments::{Comment, Trigger};
pub use comparison::{History, Observed, Row, Sums, Trustee};
pub use new_premiums::{NewPremiums, later_days, with_later_bases};
