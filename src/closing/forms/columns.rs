//! What each column of the forms stands for. A code that its table does not have stands for nothing.

use super::codes::ColumnCode;
use super::terms::Pot;
use crate::base::keyword::Keyword;
use crate::closing::stock::Business;
use crate::tariff::{FormColumn, Segment};

/// The first table of each form of the gain decomposition has these three.
pub const TOTAL: ColumnCode = ColumnCode(10);
pub const LIFE: ColumnCode = ColumnCode(20);
pub const NON_LIFE: ColumnCode = ColumnCode(30);

/// In the first table of a form of the gain decomposition.
pub fn summed_segments(column: ColumnCode) -> Option<&'static [Segment]> {
    use Segment::{CareCompulsory, CareSubsidised, NonLife, NonSubstitutive, Substitutive};
    match column {
        TOTAL => Some(Segment::ALL),
        LIFE => Some(&[Substitutive, CareCompulsory, NonSubstitutive, CareSubsidised]),
        NON_LIFE => Some(&[NonLife]),
        _ => None,
    }
}

/// In the second table of a form of the gain decomposition.
pub fn life_segment(column: ColumnCode) -> Option<Segment> {
    match column {
        ColumnCode(10) => Some(Segment::Substitutive),
        ColumnCode(20) => Some(Segment::CareCompulsory),
        ColumnCode(30) => Some(Segment::NonSubstitutive),
        ColumnCode(40) => Some(Segment::CareSubsidised),
        _ => None,
    }
}

/// In F.130.01.01.
pub fn rfb_segments(column: ColumnCode) -> Option<&'static [Segment]> {
    match column {
        ColumnCode(10) => Some(Segment::ALL),
        ColumnCode(20) => Some(&[Segment::CareCompulsory]),
        ColumnCode(30) => Some(&[Segment::CareSubsidised]),
        ColumnCode(40) => Some(&[Segment::Substitutive, Segment::NonSubstitutive, Segment::NonLife]),
        _ => None,
    }
}

/// In F.130.01.02.
pub fn pots(column: ColumnCode) -> Option<&'static [Pot]> {
    match column {
        ColumnCode(10) => Some(Pot::ALL),
        ColumnCode(20) => Some(&[Pot::Care]),
        ColumnCode(30) => Some(&[Pot::Refund]),
        ColumnCode(40) => Some(&[Pot::Group]),
        ColumnCode(50) => Some(&[Pot::Seniors]),
        _ => None,
    }
}

/// In F.230.01.01 and F.230.01.04.
pub fn business(column: ColumnCode) -> Option<Business> {
    match column {
        ColumnCode(10) => Some(Business::All),
        ColumnCode(30) => Some(Business::Life),
        ColumnCode(40) => Some(Business::NonLife),
        _ => None,
    }
}

/// In F.230.01.02 and F.230.01.05.
pub fn life_cover(column: ColumnCode) -> Option<FormColumn> {
    FormColumn::life(column.0)
}

/// In F.230.01.03.
pub fn non_life_cover(column: ColumnCode) -> Option<FormColumn> {
    FormColumn::non_life(column.0)
}
