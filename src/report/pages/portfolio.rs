//! Valuations, their differences, journals, and what `check` finds.

use chrono::{DateTime, Utc};

use super::reconciliation::add_by_basis;
use super::reserve::{reserve_table, with_reserve};
use super::subtitle::provenance;
use crate::closing::Journal;
use crate::report::chart::{Bar, Chart};
use crate::report::{Block, Document, Table, Value, table};
use crate::valuation::{CoverRow, Difference, Findings, HeldRow, Sums, Valuation};

fn sums_table(name: &str, title: &str, first: &[&str]) -> Table {
    let columns = [first, &["covers", "monthly_premium"]].concat();
    reserve_table(name, title, &columns, "total_reserve")
}

fn with_sums(first: impl IntoIterator<Item = Value>, sums: &Sums) -> impl Iterator<Item = Value> {
    let cells = first.into_iter().chain([sums.covers.into(), sums.monthly_premium.into()]);
    with_reserve(cells, sums.reserve)
}

pub fn valuation(valuation: &Valuation) -> Document {
    let title = format!("Valuation at {}", valuation.at);
    let figures = Block::figures([
        ("Insured persons", valuation.persons.into()),
        ("Statutory surcharge within the monthly premiums", valuation.total.monthly_surcharge.into()),
        ("Monthly shortfall from premium caps", Value::unless_zero(valuation.total.monthly_shortfall)),
        ("Top-up of the negative total (§ 25(5) RechVersV)", Value::unless_zero(valuation.top_up)),
        ("Reserve in the balance sheet", valuation.balance_sheet_reserve.into()),
        ("Held events", valuation.held.into()),
        ("Covers that they leave out", valuation.left_out.filter(|covers| *covers > 0).into()),
    ]);
    Document::new(title, provenance(&valuation.provenance)).with(by_line_and_tariff(valuation)).with(figures)
}

/// A line with several tariffs gets a row for their sum.
fn by_line_and_tariff(valuation: &Valuation) -> Table {
    let mut table = sums_table("tariffs", "By line and tariff", &["line", "tariff"]);
    for line in &valuation.lines {
        let tariffs: Vec<_> = valuation.tariffs.iter().filter(|tariff| tariff.line == line.line).collect();
        for tariff in &tariffs {
            table.add_row(with_sums([Value::word(line.line), Value::text(&tariff.tariff)], &tariff.sums));
        }
        if tariffs.len() > 1 {
            table.add_strong_row(with_sums([Value::word(line.line), "(all)".into()], &line.sums));
        }
    }
    table.add_strong_row(with_sums(["total".into(), Value::Empty], &valuation.total));
    table
}

pub fn difference(difference: &Difference) -> Document {
    let title = format!("From the run of {} to that of {}", difference.from, difference.to);
    let mut by_tariff = sums_table("tariffs", "By tariff", &["tariff"]);
    for tariff in &difference.tariffs {
        by_tariff.add_row(with_sums([Value::text(&tariff.tariff)], &tariff.sums));
    }
    Document::new(title, "Amounts in euros").with(causes_chart(difference)).with(by_cause(difference)).with(by_tariff)
}

fn causes_chart(difference: &Difference) -> Chart {
    let change = |name: &str, sums: &Sums| Bar { name: name.to_owned(), amount: sums.total_reserve, is_total: false };
    let bars = [
        change("Configuration or program", &difference.configuration),
        change("Time passing", &difference.accrual),
        change("New events", &difference.events),
        Bar { is_total: true, ..change("Change of the reserve", &difference.later.less(&difference.earlier)) },
    ];
    Chart::waterfall("Why the reserve has moved, in euros", bars.into_iter())
}

fn by_cause(difference: &Difference) -> Table {
    let Difference { from, to, new_events, .. } = difference;
    let mut table = sums_table("causes", "By cause", &["cause"]);
    let mut add = |cause: &str, sums: &Sums| table.add_row(with_sums([cause.into()], sums));
    add(&format!("run of {from}"), &difference.earlier);
    add("changed configuration or program", &difference.configuration);
    add("time passing, with the events known then", &difference.accrual);
    add(&format!("{new_events} events that arrived since"), &difference.events);
    add(&format!("run of {to}"), &difference.later);
    table.with_strong_last_row()
}

/// Each valuation comes with the time of its run.
pub fn runs<'a>(title: &str, runs: impl Iterator<Item = (DateTime<Utc>, &'a Valuation)>) -> Table {
    table!("runs", title, (ran_at, valuation) in runs => {
        at: valuation.at,
        ran_at: ran_at,
        log_position: valuation.provenance.log_position,
        covers: valuation.total.covers,
        monthly_premium: valuation.total.monthly_premium,
        reserve: valuation.balance_sheet_reserve,
        held: valuation.held,
    })
}

/// Of one person.
pub fn covers(rows: &[CoverRow<'_>]) -> Table {
    let columns = ["cover", "tariff", "status", "age", "monthly_premium", "monthly_surcharge"];
    let mut table = reserve_table("covers", "Covers in force", &columns, "total_reserve");
    for row in rows {
        let cells = [
            Value::text(row.cover),
            Value::text(row.tariff),
            Value::word(row.status),
            row.age.into(),
            row.monthly_premium.into(),
            row.monthly_surcharge.into(),
        ];
        table.add_row(with_reserve(cells, row.reserve));
    }
    table
}

pub fn journal(journal: &Journal) -> Table {
    table!("journal", "Journal", line in journal.lines() => {
        date: line.date,
        account: Value::text(&line.account),
        debit: line.debit,
        credit: line.credit,
        text: &line.text,
    })
}

pub fn add_findings(document: &mut Document, findings: &Findings) {
    add_by_basis(document, &findings.differences_by_basis);
    document.add(held_events(findings));
    document.add(differences(findings));
    document.add(superseded_covers(findings));
}

/// Says so if the list is cut short.
fn list_title(what: &str, listed: usize, all: usize) -> String {
    if listed < all { format!("{what} ({listed} of {all}; --limit shows more)") } else { what.to_owned() }
}

fn held_events(findings: &Findings) -> Table {
    let rows = &findings.held;
    held_table(list_title("Held events", rows.len(), findings.held_count), rows)
}

pub fn held_table(title: String, rows: &[HeldRow]) -> Table {
    table!("held", title, row in rows => {
        person: &row.person,
        cover: &row.cover,
        id: &row.id,
        r#type: Value::word(row.event_type),
        effective: row.effective,
        reason: &row.reason,
    })
}

fn differences(findings: &Findings) -> Table {
    let rows = &findings.differences;
    let title = list_title("Differences from the administration system", rows.len(), findings.difference_count);
    table!("differences", title, row in rows => {
        person: &row.person,
        cover: &row.cover,
        id: &row.id,
        effective: row.effective,
        field: Value::word(row.field),
        theirs: row.theirs,
        ours: row.ours,
        difference: row.difference,
    })
}

fn superseded_covers(findings: &Findings) -> Table {
    let rows = &findings.superseded;
    let title = list_title("Covers on a superseded basis", rows.len(), findings.superseded_count);
    table!("superseded", title, row in rows => {
        person: &row.person,
        cover: &row.cover,
        tariff: &row.tariff,
        basis: row.basis,
        current_basis: row.current_basis,
    })
}
