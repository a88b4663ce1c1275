//! The closing: its CSV files, and the document behind its page and its workbook.

use rust_decimal::Decimal;

use super::{journal, provenance, reserve_chart, reserve_table, with_reserve};
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::closing::layout::{self, TABLES};
use crate::closing::{Check, Closing, Effect, Figure, Movement};
use crate::cover::{Balance, Item};
use crate::report::chart::Chart;
use crate::report::{Block, Document, Table, Value, label, table};

impl From<Figure> for Value {
    fn from(figure: Figure) -> Self {
        match figure {
            Figure::Money(amount) => Self::Money(amount),
            Figure::Count(count) => Self::Count(count),
        }
    }
}

/// How a table names its rows: as files have them, or for people.
type Naming = fn(&str) -> String;

fn movements<'a>(
    name: &str,
    title: &str,
    keys: &[&str],
    parts: impl Iterator<Item = (Vec<Value>, &'a Movement)>,
    naming: Naming,
) -> Table {
    let mut table = reserve_table(name, title, &[keys, &["item"]].concat(), "total");
    for (keys, movement) in parts {
        for (item, amounts) in movement.rows() {
            table.push(
                with_reserve(keys.iter().cloned().chain([naming(item.name()).into()]), amounts),
                matches!(item, Item::Opening | Item::Closing),
            );
        }
    }
    table
}

fn movement_tables(closing: &Closing, naming: Naming) -> [Table; 3] {
    let movement = &closing.movement;
    let segments = movement.segments.iter().map(|part| (vec![Value::word(part.segment)], &part.items));
    let tariffs =
        movement.tariffs.iter().map(|part| (vec![Value::word(part.segment), (&part.tariff).into()], &part.items));
    [
        movements("movement", "Movement by component", &[], [(Vec::new(), &movement.total)].into_iter(), naming),
        movements("movement_by_segment", "Movement by segment", &["segment"], segments, naming),
        movements("movement_by_tariff", "Movement by tariff", &["segment", "tariff"], tariffs, naming),
    ]
}

/// A row of F.230.01 is named by its code and the form's label.
fn effect_label(effect: &Effect) -> String {
    let row = effect
        .form_row
        .and_then(|code| TABLES.iter().filter(|table| table.form == 230).find_map(|table| table.row(code)));
    row.map_or_else(|| label(&effect.item), |row| format!("{} {}", effect.item, row.label))
}

fn effects<'a>(
    name: &str,
    title: &str,
    rows: impl Iterator<Item = &'a Effect>,
    naming: fn(&Effect) -> String,
) -> Table {
    let value = |row: &Effect, figure: Option<Decimal>| {
        if row.is_ratio { Value::percent(figure) } else { figure.map(Cents::of).into() }
    };
    table!(name, title, row in rows => { item: naming(row), with: value(row, row.with), without: value(row, row.without), effect: value(row, row.effect) })
}

fn premium_split(closing: &Closing, naming: Naming) -> Table {
    let mut table = Table::new("premium_split", "Calculated premiums by part", ["tariff", "part", "amount"]);
    for split in &closing.premium_split {
        let row = |part, amount: Cents| [(&split.tariff).into(), naming(part).into(), amount.into()];
        split.parts.iter().for_each(|(part, amount)| table.push(row(part.name(), *amount), false));
        table.push(row("premiums", split.premiums), true);
    }
    table
}

/// Each table's name is that of its file.
pub fn files(closing: &Closing) -> Vec<Table> {
    let forms = table!("forms", "", (table, row, column, figure) in closing.forms.cells() => { table: table, row: Value::text(row), column: Value::text(column), amount: figure });
    let others = [
        forms,
        journal(&closing.journal),
        effects("surcharge", "", closing.surcharge.iter(), |row| row.item.clone()),
        premium_split(closing, str::to_owned),
    ];
    movement_tables(closing, str::to_owned).into_iter().chain(others).collect()
}

fn form(closing: &Closing, layout: &'static layout::Table) -> Table {
    let titles = layout.columns.iter().map(|(code, title)| format!("{code}\n{title}"));
    let mut table = Table::new(
        &layout.code,
        format!("{} ({})", layout.code, closing.year),
        ["Zeile".to_owned(), "Posten".to_owned()].into_iter().chain(titles),
    );
    for row in &layout.rows {
        let cells = layout
            .columns
            .iter()
            .map(|(column, _)| row.code.and_then(|code| closing.forms.get(layout, code, *column)).into());
        table
            .push([row.code.map(Value::text).into(), (&row.label).into()].into_iter().chain(cells), row.code.is_none());
    }
    table
}

fn checks(checks: &[Check]) -> Table {
    let result = |check: &Check| {
        check
            .failure
            .clone()
            .unwrap_or_else(|| if check.passed { "passed" } else { "not run: it needs actuals" }.to_owned())
    };
    table!("checks", "Checks", check in checks => { check: check.name, result: result(check) })
}

fn headline(closing: &Closing) -> Document {
    let statement = &closing.statement;
    let mut document =
        Document::new(format!("Closing {}", closing.year), provenance(&closing.provenance)).with(Block::figures([
            ("Reserve in the balance sheet", closing.balance_sheet_reserve.into()),
            ("Change of the reserve", closing.movement.total.increase().total().into()),
            ("Top-up (§ 25(5) RechVersV)", (!closing.top_up.is_zero()).then_some(closing.top_up).into()),
            ("Earned premiums", statement.earned_premiums.into()),
            ("Insured persons", closing.persons.into()),
            ("Surplus (Zwischenergebnis 3)", statement.surplus.into()),
            ("Direct credit", closing.movement.total.items[Item::DirectCredit].total().into()),
            ("Allocation to the RfB", statement.rfb_allocation.into()),
            ("Result of the year", statement.result.into()),
        ]));
    closing.notes.iter().for_each(|note| document.add(Block::Warning(note.clone())));
    document
}

