//! The covers of one person that get an event, and the limit of each.

use super::age_limits::{limit_at, limits_rise, tighter};
use super::plan::Plan;
use crate::base::money::Cents;
use crate::cover::{Cover, Life, Limit};

/// A cover before its adjustment.
#[derive(Clone)]
pub struct Due<'life, 'a> {
    pub cover: &'life Cover<'a>,
    /// The cover's event applies to them too.
    pub layers: Vec<&'life Cover<'a>>,
    /// The place among the plan's tariffs.
    pub tariff: usize,
    /// That of its age alone.
    pub age_limit: Limit,
    /// As its event states it.
    pub limit: Limit,
}

impl<'life, 'a> Due<'life, 'a> {
    /// A layer gets an event of its own only if its main cover gets none.
    pub fn all(life: &'life Life<'a>, plan: Plan<'_>) -> Vec<Self> {
        let mut due: Vec<_> = life.covers().filter_map(|cover| Self::of(cover, life, plan)).collect();
        let layers: Vec<_> = due.iter().flat_map(|due| &due.layers).map(|layer| layer.id()).collect();
        due.retain(|due| !layers.contains(&due.cover.id()));
        due
    }

    fn of(cover: &'life Cover<'a>, life: &'life Life<'a>, plan: Plan<'_>) -> Option<Self> {
        let tariff = plan.due_tariff(cover).filter(|_| !cover.lies_dormant())?;
        let layers = life.layers_of(cover).collect();
        let age_limit = limit_at(plan.age_limits, cover.age()).unwrap_or_default();
        let limit = tighter(plan.limit, age_limit);
        // Without a limit, `discount_until` would do nothing but end a running discount.
        let limit = if limits_rise(limit) { limit } else { Limit::default() };
        Some(Self { cover, layers, tariff, age_limit, limit })
    }

    /// The cover itself comes first.
    pub fn covers(&self) -> impl Iterator<Item = &'life Cover<'a>> {
        [self.cover].into_iter().chain(self.layers.iter().copied())
    }

    pub fn limit_to(&mut self, euros: Cents, plan: Plan<'_>) {
        self.limit = tighter(self.limit, Limit { max_increase: Some(euros.euros()), ..plan.limit });
    }
}
