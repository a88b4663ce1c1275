//! The allocation to the RfB, and its minimum (Mindestzuführung, § 22 KVAV).

use rust_decimal::{Decimal, dec};
use serde::Serialize;

use super::actuals::Actuals;
use super::forms::codes::FormRow;
use super::forms::terms::Calculated;
use super::forms::{ActualKey, Portfolio, Sheets, rows};
use crate::base::keyword::By;
use crate::base::money::Cents;
use crate::tariff::Segment;

const MINIMUM_SHARE: Decimal = dec!(0.8);

/// Segments that share one minimum.
struct Group {
    segments: &'static [Segment],
    /// What is taken off the surplus before its share is reckoned.
    deducted: &'static [FormRow],
    /// What counts towards that share.
    counted: &'static [FormRow],
}

/// § 22(1) to (3) KVAV.
const GROUPS: [Group; 3] = [
    Group {
        segments: &[Segment::Substitutive, Segment::NonSubstitutive],
        deducted: &[rows::GROUP_REFUNDS],
        counted: &[rows::CREDIT_TO_SURCHARGE_FUNDS, rows::CREDIT_TO_CREDIT_FUNDS, rows::AMOUNT_FOR_SENIORS],
    },
    Group { segments: &[Segment::CareCompulsory], deducted: &[], counted: &[] },
    Group { segments: &[Segment::CareSubsidised], deducted: &[], counted: &[rows::GROUP_REFUNDS] },
];

#[derive(Debug, Serialize)]
pub struct Allocation {
    pub segments: &'static [Segment],
    pub minimum: Cents,
    pub allocated: Cents,
}

/// Enters each segment's allocation into the portfolio: the declared one, or else what the minimum asks for.
pub fn allocate(portfolio: &mut Portfolio, actuals: &Actuals) -> Vec<Allocation> {
    let sheets = Sheets::evaluate(portfolio, Some(actuals));
    let mut allocated = By::from_fn(|segment| actuals.get(segment, ActualKey::RfbAllocation).unwrap_or(Cents::ZERO));
    let allocations = GROUPS.iter().filter_map(|group| group.allocate(&sheets, actuals, &mut allocated)).collect();
    portfolio[Calculated::RfbAllocation] = Some(allocated);
    allocations
}

/// A segment that declares no allocation.
struct Undeclared {
    segment: Segment,
    /// As if it were alone in its group.
    own_minimum: Cents,
}

impl Group {
    /// Of all its segments or of some. Absent if the surplus is not known.
    fn minimum(&self, segments: &[Segment], sheets: &Sheets) -> Option<Cents> {
        let sum = |rows: &[FormRow]| rows.iter().map(|&row| sheets.sum(row, segments)).sum::<Option<Cents>>();
        let surplus = sheets.sum(rows::SURPLUS, segments)? - sum(self.deducted)?;
        let minimum = surplus.scaled_by(MINIMUM_SHARE) - sum(self.counted)?;
        Some(minimum.max(Cents::ZERO))
    }

    /// The one with the lowest minimum of its own comes first.
    fn undeclared(&self, sheets: &Sheets, actuals: &Actuals) -> Option<Vec<Undeclared>> {
        let mut undeclared = Vec::new();
        for &segment in self.segments {
            if actuals.get(segment, ActualKey::RfbAllocation).is_none() {
                undeclared.push(Undeclared { segment, own_minimum: self.minimum(&[segment], sheets)? });
            }
        }
        undeclared.sort_by_key(|open| open.own_minimum);
        Some(undeclared)
    }

    fn total(&self, allocated: &By<Segment, Cents>) -> Cents {
        self.segments.iter().map(|&segment| allocated[segment]).sum()
    }

    /// Gives the segments that declare no allocation what the minimum still asks for, each up to its own minimum. If
    /// none declares one, the last takes all that is missing.
    fn allocate(&self, sheets: &Sheets, actuals: &Actuals, allocated: &mut By<Segment, Cents>) -> Option<Allocation> {
        let minimum = self.minimum(self.segments, sheets)?;
        let undeclared = self.undeclared(sheets, actuals)?;
        let none_declares = undeclared.len() == self.segments.len();
        for (place, open) in undeclared.iter().enumerate() {
            let missing = (minimum - self.total(allocated)).max(Cents::ZERO);
            let is_last = place + 1 == undeclared.len();
            allocated[open.segment] = if none_declares && is_last { missing } else { missing.min(open.own_minimum) };
        }
        Some(Allocation { segments: self.segments, minimum, allocated: self.total(allocated) })
    }
}
