//! Actuals that lie near what a portfolio's calculation expects.

use rust_decimal::{Decimal, dec};

use super::claims::ObservedClaims;
use crate::base::money::{Cents, HALF};
use crate::closing::{ActualKey, Closing, Part, PremiumSplit, SegmentMovement};
use crate::cover::Item;
use crate::tariff::Segment;

/// The `[actuals]` of a year's file, from a closing without them. They agree with the tariffs' observed claims.
pub fn actuals_section(closing: &Closing, net_return: Decimal, observed: &[ObservedClaims]) -> String {
    let mut text = "\n# Synthetic actuals, derived from the calculated figures.\n".to_owned();
    for segment in &closing.movement.segments {
        text += &format!("\n[actuals.{}]\n", segment.segment);
        text += &segment_actuals(closing, segment, net_return, observed);
    }
    text
}

/// One line for each figure that is not zero.
fn segment_actuals(
    closing: &Closing,
    part: &SegmentMovement,
    net_return: Decimal,
    observed: &[ObservedClaims],
) -> String {
    let SegmentMovement { segment, items: movement } = part;
    let segment = *segment;
    let tariffs = closing.movement.tariffs.iter().filter(|tariff| tariff.segment == segment);
    let codes: Vec<_> = tariffs.map(|tariff| &tariff.tariff).collect();
    let splits: Vec<_> = closing.premium_split.iter().filter(|split| codes.contains(&&split.tariff)).collect();
    let calculated = |part| splits.iter().map(|split| split.parts[part]).sum::<Cents>();
    let premiums: Cents = splits.iter().map(|split| split.premiums).sum();

    let claims_of = |split: &&PremiumSplit| match observed.iter().find(|observed| observed.tariff == split.tariff) {
        Some(observed) => observed.last_year,
        None => split.parts[Part::Claims].scaled_by(dec!(0.955)),
    };
    let rfb = if segment == Segment::NonLife { Cents::ZERO } else { premiums.scaled_by(dec!(0.32)) };
    let beyond_reserve = rfb + premiums.scaled_by(dec!(0.3));
    let investments_opening = movement.items[Item::Opening].total().max(Cents::ZERO) + beyond_reserve;
    let investments_closing = movement.items[Item::Closing].total().max(Cents::ZERO) + beyond_reserve;
    let invested = (investments_opening + investments_closing).scaled_by(HALF);

    let mut text = String::new();
    let mut state = |key: ActualKey, amount: Cents| {
        if !amount.is_zero() {
            text += &format!("{key} = {amount}\n");
        }
    };
    state(ActualKey::Claims, splits.iter().map(claims_of).sum());
    state(ActualKey::DirectAcquisition, premiums.scaled_by(dec!(0.027)));
    state(ActualKey::IndirectAcquisition, calculated(Part::IndirectAcquisition).scaled_by(dec!(0.93)));
    state(ActualKey::ClaimsHandling, calculated(Part::ClaimsHandling).scaled_by(dec!(0.96)));
    state(ActualKey::Administration, calculated(Part::Administration).scaled_by(dec!(0.91)));
    state(ActualKey::InvestmentIncome, invested.scaled_by(net_return + dec!(0.0005)));
    state(ActualKey::InvestmentExpenses, invested.scaled_by(dec!(0.0012)));
    state(ActualKey::OtherInvestmentIncome, invested.scaled_by(dec!(0.0016)));
    state(ActualKey::OtherInvestmentExpenses, invested.scaled_by(dec!(0.0009)));
    state(ActualKey::TariffRefunds, calculated(Part::Refund).scaled_by(dec!(0.95)));
    state(ActualKey::OtherExpenses, premiums.scaled_by(dec!(0.004)));
    state(ActualKey::Taxes, premiums.scaled_by(dec!(0.006)));
    state(ActualKey::RfbOpening, rfb);
    state(ActualKey::RfbRefunds, rfb.scaled_by(dec!(0.1)));
    state(ActualKey::BookedPremiums, premiums.scaled_by(dec!(1.001)));
    state(ActualKey::Equity, premiums.scaled_by(dec!(0.17)));
    state(ActualKey::InvestmentsOpening, investments_opening);
    state(ActualKey::InvestmentsClosing, investments_closing);
    text
}
