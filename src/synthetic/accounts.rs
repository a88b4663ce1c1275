//! Actuals and observed claims that lie near what a portfolio's calculation expects.

use std::fmt::Write;

use rust_decimal::{Decimal, dec};

use crate::base::calendar::Year;
use crate::base::money::Cents;
use crate::closing::{Closing, Part};
use crate::cover::Item;
use crate::tariff::{Basis, Segment};

/// The `[actuals]` of a year's file, from a closing without them.
pub fn actuals_section(closing: &Closing, net_return: Decimal) -> String {
    let mut text = "\n# Synthetic actuals, derived from the calculated figures.\n".to_owned();
    for segment in &closing.movement.segments {
        let belongs = |code| {
            closing.movement.tariffs.iter().any(|tariff| tariff.tariff == code && tariff.segment == segment.segment)
        };
        let splits: Vec<_> = closing.premium_split.iter().filter(|split| belongs(split.tariff.clone())).collect();
        let part = |part, factor| splits.iter().map(|split| split.parts[part]).sum::<Cents>().scaled_by(factor);
        let (premiums, items) = (splits.iter().map(|split| split.premiums).sum::<Cents>(), &segment.items.items);
        let rfb = if segment.segment == Segment::NonLife { Cents::ZERO } else { premiums.scaled_by(dec!(0.32)) };
        let [opening, closing] = [Item::Opening, Item::Closing]
            .map(|item| items[item].total().max(Cents::ZERO) + rfb + premiums.scaled_by(dec!(0.3)));
        let invested = (opening + closing).scaled_by(dec!(0.5));
        let figures = [
            ("claims", part(Part::Claims, dec!(0.955)) + part(Part::RiskLoading, dec!(0.9))),
            ("direct_acquisition", premiums.scaled_by(dec!(0.027))),
            ("indirect_acquisition", part(Part::IndirectAcquisition, dec!(0.93))),
            ("claims_handling", part(Part::ClaimsHandling, dec!(0.96))),
            ("administration", part(Part::Administration, dec!(0.91))),
            ("investment_income", invested.scaled_by(net_return + dec!(0.0005))),
            ("investment_expenses", invested.scaled_by(dec!(0.0012))),
            ("other_investment_income", invested.scaled_by(dec!(0.0016))),
            ("other_investment_expenses", invested.scaled_by(dec!(0.0009))),
            ("tariff_refunds", part(Part::Refund, dec!(0.95))),
            ("other_expenses", premiums.scaled_by(dec!(0.004))),
            ("taxes", premiums.scaled_by(dec!(0.006))),
            ("rfb_opening", rfb),
            ("rfb_refunds", rfb.scaled_by(dec!(0.1))),
            ("equity", premiums.scaled_by(dec!(0.17))),
            ("investments_opening", opening),
            ("investments_closing", closing),
        ];
        let _ = writeln!(text, "\n[actuals.{}]", segment.segment);
        for (key, amount) in figures.into_iter().filter(|(_, amount)| !amount.is_zero()) {
            let _ = writeln!(text, "{key} = {amount}");
        }
    }
    text
}

/// Three years of claims up to `last_year`, rising fast enough to trigger a review of the basis.
pub fn claims_file(basis: &Basis, last_year: Year) -> String {
    let mut text = "Synthetic observed claims\nyear,age,exposure,claims\n".to_owned();
    let mut rng = fastrand::Rng::with_seed(1);
    for (year, level) in (last_year - 2..).zip([dec!(0.98), dec!(1.02), dec!(1.06)]) {
        for age in basis.adult_age().unwrap_or(0)..=basis.last_age().min(90) {
            let (exposure, noise) =
                (Decimal::from(rng.i32(180..=220) - 2 * (age - 45).abs()), Decimal::new(rng.i64(94..=106), 2));
            let _ =
                writeln!(text, "{year},{age},{exposure},{}", Cents::of(exposure * basis.at(age).claim * level * noise));
        }
    }
    text
}
