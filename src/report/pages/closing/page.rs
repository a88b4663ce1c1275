//! The closing for people, section by section.

use super::headline::headline;
use super::tables::{self, Naming, is_total};
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::closing::layout::TABLES;
use crate::closing::{Closing, Effect, LastYear, Movement, Statement};
use crate::report::chart::{Bar, Chart};
use crate::report::pages::{journal, reserve_chart};
use crate::report::{Block, Document, Table, Value, label, table};
use crate::tariff::Segment;

const SURPLUS: &str = "Surplus";

/// What the terminal shows.
pub fn summary(closing: &Closing) -> Document {
    headline(closing, None).with(tables::movement(closing, Naming::ForPeople)).with(tables::checks(closing))
}

pub fn document(closing: &Closing, last_year: Option<&LastYear>) -> Document {
    let mut document = Document { has_contents: true, ..headline(closing, last_year) };
    add_movement(&mut document, closing, last_year);
    add_external(&mut document, closing);
    add_surplus(&mut document, &closing.statement, last_year);
    add_reserve_by_age(&mut document, closing);
    add_surcharge(&mut document, closing, last_year);
    add_assurance(&mut document, closing);
    add_appendices(&mut document, closing);
    document
}

/// Gives the table a last column with one of last year's figures for each row.
fn beside<'a, Cells: Iterator<Item = Value>>(
    table: Table,
    last_year: Option<&'a LastYear>,
    cells: impl FnOnce(&'a LastYear) -> Cells,
) -> Table {
    match last_year {
        Some(last_year) => table.with_column("last_year", cells(last_year)),
        None => table,
    }
}

fn movement_bars(movement: &Movement) -> impl Iterator<Item = Bar> {
    movement.rows().map(|(item, amounts)| Bar {
        name: label(item.name()),
        amount: amounts.total(),
        is_total: is_total(item),
    })
}

fn add_movement(document: &mut Document, closing: &Closing, last_year: Option<&LastYear>) {
    let movement = &closing.movement.total;
    document.add(Block::Heading("Movement of the reserve".to_owned()));
    document.add(Chart::waterfall("From last year's reserve to this year's, in euros", movement_bars(movement)));
    let mut table = beside(tables::movement(closing, Naming::ForPeople), last_year, |last_year| {
        movement.rows().map(|(item, _)| last_year.moved(item).into())
    });
    if let Some(last_year) = last_year {
        tables::add_last_years_items(&mut table, movement, last_year);
    }
    document.add(table);
    document.add(Block::Text(
        "A bar with a white stroke is cut short. Inheritance is what the calculation expects leavers to pass to those \
         who stay; released is what leavers really left. Limit funds are single premiums from the RfB that soften \
         premium increases."
            .to_owned(),
    ));
}

fn add_external(document: &mut Document, closing: &Closing) {
    if closing.external.is_empty() {
        return;
    }
    document.add(Block::Heading("Reserves calculated elsewhere".to_owned()));
    document.add(Block::Text(format!(
        "These blocks are declared in years/{}.toml. Every statement has them like a tariff. They are not among the \
         insured persons above, in the reserve by age, or in covers.csv.",
        closing.year
    )));
    document.add(tables::external(closing));
}

fn source_bars(statement: &Statement, surplus: Cents) -> impl Iterator<Item = Bar> {
    let sources =
        statement.sources.iter().map(|line| Bar { name: label(line.item), amount: line.amount, is_total: false });
    sources.chain([Bar { name: SURPLUS.to_owned(), amount: surplus, is_total: true }])
}

