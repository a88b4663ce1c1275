//! Under what a change of the reserve is booked.

use crate::base::keyword::{Occasional, keywords};

keywords! {
    /// The rows of the reserve's movement, in their order.
    Item {
        Opening = "opening",
        PriorYears = "prior_years",
        Migrated = "migrated",
        NewBusiness = "new_business",
        Savings = "savings",
        Interest = "interest",
        Inheritance = "inheritance",
        Surcharge = "surcharge",
        DirectCredit = "direct_credit",
        LimitFunds = "limit_funds",
        OneOffCosts = "one_off_costs",
        Transfers = "transfers",
        LoadingChange = "loading_change",
        Released = "released",
        /// What an exit had released, and a reinstatement brings back.
        Reinstated = "reinstated",
        Rounding = "rounding",
        Closing = "closing",
    }
}

impl Occasional for Item {
    fn is_occasional(self) -> bool {
        self == Self::Reinstated
    }
}
