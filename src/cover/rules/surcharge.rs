//! The statutory surcharge (gesetzlicher Zuschlag, § 149 VAG).

use crate::base::calendar::Age;
use crate::base::formula::formula;
use crate::base::formula::operations::cents;
use crate::base::money::Cents;
use crate::cover::observation::Notes;
use crate::cover::state::Cover;
use crate::tariff::{Calculation, Line};

/// The last tariff age at which it is due.
const LAST_AGE: Age = 60;

formula! {
    Surcharge: "Statutory surcharge", "§ 149 VAG";
    given premium: Cents as "premium";
    "surcharge": Cents = cents(premium / 10)
}

/// In full cover for life, unless it was declined or the cover is on full or risk standby.
pub fn is_due(cover: &Cover) -> bool {
    let tariff = cover.tariff();
    let is_full_cover_for_life =
        tariff.line == Line::Full && !tariff.expires && tariff.calculation == Calculation::Life;
    let is_of_age = (tariff.surcharge_from_age..=LAST_AGE).contains(&cover.age());
    is_full_cover_for_life && is_of_age && cover.contract.surcharge && !cover.is_dormant()
}

pub fn on(premium: Cents, cover: &Cover, notes: Notes) -> Cents {
    if is_due(cover) { notes.work_unless(Cents::ZERO, Surcharge { premium }) } else { Cents::ZERO }
}
