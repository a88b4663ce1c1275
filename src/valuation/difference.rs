//! Why one valuation differs from an earlier one.

use serde::Serialize;

use super::{Sums, TariffSums, Valuation};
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

impl Difference {
    /// `again` repeats the earlier valuation today; `accrued` and `current` are the later day at the earlier and the
    /// later log position.
    pub fn new(earlier: &Valuation, [again, accrued, current]: [&Valuation; 3], later: &Valuation) -> Self {
        let less = |left: &Valuation, right: &Valuation| {
            let mut sums = left.total;
            sums.add(&right.total.negated());
            sums
        };
        let mut configuration = less(again, earlier);
        configuration.add(&less(later, current));
        let taken_off = earlier.tariffs.iter().map(|part| TariffSums { sums: part.sums.negated(), ..part.clone() });
        Self {
            from: earlier.at,
            to: later.at,
            new_events: later.provenance.log_position as i64 - earlier.provenance.log_position as i64,
            earlier: earlier.total,
            configuration,
            accrual: less(accrued, again),
            events: less(current, accrued),
            later: later.total,
            tariffs: Valuation::summed(later.at, later.provenance.clone(), taken_off.chain(later.tariffs.clone()))
                .tariffs,
        }
    }
}
