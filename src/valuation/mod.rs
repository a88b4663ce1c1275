//! The portfolio's figures on one day: sums of its covers' rounded amounts.

mod by_basis;
mod by_partition;
mod covers;
mod difference;
mod doubts;
mod findings;
mod held_events;
mod identities;
mod left_out;
mod portfolio;
mod provenance;
mod reconciliation;
mod retention;
mod sums;
mod timeline;
mod tolerance;

pub use by_basis::{Ages, BasisFinding, ByBasis, ComparedSums, Suspect};
pub use by_partition::{ByPartition, Holding};
pub use covers::{CoverRow, Positions};
pub use difference::{Difference, Revaluations};
pub use findings::{Findings, HeldRow};
pub use held_events::HeldEvents;
pub use identities::{Identities, likeness};
pub use left_out::LeftOut;
pub use portfolio::{Valuation, top_up};
pub use provenance::Provenance;
pub use reconciliation::{Mismatch, compare_legacy_reserves};
pub use retention::{Retention, has_ever_counted};
pub use sums::{Sums, Totals};
pub use timeline::Timeline;
pub use tolerance::Tolerance;
