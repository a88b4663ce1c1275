//! The line under a title that says what the figures were worked out from.

use crate::base::partition::Partitions;
use crate::valuation::Provenance;

pub fn provenance(provenance: &Provenance) -> String {
    let Provenance { method, log_position, partitions, .. } = provenance;
    let scope = if *partitions == Partitions::ALL { String::new() } else { format!(", partitions {partitions} only") };
    format!("§ 18 KVAV, method {method}; log position {log_position}{scope}; amounts in euros")
}
