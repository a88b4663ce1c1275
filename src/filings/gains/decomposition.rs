//! The surplus by tariff and source.

use std::collections::BTreeMap;

use serde::Serialize;

use super::account::{Account, Line, OtherPart};
use super::drawing::{ClaimsByTariff, Drawing};
use super::source::Source;
use super::sums::{Decrement, Experience, Sums};
use super::unallocated;
use crate::base::calendar::{Age, year_end};
use crate::base::keyword::{By, Keyword};
use crate::base::money::{Cents, Tally};
use crate::base::names::TariffCode;
use crate::closing::{Actuals, Closing, Flow, Ledger, TariffLedger};
use crate::cover::Item;
use crate::filings::assurance::{Assurance, listed};
use crate::filings::gathered::Gathered;
use crate::tariff::{Rules, Segment};

const UNALLOCATED: &str = "unallocated";

#[derive(Serialize)]
pub struct Row {
    pub tariff: String,
    pub source: Source,
    pub calculated: Cents,
    /// Absent if it is missing.
    pub actual: Option<Cents>,
    pub result: Option<Cents>,
    /// The actual is a share of the segment's, by the calculated amounts.
    pub is_share: bool,
}

impl Row {
    fn of(tariff: &str, source: Source, line: &Line) -> Self {
        let Line { calculated, actual, is_share } = *line;
        Self { tariff: tariff.to_owned(), source, calculated, actual, result: line.result(source), is_share }
    }

    pub fn is_unallocated(&self) -> bool {
        self.tariff == UNALLOCATED
    }

    /// A block and a tariff with one code stand as one, also from different segments.
    fn join(&mut self, other: &Self) {
        let add = |ours: Option<Cents>, theirs: Option<Cents>| Some(ours? + theirs?);
        self.calculated += other.calculated;
        self.actual = add(self.actual, other.actual);
        self.result = add(self.result, other.result);
        self.is_share |= other.is_share;
    }
}

#[derive(Serialize)]
pub struct Gains {
    /// F.231 ZE0170; absent without actuals.
    pub surplus: Option<Cents>,
    /// A tariff's rows stand together.
    pub rows: Vec<Row>,
    /// Each tariff's source `other`, in parts.
    pub other: BTreeMap<TariffCode, By<OtherPart, Cents>>,
    /// The same for what is unallocated.
    pub unallocated: Vec<unallocated::Line>,
    pub by_age: BTreeMap<Age, By<Decrement, Experience>>,
}

impl Gains {
    /// `actuals` are those that `closing` was drawn with.
    pub fn draw(
        gathered: &Gathered<Sums>,
        closing: &Closing,
        actuals: Option<&Actuals>,
        rules: &Rules,
        claims: ClaimsByTariff,
        assurance: &mut Assurance,
    ) -> Result<Self, String> {
        let sums = &gathered.sums;
        let ledger = gathered.whole_ledger();
        let mut drawing =
            Drawing { sums, closing, actuals, rules, claims, unshared: By::default(), unjudged: Cents::ZERO };
        let mut accounts = Vec::new();
        for &segment in Segment::ALL {
            accounts.extend(drawing.accounts_of(segment, &ledger, assurance)?);
        }
        let mut gains = Self {
            surplus: closing.statement.surplus,
            rows: Vec::new(),
            other: BTreeMap::new(),
            unallocated: Vec::new(),
            by_age: sums.by_age.clone(),
        };
        accounts.iter().for_each(|account| gains.add_account(account));
        if let Some(lines) = unallocated::lines(closing, &ledger) {
            gains.add_unallocated(lines, &drawing);
        }
        gains.check(&gathered.ledger, assurance);
        if gathered.is_whole_company() && actuals.is_none() {
            let year = closing.year;
            assurance.note(format!(
                "years/{year}.toml has no [actuals], so claims, costs, interest and the surplus are missing."
            ));
        }
        explain(&accounts, closing, rules, assurance);
        Ok(gains)
    }

    fn add_account(&mut self, account: &Account<'_>) {
        let code = &account.ledger.code;
        for (source, line) in account.lines.iter() {
            let row = Row::of(code.as_str(), source, line);
            match self.rows.iter_mut().find(|known| known.tariff == row.tariff && known.source == source) {
                Some(known) => known.join(&row),
                None => self.rows.push(row),
            }
        }
        *self.other.entry(code.clone()).or_default() += account.other.clone();
    }

    fn add_unallocated(&mut self, mut lines: Vec<unallocated::Line>, drawing: &Drawing<'_>) {
        lines.push(unallocated::Line { item: "calculated_without_actuals", amount: drawing.unjudged });
        lines.retain(|line| !line.amount.is_zero());
        let mut actuals = drawing.unshared.clone();
        actuals[Source::Other] = -lines.iter().map(|line| line.amount).sum::<Cents>();
        for (source, &actual) in actuals.iter().filter(|(source, actual)| *source == Source::Other || !actual.is_zero())
        {
            self.rows.push(Row::of(UNALLOCATED, source, &Line { actual: Some(actual), ..Line::default() }));
        }
        self.unallocated = lines;
    }

    /// `ledger` is without external blocks.
    fn check(&self, ledger: &Ledger, assurance: &mut Assurance) {
        let name = "All results add up to the surplus, F.231 ZE0170";
        match self.surplus {
            Some(surplus) => assurance.check(name, self.rows.iter().filter_map(|row| row.result).sum(), surplus),
            None => assurance.skip(name, "it needs actuals"),
        }
        let mut all = Experience::default();
        self.by_age.values().flat_map(By::values).for_each(|experience| all += *experience);
        let total = |amount: fn(&TariffLedger) -> Tally| ledger.tariffs.iter().map(amount).sum::<Tally>().cents();
        let inheritance = total(|tariff| tariff.items[Item::Inheritance].total());
        assurance.check(
            "What deaths and lapses are to bring is the covers' inheritance",
            all.inherited.cents(),
            inheritance,
        );
        let left = total(|tariff| {
            -tariff.items[Item::Released].total()
                - tariff.items[Item::Reinstated].total()
                - tariff.flows[Flow::TransferValuesPaid]
        });
        let name = "What they have brought is the release, less transfer values and reinstatements";
        assurance.check(name, all.released.cents(), left);
    }
}

fn explain(accounts: &[Account<'_>], closing: &Closing, rules: &Rules, assurance: &mut Assurance) {
    let inherits = |account: &&Account<'_>| !account.lines[Source::Deaths].calculated.is_zero();
    let lacks_lapses = |code: &&TariffCode| {
        let bases = rules.tariff(code).map(|tariff| tariff.bases_on(year_end(closing.year))).unwrap_or_default();
        bases.iter().filter_map(|basis| basis.spec.table.as_ref()).any(|table| !table.has_lapses())
    };
    let codes: Vec<_> =
        accounts.iter().filter(inherits).map(|account| &account.ledger.code).filter(lacks_lapses).collect();
    if !codes.is_empty() {
        assurance
            .note(format!("The basis of {} has no lapses, so all its inheritance counts as deaths.", listed(codes)));
    }
    assurance.remark(
        "A gain is positive. For deaths and lapses, calculated is what those who stay are to inherit, and actual is \
         what leavers have left. Money that moves between tariffs is nobody's gain or loss.",
    );
    if !closing.external.is_empty() {
        assurance.remark("An external block does not tell deaths from lapses, so it has both under lapses.");
    }
}