fn add_surplus(document: &mut Document, statement: &Statement, last_year: Option<&LastYear>) {
    let Some(surplus) = statement.surplus else { return };
    document.add(Block::Heading("Sources of surplus".to_owned()));
    document.add(Block::Text(
        "Each source is what the premiums were calculated to bring for it, less what it really cost.".to_owned(),
    ));
    document.add(Chart::waterfall("From the sources to the surplus, in euros", source_bars(statement, surplus)));
    document.add(allocations(statement));

    let sources = table!("sources", "Surplus by source", bar in source_bars(statement, surplus) => {
        source: bar.name,
        amount: bar.amount,
    });
    let income_statement = table!("income_statement", "Income statement", line in &statement.income_statement => {
        item: label(line.item),
        amount: line.amount,
    });
    let sources = beside(sources, last_year, |last_year| {
        let amounts = statement.sources.iter().map(|line| last_year.source(line.item));
        amounts.chain([last_year.statement.surplus]).map(Value::from)
    });
    let income_statement = beside(income_statement, last_year, |last_year| {
        statement.income_statement.iter().map(|line| last_year.income(line.item).into())
    });
    let proofs = vec![sources.with_strong_last_row(), income_statement.with_strong_last_row()];
    document.add(Block::appendix("The surplus by source, and as an income statement", proofs));
}

fn allocations(statement: &Statement) -> Table {
    let title = "Allocation to the RfB, the policyholders' bonus reserve (§ 22 KVAV)";
    table!("rfb_allocation", title, allocation in &statement.allocations => {
        segments: segment_names(allocation.segments),
        minimum: allocation.minimum,
        allocated: allocation.allocated,
    })
}

fn segment_names(segments: &[Segment]) -> String {
    segments.iter().map(|segment| label(segment.name())).collect::<Vec<_>>().join(", ")
}

fn add_reserve_by_age(document: &mut Document, closing: &Closing) {
    let reserves = &closing.reserve_by_age;
    let Some(&youngest) = reserves.keys().next() else { return };
    let Some(&oldest) = reserves.keys().next_back() else { return };
    // An age that nobody has keeps its place on the axis.
    let every_age = (youngest..=oldest).map(|age| (age, reserves.get(&age).copied().unwrap_or_default()));
    document.add(Block::Heading("Reserve by age".to_owned()));
    let title = if closing.external.is_empty() {
        "Reserve on 31 December, in euros"
    } else {
        "Reserve on 31 December without external blocks, in euros"
    };
    document.add(reserve_chart(title, "Tariff age", every_age));
}

fn add_surcharge(document: &mut Document, closing: &Closing, last_year: Option<&LastYear>) {
    let effects = |name, title, is_shown: fn(&&Effect) -> bool| {
        let rows = || closing.surcharge.iter().filter(is_shown);
        let table = tables::effects(name, title, rows(), Naming::ForPeople);
        beside(table, last_year, |last_year| {
            rows().map(|row| tables::effect_value(row, last_year.with_surcharge(&row.item)))
        })
    };
    let title = "The statements with and without the surcharge of § 149 VAG";
    document.add(Block::Heading("Effects of the statutory surcharge".to_owned()));
    document.add(effects("surcharge", title, |row| !row.is_ratio && row.form_row.is_none()));
    document.add(effects("ratios", "The industry's ratios", |row| row.is_ratio));
    if last_year.is_some() {
        document.add(Block::Text("Last year's figures are those with the surcharge, by today's formulas.".to_owned()));
    }
}

fn surcharge_in_form(closing: &Closing) -> Table {
    let rows = closing.surcharge.iter().filter(|row| row.form_row.is_some());
    let title = "Monthly premiums of F.230.01 with and without the surcharge";
    tables::effects("surcharge_in_F.230", title, rows, Naming::ForPeople)
}

fn add_assurance(document: &mut Document, closing: &Closing) {
    document.add(Block::Heading("Assurance".to_owned()));
    document.add(tables::checks(closing));
    document.add(tables::direct_credit(closing));
}

fn add_appendices(document: &mut Document, closing: &Closing) {
    let reserves = vec![
        tables::movement_by_segment(closing, Naming::ForPeople),
        tables::movement_by_tariff(closing, Naming::ForPeople),
        tables::reserve_by_age(closing),
    ];
    let premiums = vec![tables::premium_split(closing, Naming::ForPeople), surcharge_in_form(closing)];
    let forms = TABLES.iter().map(|printed| tables::form(&closing.forms, closing.year, printed)).collect();
    document.add(Block::appendix("The reserve by segment, tariff and age", reserves));
    document.add(Block::appendix("Premiums by part", premiums));
    document.add(Block::appendix("The supervisory forms (BerVersV)", forms));
    document.add(Block::appendix("Journal", vec![journal(&closing.journal), tables::reversal(closing)]));
}
