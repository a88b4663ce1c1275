//! Whether the figures are current, how the reserve has moved, and what needs attention.

use std::time::Duration;

use chrono::Utc;

use super::valuations::difference_of;
use crate::jobs::{KeptBack, Run};
use crate::report::{Block, StepChart, Value, grouped, pages};
use crate::service::console::address::{Address, DIFFERENCE, EVENTS, KEPT_BACK, RUN};
use crate::service::console::page::{Answer, Link, Page};
use crate::service::console::visit::Visit;
use crate::service::refusal::Refusal;
use crate::service::status::Missing;

const NIGHTS_SHOWN: usize = 60;
/// Enough for a small portfolio. The page does not wait for a large one.
const PATIENCE: Duration = Duration::from_millis(50);

struct Concern {
    text: String,
    link: Option<Link>,
}

pub fn show(visit: &Visit<'_>) -> Answer {
    let days = Run::days(visit.folder())?;
    let latest_days = &days[days.len().saturating_sub(NIGHTS_SHOWN)..];
    let runs = Run::of_days(visit.folder(), latest_days)?;
    let subtitle = runs.last().map(|last| pages::provenance(&last.valuation.provenance)).unwrap_or_default();
    let mut page = Page::new(visit.language, "Overview", &subtitle);
    add_currency(visit, &mut page, runs.last())?;
    add_figures(&mut page, &runs);
    page.heading("Needs attention");
    let concerns = concerns(visit, runs.last())?;
    if concerns.is_empty() {
        page.text("Nothing is known to be held, refused, left out or kept back.");
    }
    for Concern { text, link } in concerns {
        page.warn_with(&text, link);
    }
    if let [.., previous, last] = &runs[..] {
        page.heading("Night by night");
        page.add(chart(&runs));
        add_last_night(visit, &mut page, previous, last);
    }
    page.done()
}

fn add_currency(visit: &Visit<'_>, page: &mut Page, last: Option<&Run>) -> Result<(), Refusal> {
    let log_position = visit.desk().snapshot()?.position();
    let lags =
        Vec::from_iter(stream_lag(visit)?.into_iter().chain(nightly_lag(visit, last)).chain(change_since(visit, last)));
    let verdict = if lags.is_empty() { "The service is up to date." } else { "The service is not up to date." };
    let detail = match last {
        Some(run) => {
            let since = grouped(log_position.saturating_sub(run.valuation.provenance.log_position));
            format!(
                "The figures are those of the nightly run of {}. Events stored since, which they lack: {since}.",
                run.day()
            )
        }
        None => format!("Events stored: {}.", grouped(log_position)),
    };
    page.add(Block::Finding(format!("{verdict} {detail}")));
    for lag in lags {
        page.warn(lag);
    }
    Ok(())
}

fn stream_lag(visit: &Visit<'_>) -> Result<Option<String>, Refusal> {
    if !visit.service().options.has_stream {
        let had_one = visit.desk().snapshot()?.cursor().is_some();
        return Ok(had_one.then(|| "This store has been filled from a stream, which is not read now.".to_owned()));
    }
    let status = visit.service().status();
    Ok(match status.lag() {
        _ if !status.is_connected => Some("The stream cannot be reached, so no new events come in.".to_owned()),
        None => Some("The stream has not said yet how many messages wait.".to_owned()),
        Some(0) => None,
        Some(lag) => Some(format!("Messages that wait in the stream: {}.", grouped(lag))),
    })
}

fn nightly_lag(visit: &Visit<'_>, last: Option<&Run>) -> Option<String> {
    if !visit.config.settings.nightly.enabled {
        return Some("Nightly runs are switched off. Any day can be valued under Valuations.".to_owned());
    }
    let due = visit.config.settings.nightly.due(Utc::now());
    match last {
        None => Some("There is no nightly run yet. Any day can be valued under Valuations.".to_owned()),
        Some(run) if run.day() < due => Some(format!("The run of {due} is due, and has not been made.")),
        Some(_) => None,
    }
}

