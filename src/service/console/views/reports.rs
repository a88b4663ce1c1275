//! The reports beside the closing.

use anyhow::{Error, Result};
use axum::http::StatusCode;
use chrono::Datelike;

use crate::base::calendar::{Date, Year, day_before, first_of, year_end};
use crate::base::keyword::Keyword;
use crate::base::names::PersonId;
use crate::config::{ReportSettings, Right};
use crate::filings::Kind;
use crate::input::Faults;
use crate::jobs::Seal;
use crate::jobs::filing::Request;
use crate::report::{Block, Document, Value, pages};
use crate::service::console::address::{Address, REPORT};
use crate::service::console::download::{self, Format, offer};
use crate::service::console::form::Choice;
use crate::service::console::page::{Answer, Link, Page};
use crate::service::console::paging::Paging;
use crate::service::console::state::{ReportKey, YearKey};
use crate::service::console::visit::Visit;
use crate::service::console::works::{Order, Outlook, PATIENCE, Rests};
use crate::service::refusal::Refusal;
use crate::service::request::{whole_number, year};
use crate::service::state::Seen;
use crate::system::files;
use crate::system::hashing::hash_of;

const LAST_QUARTER: u64 = 4;

fn title(kind: Kind) -> &'static str {
    match kind {
        Kind::Gains => "Gains by tariff",
        Kind::Quarter => "Quarterly form",
        Kind::Notes => "Notes to the accounts",
        Kind::PremiumIncreases => "Premium increases",
        Kind::Statistics => "Statistics",
        Kind::Trustee => "Comparison for the trustee",
        Kind::TransferValues => "Transfer values",
        Kind::Inbv => "Cash flows for the INBV",
    }
}

fn right_for(kind: Kind) -> Right {
    if kind == Kind::TransferValues { Right::Persons } else { Right::Totals }
}

fn kinds(visit: &Visit<'_>) -> impl Iterator<Item = Kind> {
    Kind::ALL.iter().copied().filter(|&kind| visit.token.has(right_for(kind)))
}

pub fn add_links(visit: &Visit<'_>, page: &mut Page, year: Year) {
    let link = |kind| Link::new(title(kind), Address::of(REPORT).with("kind", kind).with("year", year));
    page.links("Reports", kinds(visit).map(link));
}

pub fn add_form(visit: &Visit<'_>, page: &mut Page, year: Year) {
    let kinds = kinds(visit).map(|kind| Choice { value: kind.to_string(), text: visit.language.say(title(kind)) });
    let quarters =
        (1..=LAST_QUARTER).rev().map(|number| Choice { value: number.to_string(), text: number.to_string() });
    page.form(REPORT)
        .choice("Report", "kind", visit.address.text("kind"), kinds)
        .year(year)
        .choice("Quarter, for the quarterly form", "quarter", visit.address.text("quarter"), quarters)
        .button("Show the report");
}

fn quarter_end(year: Year, text: &str) -> Result<Date, String> {
    match whole_number(text)? {
        LAST_QUARTER => Ok(year_end(year)),
        quarter @ 1..LAST_QUARTER => Ok(day_before(first_of(year, 3 * quarter as u32 + 1))),
        _ => Err("must be 1, 2, 3 or 4".to_owned()),
    }
}

/// Changes whenever a file does that the report reads.
fn fingerprint(kind: Kind, settings: &ReportSettings) -> Result<String> {
    let mut paths = Vec::new();
    if let (Kind::Gains | Kind::Trustee, Some(folder)) = (kind, &settings.claims_folder) {
        paths.extend(files::below(folder)?.iter().map(|name| folder.join(name)));
    }
    if kind == Kind::Trustee {
        paths.extend(settings.mortality_file.iter().chain(&settings.comments_file).cloned());
    }
    let hashes = paths.iter().map(|path| hash_of(path)).collect::<Result<Vec<_>>>()?;
    Ok(format!("{settings:?} {paths:?} {hashes:?}"))
}

pub fn show(visit: &Visit<'_>) -> Answer {
    let kind = visit.address.required("kind", Kind::parse)?;
    let year = visit.address.required("year", year)?;
    let quarter_end = visit.address.optional("quarter", |text| quarter_end(year, text))?;
    let at = quarter_end.filter(|_| kind == Kind::Quarter).unwrap_or(year_end(year));
    visit.require(right_for(kind))?;
    let is_without_files = visit.address.is_ticked("shares")?;
    let settings = if is_without_files { ReportSettings::default() } else { visit.config.settings.reports.clone() };
    let has_claims = settings.claims_folder.is_some();
    let mut page = Page::new(visit.language, title(kind), "");
    add_form(visit, &mut page, year);
    if kind == Kind::Trustee && !has_claims {
        page.warn("This report needs the observed claims. Name their folder as reports.claims_folder in bestand.toml.");
        return page.done();
    }
    let outlook = match order(visit, kind, at, settings) {
        Ok(outlook) => outlook,
        Err(refusal) => {
            page.refuse(&refusal);
            let link = Link::new("Share the claims out, without the files", visit.address.with("shares", "yes"));
            page.links("", (kind == Kind::Gains && has_claims).then_some(link));
            return page.done();
        }
    };
    let Some(document) = page.when_ready(outlook) else { return page.done() };
    let stem = format!("{kind}-{at}");
    if kind == Kind::TransferValues {
        of_persons(visit, page, &document, &stem)
    } else {
        offer(visit, page, &document, &stem, Format::ALL)
    }
}

fn order(visit: &Visit<'_>, kind: Kind, at: Date, settings: ReportSettings) -> Result<Outlook<Document>, Refusal> {
    let year = at.year();
    let sealed_years = Seal::years(visit.folder())?;
    let rests = if sealed_years.contains(&year) { Rests::OnThePast } else { Rests::OnTheLog };
    let key = ReportKey { kind, at, year: YearKey { year, sealed_years }, inputs: fingerprint(kind, &settings)? };
    visit.console.reports.ask(visit.service(), Order { key, rests, patience: PATIENCE }, move |desk| {
        let filed = desk.file(&Request { kind, at, inputs: &settings.into(), method: None, recompute: false });
        Ok(pages::filings::document(&filed.map_err(blaming_files)?.filing))
    })
}

/// A fault in a user's file is no failure of the service.
fn blaming_files(error: Error) -> Error {
    if error.is::<Faults>() { Refusal::new(StatusCode::UNPROCESSABLE_ENTITY, error).into() } else { error }
}

/// The document's first table has a row for each person, whom its first cell names. It is paged.
fn of_persons(visit: &Visit<'_>, mut page: Page, document: &Document, stem: &str) -> Answer {
    if let Some(format) = Format::asked(visit, Format::ALL)? {
        visit.look_at(Seen::Everybody)?;
        return download::as_file(&page, document, stem, format);
    }
    let all = document.tables().next().ok_or_else(|| Refusal::not_found("table"))?;
    let paging = Paging::of(visit.address, all.length())?;
    let rows = all.part(paging.places());
    let persons =
        Vec::from_iter(rows.column(0).map(|cell: &Value| PersonId::from(cell.shown(visit.language).as_str())));
    visit.look_at(Seen::of(persons.iter().cloned()))?;
    let mut summary = document.clone();
    summary.blocks.retain(|block| !matches!(block, Block::Appendix { .. }));
    download::add_links(visit, &mut page, Format::ALL);
    page.show(&summary);
    page.heading("Persons");
    page.add(rows.with_links(persons.iter().map(|id| Address::of_person(id).to_string())));
    paging.add_links(&mut page);
    page.done()
}
