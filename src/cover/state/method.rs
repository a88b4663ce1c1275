//! The two methods of § 18 KVAV.

use crate::base::keyword::keywords;

keywords! {
    /// How the balance on 31 December lies between the reserves at two whole ages.
    #[derive(Default)]
    Method {
        /// § 18 sentence 2 KVAV.
        #[default]
        Mean = "mean",
        /// § 18 sentence 1 KVAV.
        Exact = "exact",
    }
}
