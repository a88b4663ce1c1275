//! One year of a reserve that is calculated elsewhere.

use serde::{Deserialize, Serialize};

use crate::base::keyword::By;
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::closing::part::Part;
use crate::cover::Item;
use crate::tariff::{FormColumn, Segment};

/// An `[[external]]` of a year's file. All its reserve is tariff reserve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExternalBlock {
    pub code: TariffCode,
    pub segment: Segment,
    pub form_column: FormColumn,
    pub closing: Cents,
    /// The items between opening and closing.
    pub movement: By<Item, Cents>,
    pub premiums: By<Part, Cents>,
    pub transfer_values_paid: Cents,
    pub transfer_values_received: Cents,
    /// On 31 December.
    pub persons: i64,
    /// On 31 December.
    pub monthly_premiums: Cents,
    /// Whether its persons are entitled to Beihilfe.
    pub beihilfe: bool,
}

impl ExternalBlock {
    /// Letter case does not count, as with a tariff's.
    pub fn has_code(&self, code: &TariffCode) -> bool {
        self.code.as_str().eq_ignore_ascii_case(code.as_str())
    }

    pub fn find<'a>(blocks: &'a [Self], code: &TariffCode) -> Option<&'a Self> {
        blocks.iter().find(|block| block.has_code(code))
    }

    /// 0 if no block has the code.
    pub(super) fn balance_in(blocks: &[Self], code: &TariffCode) -> Cents {
        Self::find(blocks, code).map_or(Cents::ZERO, |block| block.closing)
    }

    /// Whether it leaves a balance that none of the next year's blocks takes on.
    pub(super) fn is_dropped_by(&self, next_year: &[Self]) -> bool {
        !self.closing.is_zero() && Self::find(next_year, &self.code).is_none()
    }
}
