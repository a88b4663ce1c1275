//! Finding a person, their covers on a day, and the explanation.

use axum::response::{IntoResponse, Redirect};

use crate::base::calendar::Date;
use crate::base::names::PersonId;
use crate::cover::{Context, Life};
use crate::report::{Block, Value, pages, table};
use crate::service::console::address::{Address, EXPLANATION, PERSON, PERSONS, QUOTE};
use crate::service::console::download::{Format, offer};
use crate::service::console::page::{Answer, Link, Page, Reply};
use crate::service::console::paging::ROWS_PER_PAGE;
use crate::service::console::parameters::as_text;
use crate::service::console::visit::Visit;
use crate::service::refusal::Refusal;
use crate::service::state::Seen;
use crate::store::Person;
use crate::valuation::{HeldRow, Positions};

pub fn search(visit: &Visit<'_>) -> Answer {
    let start = visit.address.text("id");
    let mut page = Page::new(visit.language, "Persons", "Every look at a person is recorded.");
    page.form(PERSONS).search("The id, or how it starts", "id", start).button("Search");
    let Some(start) = start else { return page.done() };
    let from = visit.address.text("from").filter(|from| *from > start);
    let following = visit.desk().snapshot()?.persons_from(from.unwrap_or(start), ROWS_PER_PAGE + 1)?;
    let mut found = Vec::from_iter(following.into_iter().filter(|id| id.starts_with(start)).map(PersonId::from));
    // The store may spell the id otherwise, such as with composed accents.
    if from.is_none() && found.len() <= 1 && visit.desk().person(start)?.is_some() {
        return Ok(Reply::Other(Redirect::to(&Address::of_person(start).to_string()).into_response()));
    }
    if found.is_empty() {
        page.text("No id starts like that. Capital and small letters count as different.");
        return page.done();
    }
    let next = found.split_off(found.len().min(ROWS_PER_PAGE)).pop();
    visit.look_at(Seen::of(found.iter().cloned()))?;
    let links = found.iter().map(|id| Address::of_person(id).to_string());
    page.add(table!("persons", "Ids that start like that", id in &found => { person: id }).with_links(links));
    let first = from.map(|_| Link::new("First page", visit.address.without("from")));
    let next = next.map(|next| Link::new("Next page", visit.address.with("from", next)));
    page.links("", first.into_iter().chain(next));
    page.done()
}

/// An id that the store does not have is not recorded, since it may be an erased person's.
pub fn look_up(visit: &Visit<'_>) -> Result<Person, Refusal> {
    let id = visit.address.required("id", as_text)?;
    let person = visit.desk().person(&id)?.ok_or_else(|| Refusal::not_found("person"))?;
    visit.look_at(Seen::of([person.history.person.clone()]))?;
    Ok(person)
}

/// With the links to the person's other views.
pub fn page_of(visit: &Visit<'_>, id: &PersonId, at: Date) -> Page {
    let mut page = Page::new(visit.language, &format!("Person {id} at {at}"), "");
    let views = [("Covers", PERSON), ("Every step of the calculation", EXPLANATION), ("Change of tariff", QUOTE)];
    let others = views.into_iter().filter(|(_, path)| *path != visit.address.path);
    page.links("", others.map(|(text, path)| Link::new(text, Address::of(path).with("id", id).with("at", at))));
    page
}

fn page_with_day(visit: &Visit<'_>, id: &PersonId, at: Date) -> Page {
    let mut page = page_of(visit, id, at);
    page.form(visit.address.path).hidden("id", id).day("Day", "at", at).button("Show");
    page
}

pub fn covers(visit: &Visit<'_>) -> Answer {
    let at = visit.at()?;
    let history = look_up(visit)?.history;
    let id = &history.person;
    let rules = &visit.config.rules;
    let method = visit.desk().method;
    let mut page = page_with_day(visit, id, at);
    page.subtitle = visit.language.say(&format!("§ 18 KVAV, method {method}; amounts in euros"));
    let positions = Positions::on(&history, at, rules, method);
    let rows = positions.rows(id, at, rules);
    if rows.is_empty() {
        page.text(format!("No cover is in force on {at}."));
    } else {
        page.add(Block::figures([
            ("Payable a month", Value::Money(rows.iter().map(|row| row.monthly_premium).sum())),
            ("Total reserve", Value::Money(rows.iter().map(|row| row.total_reserve).sum())),
        ]));
        page.add(pages::covers(&rows));
    }
    let life = Life::through_all(&history, at, &mut Context::silent(rules, method));
    let held = Vec::from_iter(HeldRow::all_of(id, &life));
    if !held.is_empty() {
        page.warn("Some events of this person are held, and no figure includes them.");
        page.add(pages::held_table("Held events".to_owned(), &held));
    }
    page.done()
}

pub fn explanation(visit: &Visit<'_>) -> Answer {
    let at = visit.at()?;
    let explanation = visit.desk().explain(look_up(visit)?, at);
    let id = &explanation.person;
    let document = pages::explanation(&explanation);
    offer(visit, page_with_day(visit, id, at), &document, &format!("person-{id}-{at}"), Format::FOR_PEOPLE)
}
