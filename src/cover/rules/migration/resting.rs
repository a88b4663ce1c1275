//! The plans of a migrated cover: its net premium, and the standby that it is on.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date, tariff_age};
use crate::base::formula::formula;
use crate::cover::event::{Entry, Held, Opening, OpeningStandby, StandbyKind};
use crate::cover::observation::Notes;
use crate::cover::rules::{dormancy, offer, standby, standby_price};
use crate::cover::state::{Cover, Person, Plan, Standby};
use crate::tariff::Rules;
use crate::tariff::formulas::net_of;

formula! {
    OpeningNet: "Net premium of the migrated cover", "§ 10 KVAV, Anlage 1 A";
    given monthly as "monthly", loadings as "Δ", costs as "c";
    "Z" = net_of(12 * monthly, loadings, costs)
}

formula! {
    /// The stated amount lies half way from `V` to `V·r`.
    Carried: "Carried reserve of the migrated cover", "§ 18 KVAV; our choice";
    given stated as "carried reserve", growth as "r";
    "V" = 2 * stated / (1 + growth)
}

/// Without a reserve, the band sets the premium.
pub fn at_premium<'a>(plan: Plan<'a>, monthly: Decimal, age: Age, notes: Notes) -> Plan<'a> {
    if !plan.saves(age) {
        return plan;
    }
    let terms = plan.terms;
    plan.with_net(notes.work(OpeningNet { monthly, loadings: terms.at(age).loadings, costs: terms.costs(age) }))
}

/// The age that chooses a band by entry age. On partial standby, `entry_age` is the target's.
pub fn own_entry_age(entry: &Entry, opening: &Opening) -> Age {
    let is_partial = matches!(opening.standby, Some(OpeningStandby::Partial { .. }));
    opening.entry_age.filter(|_| !is_partial).unwrap_or(age_on_entry(entry.birth_date, opening))
}

fn age_on_entry(birth_date: Date, opening: &Opening) -> Age {
    tariff_age(birth_date, opening.entry_date.year())
}

pub fn take_up<'a>(
    cover: &mut Cover<'a>,
    stated: &OpeningStandby,
    opening: &Opening,
    person: &Person,
    rules: &'a Rules,
    notes: Notes,
) -> Result<(), Held> {
    let standby = match *stated {
        OpeningStandby::Full => {
            standby_price::require(&cover.plan, StandbyKind::Full)?;
            Standby::Full
        }
        OpeningStandby::Risk { since, reserve } => {
            standby_price::require(&cover.plan, StandbyKind::Risk)?;
            Standby::Risk { since, reserve: carried(cover, reserve, cover.growth(), notes)? }
        }
        OpeningStandby::Partial { ref tariff, monthly_premium, basis } => {
            let tariff = offer::tariff(tariff, rules)?;
            let basis = offer::named_basis(tariff, basis, cover.today, cover.sex())?;
            let entry_age = opening.entry_age.unwrap_or(age_on_entry(cover.contract.birth_date, opening));
            let target =
                offer::plan(tariff, basis, cover.plan.terms.units(), offer::banded(tariff, entry_age), cover.age())?;
            standby::require_partial(cover, &target)?;
            let target = at_premium(target, monthly_premium, cover.age(), notes);
            Standby::Partial(std::mem::replace(&mut cover.plan, target))
        }
        OpeningStandby::Emergency { ref tariff, reserve } => {
            let emergency = dormancy::emergency_plan(person, cover, tariff, rules)?;
            dormant(cover, reserve, Some(emergency), notes)?
        }
        OpeningStandby::Dormant { reserve } => {
            dormancy::require_dormant(cover)?;
            dormant(cover, reserve, None, notes)?
        }
    };
    cover.standby = Some(standby);
    Ok(())
}

/// Its reserve grows by interest alone.
fn dormant<'a>(
    cover: &Cover,
    stated: Decimal,
    emergency: Option<Plan<'a>>,
    notes: Notes,
) -> Result<Standby<Plan<'a>>, Held> {
    let reserve = carried(cover, stated, Decimal::ONE + cover.interest(), notes)?;
    Ok(Standby::Dormant { reserve, emergency })
}

/// `V(u)`. In an expiring tariff's last year, nothing is left at the next age.
fn carried(cover: &Cover, stated: Decimal, growth: Decimal, notes: Notes) -> Result<Decimal, Held> {
    if !cover.saves() {
        return if stated.is_zero() { Ok(stated) } else { Err(Held::NoReserve) };
    }
    Ok(notes.work(Carried { stated, growth: if cover.keeps_saving() { growth } else { Decimal::ZERO } }))
}
