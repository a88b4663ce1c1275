//! The cover that an opening balance describes.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::resting;
use crate::base::calendar::{day_after, tariff_age};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Entry, Event, Grant, Held, Opening};
use crate::cover::observation::{Cause, Notes, Step};
use crate::cover::rules::options::Offer;
use crate::cover::rules::{attachment, offer, restoration, standard_tariff, transfer_value};
use crate::cover::state::{Account, Accounts, Cover, Matter, Options, Origin, Period, Person};
use crate::tariff::{Rules, Terms};

/// With all its state.
pub fn new_cover<'a>(
    event: &Event,
    entry: &Entry,
    opening: &Opening,
    person: &Person,
    rules: &'a Rules,
    notes: Notes,
) -> Result<Cover<'a>, Held> {
    let day = event.effective;
    let tariff = offer::tariff(&entry.tariff, rules)?;
    let basis = offer::named_basis(tariff, opening.basis, day, entry.sex)?;
    let entry_age = resting::own_entry_age(entry, opening);
    let mut cover = Cover::new(event, entry, offer::first_plan(tariff, basis, entry, day, entry_age)?);
    attachment::require(person, &cover, tariff, entry.arrangement.part_of.as_ref())?;
    let spouses_share = standard_tariff::spouses_share(tariff, opening.joint_income, cover.year, rules)?;
    cover.add_ons.cap_share = cover.add_ons.cap_share.or(spouses_share);
    cover.plan = match opening.net_premium {
        None => resting::at_premium(cover.plan, opening.monthly_premium, cover.age(), notes),
        Some(net) if cover.saves() => cover.plan.with_net(net),
        Some(_) => return Err(Held::NoReserve),
    };
    if let Some(standby) = &opening.standby {
        resting::take_up(&mut cover, standby, opening, person, rules, notes)?;
    }

    take_past(&mut cover, opening, rules)?;
    cover.accounts = accounts(&cover, entry, opening);
    if cover.is_free() && !cover.holdings().total().is_zero() {
        return Err(Held::FreeWithReserve);
    }
    if opening.discount.is_some() && !cover.saves() {
        return Err(Held::NoReserve);
    }
    cover.discount = opening.discount;
    if let Some(grant) = opening.options {
        cover.options = options(&cover, grant, rules, notes)?;
    }
    Ok(cover)
}

pub fn migrate(cover: &mut CoverBooks, entry: &Entry) {
    if let Some(matter) = transfer_value::doubt_on_migration(cover) {
        cover.apply(Effect::Doubt(matter));
    }
    if cover.insured().is_outgrown(cover.age()) {
        cover.apply(Effect::Doubt(Matter::StaysInTraining(cover.tariff().code.clone())));
    }
    attachment::attach(cover, entry.arrangement.part_of.as_ref());
    cover.apply(Effect::Migrate);
    cover.report(Step::Changed(Cause::Migration));
}

/// The rights that the cover and the person have earned.
fn take_past(cover: &mut Cover, opening: &Opening, rules: &Rules) -> Result<(), Held> {
    cover.contract.phased_surcharge = opening.phased_surcharge;
    cover.contract.first_entry_age = opening.first_entry_age;
    cover.contract.full_cover = opening.full_cover_since.map(|since| Period { since, until: day_after(cover.today) });
    cover.origin = origin(cover, opening);
    cover.portable = transfer_value::migrated(cover, &opening.portability);
    if let Some(remembered) = &opening.remembered {
        let former = offer::tariff(&remembered.change.former_tariff, rules)?;
        cover.reductions = restoration::migrated(cover, remembered, former);
    }
    Ok(())
}

/// Unless they are stated, entry age and Zillmer amount are those of an entry on `entry_date`, on the present basis.
fn origin(cover: &Cover, opening: &Opening) -> Origin {
    let date = opening.entry_date;
    let age = cover.entry_age_on(date).map(|usual| opening.entry_age.unwrap_or(usual));
    let zillmer_amount = match age {
        Some(age) => opening.zillmer_amount.unwrap_or_else(|| cover.plan.terms.zillmer_amount(age)),
        None => Decimal::ZERO,
    };
    // A stated time in full cover includes this cover's.
    let line_since = cover.contract.full_cover.map_or(date, |stated| stated.until);
    Origin { date, line_since, former_full: None, age, zillmer_amount }
}

fn accounts(cover: &Cover, entry: &Entry, opening: &Opening) -> Accounts {
    let mut accounts = Accounts {
        surcharge_fund: Account::with_balance(entry.surcharge_fund),
        credit_fund: opening.credit_fund,
        standby_savings: Account::with_balance(opening.standby_savings),
        ..Accounts::default()
    };
    if cover.saves() {
        // The amount is that day's balance, so it is the mean of two whole ages' values.
        accounts.extra_claims = opening.deterioration_reserve / cover.plan.terms.basis.mean_annuity(cover.age());
    } else {
        accounts.standby_savings.balance += opening.deterioration_reserve;
    }
    accounts
}

/// They are priced again, as on the day on which they were granted.
fn options(cover: &Cover, Grant { day, basis }: Grant, rules: &Rules, notes: Notes) -> Result<Options, Held> {
    let tariff = cover.plan.tariff;
    let terms = Terms::new(offer::named_basis(tariff, basis, day, cover.sex())?, cover.plan.terms.units());
    let offer = Offer { terms, day, age: tariff_age(cover.contract.birth_date, day.year()), sex: cover.sex(), rules };
    let offered = offer.options(notes).filter(|_| cover.saves());
    let mut options = offered.ok_or_else(|| Held::NoOptionsOffered(tariff.code.clone(), day))?;
    options.choices.retain(|choice| cover.age() <= choice.exercise_age);
    Ok(options)
}
