//! A limit on the sum of one person's rises.

use crate::base::money::Cents;

/// `R`: the sum of the monthly gross rises, where positive.
pub fn total_rise(rises: &[Cents]) -> Cents {
    rises.iter().map(|&rise| rise.max(Cents::ZERO)).sum()
}

/// For each rise, `down(rise · L/R)`. Absent unless `R` is above the limit `L`.
pub fn shared_out(limit: Cents, rises: &[Cents]) -> Option<Vec<Cents>> {
    let total = total_rise(rises);
    let share = |rise: &Cents| Cents::from_count(rise.count().max(0) * limit.count() / total.count());
    (total > limit).then(|| rises.iter().map(share).collect())
}
