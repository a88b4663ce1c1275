//! The two methods of § 18 KVAV.

use crate::base::keyword::coded_keywords;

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
