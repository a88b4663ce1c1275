//! The factors against their thresholds, and the claims of four years.

use rust_decimal::Decimal;

use crate::filings::trustee::{History, Row, Trigger, Trustee};
use crate::report::chart::{Chart, Deviation};
use crate::report::value::with_sign;

/// Absent without such a trigger.
pub fn factors(trustee: &Trustee, trigger: Trigger) -> Option<Chart> {
    let title = match trigger {
        Trigger::Claims => "Required against calculated claims; the strokes are the thresholds",
        Trigger::Mortality => "The value of claims under the newest mortality against the tariff's",
    };
    let bar = |Row { tariff, unit, .. }: &Row| {
        let size = unit.factor - Decimal::ONE;
        let verdict = if unit.review_due { ", review due" } else { "" };
        Deviation {
            name: trustee.name_of(tariff, &unit.unit, &unit.basis).into(),
            size,
            label: format!("{}{verdict}", with_sign(size)),
            limit: Some(unit.threshold),
            stands_out: unit.review_due,
        }
    };
    Chart::deviations(title, trustee.rows.iter().filter(|row| Trigger::of(&row.unit) == trigger).map(bar).collect())
}

pub fn four_years(trustee: &Trustee) -> Option<Chart> {
    let mut bars = Vec::new();
    for History { tariff, claims } in &trustee.four_years {
        for year in &claims.years {
            let Some(ratio) = year.ratio else { continue };
            let size = ratio - Decimal::ONE;
            let name = format!("{}: {}", trustee.name_of(tariff, &claims.unit, &claims.basis), year.year);
            bars.push(Deviation { name: name.into(), size, label: with_sign(size), limit: None, stands_out: false });
        }
    }
    Chart::deviations("Where a review is due: actual against calculated claims, on today's basis", bars)
}
