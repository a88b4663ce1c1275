//! The parts of the actuary's round that go through the whole portfolio.

use anyhow::{Error, Result};
use chrono::Datelike;

use super::desk::Desk;
use super::event_file::append_json;
use crate::base::calendar::{Age, Date, year_end};
use crate::base::money::Cents;
use crate::closing::Outset;
use crate::cover::{Context, Cover, Limit, Record, Status};
use crate::review::adjust::{self, LimitKind, Plan, Preview};
use crate::review::project::{self, Assumptions, Projection};
use crate::review::standby::Survey;
use crate::store::{Scope, Source};
use crate::system::files::NewFile;
use crate::tariff::{Sex, Tariff};

/// What the RfB pays to limit the rises of an adjustment.
#[derive(Clone, Copy)]
pub struct Budget {
    pub amount: Cents,
    /// The limit that is to be as tight as the amount allows.
    pub sets: LimitKind,
}

impl Desk<'_> {
    /// With a budget, a first pass finds the limit; both see the same log position.
    pub fn adjust(self, mut plan: Plan<'_>, budget: Option<Budget>, events: Option<&mut NewFile>) -> Result<Preview> {
        self.ensure_nobody_erased(plan.at)?;
        // The year before the plan's is mostly still open, so the checkpoint before it lasts longer.
        let last_year = plan.at.year() - 1;
        let source = self.prepare_source(last_year - 1..=last_year, plan.rules)?;
        if let Some(budget) = budget {
            plan.limit = self.tightest_limit(&source, plan, budget)?;
        }
        self.preview(&source, plan, events)
    }

    pub(super) fn preview(
        self,
        source: &Source<'_>,
        plan: Plan<'_>,
        mut events: Option<&mut NewFile>,
    ) -> Result<Preview> {
        let mut whole = adjust::Draft::default();
        let add = |share: &mut adjust::Draft, outset: Outset<'_>| Ok(share.add(outset.life, plan)?);
        source.walk(Scope::Everybody, self.progress, adjust::Draft::default, add, |share| {
            whole.merge(&share);
            events.as_mut().map_or(Ok(()), |file| write_events(file, &share.events))
        })?;
        Ok(whole.finish(plan))
    }

    fn tightest_limit(self, source: &Source<'_>, plan: Plan<'_>, budget: Budget) -> Result<Limit> {
        let mut rises = Vec::new();
        let add = |share: &mut adjust::Draft, outset: Outset<'_>| Ok(share.add(outset.life, plan)?);
        source.walk(Scope::Everybody, self.progress, adjust::Draft::default, add, |share| {
            rises.extend(share.rises);
            Ok(())
        })?;
        adjust::tightest_limit(&rises, budget.amount, budget.sets, plan.limit).map_err(Error::msg)
    }

    pub fn project(self, assumptions: Assumptions, tariff: Option<&Tariff>) -> Result<Projection> {
        self.ensure_nobody_erased(year_end(assumptions.from))?;
        let rules = assumptions.rules(&self.config.rules).map_err(Error::msg)?;
        let is_projected = |cover: &Cover<'_>| tariff.is_none_or(|tariff| cover.tariff().index == tariff.index);
        let start = || project::Draft::new(&assumptions);
        let add = |share: &mut project::Draft, outset: Outset<'_>| {
            Ok(share.add(outset.life, &assumptions, &rules, self.method, is_projected)?)
        };
        let mut whole = start();
        let last_year = assumptions.from - 1;
        let source = self.prepare_source(last_year..=last_year, &rules)?;
        source.walk(Scope::Everybody, self.progress, start, add, |share| {
            whole.merge(share);
            Ok(())
        })?;
        Ok(whole.finish(assumptions))
    }

    pub fn standby_survey(self, tariff: &Tariff, day: Date, sex: Option<Sex>, years: Age) -> Result<Survey> {
        self.ensure_nobody_erased(day)?;
        let is_surveyed = |cover: &&Cover<'_>| {
            cover.tariff().index == tariff.index
                && cover.status() == Status::Active
                && (sex.is_none() || cover.sex() == sex)
        };
        let add = |share: &mut Survey, Outset { mut life, .. }: Outset<'_>| {
            life.run_to(day, &mut Context::silent(&self.config.rules, self.method));
            for cover in life.covers().filter(is_surveyed) {
                share.add(cover.plan.terms, cover.age(), cover.net_without_discount(), years);
            }
            Ok(())
        };
        let mut whole = Survey::default();
        let source = self.stored_source(day.year() - 1, self.snapshot()?, &self.config.rules)?;
        source.walk(Scope::Everybody, self.progress, Survey::default, add, |share| {
            whole.merge(share);
            Ok(())
        })?;
        Ok(whole)
    }
}

fn write_events(file: &mut NewFile, events: &[Record]) -> Result<()> {
    let mut text = Vec::new();
    for record in events {
        append_json(&mut text, record)?;
    }
    file.write(&text)
}
