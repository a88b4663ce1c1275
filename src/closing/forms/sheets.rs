//! Evaluates `rules.txt` for each segment.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::layout::{self, ColumnCode, RowCode};
use crate::base::keyword::{By, Keyword};
use crate::base::money::Cents;
use crate::closing::Actuals;
use crate::tariff::Segment;

/// From a row of a form's first table to the same row of its second.
pub const SECOND_TABLE: u16 = 260;
const INCOME: &str = "income";

/// A sheet and a row of it; or `portfolio` or `actual` and a name.
type Name = (&'static str, &'static str);

struct Rule {
    cell: Name,
    /// Each with whether it is subtracted.
    terms: Vec<(bool, Name)>,
}

static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let (mut rules, mut sheet) = (Vec::<Rule>::new(), "");
    for line in include_str!("rules.txt").lines().filter(|line| !line.starts_with('#')) {
        if let Some(name) = line.strip_prefix('[') {
            sheet = name.trim_end_matches(']');
            continue;
        }
        let terms = line.split_once(" = ").map_or(line, |(row, terms)| {
            rules.push(Rule { cell: (sheet, row), terms: Vec::new() });
            terms
        });
        let mut subtracted = false;
        for word in terms.split_whitespace() {
            match (word, rules.last_mut()) {
                ("+" | "-", _) | (_, None) => subtracted = word == "-",
                (_, Some(rule)) => rule.terms.push((subtracted, word.split_once('.').unwrap_or((sheet, word)))),
            }
        }
    }
    rules
});

/// Each actual's key, with the cell that it is entered in.
fn actual_cells() -> impl Iterator<Item = (&'static str, Name)> {
    let of_forms = RULES.iter().filter(|rule| rule.cell.0 != INCOME);
    of_forms
        .flat_map(|rule| rule.terms.iter().filter(|(_, name)| name.0 == "actual").map(|(_, name)| (name.1, rule.cell)))
}

pub fn actual_keys() -> impl Iterator<Item = &'static str> {
    actual_cells().map(|(key, _)| key)
}

pub fn takes(segment: Segment, key: &str) -> bool {
    actual_cells().any(|(known, cell)| known == key && is_open(segment, cell))
}

fn is_open(segment: Segment, (sheet, row): Name) -> bool {
    let (form, row) = match (sheet, sheet.parse(), row.parse()) {
        ("care", ..) => return segment == Segment::CareCompulsory,
        ("refund" | "group" | "seniors", ..) => return segment != Segment::CareCompulsory,
        (_, Ok(form @ 231..), Ok(row)) => (form, row),
        _ => return true,
    };
    let open = |number, row| layout::table(form, number)?.row(RowCode(row)).map(|row| &row.open[..]);
    match (open(1, row).unwrap_or_default(), open(2, row + SECOND_TABLE)) {
        // A row of the company as a whole takes every segment's amount.
        ([_], _) => true,
        (first, _) if segment == Segment::NonLife => first.contains(&ColumnCode::at(2)),
        (_, Some(second)) => second.contains(&ColumnCode::at(segment.index())),
        (first, None) => first.contains(&ColumnCode::at(1)),
    }
}

/// What the calculation gives the forms, by its name in the rules.
pub type Portfolio = BTreeMap<&'static str, By<Segment, Cents>>;

/// Every cell for every segment. A cell is absent if it needs actuals that are missing.
pub struct Sheets(BTreeMap<(Segment, Name), Option<Cents>>);

impl Sheets {
    pub fn evaluate(portfolio: &Portfolio, actuals: Option<&Actuals>) -> Self {
        let mut sheets = Self(BTreeMap::new());
        for &segment in Segment::ALL {
            for rule in RULES.iter() {
                sheets.value(segment, rule.cell, portfolio, actuals);
            }
        }
        sheets
    }

    fn value(
        &mut self,
        segment: Segment,
        name: Name,
        portfolio: &Portfolio,
        actuals: Option<&Actuals>,
    ) -> Option<Cents> {
        match (name, self.0.get(&(segment, name))) {
            (("portfolio", name), _) => return portfolio.get(name).map(|amounts| amounts[segment]),
            (("actual", key), _) => return actuals.map(|actuals| actuals.get(segment, key).unwrap_or_default()),
            (_, Some(known)) => return *known,
            _ => {}
        }
        let terms = RULES.iter().find(|rule| rule.cell == name)?.terms.iter().filter(|_| is_open(segment, name));
        let signed = |&(subtracted, term): &(bool, Name)| {
            Some(self.value(segment, term, portfolio, actuals)?.times(if subtracted { -1 } else { 1 }))
        };
        let sum = terms.map(signed).sum();
        self.0.insert((segment, name), sum);
        sum
    }

    /// A cell such as `231.0170`, summed over some segments.
    pub fn sum(&self, cell: &str, segments: &[Segment]) -> Option<Cents> {
        let (sheet, row) = cell.split_once('.')?;
        let name = RULES.iter().find(|rule| rule.cell.0 == sheet && rule.cell.1 == row)?.cell;
        segments.iter().map(|&segment| *self.0.get(&(segment, name))?).sum()
    }

    pub fn total(&self, cell: &str) -> Option<Cents> {
        self.sum(cell, Segment::ALL)
    }

    /// The rows of the income statement, the surplus last.
    pub fn income_rows() -> impl Iterator<Item = &'static str> {
        RULES.iter().filter(|rule| rule.cell.0 == INCOME).map(|rule| rule.cell.1)
    }
}
