//! The two methods of § 18 KVAV.

use crate::base::calendar::{Date, Year, year_since_birthday};
use crate::base::keyword::coded_keywords;
use crate::base::money::Fraction;

coded_keywords! {
    /// How the balance on 31 December lies between the reserves at two whole ages.
    #[derive(Default)]
    Method {
        /// § 18 sentence 2 KVAV.
        #[default]
        Mean(0) = "mean",
        /// § 18 sentence 1 KVAV.
        Exact(1) = "exact",
    }
}

impl Method {
    /// `θ`: how far 31 December lies from the attained age towards the next.
    pub fn weight(self, birth: Date, year: Year) -> Fraction {
        match self {
            Self::Mean => Fraction::HALF,
            Self::Exact => year_since_birthday(birth, year),
        }
    }
}
