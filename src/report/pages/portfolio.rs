//! Valuations, their differences, journals, and what `check` finds.

use super::{provenance, reserve_table, with_reserve};
use crate::closing::Journal;
use crate::report::{Block, Document, Table, Value, table};
use crate::valuation::{Difference, Findings, Sums, Valuation};

fn sums_table(name: &str, title: &str, first: &[&str]) -> Table {
    reserve_table(name, title, &[first, &["covers", "monthly_premium"]].concat(), "total_reserve")
}

fn with_sums(first: impl IntoIterator<Item = Value>, sums: &Sums) -> impl Iterator<Item = Value> {
    with_reserve(first.into_iter().chain([sums.covers.into(), sums.monthly_premium.into()]), sums.reserve)
}

pub fn valuation(valuation: &Valuation) -> Document {
    let mut table = sums_table("tariffs", "By line and tariff", &["line", "tariff"]);
    for line in &valuation.lines {
        let tariffs: Vec<_> = valuation.tariffs.iter().filter(|tariff| tariff.line == line.line).collect();
        tariffs.iter().for_each(|tariff| {
            table.push(with_sums([Value::word(line.line), (&tariff.tariff).into()], &tariff.sums), false)
        });
        if tariffs.len() > 1 {
            table.push(with_sums([Value::word(line.line), "(all)".into()], &line.sums), true);
        }
    }
    table.push(with_sums(["total".into(), Value::Empty], &valuation.total), true);
    let unless_zero = |amount: crate::base::money::Cents| Value::from((!amount.is_zero()).then_some(amount));
    Document::new(format!("Valuation at {}", valuation.at), provenance(&valuation.provenance)).with(table).with(
        Block::figures([
            ("Insured persons", valuation.persons.into()),
            ("Statutory surcharge within the monthly premiums", valuation.total.monthly_surcharge.into()),
            ("Monthly shortfall from premium caps", unless_zero(valuation.total.monthly_shortfall)),
            ("Top-up of the negative total (§ 25(5) RechVersV)", unless_zero(valuation.top_up)),
            ("Reserve in the balance sheet", valuation.balance_sheet_reserve.into()),
            ("Held events", valuation.held.into()),
        ]),
    )
}

pub fn difference(difference: &Difference) -> Document {
    let Difference { from, to, new_events, earlier, configuration, accrual, events, later, tariffs } = difference;
    let mut causes = sums_table("causes", "By cause", &["cause"]);
    let rows = [
        (format!("run of {from}"), earlier),
        ("changed configuration or program".to_owned(), configuration),
        ("time passing, with the events known then".to_owned(), accrual),
        (format!("{new_events} events that arrived since"), events),
        (format!("run of {to}"), later),
    ];
    rows.into_iter().for_each(|(cause, sums)| causes.push(with_sums([cause.into()], sums), false));
    let mut by_tariff = sums_table("tariffs", "By tariff", &["tariff"]);
    tariffs.iter().for_each(|tariff| by_tariff.push(with_sums([(&tariff.tariff).into()], &tariff.sums), false));
    Document::new(format!("From the run of {from} to that of {to}"), "Amounts in euros")
        .with(causes.with_strong_last_row())
        .with(by_tariff)
}

pub fn journal(journal: &Journal) -> Table {
    table!("journal", "Journal", line in &journal.0 => { date: line.date, account: &line.account, debit: line.debit, credit: line.credit, text: &line.text })
}

pub fn findings(findings: &Findings) -> [Table; 3] {
    let title = |what: &str, listed: usize, all: usize| {
        if listed < all { format!("{what} ({listed} of {all}; --limit shows more)") } else { what.to_owned() }
    };
    let Findings { held, differences, superseded, .. } = findings;
    [
        table!("held", title("Held events", held.len(), findings.held_count), row in held => {
            person: &row.person, cover: &row.cover, id: &row.id, r#type: Value::word(row.event_type), effective: row.effective, reason: &row.reason,
        }),
        table!("differences", title("Differences from the administration system", differences.len(), findings.difference_count), row in differences => {
            person: &row.person, cover: &row.cover, id: &row.id, effective: row.effective, field: Value::word(row.field),
            theirs: row.theirs, ours: row.ours, difference: row.difference,
        }),
        table!("superseded", title("Covers on a superseded basis", superseded.len(), findings.superseded_count), row in superseded => {
            person: &row.person, cover: &row.cover, tariff: &row.tariff, basis: row.basis, current_basis: row.current_basis,
        }),
    ]
}
