//! Held and refused events: by reason, and those of one reason.

use std::cmp::Reverse;
use std::sync::Arc;

use super::refusals::{self, Group, MOST_REFUSALS};
use crate::report::{Block, Value, grouped, pages, table};
use crate::service::console::address::{Address, EVENTS, HELD, REFUSED};
use crate::service::console::advice::{ADVICE, Advice};
use crate::service::console::page::{Answer, Link, Page};
use crate::service::console::paging::Paging;
use crate::service::console::parameters::as_text;
use crate::service::console::visit::Visit;
use crate::service::console::works::{Order, PATIENCE, Rests};
use crate::service::refusal::Refusal;
use crate::service::state::Seen;
use crate::valuation::HeldEvents;

const CONTENT_LETTERS: usize = 300;

/// Absent while the page shows the progress.
fn held_events(visit: &Visit<'_>, page: &mut Page) -> Result<Option<Arc<HeldEvents>>, Refusal> {
    let order = Order { key: visit.today(), rests: Rests::OnTheLog, patience: PATIENCE };
    Ok(page.when_ready(visit.console.held.ask(visit.service(), order, |desk| desk.held_events())?))
}

pub fn groups(visit: &Visit<'_>) -> Answer {
    let mut page = Page::new(visit.language, "Held and refused events", "No figure includes them.");
    page.heading("Held events");
    page.text("They are stored, but do not fit their cover's history. Each counts by itself once its cause is mended.");
    if let Some(held) = held_events(visit, &mut page)? {
        add_held_groups(&mut page, &held);
    }
    page.heading("Refused messages and records");
    page.text("They could not be stored as events. They stay in this list after they have been sent again.");
    add_refused_groups(visit, &mut page)?;
    page.done()
}

fn add_held_groups(page: &mut Page, held: &HeldEvents) {
    let mut groups =
        Vec::from_iter(ADVICE.iter().filter_map(|advice| Some((advice, held.by_code.get(advice.code)?.count))));
    if groups.is_empty() {
        return page.add(Block::Finding("No event is held.".to_owned()));
    }
    groups.sort_by_key(|(_, count)| Reverse(*count));
    let rows = table!("held", "By reason", (advice, count) in &groups => {
        reason: advice.title,
        events: *count,
        what_to_do: advice.remedy,
    });
    page.add(rows.with_links(groups.iter().map(|(advice, _)| Address::of(HELD).with("code", advice.code).to_string())));
}

fn add_refused_groups(visit: &Visit<'_>, page: &mut Page) -> Result<(), Refusal> {
    let all = refused_groups(visit, page)?;
    if all.is_empty() {
        page.add(Block::Finding("Nothing was refused.".to_owned()));
        return Ok(());
    }
    let paging = Paging::of(visit.address, all.len())?;
    let groups = &all[paging.places()];
    // A reason may quote a person's record.
    visit.look_at(Seen::of(groups.iter().filter_map(|group| group.latest().person.clone())))?;
    let rows = table!("refused", "By reason, as the latest of each has it", group in groups => {
        reason: &group.latest().refused.reason,
        events: group.cases.len(),
        what_to_do: group.remedy(),
    });
    page.add(rows.with_links(groups.iter().map(|group| Address::of(REFUSED).with("reason", &group.key).to_string())));
    paging.add_links(page);
    Ok(())
}

fn refused_groups(visit: &Visit<'_>, page: &mut Page) -> Result<Vec<Group>, Refusal> {
    let snapshot = visit.desk().snapshot()?;
    let count = snapshot.refused_count();
    if count > MOST_REFUSALS as u64 {
        page.warn(format!("Only the latest {} of {} refusals are looked at.", grouped(MOST_REFUSALS), grouped(count)));
    }
    Ok(refusals::groups(&snapshot)?)
}

fn list_page(visit: &Visit<'_>, title: &str) -> Page {
    let mut page = Page::new(visit.language, title, "");
    page.links("", [Link::new("All reasons", Address::of(EVENTS))]);
    page
}

pub fn held(visit: &Visit<'_>) -> Answer {
    let code = visit.address.required("code", as_text)?;
    let Advice { title, remedy, .. } =
        ADVICE.iter().find(|advice| advice.code == code).ok_or_else(|| Refusal::not_found("reason"))?;
    let mut page = list_page(visit, title);
    page.add(Block::Finding((*remedy).to_owned()));
    let Some(held) = held_events(visit, &mut page)? else { return page.done() };
    let Some(group) = held.by_code.get(code.as_str()) else {
        page.text("No event is held for this reason.");
        return page.done();
    };
    if group.rows.len() < group.count {
        page.warn(format!("Only the first {} of {} are listed.", grouped(group.rows.len()), grouped(group.count)));
    }
    let paging = Paging::of(visit.address, group.rows.len())?;
    let rows = &group.rows[paging.places()];
    visit.look_at(Seen::of(rows.iter().map(|row| row.person.clone())))?;
    let links = rows.iter().map(|row| Address::of_person(&row.person).to_string());
    page.add(pages::held_table("Held events".to_owned(), rows).with_links(links));
    paging.add_links(&mut page);
    page.done()
}

pub fn refused(visit: &Visit<'_>) -> Answer {
    let key = visit.address.required("reason", as_text)?;
    let mut page = list_page(visit, "Refused messages and records");
    let groups = refused_groups(visit, &mut page)?;
    let group = groups.iter().find(|group| group.key == key).ok_or_else(|| Refusal::not_found("reason"))?;
    page.add(Block::Finding(group.remedy().to_owned()));
    let paging = Paging::of(visit.address, group.cases.len())?;
    let cases = &group.cases[paging.places()];
    visit.look_at(Seen::of(cases.iter().filter_map(|case| case.person.clone())))?;
    if cases.iter().any(|case| case.person.is_none()) {
        // What cannot be read may be anybody's.
        visit.look_at(Seen::Everybody)?;
    }
    let mut links = Vec::new();
    for case in cases {
        let known = case.person.as_ref().map(|id| visit.desk().person(id.as_str())).transpose()?.flatten();
        links.push(known.map(|person| Address::of_person(&person.history.person).to_string()));
    }
    let rows = table!("refused", "The latest first", case in cases => {
        person: case.person.as_ref(),
        origin: &case.refused.source,
        reason: &case.refused.reason,
        what_is_kept: Value::Text(case.refused.content.chars().take(CONTENT_LETTERS).collect()),
    });
    page.add(rows.with_links(links));
    paging.add_links(&mut page);
    page.done()
}
