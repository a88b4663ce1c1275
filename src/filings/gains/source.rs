//! The sources of a tariff's gain.

use crate::base::keyword::keywords;
use crate::base::money::Cents;

keywords! {
    Source {
        Claims = "claims",
        Deaths = "deaths",
        Lapses = "lapses",
        Costs = "costs",
        Interest = "interest",
        Safety = "safety",
        Other = "other",
    }
}

impl Source {
    /// A gain is positive. Deaths, lapses and interest bring money, and the others cost it.
    pub fn result(self, calculated: Cents, actual: Cents) -> Cents {
        match self {
            Self::Deaths | Self::Lapses | Self::Interest => actual - calculated,
            Self::Claims | Self::Costs | Self::Safety | Self::Other => calculated - actual,
        }
    }

    pub fn is_risk(self) -> bool {
        matches!(self, Self::Claims | Self::Deaths | Self::Lapses)
    }
}
