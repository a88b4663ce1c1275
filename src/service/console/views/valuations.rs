//! The valuation of any day, its per-cover file, the nightly runs, and the difference between two.

use std::time::Duration;

use axum::http::StatusCode;
use tokio::runtime::Handle;

use crate::base::calendar::Date;
use crate::base::keyword::Keyword;
use crate::input::argument;
use crate::jobs::{COVERS, CoverFile, KeptBack, Run};
use crate::report::{Document, pages};
use crate::service::console::address::{Address, COVER_FILE, DIFFERENCE, RUN, VALUATION};
use crate::service::console::download::{self, Format, offer};
use crate::service::console::page::{Answer, Link, Page};
use crate::service::console::paging::Paging;
use crate::service::console::state::RunKey;
use crate::service::console::visit::Visit;
use crate::service::console::works::{Order, Outlook, PATIENCE, Rests};
use crate::service::refusal::Refusal;
use crate::service::state::Seen;
use crate::system::files::{self, Keeping, NewFile};
use crate::valuation::{Difference, Valuation};

pub fn list(visit: &Visit<'_>) -> Answer {
    let mut days = Run::days(visit.folder())?;
    days.reverse();
    let mut page = Page::new(visit.language, "Valuations", "Amounts in euros");
    page.heading("Any day");
    add_day_form(&mut page, visit.today());
    if let [last, previous, ..] = days[..] {
        page.heading("The difference between two runs");
        add_runs_form(&mut page, previous, last);
    }
    page.heading("Nightly runs");
    if days.is_empty() {
        page.text("There is no nightly run yet.");
        return page.done();
    }
    let paging = Paging::of(visit.address, days.len())?;
    let runs = Run::of_days(visit.folder(), &days[paging.places()])?;
    let rows = pages::runs("The latest first", runs.iter().map(|run| (run.ran_at, &run.valuation)))
        .with_column("left_out", runs.iter().map(|run| run.valuation.left_out.into()));
    page.add(rows.with_links(runs.iter().map(|run| Address::of(RUN).with("at", run.day()).to_string())));
    paging.add_links(&mut page);
    page.done()
}

fn add_day_form(page: &mut Page, at: Date) {
    page.form(VALUATION).day("Day", "at", at).button("Value the portfolio");
}

fn add_runs_form(page: &mut Page, from: Date, to: Date) {
    page.form(DIFFERENCE).day("Earlier run", "from", from).day("Later run", "to", to).button("Explain the difference");
}

pub fn of_day(visit: &Visit<'_>) -> Answer {
    let at = visit.at()?;
    let mut page = Page::new(visit.language, &format!("Valuation at {at}"), "");
    add_day_form(&mut page, at);
    let order = Order { key: at, rests: Rests::OnTheLog, patience: PATIENCE };
    let outlook = visit.console.valuations.ask(visit.service(), order, move |desk| desk.value(at, None))?;
    let Some(valuation) = page.when_ready(outlook) else { return page.done() };
    if visit.may_see_persons() {
        let link =
            |format: &Format| Link::new(format.title(), Address::of(COVER_FILE).with("at", at).with("as", format));
        page.links("A row for each cover", Format::CSV.iter().map(link));
    }
    offer(visit, page, &with_warning(&valuation), &format!("valuation-{at}"), Format::ALL)
}

/// It is written within the store's folder, like all data of persons, and has no name by the time it is sent.
pub fn cover_file(visit: &Visit<'_>) -> Answer {
    let at = visit.at()?;
    let format = Format::asked(visit, Format::CSV)?.unwrap_or(Format::Csv);
    visit.look_at(Seen::Everybody)?;
    let _turn = Handle::current().block_on(visit.service().turn())?;
    let scratch = visit.folder().scratch()?;
    let path = scratch.path().join(COVERS);
    let mut file = NewFile::create(&path, Keeping::Output)?;
    visit.desk().value(at, Some(CoverFile::new(&mut file, format.dialect())))?;
    file.finish()?;
    download::file(&format!("covers-{at}.csv"), files::open(&path)?)
}

fn run_of(visit: &Visit<'_>, parameter: &str) -> Result<Run, Refusal> {
    let day = visit.address.required(parameter, argument::date)?;
    let missing = || Refusal::new(StatusCode::NOT_FOUND, format!("there is no run of {day}"));
    Run::find(visit.folder(), day)?.ok_or_else(missing)
}

/// As it was made, whatever has been learnt since.
pub fn run(visit: &Visit<'_>) -> Answer {
    let run = run_of(visit, "at")?;
    let at = run.day();
    let mut page = Page::new(visit.language, "", "");
    page.links("", [Link::new("That day with all that is known today", Address::of(VALUATION).with("at", at))]);
    let document = document_of(&run, format!("Nightly run of {at}"));
    offer(visit, page, &document, &format!("run-{at}"), Format::ALL)
}

fn with_warning(valuation: &Valuation) -> Document {
    pages::valuation(valuation).after_warnings(valuation.warning())
}

fn document_of(run: &Run, title: String) -> Document {
    Document { title, ..with_warning(&run.valuation).with(pages::journal(&run.journal)) }
}

pub fn kept_back(visit: &Visit<'_>) -> Answer {
    let mut page = Page::new(visit.language, "No run is kept back.", "");
    if let Some(kept) = KeptBack::find(visit.folder())? {
        page.warn(kept.warning());
        page.show(&document_of(&kept.run, format!("The run of {} is kept back", kept.run.day())));
    }
    page.done()
}

pub fn difference(visit: &Visit<'_>) -> Answer {
    let earlier = run_of(visit, "from")?;
    let later = run_of(visit, "to")?;
    let from = earlier.day();
    let to = later.day();
    if from >= to {
        return Err(Refusal::bad("the first run must be the earlier one"));
    }
    let mut page = Page::new(visit.language, &format!("From the run of {from} to that of {to}"), "");
    add_runs_form(&mut page, from, to);
    let outlook = difference_of(visit, &earlier, &later, PATIENCE)?;
    let Some(difference) = page.when_ready(outlook) else { return page.done() };
    offer(visit, page, &pages::difference(&difference), &format!("difference-{from}-{to}"), Format::FOR_PEOPLE)
}

pub fn difference_of(
    visit: &Visit<'_>,
    earlier: &Run,
    later: &Run,
    patience: Duration,
) -> Result<Outlook<Difference>, Refusal> {
    let key = [earlier, later].map(|run| RunKey { day: run.day(), ran_at: run.ran_at });
    let from = earlier.day();
    let to = later.day();
    let order = Order { key, rests: Rests::OnThePast, patience };
    visit.console.differences.ask(visit.service(), order, move |desk| desk.difference(from, to))
}
