//! The closing's checks of itself. They look at the finished statements, not at how those were made.

use std::fmt::Display;
use std::ops::Sub;

use rust_decimal::Decimal;

use super::accounts::{Account, Accounts};
use super::forms::codes::{Cell, ColumnCode};
use super::forms::labels::{self, PrintedSum, SignedRow};
use super::forms::layout::{Row, TABLES, Table};
use super::forms::terms::IncomeLine;
use super::forms::{Figure, Forms, rows};
use super::ledger::Ledger;
use super::movement::{Movement, Movements};
use super::year_end::{Check, Closing};
use crate::base::keyword::Keyword;
use crate::base::money::{Cents, Tally};
use crate::cover::{Balance, Component, Item};
use crate::valuation::top_up;

/// The error names the difference.
type Outcome = Result<(), String>;

pub fn run(closing: &Closing, ledger: &Ledger, accounts: &Accounts) -> Vec<Check> {
    vec![
        check("Each cover's movement adds up to within a cent", none_of(&ledger.unbalanced)),
        check("The movement adds up", movement_adds_up(&closing.movement.total, ledger)),
        check("Segments and tariffs add up to the total", parts_add_up(&closing.movement)),
        check("The forms' cross-references are equal", labels_hold(&closing.forms, labels::cross_reference)),
        check("The sums printed in the forms hold", labels_hold(&closing.forms, labels::own_sum)),
        check_if_run("The surplus equals the income statement", surplus_is_proven(closing)),
        check("The journal balances", journal_balances(closing, accounts)),
    ]
}

/// Absent in a year on which no external block bears.
pub fn of_blocks(ledger: &Ledger) -> Option<Check> {
    if ledger.external.is_empty() {
        return None;
    }
    Some(check("The external blocks add up", none_of(&ledger.external.faults(ledger.year))))
}

fn check(name: &'static str, outcome: Outcome) -> Check {
    Check { name, passed: outcome.is_ok(), failure: outcome.err() }
}

fn check_if_run(name: &'static str, outcome: Option<Outcome>) -> Check {
    match outcome {
        Some(outcome) => check(name, outcome),
        None => Check { name, passed: false, failure: None },
    }
}

fn equal<T: Copy + Display + PartialEq + Sub<Output = T>>(what: impl Display, left: T, right: T) -> Outcome {
    if left == right {
        return Ok(());
    }
    let difference = left - right;
    Err(format!("{what}: {left} against {right}, a difference of {difference}"))
}

fn none_of(faults: &[String]) -> Outcome {
    if faults.is_empty() { Ok(()) } else { Err(faults.join("; ")) }
}

fn movement_adds_up(movement: &Movement, ledger: &Ledger) -> Outcome {
    let changes = movement.sum_of_changes();
    let increase = movement.increase();
    // Each cover may bring a cent, and each item half a cent when it is rounded.
    let allowed = Cents::from_count(i128::from(ledger.moved_covers) + Item::ALL.len() as i128 / 2);
    for &component in Component::ALL {
        equal(format_args!("the items of {component} and its change"), changes[component], increase[component])?;
        let by_convention: Tally = ledger.tariffs.iter().map(|tariff| tariff.items[Item::Rounding][component]).sum();
        let unexplained = movement.items[Item::Rounding][component] - by_convention.cents();
        if unexplained.abs() > allowed {
            return Err(format!(
                "the items of {component} leave a difference of {unexplained}; rounding explains at most {allowed}"
            ));
        }
    }
    equal("the total of transfers and zero", movement.items[Item::Transfers].total(), Cents::ZERO)
}

fn parts_add_up(movements: &Movements) -> Outcome {
    let segments: Vec<_> = movements.segments.iter().map(|part| &part.items).collect();
    let tariffs: Vec<_> = movements.tariffs.iter().map(|part| &part.items).collect();
    add_up_to(&movements.total, "segments", &segments)?;
    add_up_to(&movements.total, "tariffs", &tariffs)
}

fn add_up_to(whole: &Movement, kind: &str, parts: &[&Movement]) -> Outcome {
    for (item, totals) in whole.items.iter() {
        let sums: Balance = parts.iter().map(|part| part.items[item]).sum();
        for (component, total) in totals.iter() {
            equal(format_args!("{item} of {component} over the {kind}"), sums[component], total)?;
        }
    }
    Ok(())
}

/// Compares each open cell with the sum that `read` finds in its row's label.
fn labels_hold(forms: &Forms, read: fn(&'static Table, &Row) -> Option<PrintedSum>) -> Outcome {
    for table in TABLES.iter() {
        for row in &table.rows {
            let Some(printed) = read(table, row) else { continue };
            for cell in row.open_cells(table.code) {
                cell_holds(forms, cell, &printed)?;
            }
        }
    }
    Ok(())
}

/// There is nothing to compare where either side needs actuals that are missing.
fn cell_holds(forms: &Forms, cell: Cell, printed: &PrintedSum) -> Outcome {
    let sum = printed.rows.iter().map(|row| term(forms, printed.table, row, cell.column)).sum();
    let (Some(figure), Some(sum)) = (forms.get(cell), sum) else { return Ok(()) };
    let Cell { table, row, column } = cell;
    equal(format_args!("{table} {row} {column} and its rows in {}", printed.table.code), figure.number(), sum)
}

/// A closed cell counts as 0.
fn term(forms: &Forms, table: &Table, row: &SignedRow, column: ColumnCode) -> Option<Decimal> {
    if !table.row(row.code)?.open.contains(&column) {
        return Some(Decimal::ZERO);
    }
    let figure = forms.get(Cell { table: table.code, row: row.code, column })?;
    Some(figure.number() * Decimal::from(row.sign.factor()))
}

fn surplus_is_proven(closing: &Closing) -> Option<Outcome> {
    let Figure::Money(surplus) = closing.forms.total(rows::SURPLUS)? else { return None };
    let proof = closing.statement.income(IncomeLine::Surplus)?;
    let table = rows::SURPLUS.form.first_table();
    Some(equal(format_args!("{table} {} and the income statement", rows::SURPLUS.code), surplus, proof))
}

fn journal_balances(closing: &Closing, accounts: &Accounts) -> Outcome {
    equal("credits less debits and zero", closing.journal.balance(|_| true), Cents::ZERO)?;
    let (reserves, others): (Vec<Account>, Vec<Account>) =
        Account::ALL.iter().partition(|account| account.is_reserve());
    let reserve_numbers: Vec<_> = reserves.into_iter().map(|account| accounts.number(account)).collect();
    // A chart of accounts may book other things on a reserve's account too; then its balance says nothing.
    if others.into_iter().any(|other| reserve_numbers.contains(&accounts.number(other))) {
        return Ok(());
    }
    let opening = closing.movement.total.items[Item::Opening].total();
    let increase = closing.balance_sheet_reserve - opening - top_up(opening);
    let booked = closing.journal.balance(|line| reserve_numbers.contains(&line.account.as_str()));
    equal("the reserve's accounts and its increase", booked, increase)
}