fn change_since(visit: &Visit<'_>, last: Option<&Run>) -> Option<String> {
    let then = &last?.valuation.provenance;
    let is_same = then.configuration == visit.config.digest && then.method == visit.config.settings.method;
    (!is_same).then(|| "The configuration has changed since that run, so its figures may no longer hold.".to_owned())
}

fn add_figures(page: &mut Page, runs: &[Run]) {
    let Some((last, earlier)) = runs.split_last() else { return };
    let valuation = &last.valuation;
    let reserve = valuation.balance_sheet_reserve;
    let change = earlier.last().map(|previous| reserve - previous.valuation.balance_sheet_reserve);
    page.add(Block::figures([
        ("Reserve in the balance sheet", reserve.into()),
        ("Change since the run before", change.into()),
        ("Monthly premiums", valuation.total.monthly_premium.into()),
        ("Insured persons", valuation.persons.into()),
        ("Covers", Value::from(valuation.total.covers)),
    ]));
    page.links("", [Link::new("By line and tariff", Address::of(RUN).with("at", last.day()))]);
}

fn concerns(visit: &Visit<'_>, last: Option<&Run>) -> Result<Vec<Concern>, Refusal> {
    let mut concerns = Vec::new();
    if let Some(kept) = KeptBack::find(visit.folder())? {
        let text = format!("The run of {} is kept back, and later nights wait.", kept.run.day());
        concerns.push(Concern { text, link: Some(Link::new("Show why", Address::of(KEPT_BACK))) });
    }
    if visit.service().status().has_broken_config {
        let text = "The changed configuration has faults and is not used; the service's log names them.".to_owned();
        concerns.push(Concern { text, link: None });
    }
    let mut of_events = |count: u64, text: String| {
        let link = visit.may_see_persons().then(|| Link::new("Show them by reason", Address::of(EVENTS)));
        concerns.extend((count > 0).then_some(Concern { text, link }));
    };
    let of_run = last.map(|run| Missing::of(&run.valuation));
    let of_today = visit.service().status().missing;
    let held = of_today.or(of_run).map_or(0, |missing| missing.held_events);
    of_events(held, format!("Held events, which no figure includes: {}.", grouped(held)));
    let left_out = |missing: Option<Missing>| missing.and_then(|missing| missing.left_out_covers).unwrap_or(0);
    let by_run = left_out(of_run);
    of_events(by_run, format!("Covers that are left out of the reserve above: {}.", grouped(by_run)));
    let today = left_out(of_today);
    if today != by_run {
        of_events(today, format!("Covers that a valuation of today leaves out: {}.", grouped(today)));
    }
    let refused = visit.desk().snapshot()?.refused_count();
    of_events(refused, format!("Refused messages and records: {}.", grouped(refused)));
    Ok(concerns)
}

fn chart(runs: &[Run]) -> StepChart {
    let reserves = runs.iter().map(|run| Some(run.valuation.balance_sheet_reserve.euros()));
    let title = "Reserve in the balance sheet, in euros; the axis does not start at zero";
    StepChart::close_up(title, "Valuation date", runs.iter().map(Run::day)).with("Reserve", reserves)
}

/// If the difference cannot be explained, the rest of the page still stands.
fn add_last_night(visit: &Visit<'_>, page: &mut Page, previous: &Run, last: &Run) {
    page.heading(format!("What moved from {} to {}", previous.day(), last.day()));
    let outlook = match difference_of(visit, previous, last, PATIENCE) {
        Ok(outlook) => outlook,
        Err(refusal) => return page.warn(refusal.to_string()),
    };
    if let Some(difference) = page.when_ready(outlook) {
        page.add_all(&pages::difference(&difference).blocks);
        let address = Address::of(DIFFERENCE).with("from", previous.day()).with("to", last.day());
        page.links("", [Link::new("On a page of its own, with downloads", address)]);
    }
}
