//! The highest amount payable (Höchstbeitrag) in the standard, basic and emergency tariffs, and in compulsory care.
//! It does not touch the reserve.

use chrono::Datelike;
use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Date, Year, anniversary};
use crate::base::formula::formula;
use crate::base::formula::operations::{cents, max, min};
use crate::base::money::Cents;
use crate::cover::observation::Notes;
use crate::cover::state::Cover;
use crate::tariff::{Line, Role, Rules};

/// § 152(4) VAG, § 110(2) SGB XI.
const IN_NEED_SHARE: Decimal = dec!(0.5);
/// § 110(1) no. 2e SGB XI.
const BEIHILFE_SHARE: Decimal = dec!(0.5);
/// § 110(3) no. 5 SGB XI.
const UNCAPPED_CARE_YEARS: Year = 5;

formula! {
    Cap: "Highest amount payable", "§§ 152(3), (4), 153(2) VAG, § 257 SGB V";
    given maximum as "statutory maximum", share as "s", part as "part";
    "cap": Cents = cents(maximum * share * part)
}

formula! {
    CareCap: "Highest amount payable in compulsory care", "§ 110(1) to (3) SGB XI";
    given maximum as "care maximum", share as "s", part as "part";
    "cap": Cents = cents(maximum * share * part)
}

formula! {
    CapLeft: "Cap less what the attached covers pay within it", "technical basis";
    given cap as "cap", taken as "attached";
    "cap": Cents = cents(max(0, cap - taken))
}

formula! {
    UnderCap: "Amount payable under the cap", "§ 152(3), (4) VAG, § 257 SGB V, § 110 SGB XI";
    given due: Cents as "payable", cap: Cents as "cap";
    "payable": Cents = min(due, cap)
}

pub fn capped(due: Cents, cover: &Cover, rules: &Rules, notes: Notes) -> Cents {
    let Some(mut cap) = cap(cover, rules, notes) else { return due };
    if let Some(taken) = cover.cap_taken {
        cap = notes.work(CapLeft { cap: cap.euros(), taken: taken.euros() });
    }
    notes.work(UnderCap { due, cap })
}

/// Absent in other tariffs, and in a year that declares no maximum.
fn cap(cover: &Cover, rules: &Rules, notes: Notes) -> Option<Cents> {
    let agreed = cover.add_ons.cap_share.unwrap_or(Decimal::ONE);
    let by_need = if cover.add_ons.in_need { IN_NEED_SHARE } else { agreed };
    let statutory = |share, part| Some(notes.work(Cap { maximum: rules.statutory_maximum(cover.year)?, share, part }));
    if let Some(emergency) = cover.emergency_plan() {
        return statutory(emergency.tariff.insured_share, agreed);
    }
    let tariff = cover.tariff();
    match tariff.role {
        Some(Role::Standard) => statutory(cover.insured().share(), agreed),
        Some(Role::Basic) => statutory(cover.insured().share(), by_need),
        _ if first_capped_day(cover)? <= cover.today => {
            let most = if cover.contract.beihilfe { BEIHILFE_SHARE } else { Decimal::ONE };
            let share = tariff.insured_share.min(most);
            Some(notes.work(CareCap { maximum: rules.care_maximum(cover.today)?, share, part: by_need }))
        }
        _ => None,
    }
}

/// Absent outside compulsory care.
fn first_capped_day(cover: &Cover) -> Option<Date> {
    let entry = cover.origin.date;
    let after_first_years = || anniversary(entry, entry.year() + UNCAPPED_CARE_YEARS);
    (cover.tariff().line == Line::CareCompulsory).then(|| cover.add_ons.cap_from.unwrap_or_else(after_first_years))
}

/// The next day of the cover's year on which its cap begins or changes.
pub fn next_day(cover: &Cover, rules: &Rules) -> Option<Date> {
    let first_day = first_capped_day(cover)?;
    if first_day <= cover.today {
        return rules.next_care_maximum(cover.today);
    }
    (first_day.year() == cover.year && rules.care_maximum(first_day).is_some()).then_some(first_day)
}
