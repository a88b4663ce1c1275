//! The closing's main figures beside last year's, and its notes.

use std::ops::Add;

use crate::closing::{Closing, LastYear};
use crate::cover::Item;
use crate::report::pages::provenance;
use crate::report::{Block, Document, Figure, Value};

pub fn headline(closing: &Closing, last_year: Option<&LastYear>) -> Document {
    let mut document = Document::new(format!("Closing {}", closing.year), provenance(&closing.provenance));
    document.add(Block::of_figures(figures(closing, last_year)));
    for note in &closing.notes {
        document.add(Block::Warning(note.clone()));
    }
    document
}

/// Empty without any term.
fn sum<T: Add<Output = T> + Into<Value>>(terms: impl Iterator<Item = T>) -> Value {
    terms.reduce(Add::add).into()
}

fn figures(closing: &Closing, last_year: Option<&LastYear>) -> Vec<Figure> {
    let figure = |name, value: Value, earlier: fn(&LastYear) -> Value| Figure {
        last_year: last_year.map(earlier).into(),
        ..Figure::new(name, value)
    };
    let statement = &closing.statement;
    let movement = &closing.movement.total;
    vec![
        figure("Reserve in the balance sheet", closing.balance_sheet_reserve.into(), |year| {
            year.balance_sheet_reserve.into()
        }),
        figure("Of it in external blocks", sum(closing.external.iter().map(|block| block.closing)), |year| {
            sum(year.external.iter().map(|block| block.closing))
        }),
        figure("Change of the reserve", movement.increase().total().into(), |year| {
            (year.moved(Item::Closing) - year.moved(Item::Opening)).into()
        }),
        figure("Top-up (§ 25(5) RechVersV)", Value::unless_zero(closing.top_up), |year| {
            Value::unless_zero(year.top_up)
        }),
        figure("Earned premiums", statement.earned_premiums.into(), |year| year.statement.earned_premiums.into()),
        figure("Insured persons", closing.persons.into(), |year| year.persons.into()),
        figure("Persons in external blocks", sum(closing.external.iter().map(|block| block.persons)), |year| {
            sum(year.external.iter().map(|block| block.persons))
        }),
        figure("Surplus (Zwischenergebnis 3)", statement.surplus.into(), |year| year.statement.surplus.into()),
        figure("Direct credit", movement.items[Item::DirectCredit].total().into(), |year| {
            year.moved(Item::DirectCredit).into()
        }),
        figure("Allocation to the RfB", statement.rfb_allocation.into(), |year| year.statement.rfb_allocation.into()),
        figure("Result of the year", statement.result.into(), |year| year.statement.result.into()),
    ]
}
