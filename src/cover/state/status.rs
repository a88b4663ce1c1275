//! Whether a cover is active or on standby, as results show it.

use crate::base::keyword::coded_keywords;

coded_keywords! {
    Status {
        Active(0) = "active",
        StandbyFull(1) = "standby_full",
        StandbyRisk(2) = "standby_risk",
        StandbyPartial(3) = "standby_partial",
    }
}
