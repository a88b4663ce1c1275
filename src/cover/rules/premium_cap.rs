//! The highest amount payable in the standard and basic tariffs (Höchstbeitrag). It does not touch the reserve.

use rust_decimal::{Decimal, dec};

use crate::base::formula::formula;
use crate::base::formula::operations::{cents, min};
use crate::base::money::Cents;
use crate::cover::observation::Notes;
use crate::cover::state::Cover;
use crate::tariff::{Role, Rules};

/// Spouses in the standard tariff pay at most 150 % together.
const SPOUSE_SHARE: Decimal = dec!(0.75);
/// § 152(4) VAG.
const IN_NEED_SHARE: Decimal = dec!(0.5);

formula! {
    Cap: "Highest amount payable", "§ 152(3), (4) VAG, § 257 SGB V";
    given maximum as "statutory maximum", share as "s", part as "part";
    "cap": Cents = cents(maximum * share * part)
}

formula! {
    UnderCap: "Amount payable under the cap", "§ 152(3), (4) VAG, § 257 SGB V";
    given due: Cents as "payable", cap: Cents as "cap";
    "payable": Cents = min(due, cap)
}

pub fn capped(due: Cents, cover: &Cover, rules: &Rules, notes: Notes) -> Cents {
    cap(cover, rules).map_or(due, |cap| notes.work(UnderCap { due, cap: notes.work(cap) }))
}

/// Absent in other tariffs, and in a year that declares no maximum.
fn cap(cover: &Cover, rules: &Rules) -> Option<Cap> {
    let part = match cover.tariff().role? {
        Role::Standard if cover.spouse_cap => SPOUSE_SHARE,
        Role::Basic if cover.add_ons.in_need => IN_NEED_SHARE,
        Role::Standard | Role::Basic => Decimal::ONE,
    };
    Some(Cap { maximum: rules.statutory_maximum(cover.year)?, share: cover.insured().share(), part })
}