/// What the terminal shows.
pub fn summary(closing: &Closing) -> Document {
    let [movement, ..] = movement_tables(closing, label);
    headline(closing).with(movement).with(checks(&closing.checks))
}

fn add_surplus(document: &mut Document, closing: &Closing) {
    let statement = &closing.statement;
    let Some(surplus) = statement.surplus else { return };
    let sources = || {
        statement.sources.iter().map(|line| (label(line.item), line.amount)).chain([("Surplus".to_owned(), surplus)])
    };
    let bars = sources()
        .map(|(name, amount)| (name.clone(), amount.euros(), name == "Surplus"))
        .filter(|(_, amount, is_total)| *is_total || !amount.is_zero());
    document.add(Block::Heading("Sources of surplus".to_owned()));
    document.add(Block::Text(
        "Each source is what the premiums were calculated to bring for it, less what it really cost.".to_owned(),
    ));
    document
        .add(Chart::Waterfall { title: "From the sources to the surplus, in euros".to_owned(), bars: bars.collect() });
    let names = |segments: &[crate::tariff::Segment]| {
        segments.iter().map(|segment| label(segment.name())).collect::<Vec<_>>().join(", ")
    };
    document.add(table!("rfb_allocation", "Allocation to the RfB, the policyholders' bonus reserve (§ 22 KVAV)", row in &statement.allocations => {
        segments: names(row.segments), minimum: row.minimum, allocated: row.allocated,
    }));
    document.add(Block::Appendix("The surplus by source, and as an income statement".to_owned(), vec![
        table!("sources", "Surplus by source", (source, amount) in sources() => { source: source, amount: amount }).with_strong_last_row(),
        table!("income_statement", "Income statement", line in &statement.income_statement => { item: label(line.item), amount: line.amount }).with_strong_last_row(),
    ]));
}

pub fn document(closing: &Closing) -> Document {
    let (mut document, [movement, by_segment, by_tariff]) = (headline(closing), movement_tables(closing, label));
    let is_total = |item| matches!(item, Item::Opening | Item::Closing);
    let moved = closing.movement.total.rows().filter(|(item, amounts)| is_total(*item) || !amounts.total().is_zero());
    let bars = moved.map(|(item, amounts)| (label(item.name()), amounts.total().euros(), is_total(item))).collect();
    document.add(Block::Heading("Movement of the reserve".to_owned()));
    document.add(Chart::Waterfall { title: "From last year's reserve to this year's, in euros".to_owned(), bars });
    document.add(movement);
    document.add(Block::Text(
        "A bar with a white stroke is cut short. Inheritance is what the calculation expects leavers to pass to those who stay; released is what leavers really left. \
         Limit funds are single premiums from the RfB that soften premium increases."
            .to_owned(),
    ));
    add_surplus(&mut document, closing);

    let ages = &closing.reserve_by_age;
    if let Some(((youngest, _), (oldest, _))) = ages.first().zip(ages.last()) {
        let at = |age| ages.iter().find(|(known, _)| *known == age).map_or(Balance::default(), |(_, reserve)| *reserve);
        document.add(Block::Heading("Reserve by age".to_owned()));
        document.add(reserve_chart(
            "Reserve on 31 December, in euros",
            "Tariff age",
            (*youngest..=*oldest).map(|age| (age, at(age))),
        ));
    }

    let is_form = |row: &&Effect| row.form_row.is_some();
    let stated = |is_ratio| closing.surcharge.iter().filter(move |row| row.is_ratio == is_ratio && !is_form(row));
    document.add(Block::Heading("Effects of the statutory surcharge".to_owned()));
    document.add(effects(
        "surcharge",
        "The statements with and without the surcharge of § 149 VAG",
        stated(false),
        effect_label,
    ));
    document.add(effects("ratios", "The industry's ratios", stated(true), effect_label));
    document.add(Block::Heading("Assurance".to_owned()));
    document.add(checks(&closing.checks));
    document.add(table!("direct_credit", "Direct credit against its statutory total (§ 150 VAG)", row in &closing.direct_credit.rates => {
        interest: Value::Percent(row.interest), excess_interest: row.excess_interest, to_surcharge_funds: row.to_surcharge_funds,
        required: row.required, credited: row.credited, shortfall: row.shortfall, credit_factor: row.credit_factor,
    }));

    let mut by_age = reserve_table("reserve_by_age", "Reserve by tariff age", &["age"], "total");
    ages.iter().for_each(|(age, reserve)| by_age.push(with_reserve([(*age).into()], *reserve), false));
    let in_form = effects(
        "surcharge_in_F.230",
        "Monthly premiums of F.230.01 with and without the surcharge",
        closing.surcharge.iter().filter(is_form),
        effect_label,
    );
    document
        .add(Block::Appendix("The reserve by segment, tariff and age".to_owned(), vec![by_segment, by_tariff, by_age]));
    document.add(Block::Appendix("Premiums by part".to_owned(), vec![premium_split(closing, label), in_form]));
    document.add(Block::Appendix(
        "The supervisory forms (BerVersV)".to_owned(),
        TABLES.iter().map(|layout| form(closing, layout)).collect(),
    ));
    document.with(Block::Appendix("Journal".to_owned(), vec![journal(&closing.journal)]))
}
