//! Rounds one sum for each word of a set, so that they add up to their total.

use crate::base::keyword::{By, Keyword};
use crate::base::money::{Cents, Tally, apportion};

pub fn rounded_total<K: Keyword>(parts: &By<K, Tally>) -> Cents {
    parts.values().copied().sum::<Tally>().cents()
}

/// As [`apportion`]. Of two parts with the same claim to an odd cent, the earlier word gets it.
pub fn apportion_by<K: Keyword>(total: Cents, parts: &By<K, Tally>) -> By<K, Cents> {
    let exact: Vec<_> = K::ALL.iter().map(|&word| parts[word]).collect();
    let mut shares = By::default();
    for (&word, share) in K::ALL.iter().zip(apportion(total, &exact)) {
        shares[word] = share;
    }
    shares
}
