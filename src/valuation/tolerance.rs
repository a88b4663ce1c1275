//! By how much a figure of the administration system may differ from ours.

use super::reconciliation::Mismatch;
use crate::base::money::Cents;
use crate::cover::Field;

#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    pub premium: Cents,
    pub reserve: Cents,
}

impl Tolerance {
    /// The most that rounding usually causes. Half a cent of a monthly premium is in the reserve for all months to come.
    pub const ROUNDING: Self = Self { premium: Cents::from_count(1), reserve: Cents::from_count(200) };

    pub fn is_exceeded_by(self, row: &Mismatch) -> bool {
        let allowed = if row.field == Field::LegacyReserve { self.reserve } else { self.premium };
        row.difference.abs() > allowed
    }
}
