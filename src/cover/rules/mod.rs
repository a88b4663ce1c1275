//! The statutes and the technical bases, one topic to a file. [`events`] says which rule each event calls.
//!
//! A rule works its formulas out, and says what happens as an [`Effect`](super::books::Effect). One that may hold its
//! event makes all its tests before the first effect, so a held event changes nothing.

pub mod adjustment;
pub mod amendment;
pub mod attachment;
pub mod conversion;
pub mod direct_credit;
pub mod discount;
pub mod dormancy;
pub mod entry;
pub mod events;
pub mod exit;
pub mod expiring_credit;
pub mod family;
pub mod free_cover;
pub mod fund_growth;
pub mod fund_use;
pub mod heir;
pub mod limit;
pub mod migration;
pub mod new_year;
pub mod offer;
pub mod offset;
pub mod options;
pub mod premium;
pub mod premium_cap;
pub mod reinstatement;
pub mod remainder;
pub mod restoration;
pub mod rounding;
pub mod senior_age;
pub mod shared_cap;
pub mod single_premium;
pub mod standard_tariff;
pub mod standby;
pub mod standby_price;
pub mod standby_savings;
pub mod surcharge;
pub mod tariff_change;
pub mod training;
pub mod transfer_value;
pub mod turning_day;
pub mod year_end;
