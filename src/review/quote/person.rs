//! What a change of tariff, a standby or a change of insurer would give an insured person.

use serde::Serialize;

use super::trials::{Case, Transfer, Trials};
use crate::base::calendar::{Age, Date};
use crate::base::names::{CoverId, PersonId};
use crate::cover::{Context, Cover, History, Life, Method, StandbyKind, StandbyRequest, TariffChange};
use crate::tariff::{Role, Rules, Tariff};

#[derive(Debug, Serialize)]
pub struct PersonQuote {
    pub person: PersonId,
    pub at: Date,
    pub cases: Vec<Case>,
    pub transfer: Option<Transfer>,
}

pub struct Questions {
    pub cover: Option<CoverId>,
    pub change: Option<TariffChange>,
    pub standby_years: Option<Age>,
    pub transfer: bool,
}

impl Questions {
    /// The covers that they are about. Among several, a change of tariff is about those of the target's line that it
    /// does not merge away, and about reliefs only if the target is one. Layers go with their main cover.
    fn covers<'life, 'a>(&self, life: &'life Life<'a>, rules: &Rules) -> Result<Vec<&'life Cover<'a>>, String> {
        let mut covers: Vec<_> = life.covers().collect();
        match &self.cover {
            Some(id) => covers.retain(|cover| cover.id() == id),
            None => covers.retain(|cover| !life.is_layer(cover)),
        }
        if let Some(change) = &self.change {
            let code = &change.tariff;
            let target = rules.tariff(code).ok_or_else(|| format!("tariff {code} is not configured"))?;
            let is_relief = |tariff: &Tariff| tariff.role == Some(Role::Relief);
            let is_alike = |tariff: &Tariff| tariff.line == target.line && is_relief(tariff) == is_relief(target);
            if covers.len() > 1 {
                covers.retain(|cover| is_alike(cover.tariff()) && !change.from_covers.contains(cover.id()));
            }
        }
        Ok(covers)
    }
}

impl PersonQuote {
    pub fn new(history: &History, at: Date, questions: &Questions, rules: &Rules) -> Result<Self, String> {
        let history = history.until(at);
        let present = Life::on(&history, at, &mut Context::silent(rules, Method::Mean));
        let trials = Trials { history: &history, present: &present, at, rules };
        let covers = questions.covers(&present, rules)?;
        if covers.is_empty() {
            return Err(format!("person {} has no such cover in force on {at}", history.person));
        }
        let mut cases = Vec::new();
        for cover in covers {
            cases.extend(trials.as_it_is(cover));
            if cover.lies_dormant() && cover.main_id().is_none() {
                cases.extend(trials.resumption(cover));
            }
            if let Some(change) = &questions.change {
                cases.extend(trials.tariff_change(cover, change));
            }
            if let Some(years) = questions.standby_years {
                cases.extend(trials.standby(cover, StandbyKind::Full, StandbyRequest::Full, years));
                cases.extend(trials.standby(cover, StandbyKind::Risk, StandbyRequest::Risk, years));
            }
        }
        let transfer = questions.transfer.then(|| trials.transfer());
        Ok(Self { person: history.person.clone(), at, cases, transfer })
    }
}
