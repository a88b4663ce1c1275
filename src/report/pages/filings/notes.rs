//! The figures for the notes to the annual accounts.

use super::frame::{Page, row_by_row};
use crate::base::calendar::Year;
use crate::base::money::Cents;
use crate::closing::{FormCode, layout};
use crate::filings::notes::{Amounts, Item, Notes, Row};
use crate::report::pages::closing::form;
use crate::report::{Block, Table, Value, label, table};

const SPLITS: [&str; 3] = ["By contract", "By payment", "By kind of insurance"];

pub fn page(notes: &Notes, year: Year) -> Page {
    let persons = || notes.rows.iter().filter(|row| row.item == Item::Persons);
    let figures = Block::figures([
        ("Premiums", with_unallocated(&notes.premiums).into()),
        ("Statutory surcharge within them", notes.surcharge.total.into()),
        ("Premiums from the RfB", with_unallocated(&notes.rfb_premiums).into()),
        ("Insured persons", persons().next_back().map(|total| total.amount).into()),
    ]);
    let persons = table!("persons", "Insured persons on 31 December; the total counts each once", row in persons() => {
        kind: label(&row.group),
        persons: row.amount,
    });
    let mut body = vec![Block::Overview(amounts(notes)), Block::Overview(persons.with_strong_last_row())];
    let rfb = layout::TABLES.iter().filter(|table| table.code.form == FormCode::RFB);
    body.extend(rfb.map(|printed| Block::Overview(form(&notes.forms, year, printed))));
    body.push(row_by_row(table!("notes", "The items of the notes", Row { item, group, amount } in &notes.rows => {
        item: Value::word(*item),
        // Those of the RfB are cells of a form.
        group: if *item == Item::Rfb { Value::text(group) } else { Value::from(group) },
        amount: *amount,
    })));
    Page { title: format!("Notes to the accounts {year}"), head: vec![figures], body }
}

/// Without it where it is not known.
fn with_unallocated(amounts: &Amounts) -> Cents {
    amounts.unallocated.into_iter().fold(amounts.total, |total, unallocated| total + unallocated)
}

fn amounts(notes: &Notes) -> Table {
    let items = [&notes.premiums, &notes.surcharge, &notes.rfb_premiums];
    let title = "Premiums in three splits (§ 51(4) no. 4 RechVersV)";
    let mut table = Table::new("premiums", title, ["group", "premiums", "of_it_surcharge", "from_the_rfb"]);
    let splits = items.map(Amounts::splits);
    let [groups, ..] = &splits;
    for (split, name) in SPLITS.into_iter().enumerate() {
        table.add_strong_row([name.into()].into_iter().chain(items.map(|amounts| amounts.total.into())));
        for (place, group) in groups[split].iter().enumerate() {
            let amounts = splits.iter().map(|of_item| of_item[split][place].amount.into());
            table.add_row([label(group.name).into()].into_iter().chain(amounts));
        }
    }
    let unallocated = items.map(|amounts| amounts.unallocated.into());
    table.add_row(["Unallocated, beside each split".into()].into_iter().chain(unallocated));
    table.add_strong_row(["Total".into()].into_iter().chain(items.map(|amounts| with_unallocated(amounts).into())));
    table
}
