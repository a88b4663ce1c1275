//! The statutory surcharge (gesetzlicher Zuschlag, § 149 VAG).

use rust_decimal::Decimal;

use crate::base::calendar::{Age, Year};
use crate::base::formula::formula;
use crate::base::formula::operations::cents;
use crate::base::money::Cents;
use crate::cover::observation::Notes;
use crate::cover::state::Cover;
use crate::tariff::{Calculation, Line, Role};

/// The last tariff age at which it is due.
pub const LAST_AGE: Age = 60;
/// Entries from this year on pay it in full at once.
pub const FIRST_YEAR: Year = 2000;
/// The earlier ones do so from this year on.
pub const FIRST_FULL_YEAR: Year = 2005;

formula! {
    Surcharge: "Statutory surcharge", "§ 149 VAG";
    given premium: Cents as "premium";
    "surcharge": Cents = cents(premium / 10)
}

formula! {
    /// Nothing through 2000, and two points more each year.
    Phased: "Statutory surcharge of an entry before 2000", "§ 338 VAG";
    given premium: Cents as "premium", rate as "rate";
    "surcharge": Cents = cents(premium * rate)
}

/// In full cover for life, unless it was declined or the cover rests. A relief pays none.
pub fn is_due(cover: &Cover) -> bool {
    let tariff = cover.tariff();
    let is_full_cover_for_life =
        tariff.line == Line::Full && !tariff.expires && tariff.calculation == Calculation::Life;
    let is_of_age = (tariff.surcharge_from_age..=LAST_AGE).contains(&cover.age());
    let is_exempt = !cover.contract.surcharge || cover.rests() || tariff.role == Some(Role::Relief);
    is_full_cover_for_life && is_of_age && !is_exempt
}

pub fn on(premium: Cents, cover: &Cover, notes: Notes) -> Cents {
    if !is_due(cover) {
        return Cents::ZERO;
    }
    if cover.contract.phased_surcharge && cover.year < FIRST_FULL_YEAR {
        let percent = 2 * (cover.year - FIRST_YEAR).max(0);
        return notes.work(Phased { premium, rate: Decimal::new(percent.into(), 2) });
    }
    notes.work_unless(Cents::ZERO, Surcharge { premium })
}

/// Whether the cover's rate is higher than last year's.
pub fn rate_rises(cover: &Cover) -> bool {
    cover.contract.phased_surcharge && (FIRST_YEAR + 1..=FIRST_FULL_YEAR).contains(&cover.year)
}
