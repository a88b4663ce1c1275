//! An event as it was stored.

use super::record::Record;

#[derive(Default)]
pub struct LoggedRecord {
    pub log_position: u64,
    pub record: Record,
}
