//! Reads `rules.txt`.

use std::sync::LazyLock;

use super::actual_key::ActualKey;
use super::codes::{FormCode, FormRow, RowCode, TableCode, number_in};
use super::layout;
use super::terms::{Calculated, IncomeLine, Operand, Pot, SheetRow, Sign, Term};
use crate::base::keyword::Keyword;

/// The row is the sum of the terms.
pub struct Rule {
    pub row: SheetRow,
    pub terms: Vec<Term>,
}

pub static RULES: LazyLock<Vec<Rule>> =
    LazyLock::new(|| parse(include_str!("rules.txt")).expect("the built-in rules are tested"));

pub fn rule_of(row: SheetRow) -> Option<&'static Rule> {
    RULES.iter().find(|rule| rule.row == row)
}

/// In the order of the income statement, the surplus last.
pub fn income_lines() -> impl Iterator<Item = IncomeLine> {
    RULES.iter().filter_map(|rule| match rule.row {
        SheetRow::Income(line) => Some(line),
        SheetRow::Form(_) | SheetRow::Pot(..) => None,
    })
}

/// The rows of the forms that an actual is entered in.
pub fn input_rows(key: ActualKey) -> impl Iterator<Item = SheetRow> {
    let has_key = move |rule: &&Rule| rule.terms.iter().any(|term| term.operand.input() == Some(key));
    RULES.iter().filter(has_key).map(|rule| rule.row).filter(|row| !matches!(row, SheetRow::Income(_)))
}

/// Fails on a name that is not known, a row that the forms do not have, and a row with no rule or with two.
pub(super) fn parse(text: &str) -> Result<Vec<Rule>, String> {
    let mut rules = Vec::new();
    let mut sheet = "";
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match line.strip_prefix('[') {
            Some(heading) => sheet = heading.trim_end_matches(']'),
            None => add_line(&mut rules, sheet, line).map_err(|cause| format!("[{sheet}] {line}: {cause}"))?,
        }
    }
    check_references(&rules)?;
    Ok(rules)
}

/// A line without `=` continues the rule before it.
fn add_line(rules: &mut Vec<Rule>, sheet: &str, line: &str) -> Result<(), String> {
    let Some((name, sum)) = line.split_once(" = ") else {
        let rule = rules.last_mut().ok_or("there is no rule to continue")?;
        rule.terms.extend(terms(sheet, line)?);
        return Ok(());
    };
    let row = sheet_row(sheet, name)?;
    if rules.iter().any(|rule| rule.row == row) {
        return Err("the row has a rule already".to_owned());
    }
    rules.push(Rule { row, terms: terms(sheet, sum)? });
    Ok(())
}

fn terms(sheet: &str, sum: &str) -> Result<Vec<Term>, String> {
    let mut terms = Vec::new();
    let mut sign = Sign::Plus;
    for word in sum.split_whitespace() {
        match word {
            "+" => sign = Sign::Plus,
            "-" => sign = Sign::Minus,
            _ => terms.push(Term { sign, operand: operand(sheet, word)? }),
        }
    }
    Ok(terms)
}

fn operand(own_sheet: &str, word: &str) -> Result<Operand, String> {
    match word.split_once('.') {
        Some(("portfolio", name)) => Calculated::parse(name).map(Operand::Calculated),
        Some(("actual", key)) => ActualKey::parse(key).map(Operand::Actual),
        Some((sheet, row)) => sheet_row(sheet, row).map(Operand::Row),
        None => sheet_row(own_sheet, word).map(Operand::Row),
    }
}

fn sheet_row(sheet: &str, name: &str) -> Result<SheetRow, String> {
    if sheet == "income" {
        return IncomeLine::parse(name).map(SheetRow::Income);
    }
    let code = RowCode(number_in(name, "")?);
    if let Some(pot) = Pot::find(sheet) {
        require_row(TableCode::RFB_BY_POT, code)?;
        return Ok(SheetRow::Pot(pot, code));
    }
    let form = FormCode(number_in(sheet, "")?);
    let second = form.second_table();
    // A memorandum row of the gain decomposition may stand in the second table alone.
    let is_in_second = form.is_gain_decomposition() && has_row(second, second.repetition_of(code));
    if !is_in_second {
        require_row(form.first_table(), code)?;
    }
    Ok(SheetRow::Form(FormRow { form, code }))
}

fn has_row(table: TableCode, row: RowCode) -> bool {
    layout::row_in(table, row).is_some()
}

fn require_row(table: TableCode, row: RowCode) -> Result<(), String> {
    if has_row(table, row) { Ok(()) } else { Err(format!("{table} has no row {row}")) }
}

fn check_references(rules: &[Rule]) -> Result<(), String> {
    for term in rules.iter().flat_map(|rule| &rule.terms) {
        if let Operand::Row(row) = term.operand
            && !rules.iter().any(|rule| rule.row == row)
        {
            return Err(format!("{row:?} is used, but has no rule"));
        }
    }
    Ok(())
}
