//! What a change of tariff would give a person.

use super::persons::{look_up, page_of};
use crate::base::calendar::Date;
use crate::base::limits;
use crate::base::names::CoverId;
use crate::cover::{Context, History, Life, TariffChange};
use crate::input::{Unit, argument};
use crate::report::pages;
use crate::review::quote::{PersonQuote, Questions};
use crate::service::console::address::QUOTE;
use crate::service::console::form::Choice;
use crate::service::console::page::{Answer, Page};
use crate::service::console::visit::Visit;
use crate::service::refusal::Refusal;

pub const PARAMETERS: &[&str] =
    &["id", "at", "tariff", "cover", "units", "income", "joint_income", "pensioner", "family_member"];

pub fn show(visit: &Visit<'_>) -> Answer {
    let at = visit.at()?;
    let history = look_up(visit)?.history;
    let mut page = page_of(visit, &history.person, at);
    add_form(visit, &mut page, &history, at);
    match quote(visit, &history, at) {
        Ok(Some(quote)) => page.show(&pages::review::person_quote(&quote)),
        Ok(None) => page.text("Choose the tariff to change to. Nothing is stored."),
        Err(refusal) => page.refuse(&refusal),
    }
    page.done()
}

/// Absent until a tariff is chosen.
fn quote(visit: &Visit<'_>, history: &History, at: Date) -> Result<Option<PersonQuote>, Refusal> {
    let address = visit.address;
    let Some(tariff) = address.text("tariff") else { return Ok(None) };
    let amount = |name| address.optional(name, argument::euros(limits::AMOUNT));
    let change = TariffChange {
        units: address.optional("units", argument::number(Unit::Plain, limits::UNITS))?,
        income: amount("income")?,
        joint_income: amount("joint_income")?,
        pensioner: address.is_ticked("pensioner")?,
        family_member: address.is_ticked("family_member")?,
        ..TariffChange::to(tariff.into())
    };
    let cover = address.text("cover").map(CoverId::from);
    let questions = Questions { cover, change: Some(change), standby_years: None, transfer: false };
    PersonQuote::new(history, at, &questions, &visit.config.rules).map(Some).map_err(Refusal::bad)
}

fn add_form(visit: &Visit<'_>, page: &mut Page, history: &History, at: Date) {
    let address = visit.address;
    let rules = &visit.config.rules;
    let tariffs = rules
        .tariffs
        .iter()
        .map(|tariff| Choice { value: tariff.code.to_string(), text: format!("{} – {}", tariff.code, tariff.name) });
    let life = Life::on(history, at, &mut Context::silent(rules, visit.desk().method));
    let covers = life.covers().map(|cover| Choice {
        value: cover.id().to_string(),
        text: format!("{} ({})", cover.id(), cover.tariff().code),
    });
    let alike = Choice { value: String::new(), text: visit.language.say("Those of the tariff's line") };
    page.form(QUOTE)
        .hidden("id", &history.person)
        .day("Day", "at", at)
        .choice("New tariff", "tariff", address.text("tariff"), tariffs)
        .choice("Cover", "cover", address.text("cover"), [alike].into_iter().chain(covers))
        .amount("Units, if they change", "units", address.text("units"))
        .further("For the standard tariff")
        .amount("Yearly income", "income", address.text("income"))
        .amount("That of both spouses", "joint_income", address.text("joint_income"))
        .tick("Draws a pension", "pensioner", address.text("pensioner").is_some())
        .tick("Family member of somebody in it", "family_member", address.text("family_member").is_some())
        .button("Work out");
}
