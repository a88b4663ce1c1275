//! The surplus by source, and the tariffs side by side.

use rust_decimal::Decimal;

use super::results::{by_tariff, level, of_source, sum, tariff_of};
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::filings::gains::{Gains, Row, Source};
use crate::report::chart::{Bar, Chart, Deviation};
use crate::report::label;
use crate::report::pages::filings::frame::euros;
use crate::report::value::with_sign;

/// Absent unless every result is known.
pub fn sources(gains: &Gains) -> Option<Chart> {
    let bar = |&source: &Source| {
        let rows = of_source(gains, source).filter(|row| source != Source::Other || !row.is_unallocated());
        Some(Bar { name: label(source.name()), amount: sum(rows)?, is_total: false })
    };
    let mut bars: Vec<_> = Source::ALL.iter().map(bar).collect::<Option<_>>()?;
    let unallocated = sum(of_source(gains, Source::Other).filter(|row| row.is_unallocated()))?;
    bars.push(Bar { name: "Other, of no tariff".to_owned(), amount: unallocated, is_total: false });
    bars.push(Bar { name: "Surplus".to_owned(), amount: gains.surplus?, is_total: true });
    Some(Chart::waterfall("From the sources to the surplus, in euros", bars.into_iter()))
}

/// Of the tariffs whose own claims are known.
pub fn claims(gains: &Gains) -> Option<Chart> {
    let bar = |row: &Row| {
        let bar = result_bar(row, row.result?)?;
        let against = level(row).map(|level| format!(" (claims {})", with_sign(level - Decimal::ONE)));
        Some(Deviation { label: bar.label + &against.unwrap_or_default(), ..bar })
    };
    let own = of_source(gains, Source::Claims).filter(|row| !row.is_share);
    sorted("Result of claims, with actual against calculated claims", own.filter_map(bar))
}

/// The two together, since both release reserves.
pub fn decrements(gains: &Gains) -> Option<Chart> {
    let bar = |rows: &[Row]| {
        let result = sum(rows.iter().filter(|row| matches!(row.source, Source::Deaths | Source::Lapses)))?;
        result_bar(rows.first()?, result)
    };
    sorted("Result of deaths and lapses", by_tariff(gains).filter_map(bar))
}

/// A loss stands out, and 0 has no bar.
fn result_bar(row: &Row, result: Cents) -> Option<Deviation> {
    (!result.is_zero()).then(|| Deviation {
        name: tariff_of(row),
        size: result.euros(),
        label: euros(result),
        limit: None,
        stands_out: result < Cents::ZERO,
    })
}

/// The worst comes first. Absent without a bar.
fn sorted(title: &str, bars: impl Iterator<Item = Deviation>) -> Option<Chart> {
    let mut bars: Vec<_> = bars.collect();
    bars.sort_by_key(|bar| bar.size);
    Chart::deviations(title, bars)
}
