//! Whether a cover is active or on standby, as results show it.

use crate::base::keyword::keywords;

keywords! {
    Status {
        Active = "active",
        StandbyFull = "standby_full",
        StandbyRisk = "standby_risk",
        StandbyPartial = "standby_partial",
    }
}
