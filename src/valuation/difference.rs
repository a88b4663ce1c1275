//! Why one valuation differs from an earlier one.

use serde::Serialize;

use super::portfolio::{TariffSums, Valuation, by_tariff};
use super::sums::Sums;
use crate::base::calendar::Date;

#[derive(Debug, Serialize)]
pub struct Difference {
    pub from: Date,
    pub to: Date,
    pub new_events: i64,
    pub earlier: Sums,
    /// What today's program, configuration and the later method make of the earlier day and events, less what was shown.
    pub configuration: Sums,
    /// Time passing, with the events that the earlier valuation knew.
    pub accrual: Sums,
    /// What the events that arrived in between do to the later day.
    pub events: Sums,
    pub later: Sums,
    pub tariffs: Vec<TariffSums>,
}

/// Valuations made today, which lead step by step from an earlier one to a later one.
pub struct Revaluations {
    /// The earlier day at the earlier log position.
    pub again: Valuation,
    /// The later day at the earlier log position.
    pub accrued: Valuation,
    /// The later day at the later log position.
    pub current: Valuation,
}

impl Difference {
    pub fn new(earlier: &Valuation, later: &Valuation, today: &Revaluations) -> Self {
        let Revaluations { again, accrued, current } = today;
        let mut configuration = again.total.less(&earlier.total);
        configuration.add(&later.total.less(&current.total));
        let taken_off = earlier.tariffs.iter().map(|part| TariffSums { sums: part.sums.negated(), ..part.clone() });
        let added = later.tariffs.iter().cloned();
        Self {
            from: earlier.at,
            to: later.at,
            new_events: later.provenance.log_position as i64 - earlier.provenance.log_position as i64,
            earlier: earlier.total,
            configuration,
            accrual: accrued.total.less(&again.total),
            events: current.total.less(&accrued.total),
            later: later.total,
            tariffs: by_tariff(taken_off.chain(added)),
        }
    }
}
