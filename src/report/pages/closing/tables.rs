//! The closing's tables, for files and for people.

use rust_decimal::Decimal;

use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::closing::{Cell, Check, Closing, Effect, Figure, Forms, LastYear, Movement, layout};
use crate::cover::{Balance, Item};
use crate::report::pages::{journal, reserve_table, with_reserve};
use crate::report::{Table, Value, label, table};

impl From<Figure> for Value {
    fn from(figure: Figure) -> Self {
        match figure {
            Figure::Money(amount) => Self::Money(amount),
            Figure::Count(count) => Self::Count(count),
        }
    }
}

/// How a table names its rows.
#[derive(Clone, Copy)]
pub(super) enum Naming {
    ForFiles,
    ForPeople,
}

impl Naming {
    fn word(self, name: &str) -> Value {
        match self {
            Self::ForFiles => name.into(),
            Self::ForPeople => label(name).into(),
        }
    }

    /// For people, a row of F.230.01 has its code and the form's label.
    fn effect(self, effect: &Effect) -> Value {
        match (self, effect.form_row.and_then(layout::row)) {
            (Self::ForPeople, Some(row)) => Value::Text(format!("{} {}", effect.item, row.label)),
            _ => self.word(&effect.item),
        }
    }
}

/// Each table's name is that of its file.
pub fn files(closing: &Closing) -> Vec<Table> {
    vec![
        movement(closing, Naming::ForFiles),
        movement_by_segment(closing, Naming::ForFiles),
        movement_by_tariff(closing, Naming::ForFiles),
        form_cells(closing),
        journal(&closing.journal),
        effects("surcharge", "", closing.surcharge.iter(), Naming::ForFiles),
        premium_split(closing, Naming::ForFiles),
        reversal(closing),
    ]
}

pub(super) fn reversal(closing: &Closing) -> Table {
    journal(&closing.reversal).renamed("reversal", "Reversal of the year's accruals, if those were booked")
}

/// The balances, as against the changes between them.
pub(super) fn is_total(item: Item) -> bool {
    matches!(item, Item::Opening | Item::Closing)
}

/// Each row begins with the keys.
fn push_movement(table: &mut Table, keys: &[Value], movement: &Movement, naming: Naming) {
    for (item, amounts) in movement.rows() {
        let names = keys.iter().cloned().chain([naming.word(item.name())]);
        let cells = with_reserve(names, amounts);
        if is_total(item) {
            table.add_strong_row(cells);
        } else {
            table.add_row(cells);
        }
    }
}

pub(super) fn movement(closing: &Closing, naming: Naming) -> Table {
    let mut table = reserve_table("movement", "Movement by component", &["item"], "total");
    push_movement(&mut table, &[], &closing.movement.total, naming);
    table
}

/// Puts in the items that only last year has, so that its column adds up too.
pub(super) fn add_last_years_items(table: &mut Table, movement: &Movement, last_year: &LastYear) {
    let is_shown = |item: Item| movement.rows().any(|(shown, _)| shown == item);
    let items = Item::ALL.iter().copied().filter(|&item| is_shown(item) || !last_year.moved(item).is_zero());
    for (place, item) in items.enumerate().filter(|&(_, item)| !is_shown(item)) {
        let cells = with_reserve([label(item.name()).into()], Balance::default());
        table.add_row(cells.chain([last_year.moved(item).into()]));
        table.rows[place..].rotate_right(1);
    }
}

pub(super) fn movement_by_segment(closing: &Closing, naming: Naming) -> Table {
    let mut table = reserve_table("movement_by_segment", "Movement by segment", &["segment", "item"], "total");
    for part in &closing.movement.segments {
        push_movement(&mut table, &[Value::word(part.segment)], &part.items, naming);
    }
    table
}

