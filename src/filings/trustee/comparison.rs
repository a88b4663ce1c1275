//! The triggers of all tariffs, with the actuary's comments and the claims of four years.

use serde::{Deserialize, Serialize};

use super::comments::Comment;
use super::new_premiums::NewPremiums;
use crate::base::calendar::{Date, day_before, first_of};
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::closing::{ActualKey, Actuals, Depth, Ledger, Part};
use crate::filings::assurance::{Assurance, is_plausible, listed};
use crate::filings::gathered::{self, Fold, Gathered};
use crate::filings::kind::Kind;
use crate::review::trigger::{ClaimsHistory, Unit};

/// The comparison is due four months after the observed year, and so before the first of this month.
const MONTH_AFTER_DEADLINE: u32 = 5;

/// The report needs nothing of the persons but the closing's premium split.
#[derive(Default, Serialize, Deserialize)]
pub struct Sums;

impl gathered::Sums for Sums {
    const KIND: Kind = Kind::Trustee;
    const DEPTH: Depth = Depth::Money;

    fn merge(&mut self, _other: Self) {}
}

impl Sums {
    pub fn add_person(&mut self, fold: Fold<'_, '_>) {
        fold.run(None);
    }
}

/// What the files give for one tariff.
pub struct Observed {
    pub tariff: TariffCode,
    /// Those of claims come first.
    pub units: Vec<Unit>,
    pub histories: Vec<ClaimsHistory>,
    /// Of the observed year, before risk loadings are taken off.
    pub claims: Cents,
}

#[derive(Serialize)]
pub struct Row {
    pub tariff: TariffCode,
    #[serde(flatten)]
    pub unit: Unit,
    pub comment: Option<String>,
}

#[derive(Serialize)]
pub struct History {
    pub tariff: TariffCode,
    #[serde(flatten)]
    pub claims: ClaimsHistory,
}

#[derive(Serialize)]
pub struct Trustee {
    pub due_by: Date,
    pub review_due: Vec<TariffCode>,
    pub rows: Vec<Row>,
    /// Of the units with a review due.
    pub four_years: Vec<History>,
    pub new_premiums: Vec<NewPremiums>,
}

impl Trustee {
    /// With its basis, where another unit of the tariff has the same name.
    pub fn name_of(&self, tariff: &TariffCode, unit: &str, basis: &str) -> String {
        let is_namesake = |row: &Row| row.tariff == *tariff && row.unit.unit == unit && row.unit.basis != basis;
        if self.rows.iter().any(is_namesake) {
            format!("{tariff}, {unit}, {basis}")
        } else {
            format!("{tariff}, {unit}")
        }
    }

    pub fn draw(
        gathered: &Gathered<Sums>,
        actuals: Option<&Actuals>,
        observed: Vec<Observed>,
        comments: &[Comment],
        new_premiums: Vec<NewPremiums>,
        assurance: &mut Assurance,
    ) -> Self {
        let ledger = &gathered.ledger;
        if gathered.is_whole_company() {
            compare_with_closing(&observed, ledger, actuals, assurance);
        } else {
            assurance.skip("The files are compared with the closing", "they are the whole company's");
            assurance.note(format!(
                "The triggers are the whole company's, but any adjustment is that of the partitions {} alone.",
                ledger.provenance.partitions
            ));
        }
        let due_by = day_before(first_of(ledger.year + 1, MONTH_AFTER_DEADLINE));
        let mut trustee =
            Self { due_by, review_due: Vec::new(), rows: Vec::new(), four_years: Vec::new(), new_premiums };
        for tariff in observed {
            trustee.add(tariff, comments);
        }
        trustee.note_gaps(assurance);
        trustee
    }

    fn add(&mut self, Observed { tariff, units, histories, .. }: Observed, comments: &[Comment]) {
        let due = || units.iter().filter(|unit| unit.review_due);
        if due().next().is_some() {
            self.review_due.push(tariff.clone());
        }
        let is_due = |claims: &ClaimsHistory| due().any(|unit| unit.unit == claims.unit && unit.basis == claims.basis);
        let histories = histories.into_iter().filter(is_due);
        self.four_years.extend(histories.map(|claims| History { tariff: tariff.clone(), claims }));
        for unit in units {
            let on_it = comments.iter().filter(|comment| comment.is_on(&tariff, &unit));
            let mut texts: Vec<_> = on_it.map(|comment| comment.text.as_str()).collect();
            texts.dedup();
            let comment = (!texts.is_empty()).then(|| texts.join(" "));
            self.rows.push(Row { tariff: tariff.clone(), unit, comment });
        }
    }

    fn note_gaps(&self, assurance: &mut Assurance) {
        let mut silent: Vec<_> = self
            .rows
            .iter()
            .filter(|row| row.unit.review_due && row.comment.is_none())
            .map(|row| &row.tariff)
            .collect();
        silent.dedup();
        if !silent.is_empty() {
            let codes = listed(silent);
            assurance.note(format!("A review is due in {codes}, but a comment is missing; --comments gives them."));
        }
        for History { tariff, claims } in &self.four_years {
            for missing in claims.years.iter().filter(|year| year.actual.is_none()) {
                assurance.note(format!(
                    "{tariff}, {}: the claims of {} are missing from the four years of § 17(1) KVAV.",
                    claims.unit, missing.year
                ));
            }
        }
    }
}

/// The files are cut off by the day of treatment and the books by the day of payment, so nothing here must be equal.
fn compare_with_closing(observed: &[Observed], ledger: &Ledger, actuals: Option<&Actuals>, assurance: &mut Assurance) {
    let name = "The files' claims of the year, beside F.233 ZE0050 of all tariffs";
    match actuals.and_then(|actuals| actuals.total(ActualKey::Claims)) {
        Some(booked) => assurance.compare(name, observed.iter().map(|tariff| tariff.claims).sum(), booked),
        None => assurance.skip(name, "it needs the actual claims"),
    }
    let mut unlike = Vec::new();
    for Observed { tariff, histories, .. } in observed.iter().filter(|observed| !observed.histories.is_empty()) {
        let by_file: Cents = histories.iter().filter_map(|claims| claims.years.last()?.calculated).sum();
        let own = ledger.tariffs.iter().filter(|own| own.code == *tariff);
        let in_closing: Cents = own.map(|own| own.rounded_parts()[Part::Claims]).sum();
        assurance.compare(format!("{tariff}: calculated claims by the file's exposure"), by_file, in_closing);
        if !is_plausible(by_file, in_closing) {
            unlike.push(tariff);
        }
    }
    if !unlike.is_empty() {
        let codes = listed(unlike);
        assurance.note(format!(
            "The exposure in the files of {codes} is far from the portfolio's. The checks show how far."
        ));
    }
}
