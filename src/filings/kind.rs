//! Which reports there are.

use crate::base::keyword::keywords;

keywords! {
    Kind {
        Gains = "gains",
        Quarter = "quarter",
        Notes = "notes",
        PremiumIncreases = "premium-increases",
        Statistics = "statistics",
        Trustee = "trustee",
        TransferValues = "transfer-values",
        Inbv = "inbv",
    }
}
