//! Each segment's tariffs, with the actuals that files give and the shares of the rest.

use std::collections::BTreeMap;

use super::account::{Account, Line};
use super::segment::{SHARED, SegmentSheet, share_out};
use super::source::Source;
use super::sums::Sums;
use crate::base::keyword::By;
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::closing::{Actuals, Closing, Ledger, TariffLedger};
use crate::filings::assurance::{Assurance, is_plausible, listed};
use crate::tariff::{Rules, Segment};

/// The year's claims of the tariffs that have a file.
pub type ClaimsByTariff = BTreeMap<TariffCode, Cents>;

/// What the decomposition is drawn from.
pub struct Drawing<'a> {
    pub sums: &'a Sums,
    pub closing: &'a Closing,
    pub actuals: Option<&'a Actuals>,
    pub rules: &'a Rules,
    pub claims: ClaimsByTariff,
    /// The actuals that no tariff takes a share of.
    pub unshared: By<Source, Cents>,
    /// What the closing's surplus has of the lines that lack their actuals.
    pub unjudged: Cents,
}

impl Drawing<'_> {
    pub fn accounts_of<'l>(
        &mut self,
        segment: Segment,
        ledger: &'l Ledger,
        assurance: &mut Assurance,
    ) -> Result<Vec<Account<'l>>, String> {
        let sheet = SegmentSheet { closing: self.closing, segment };
        let is_used = |tariff: &TariffLedger| tariff.is_used() || self.claims.contains_key(&tariff.code);
        let tariffs: Vec<_> =
            ledger.tariffs.iter().filter(|tariff| tariff.segment == segment && is_used(tariff)).collect();
        let rounded = sheet.round(&tariffs).ok_or("the closing lacks a calculated row of F.232")?;
        let mut accounts = Vec::new();
        for (tariff, rounded) in tariffs.into_iter().zip(rounded) {
            let has_covers = self.rules.tariff(&tariff.code).is_some_and(|own| own.segment == segment);
            let deaths = self.sums.deaths.get(&tariff.code).filter(|_| has_covers);
            let mut account = Account::new(tariff, &rounded, deaths.copied().unwrap_or_default());
            account.lines[Source::Claims].actual = self.claims.remove(&tariff.code);
            accounts.push(account);
        }
        let has_files = accounts.iter().any(|account| account.lines[Source::Claims].actual.is_some());
        for source in SHARED {
            self.enter_actual(sheet, source, &mut accounts, assurance);
        }
        if has_files {
            doubt_files(&accounts, assurance);
        }
        Ok(accounts)
    }

    fn enter_actual(
        &mut self,
        sheet: SegmentSheet<'_>,
        source: Source,
        accounts: &mut [Account<'_>],
        assurance: &mut Assurance,
    ) {
        let Some((actuals, total)) = self.actuals.zip(sheet.actual(source)) else { return };
        let SegmentSheet { closing, segment } = sheet;
        let from_files: Cents = accounts.iter().filter_map(|account| account.lines[source].actual).sum();
        let rest = total - from_files;
        let is_needed =
            accounts.iter().any(|account| !account.lines[source].calculated.is_zero()) || !from_files.is_zero();
        let missing = sheet.missing(source, actuals);
        if is_needed && !missing.is_empty() {
            let open = accounts.iter().map(|account| &account.lines[source]).filter(|line| line.actual.is_none());
            self.unjudged += source.result(open.map(|line| line.calculated).sum(), rest);
            return assurance.note(format!(
                "years/{}.toml lacks {} for {segment}. The closing's surplus takes that as 0, and the difference \
                 stands under unallocated.",
                closing.year,
                listed(missing)
            ));
        }
        if source == Source::Claims && rest < Cents::ZERO && !from_files.is_zero() {
            assurance.note(format!(
                "The files of {segment} have claims of {from_files}, more than its actual claims of {total}."
            ));
        }
        self.unshared[source] += share_out(rest, source, accounts);
        doubt_shares(source, segment, accounts, assurance);
    }
}

/// A file that lacks rows gives its tariff too little, and those that share the rest too much.
fn doubt_files(accounts: &[Account<'_>], assurance: &mut Assurance) {
    let is_odd = |account: &&Account<'_>| {
        let Line { calculated, actual, .. } = account.lines[Source::Claims];
        actual.is_some_and(|actual| !is_plausible(actual, calculated))
    };
    let codes: Vec<_> = accounts.iter().filter(is_odd).map(|account| &account.ledger.code).collect();
    if !codes.is_empty() {
        let codes = listed(codes);
        assurance.note(format!("The claims of {codes} are far from the calculated ones. Are the files whole?"));
    }
}

fn doubt_shares(source: Source, segment: Segment, accounts: &[Account<'_>], assurance: &mut Assurance) {
    let shares = || accounts.iter().map(|account| account.lines[source]).filter(|line| line.is_share);
    let net: Cents = shares().map(|line| line.calculated).sum();
    let gross: Cents = shares().map(|line| line.calculated.abs()).sum();
    if gross > net.abs().times(2) {
        assurance.note(format!(
            "In {segment}, the calculated amounts of {source} mostly cancel each other, so their shares say little."
        ));
    }
}
