//! The closing's checks of itself. They look at the finished statements, not at how those were made.

use rust_decimal::Decimal;
use serde::Serialize;

use super::forms::layout::{self, ColumnCode, RowCode, TABLES, Table, number_after};
use super::{Account, Accounts, Closing, Figure, Ledger, Movement};
use crate::base::keyword::Keyword;
use crate::base::money::{Cents, Tally};
use crate::cover::{Balance, Component, Item};
use crate::valuation::top_up;

#[derive(Debug, Serialize)]
pub struct Check {
    pub name: &'static str,
    /// It was run and passed; one that needs missing actuals is not run.
    pub passed: bool,
    pub failure: Option<String>,
}

type Outcome = Result<(), String>;

fn equal<T: PartialEq + std::ops::Sub<Output = T> + std::fmt::Display + Copy>(
    what: impl std::fmt::Display,
    left: T,
    right: T,
) -> Outcome {
    if left == right {
        Ok(())
    } else {
        Err(format!("{what}: {left} against {right}, a difference of {}", left - right))
    }
}

pub fn run(closing: &Closing, ledger: &Ledger, accounts: &Accounts) -> Vec<Check> {
    let outcomes = [
        (
            "Each cover's movement adds up to within a cent",
            Some(ledger.unbalanced.first().map_or(Ok(()), |_| Err(ledger.unbalanced.join("; ")))),
        ),
        ("The movement adds up", Some(movement_adds_up(closing, ledger))),
        ("Segments and tariffs add up to the total", Some(parts_add_up(closing))),
        ("The forms' cross-references are equal", Some(references_hold(closing))),
        ("The sums printed in the forms hold", Some(printed_sums_hold(closing))),
        ("The surplus equals the income statement", surplus_is_proven(closing)),
        ("The journal balances", Some(journal_balances(closing, accounts))),
    ];
    let check = |(name, outcome): (_, Option<Outcome>)| Check {
        name,
        passed: outcome == Some(Ok(())),
        failure: outcome.and_then(Result::err),
    };
    outcomes.into_iter().map(check).collect()
}

fn movement_adds_up(closing: &Closing, ledger: &Ledger) -> Outcome {
    let movement = &closing.movement.total;
    let changes: Balance = movement.changes().map(|(_, amounts)| amounts).sum();
    // Each cover may bring a cent, and each item half a cent when it is rounded.
    let allowed = Cents::from_count(i128::from(ledger.moved_covers) + Item::ALL.len() as i128 / 2);
    for &component in Component::ALL {
        equal(
            format_args!("the items of {component} and its change"),
            changes[component],
            movement.increase()[component],
        )?;
        let by_convention =
            ledger.tariffs.iter().map(|tariff| tariff.items[Item::Rounding][component]).sum::<Tally>().cents();
        let unexplained = movement.items[Item::Rounding][component] - by_convention;
        if unexplained.abs() > allowed {
            return Err(format!(
                "the items of {component} leave a difference of {unexplained}; rounding explains at most {allowed}"
            ));
        }
    }
    equal("the total of transfers and zero", movement.items[Item::Transfers].total(), Cents::ZERO)
}

fn parts_add_up(closing: &Closing) -> Outcome {
    let movements = &closing.movement;
    let segments: Vec<&Movement> = movements.segments.iter().map(|part| &part.items).collect();
    let tariffs: Vec<&Movement> = movements.tariffs.iter().map(|part| &part.items).collect();
    for (kind, parts) in [("segments", segments), ("tariffs", tariffs)] {
        for (item, total) in movements.total.rows() {
            let sum: Balance = parts.iter().map(|part| part.items[item]).sum();
            total.iter().try_for_each(|(component, total)| {
                equal(format_args!("{item} of {component} over the {kind}"), sum[component], total)
            })?;
        }
    }
    Ok(())
}

/// Compares each open cell with the signed rows that `terms` finds in its label.
fn labels_hold(
    closing: &Closing,
    terms: impl Fn(&'static Table, &str) -> Option<(&'static Table, Vec<(i32, RowCode)>)>,
) -> Outcome {
    for (table, row) in TABLES.iter().flat_map(|table| table.rows.iter().map(move |row| (table, row))) {
        let (Some(code), Some((other, rows))) = (row.code, terms(table, &row.label)) else { continue };
        for &column in &row.open {
            let term = |&(sign, row): &(i32, RowCode)| match other.row(row) {
                Some(known) if !known.open.contains(&column) => Some(Decimal::ZERO),
                _ => Some(closing.forms.get(other, row, column)?.number() * Decimal::from(sign)),
            };
            if let (Some(cell), Some(sum)) = (closing.forms.get(table, code, column), rows.iter().map(term).sum()) {
                equal(
                    format_args!("{} {code} {column} and its rows in {}", table.code, other.code),
                    cell.number(),
                    sum,
                )?;
            }
        }
    }
    Ok(())
}

/// The row codes in a text, each with the sign before it.
fn signed_rows(text: &str) -> Vec<(i32, RowCode)> {
    let sign = |before: &str| if before.trim_end().ends_with('–') { -1 } else { 1 };
    text.match_indices("ZE")
        .filter_map(|(start, _)| Some((sign(&text[..start]), RowCode(number_after(&text[start..], "ZE")?))))
        .collect()
}

fn references_hold(closing: &Closing) -> Outcome {
    labels_hold(closing, |table, label| {
        let reference = label.split_once("laut ")?.1;
        Some((layout::table(number_after(reference, "F.")?, table.number)?, signed_rows(reference)))
    })
}

fn printed_sums_hold(closing: &Closing) -> Outcome {
    labels_hold(closing, |table, label| {
        Some((table, signed_rows(label.split_once("(ZE").map(|_| label).or(label.split_once("(= ZE").map(|_| label))?)))
    })
}

fn surplus_is_proven(closing: &Closing) -> Option<Outcome> {
    let Figure::Money(surplus) = closing.forms.get(layout::table(231, 1)?, RowCode(170), ColumnCode::at(0))? else {
        return None;
    };
    Some(equal(
        "F.231.01.01 ZE0170 and the income statement",
        surplus,
        closing.statement.income_statement.last()?.amount,
    ))
}

fn journal_balances(closing: &Closing, accounts: &Accounts) -> Outcome {
    equal("credits less debits and zero", closing.journal.balance(|_| true), Cents::ZERO)?;
    let reserves: Vec<_> = Component::ALL
        .iter()
        .map(|&component| component.into())
        .chain([Account::TopUp])
        .map(|account| accounts.number(account))
        .collect();
    // A chart of accounts may book other things on a reserve's account too; then its balance says nothing.
    if Account::ALL[reserves.len()..].iter().any(|&other| reserves.contains(&accounts.number(other))) {
        return Ok(());
    }
    let opening = closing.movement.total.items[Item::Opening].total();
    let increase = closing.balance_sheet_reserve - opening - top_up(opening);
    equal(
        "the reserve's accounts and its increase",
        closing.journal.balance(|line| reserves.contains(&line.account.as_str())),
        increase,
    )
}
