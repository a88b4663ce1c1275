//! A report from the store's histories.

use anyhow::{Error, Result, bail, ensure};
use chrono::Datelike;

use super::drawing::{Drawing, Filed};
use super::inputs::Inputs;
use super::triggers::Triggers;
use crate::base::calendar::{Date, is_year_end, new_year};
use crate::closing::{Ledger, Outset};
use crate::config::Config;
use crate::cover::{Limit, Method};
use crate::filings::trustee::{NewPremiums, Trustee, later_days, with_later_bases};
use crate::filings::{
    Body, Fold, Gathered, Kind, Origin, Sums, gains, inbv, increases, notes, quarter, statistics, transfer_values,
    trustee,
};
use crate::jobs::close::Purpose;
use crate::jobs::desk::Desk;
use crate::jobs::seal::{Seal, SealedConfig};
use crate::review::adjust::Plan;
use crate::store::{Scope, Source};
use crate::tariff::{Calculation, Rules};

pub struct Request<'a> {
    pub kind: Kind,
    /// 31 December, or for `quarter` the last day of any quarter.
    pub at: Date,
    pub inputs: &'a Inputs,
    /// The one that the user has named.
    pub method: Option<Method>,
    /// With today's events and configuration, although the year is sealed.
    pub recompute: bool,
}

impl Desk<'_> {
    pub fn file(self, request: &Request<'_>) -> Result<Filed> {
        let at = request.at;
        let year = at.year();
        self.ensure_nobody_erased(new_year(year))?;
        let seal = if request.recompute { None } else { self.own_seal(year)? };
        let Some(seal) = seal else {
            return Footing { desk: self, source: self.source_for(year)?, seal: None, at }.file(request, self.config);
        };
        let method = seal.manifest().provenance.method;
        let is_as_sealed = self.known_at.is_none() && request.method.is_none_or(|named| named == method);
        ensure!(is_as_sealed, "{year} is sealed, with the method {method}; add --recompute");
        let config = match seal.read_config()? {
            SealedConfig::Loaded(config) => config,
            SealedConfig::Refused(faults) => {
                bail!("today's rules refuse the configuration that {year} was sealed with; add --recompute\n{faults}")
            }
        };
        let desk = Desk { config: &config, ..self.as_sealed(&seal) };
        Footing { desk, source: desk.source_for(year)?, seal: Some(&seal), at }.file(request, self.config)
    }
}

/// The state of the log and of the configuration on which a report is made.
struct Footing<'a> {
    desk: Desk<'a>,
    source: Source<'a>,
    seal: Option<&'a Seal>,
    at: Date,
}

impl Footing<'_> {
    fn file(&self, request: &Request<'_>, today: &Config) -> Result<Filed> {
        let at = self.at;
        let config = self.desk.config;
        let mut drawing = Drawing::new(config, request.inputs);
        drawing.stream_sequence = self.source.snapshot.sequence_of_part();
        if at >= today.settings.today() {
            drawing
                .assurance
                .note(format!("{at} has not passed yet, so the figures follow from the events known so far."));
        }
        match request.kind {
            Kind::Gains => {
                let claims = drawing.claims_of(at.year())?;
                drawing.gains(&self.gather(gains::Sums::add_person)?, claims)
            }
            Kind::Quarter => drawing.quarter(&self.gather(quarter::Sums::add_person)?),
            Kind::Notes => drawing.notes(&self.gather(notes::Sums::add_person)?),
            Kind::PremiumIncreases => drawing.increases(&self.gather(increases::Sums::add_person)?),
            Kind::Statistics => drawing.statistics(&self.gather(statistics::Sums::add_person)?),
            Kind::Trustee => self.trustee(drawing, &with_later_bases(&config.rules, &today.rules, at.year())),
            Kind::TransferValues => drawing.transfer_values(&self.gather(transfer_values::Sums::add_person)?),
            Kind::Inbv => {
                let future = inbv::Future::after(at.year(), &config.rules).map_err(Error::msg)?;
                drawing.inbv(&self.try_gather(|sums: &mut inbv::Sums, fold| Ok(sums.add_person(fold, &future)?))?)
            }
        }
    }

    fn trustee(&self, mut drawing: Drawing<'_>, rules: &Rules) -> Result<Filed> {
        let triggers = Triggers::read(drawing.inputs, rules, self.at.year(), &mut drawing.assurance)?;
        if self.seal.is_some() {
            drawing.assurance.remark("Bases that begin after the sealed year are those of today's configuration.");
        }
        let new_premiums = self.new_premiums(rules)?;
        let gathered = self.gather(trustee::Sums::add_person)?;
        let actuals = drawing.actuals(&gathered);
        let Triggers { observed, comments } = triggers;
        let trustee = Trustee::draw(&gathered, actuals, observed, &comments, new_premiums, &mut drawing.assurance);
        Ok(Filed { filing: drawing.checked(&gathered, Body::Trustee(trustee))?, part: None })
    }

    /// As `adjust` gives them without a limit.
    fn new_premiums(&self, rules: &Rules) -> Result<Vec<NewPremiums>> {
        let source = self.desk.stored_source(self.at.year(), self.source.snapshot.clone(), rules)?;
        let mut all = Vec::new();
        for tariff in rules.tariffs.iter().filter(|tariff| tariff.calculation == Calculation::Life) {
            for at in later_days(tariff, self.at.year()) {
                let plan = Plan {
                    rules,
                    tariffs: &[tariff],
                    at,
                    limit: Limit::default(),
                    age_limits: &[],
                    person_limit: None,
                };
                let adjustment = self.desk.preview(&source, plan, None)?;
                all.push(NewPremiums::new(tariff, adjustment).map_err(Error::msg)?);
            }
        }
        Ok(all)
    }

    fn gather<S: Sums>(&self, add: fn(&mut S, Fold<'_, '_>)) -> Result<Gathered<S>> {
        self.try_gather(|sums, fold| {
            add(sums, fold);
            Ok(())
        })
    }

    fn try_gather<S: Sums>(&self, add: impl Fn(&mut S, Fold<'_, '_>) -> Result<()> + Sync) -> Result<Gathered<S>> {
        let Self { desk, at, .. } = *self;
        let rules = &desk.config.rules;
        let origin = self.origin();
        let provenance = desk.provenance(&self.source.snapshot);
        let start = || Gathered::new(at, origin, Ledger::new(at.year(), provenance.clone(), rules));
        let visit = |share: &mut Gathered<S>, outset: Outset<'_>| share.add_person(outset, rules, &add);
        let mut whole = start();
        self.source.walk(Scope::Everybody, desk.progress, start, visit, |share| {
            whole.add(share);
            Ok(())
        })?;
        if is_year_end(at) {
            whole.ledger = match self.seal {
                Some(seal) => seal.ledger()?.without_names(),
                None => desk.completed(whole.ledger, desk.own_seal(at.year() - 1)?.as_ref(), Purpose::Closing)?,
            };
        }
        Ok(whole)
    }

    fn origin(&self) -> Origin {
        match self.seal {
            None => Origin::Fold,
            Some(seal) if seal.manifest().rules.is_earlier() => Origin::SealOfEarlierRules,
            Some(_) => Origin::Seal,
        }
    }
}
