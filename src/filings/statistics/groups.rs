//! The tables, and the groups in which they count a person.

use crate::base::keyword::keywords;
use crate::cover::Cover;
use crate::tariff::{Calculation, Line, Role};

keywords! {
    Table {
        Deaths = "deaths",
        Lapses = "lapses",
        Insured = "insured",
    }
}

keywords! {
    /// Of `deaths` and `lapses`. The groups of `insured` are tariffs.
    Group {
        Beihilfe = "beihilfe",
        Other = "other",
        FullBeihilfe = "full_beihilfe",
        FullOther = "full_other",
        DailySickness = "daily_sickness",
        Care = "care",
    }
}

impl Group {
    pub fn table(self) -> Table {
        if matches!(self, Self::Beihilfe | Self::Other) { Table::Deaths } else { Table::Lapses }
    }
}

/// What a person lapses from, by giving up its last cover.
#[derive(Clone, Copy, PartialEq)]
pub enum Branch {
    Full,
    DailySickness,
    Care,
}

impl Branch {
    pub const ALL: [Self; 3] = [Self::Full, Self::DailySickness, Self::Care];

    /// Absent unless the cover is substitutive and calculated like life insurance. A relief is no cover of its own.
    pub fn of(cover: &Cover<'_>) -> Option<Self> {
        let tariff = cover.tariff();
        if !tariff.segment.is_substitutive()
            || tariff.calculation != Calculation::Life
            || tariff.role == Some(Role::Relief)
        {
            return None;
        }
        match tariff.line {
            Line::Full => Some(Self::Full),
            Line::DailySickness => Some(Self::DailySickness),
            Line::CareCompulsory | Line::CareSupplementary | Line::CareSubsidised => Some(Self::Care),
            Line::Supplementary | Line::HospitalDaily => None,
        }
    }

    pub fn group(self, has_beihilfe: bool) -> Group {
        match self {
            Self::Full if has_beihilfe => Group::FullBeihilfe,
            Self::Full => Group::FullOther,
            Self::DailySickness => Group::DailySickness,
            Self::Care => Group::Care,
        }
    }
}