pub(super) fn movement_by_tariff(closing: &Closing, naming: Naming) -> Table {
    let mut table = reserve_table("movement_by_tariff", "Movement by tariff", &["segment", "tariff", "item"], "total");
    for part in &closing.movement.tariffs {
        let keys = [Value::word(part.segment), Value::from(&part.tariff)];
        push_movement(&mut table, &keys, &part.items, naming);
    }
    table
}

pub(super) fn external(closing: &Closing) -> Table {
    table!("external", "External blocks on 31 December", block in &closing.external => {
        code: &block.code,
        segment: label(block.segment.name()),
        form_column: label(block.form_column.name()),
        reserve: block.closing,
        persons: block.persons,
        monthly_premiums: block.monthly_premiums,
    })
}

pub(super) fn reserve_by_age(closing: &Closing) -> Table {
    let mut table = reserve_table("reserve_by_age", "Reserve by tariff age", &["age"], "total");
    for (&age, &reserve) in &closing.reserve_by_age {
        table.add_row(with_reserve([age.into()], reserve));
    }
    table
}

pub(super) fn effects<'a>(name: &str, title: &str, rows: impl Iterator<Item = &'a Effect>, naming: Naming) -> Table {
    table!(name, title, row in rows => {
        item: naming.effect(row),
        with: effect_value(row, row.with),
        without: effect_value(row, row.without),
        effect: effect_value(row, row.effect),
    })
}

pub(super) fn effect_value(row: &Effect, figure: Option<Decimal>) -> Value {
    if row.is_ratio { Value::percent(figure) } else { figure.map(Cents::of).into() }
}

pub(super) fn premium_split(closing: &Closing, naming: Naming) -> Table {
    let mut table = Table::new("premium_split", "Calculated premiums by part", ["tariff", "part", "amount"]);
    for split in &closing.premium_split {
        let row = |part, amount: Cents| [Value::from(&split.tariff), naming.word(part), amount.into()];
        for (part, amount) in split.parts.listed() {
            table.add_row(row(part.name(), *amount));
        }
        table.add_strong_row(row("premiums", split.premiums));
    }
    table
}

fn form_cells(closing: &Closing) -> Table {
    table!("forms", "", cell in closing.forms.cells() => {
        table: Value::text(cell.table),
        row: Value::text(cell.row),
        column: Value::text(cell.column),
        amount: cell.figure,
    })
}

/// One table of a form, as it is printed.
pub fn form(forms: &Forms, year: Year, printed: &layout::Table) -> Table {
    let titles = printed.columns.iter().map(|column| format!("{}\n{}", column.code, column.title));
    let topic = printed.code.form.topic().map(|topic| format!(": {topic}")).unwrap_or_default();
    let mut table = Table::form(&printed.name, format!("{} ({year}){topic}", printed.name), titles);
    for row in &printed.rows {
        let figure = |column| forms.get(Cell { table: printed.code, row: row.code?, column });
        let mut values = vec![Value::from(row.code.map(Value::text)), Value::text(&row.label)];
        values.extend(printed.columns.iter().map(|column| Value::from(figure(column.code))));
        let is_heading = row.code.is_none();
        if is_heading {
            table.add_strong_row(values);
        } else {
            table.add_row(values);
        }
    }
    table
}

pub(super) fn checks(closing: &Closing) -> Table {
    table!("checks", "Checks", check in &closing.checks => { check: check.name, result: result_of(check) })
}

fn result_of(check: &Check) -> &str {
    match &check.failure {
        Some(failure) => failure,
        None if check.passed => "passed",
        None => "not run: it needs actuals",
    }
}

pub(super) fn direct_credit(closing: &Closing) -> Table {
    let title = "Direct credit against its statutory total (§ 150 VAG)";
    table!("direct_credit", title, rate in &closing.direct_credit.rates => {
        interest: Value::Percent(rate.interest),
        excess_interest: rate.excess_interest,
        to_surcharge_funds: rate.to_surcharge_funds,
        required: rate.required,
        credited: rate.credited,
        shortfall: rate.shortfall,
        credit_factor: rate.credit_factor,
    })
}
