//! Each person's transfer value, which is to be told every year (Übertragungswert, § 6(2) VVG-InfoV).

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::assurance::Assurance;
use super::gathered::{self, Fold, Gathered};
use super::kind::Kind;
use crate::base::money::{Cents, Tally};
use crate::base::names::PersonId;
use crate::closing::Depth;
use crate::cover::{Context, Item, Takeaway};
use crate::tariff::{Line, Role, Rules};

const LINES: [Line; 2] = [Line::Full, Line::CareCompulsory];

#[derive(Clone, Serialize, Deserialize)]
pub struct Row {
    pub person: PersonId,
    pub line: Line,
    pub from_reserve: Cents,
    pub from_surcharge_fund: Cents,
    pub transfer_value: Cents,
}

impl Row {
    fn of(person: &PersonId, line: Line, takeaways: &[Takeaway]) -> Self {
        let values = || takeaways.iter().filter(|takeaway| takeaway.line == line).map(|takeaway| takeaway.value);
        let transfer_value = values().map(|value| value.total()).sum();
        let from_surcharge_fund = values().map(|value| Cents::of(value.from_surcharge_fund)).sum();
        let from_reserve = transfer_value - from_surcharge_fund;
        Self { person: person.clone(), line, from_reserve, from_surcharge_fund, transfer_value }
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Sums {
    /// The report shares them, since there are millions.
    rows: Arc<Vec<Row>>,
    /// Of the covers that the rows stand for.
    reserve: Cents,
}

impl gathered::Sums for Sums {
    const KIND: Kind = Kind::TransferValues;
    const DEPTH: Depth = Depth::Balances;

    fn merge(&mut self, other: Self) {
        Arc::make_mut(&mut self.rows).extend(Arc::unwrap_or_clone(other.rows));
        self.reserve += other.reserve;
    }
}

impl Sums {
    pub fn add_person(&mut self, fold: Fold<'_, '_>) {
        let person = &fold.history().person;
        let year = fold.year();
        let silent = &mut Context::silent(fold.rules, fold.method);
        let life = fold.run(None);
        let insured = LINES.map(|line| life.covers().any(|cover| cover.tariff().line == line).then_some(line));
        if insured.iter().all(Option::is_none) {
            return;
        }
        let covers = life.covers().filter(|cover| LINES.contains(&cover.tariff().line));
        self.reserve += covers.filter_map(|cover| cover.closed).map(|balance| balance.total()).sum();
        let takeaways = life.transfer_values(year, silent);
        let rows = insured.into_iter().flatten().map(|line| Row::of(person, line, &takeaways));
        Arc::make_mut(&mut self.rows).extend(rows);
    }

    /// By person, as one store has them.
    pub fn sort(&mut self) {
        Arc::make_mut(&mut self.rows).sort_by(|left, right| left.person.cmp(&right.person));
    }
}

#[derive(Serialize)]
pub struct LineTotal {
    pub line: Line,
    pub persons: usize,
    pub persons_with_a_value: usize,
    pub from_reserve: Cents,
    pub from_surcharge_fund: Cents,
    pub transfer_value: Cents,
}

impl LineTotal {
    fn of(line: Line, all: &[Row]) -> Self {
        let rows = || all.iter().filter(|row| row.line == line);
        Self {
            line,
            persons: rows().count(),
            persons_with_a_value: rows().filter(|row| !row.transfer_value.is_zero()).count(),
            from_reserve: rows().map(|row| row.from_reserve).sum(),
            from_surcharge_fund: rows().map(|row| row.from_surcharge_fund).sum(),
            transfer_value: rows().map(|row| row.transfer_value).sum(),
        }
    }
}

#[derive(Serialize)]
pub struct TransferValues {
    pub lines: [LineTotal; 2],
    pub rows: Arc<Vec<Row>>,
}

impl TransferValues {
    pub fn draw(gathered: &Gathered<Sums>, rules: &Rules, assurance: &mut Assurance) -> Self {
        let Sums { rows, reserve } = &gathered.sums;
        let has_a_value = |code| rules.tariff(code).is_some_and(|tariff| LINES.contains(&tariff.line));
        let tariffs = gathered.ledger.tariffs.iter().filter(|tariff| has_a_value(&tariff.code));
        let in_closing: Tally = tariffs.map(|tariff| tariff.items[Item::Closing].total()).sum();
        let name = "The rows stand for the whole reserve of the tariffs of full cover and compulsory care";
        assurance.check(name, *reserve, in_closing.cents());

        let lines = LINES.map(|line| LineTotal::of(line, rows));
        let has_full_cover = rows.iter().any(|row| row.line == Line::Full);
        if has_full_cover && rules.tariffs.iter().all(|tariff| tariff.role != Some(Role::Basic)) {
            assurance.note("No basic tariff is configured, so its reserve does not cap the values (§ 14(1) KVAV).");
        }
        assurance.remark(
            "A row is what exits to another private insurer on 31 December would pay, also for a person who leaves \
             on that day for another reason. Full cover from before 2009 mostly has 0. External blocks have no rows.",
        );
        Self { lines, rows: Arc::clone(rows) }
    }
}
