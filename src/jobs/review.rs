//! The parts of the actuary's round that go through the whole portfolio.

use anyhow::{Error, Result};

use super::Desk;
use super::generate::append_json;
use crate::base::calendar::{Age, Date};
use crate::base::money::Cents;
use crate::cover::{Context, Cover, History, Life, Status};
use crate::review::adjust::{self, LimitKind, Plan, Preview};
use crate::review::project::{self, Assumptions, Projection};
use crate::review::standby::Survey;
use crate::system::files::NewFile;
use crate::tariff::{Sex, Tariff};

impl Desk<'_> {
    /// With a budget, a first pass finds the limit; both see the same log position.
    pub fn adjust(
        self,
        mut plan: Plan<'_>,
        budget: Option<(Cents, LimitKind)>,
        mut events: Option<&mut NewFile>,
    ) -> Result<Preview> {
        let snapshot = self.snapshot()?;
        if let Some((budget, kind)) = budget {
            let mut rises = Vec::new();
            snapshot.walk(
                self.progress,
                adjust::Draft::default,
                |draft, history| draft.add(history, plan),
                |draft| {
                    rises.extend(draft.rises);
                    Ok(())
                },
            )?;
            plan.limit = adjust::tightest_limit(&rises, budget, kind, plan.limit).map_err(Error::msg)?;
        }
        let mut whole = adjust::Draft::default();
        snapshot.walk(
            self.progress,
            adjust::Draft::default,
            |draft, history| draft.add(history, plan),
            |draft| {
                whole.merge(&draft);
                let Some(file) = &mut events else { return Ok(()) };
                let mut text = Vec::new();
                draft.events.iter().try_for_each(|record| append_json(&mut text, record))?;
                file.write(&text)
            },
        )?;
        Ok(whole.finish(plan))
    }

    pub fn project(self, assumptions: Assumptions, tariff: Option<&Tariff>) -> Result<Projection> {
        let (rules, mut whole) =
            (assumptions.rules(&self.config.rules).map_err(Error::msg)?, project::Draft::new(&assumptions));
        let counts = |cover: &Cover<'_>| tariff.is_none_or(|tariff| cover.tariff().index == tariff.index);
        let add = |draft: &mut project::Draft, history: &History| {
            draft.add(history, &assumptions, &rules, self.method, counts)
        };
        self.snapshot()?.walk(
            self.progress,
            || project::Draft::new(&assumptions),
            add,
            |draft| {
                whole.merge(draft);
                Ok(())
            },
        )?;
        Ok(whole.finish(assumptions))
    }

    pub fn standby_survey(self, tariff: &Tariff, day: Date, sex: Option<Sex>, years: Age) -> Result<Survey> {
        let counts = |cover: &&Cover<'_>| {
            cover.tariff().index == tariff.index
                && cover.status() == Status::Active
                && (sex.is_none() || cover.sex() == sex)
        };
        let add = |survey: &mut Survey, history: &History| {
            let life = Life::on(history, day, &mut Context::silent(&self.config.rules, self.method));
            life.covers()
                .filter(counts)
                .for_each(|cover| survey.add(cover.plan.terms, cover.age(), cover.plan.net, years));
        };
        let mut whole = Survey::default();
        self.snapshot()?.walk(self.progress, Survey::default, add, |survey| {
            whole.merge(survey);
            Ok(())
        })?;
        Ok(whole)
    }
}
