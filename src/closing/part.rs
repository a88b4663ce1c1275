//! What a premium is calculated to pay for.

use crate::base::keyword::{Occasional, keywords};

keywords! {
    /// The parts add up to the amount payable.
    Part {
        Claims = "claims",
        Savings = "savings",
        /// What pays the Zillmer amount back.
        ZillmerPremium = "zillmer_premium",
        DirectAcquisition = "direct_acquisition",
        FirstYearAcquisition = "first_year_acquisition",
        IndirectAcquisition = "indirect_acquisition",
        ClaimsHandling = "claims_handling",
        Administration = "administration",
        Refund = "refund",
        BasicTariff = "basic_tariff",
        StandardTariff = "standard_tariff",
        /// The levy for the pool of compulsory care (§ 111 SGB XI).
        PoolLevy = "pool_levy",
        Safety = "safety",
        Options = "options",
        /// The price of a full or risk standby, without its loadings.
        Standby = "standby",
        Surcharge = "surcharge",
        RiskLoading = "risk_loading",
        /// Negative: what the caps take off.
        CapShortfall = "cap_shortfall",
        /// Negative: what the reserve pays, as a draw, a temporary discount or a relief.
        FromReserve = "from_reserve",
        DiscountsAndRounding = "discounts_and_rounding",
    }
}

impl Part {
    /// What pays for acquisition, claims handling and administration as they arise.
    pub const COSTS: [Self; 5] = [
        Self::DirectAcquisition,
        Self::FirstYearAcquisition,
        Self::IndirectAcquisition,
        Self::ClaimsHandling,
        Self::Administration,
    ];
}

impl Occasional for Part {
    fn is_occasional(self) -> bool {
        matches!(self, Self::PoolLevy | Self::FromReserve)
    }
}
