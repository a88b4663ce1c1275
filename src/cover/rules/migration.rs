//! A cover arrives from another system, by an opening balance dated 31 December (Bestandsübernahme).

use rust_decimal::Decimal;

use super::{offer, restoration, rounding, standard_tariff, transfer_value};
use crate::base::calendar::Date;
use crate::base::formula::formula;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Entry, Event, Held, Opening};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Account, Accounts, Cover, Origin};
use crate::tariff::formulas::net_of;
use crate::tariff::{Basis, Rules, Sex, Tariff};

formula! {
    OpeningNet: "Net premium of the migrated cover", "§ 10 KVAV, Anlage 1 A";
    given monthly as "monthly", loadings as "Δ", costs as "c";
    "Z" = net_of(12 * monthly, loadings, costs)
}

pub fn new_cover<'a>(event: &Event, entry: &Entry, opening: &Opening, rules: &'a Rules) -> Result<Cover<'a>, Held> {
    let day = event.effective;
    let tariff = offer::tariff(&entry.tariff, rules)?;
    let basis = match opening.basis {
        None => offer::basis_in_force(tariff, day, entry.sex)?,
        Some(valid_from) => named_basis(tariff, valid_from, day, entry.sex)?,
    };
    let mut cover = Cover::new(event, entry, offer::first_plan(tariff, basis, entry, day)?);
    cover.contract.phased_surcharge = opening.phased_surcharge;
    cover.contract.first_entry_age = opening.first_entry_age;
    cover.spouse_cap = standard_tariff::caps_spouses(tariff, opening.joint_income, cover.year, rules)?;
    cover.origin = origin(&cover, opening);
    cover.portable = transfer_value::migrated(&cover, opening);
    if let Some(reduction) = &opening.reduction {
        let former = offer::tariff(&reduction.former_tariff, rules)?;
        cover.reductions = restoration::migrated(&cover, reduction, former, opening.need_ended);
    }
    Ok(cover)
}

fn named_basis(tariff: &Tariff, valid_from: Date, day: Date, sex: Option<Sex>) -> Result<&Basis, Held> {
    match tariff.bases_for(sex).rfind(|basis| basis.spec.valid_from == valid_from) {
        Some(basis) if valid_from <= day => Ok(basis),
        _ => Err(Held::UnknownBasis(tariff.code.clone(), valid_from)),
    }
}

pub fn migrate(cover: &mut CoverBooks, entry: &Entry, opening: &Opening) {
    if let Some(matter) = transfer_value::doubt_on_migration(cover) {
        cover.apply(Effect::Doubt(matter));
    }
    cover.apply(Effect::Migrate { net: net(cover, opening), accounts: accounts(cover, entry, opening) });
    rounding::settle(cover, Item::Migrated);
    cover.report(Step::Changed(Cause::Migration));
}

/// Entry age and Zillmer amount are those of an entry on `entry_date`, on the cover's present basis.
fn origin(cover: &Cover, opening: &Opening) -> Origin {
    let date = opening.entry_date;
    let age = cover.entry_age_on(date);
    let zillmer_amount = age.map_or(Decimal::ZERO, |age| cover.plan.terms.zillmer_amount(age));
    Origin { date, line_since: date, former_full: None, age, zillmer_amount }
}

/// Without a reserve, the band sets the premium.
fn net(cover: &CoverBooks, opening: &Opening) -> Decimal {
    if !cover.saves() {
        return cover.plan.net;
    }
    let terms = cover.plan.terms;
    let age = cover.age();
    let monthly = opening.monthly_premium;
    cover.notes().work(OpeningNet { monthly, loadings: terms.at(age).loadings, costs: terms.costs(age) })
}

fn accounts(cover: &Cover, entry: &Entry, opening: &Opening) -> Accounts {
    let mut accounts = Accounts {
        surcharge_fund: Account::with_balance(entry.surcharge_fund),
        credit_fund: opening.credit_fund,
        ..Accounts::default()
    };
    if cover.saves() {
        // The amount is that day's balance, so it is the mean of two whole ages' values.
        accounts.extra_claims = opening.deterioration_reserve / cover.plan.terms.basis.mean_annuity(cover.age());
    } else {
        accounts.standby_savings = Account::with_balance(opening.deterioration_reserve);
    }
    accounts
}
