//! The sealed years, and the preview of any other.

use chrono::Datelike;

use super::{reports, sealed};
use crate::base::calendar::{Year, year_end};
use crate::closing::LastYear;
use crate::jobs::{Desk, Seal};
use crate::report::{Block, Document, Value, pages, table};
use crate::service::console::address::{Address, CLOSING};
use crate::service::console::download::{Format, offer};
use crate::service::console::page::{Answer, Link, Page};
use crate::service::console::state::{Statements, YearKey};
use crate::service::console::visit::Visit;
use crate::service::console::works::{Order, PATIENCE, Rests};
use crate::service::refusal::Refusal;
use crate::service::request::{UNSEEN_PERSON, year};
use crate::service::state::Seen;

fn address_of(year: Year) -> Address {
    Address::of(CLOSING).with("year", year)
}

pub fn list(visit: &Visit<'_>) -> Answer {
    let mut seals = Seal::all(visit.folder())?;
    seals.reverse();
    let mut page = Page::new(visit.language, "Closings and reports", "Amounts in euros");
    page.heading("Sealed years");
    add_seals(&mut page, &seals)?;

    let this_year = visit.today().year();
    let first_open = seals.first().map_or(this_year - 1, |latest| latest.manifest().year + 1);
    page.heading("Open years");
    page.text("A preview is worked out from the events known so far. Nothing is stored or sealed.");
    page.links("", (first_open..=this_year).map(|year| Link::new(format!("Preview of {year}"), address_of(year))));
    page.form(CLOSING).year(first_open).button("Show the closing");

    page.heading("Reports");
    reports::add_form(visit, &mut page, seals.first().map_or(first_open, |latest| latest.manifest().year));
    page.done()
}

fn add_seals(page: &mut Page, seals: &[Seal]) -> Result<(), Refusal> {
    if seals.is_empty() {
        page.text("No year is sealed yet.");
        return Ok(());
    }
    let figures = seals.iter().map(|seal| seal.package.statements()).collect::<anyhow::Result<Vec<LastYear>>>()?;
    let rows = table!("sealed", "The latest first", (seal, figures) in seals.iter().zip(&figures) => {
        closing: format!("Closing {}", seal.manifest().year),
        reserve: figures.balance_sheet_reserve,
        persons: figures.persons,
        log_position: seal.manifest().provenance.log_position,
        language: Value::text(seal.manifest().presentation.language.own_name()),
    });
    page.add(rows.with_links(seals.iter().map(|seal| address_of(seal.manifest().year).to_string())));
    Ok(())
}

pub fn of_year(visit: &Visit<'_>) -> Answer {
    let year = visit.address.required("year", year)?;
    match Seal::find(visit.folder(), year)? {
        Some(seal) => as_sealed(visit, &seal),
        None => preview(visit, year),
    }
}

fn as_sealed(visit: &Visit<'_>, seal: &Seal) -> Answer {
    let year = seal.manifest().year;
    let mut page = Page::new(visit.language, &format!("Closing {year}"), "");
    page.add(Block::Finding("This year is sealed, and does not change any more.".to_owned()));
    sealed::add_files(visit, &mut page, seal)?;
    reports::add_links(visit, &mut page, year);
    if seal.manifest().rules.is_earlier() {
        page.warn(
            "It was sealed under earlier rules, so it is not drawn again here. Read the sealed page or workbook.",
        );
        return page.done();
    }
    let config = seal.config()?;
    let last_year = Desk { config: &config, ..visit.desk() }.last_year(year)?;
    let document = document(visit, &Statements { closing: seal.closing(&config)?, last_year })?;
    offer(visit, page, &document, &format!("closing-{year}"), Format::FOR_PEOPLE)
}

fn preview(visit: &Visit<'_>, year: Year) -> Answer {
    let title = format!("Preview of {year}");
    let mut page = Page::new(visit.language, &title, "");
    let key = YearKey { year, sealed_years: Seal::years(visit.folder())? };
    let order = Order { key, rests: Rests::OnTheLog, patience: PATIENCE };
    let task = move |desk: Desk<'_>| Ok(Statements { closing: desk.closing(year)?, last_year: desk.last_year(year)? });
    let outlook = visit.console.previews.ask(visit.service(), order, task)?;
    let Some(statements) = page.when_ready(outlook) else { return page.done() };
    let mut warnings = vec!["This is a preview. The year is not sealed, and its figures can still change.".to_owned()];
    let last_day = year_end(year);
    if last_day >= visit.today() {
        warnings.push(format!("{last_day} has not passed yet, so the figures follow from the events known so far."));
    }
    if !statements.closing.failures().is_empty() {
        warnings.push("The closing fails its own checks, so do not rely on it. See Assurance.".to_owned());
    }
    let document = Document { title, ..document(visit, &statements)? }.after_warnings(warnings);
    reports::add_links(visit, &mut page, year);
    offer(visit, page, &document, &format!("preview-{year}"), Format::FOR_PEOPLE)
}

/// A finding may name a person.
fn document(visit: &Visit<'_>, Statements { closing, last_year }: &Statements) -> Result<Document, Refusal> {
    let mut document = pages::closing::document(closing, last_year.as_ref());
    let Some(named) = &closing.named else { return Ok(document) };
    if visit.may_see_persons() {
        visit.look_at(Seen::of([named.person.clone()]))?;
        return Ok(document);
    }
    for block in &mut document.blocks {
        if let Block::Warning(note) = block {
            *note = note.replace(&named.whose(), UNSEEN_PERSON);
        }
    }
    Ok(document)
}
