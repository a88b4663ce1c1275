//! Actuals and observed claims that lie near what a portfolio's calculation expects.

use fastrand::Rng;
use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Age, Year};
use crate::base::money::{Cents, HALF};
use crate::closing::{ActualKey, Closing, Movement, Part};
use crate::cover::Item;
use crate::tariff::{Basis, Segment};

/// Observed over calculated claims in each of three years.
const CLAIMS_LEVELS: [Decimal; 3] = [dec!(0.98), dec!(1.02), dec!(1.06)];
const OLDEST_OBSERVED_AGE: Age = 90;
/// The exposure falls off on both sides of it.
const COMMONEST_AGE: Age = 45;

/// The `[actuals]` of a year's file, from a closing without them.
pub fn actuals_section(closing: &Closing, net_return: Decimal) -> String {
    let mut text = "\n# Synthetic actuals, derived from the calculated figures.\n".to_owned();
    for segment in &closing.movement.segments {
        text += &format!("\n[actuals.{}]\n", segment.segment);
        text += &segment_actuals(closing, segment.segment, &segment.items, net_return);
    }
    text
}

/// One line for each figure that is not zero.
fn segment_actuals(closing: &Closing, segment: Segment, movement: &Movement, net_return: Decimal) -> String {
    let tariffs = closing.movement.tariffs.iter().filter(|tariff| tariff.segment == segment);
    let codes: Vec<_> = tariffs.map(|tariff| &tariff.tariff).collect();
    let splits: Vec<_> = closing.premium_split.iter().filter(|split| codes.contains(&&split.tariff)).collect();
    let calculated = |part| splits.iter().map(|split| split.parts[part]).sum::<Cents>();
    let premiums: Cents = splits.iter().map(|split| split.premiums).sum();

    let claims = calculated(Part::Claims).scaled_by(dec!(0.955));
    let extra_claims = calculated(Part::RiskLoading).scaled_by(dec!(0.9));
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
    state(ActualKey::Claims, claims + extra_claims);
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
    state(ActualKey::Equity, premiums.scaled_by(dec!(0.17)));
    state(ActualKey::InvestmentsOpening, investments_opening);
    state(ActualKey::InvestmentsClosing, investments_closing);
    text
}

/// Three years of claims up to `last_year`, rising fast enough to trigger a review of the basis.
pub fn claims_file(basis: &Basis, last_year: Year) -> String {
    let mut text = "Synthetic observed claims\nyear,age,exposure,claims\n".to_owned();
    let mut rng = Rng::with_seed(1);
    let first_age = basis.adult_age().unwrap_or(0);
    let last_age = basis.last_age().min(OLDEST_OBSERVED_AGE);
    for (year, level) in (last_year - 2..).zip(CLAIMS_LEVELS) {
        for age in first_age..=last_age {
            let exposure = Decimal::from(rng.i32(180..=220) - 2 * (age - COMMONEST_AGE).abs());
            let noise = Decimal::new(rng.i64(94..=106), 2);
            let claims = Cents::of(exposure * basis.at(age).claim * level * noise);
            text += &format!("{year},{age},{exposure},{claims}\n");
        }
    }
    text
}
