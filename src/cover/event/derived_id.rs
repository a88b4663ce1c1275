//! The ids of the events that the program writes itself.

use sha2::{Digest, Sha256};

use crate::base::calendar::Date;
use crate::base::names::{CoverId, PersonId};

/// It depends on day, person and cover alone, so a second run gives duplicates.
pub fn derived_id(prefix: &str, day: Date, person: &PersonId, cover: &CoverId) -> String {
    let digest = Sha256::digest(format!("{person}\0{cover}"));
    format!("{prefix}-{day}-{}", hex::encode(&digest[..10]))
}
