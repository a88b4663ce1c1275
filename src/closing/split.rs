//! Splits each monthly premium into what it was calculated to pay for (Beitragszerlegung).

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::ledger::{Flow, TariffLedger};
use crate::base::calendar::premiums_before;
use crate::base::keyword::keywords;
use crate::base::money::{Cents, TWELVE, Tally, ratio, round};
use crate::cover::{Cover, Premium};

keywords! {
    /// The parts add up to the amount payable.
    Part {
        Claims = "claims",
        Savings = "savings",
        /// What pays the Zillmer amount back.
        ZillmerPremium = "zillmer_premium",
        DirectAcquisition = "direct_acquisition",
        FirstYearAcquisition = "first_year_acquisition",
        IndirectAcquisition = "indirect_acquisition",
        ClaimsHandling = "claims_handling",
        Administration = "administration",
        Refund = "refund",
        BasicTariff = "basic_tariff",
        StandardTariff = "standard_tariff",
        Safety = "safety",
        Options = "options",
        /// The price of a full or risk standby, without its loadings.
        Standby = "standby",
        Surcharge = "surcharge",
        RiskLoading = "risk_loading",
        /// Negative: what the caps take off.
        CapShortfall = "cap_shortfall",
        DiscountsAndRounding = "discounts_and_rounding",
    }
}

/// The places of a [`Tally`]. Products of shorter numbers are several times faster.
const PLACES: u32 = 12;

pub fn enter(cover: &Cover<'_>, months: RangeInclusive<u32>, due: &Premium, ledger: &mut TariffLedger) {
    let count = months.clone().count() as u32;
    let (paid, mut rest) = (|monthly: Cents| monthly.times(count).euros(), Tally::from(due.payable.times(count)));
    let of_year =
        |yearly: Decimal| if count == 12 || yearly.is_zero() { yearly } else { yearly * Decimal::from(count) / TWELVE };
    let mut book = |part, amount: Decimal| {
        let amount = Tally::of(amount);
        ledger.parts[part] += amount;
        rest -= amount;
    };
    book(Part::Surcharge, paid(due.surcharge));
    book(Part::RiskLoading, paid(due.risk_loading));
    book(Part::CapShortfall, -paid(due.shortfall()));
    let (terms, age) = (cover.insured().terms, cover.age());
    if let Some(standby) = cover.standby_terms().filter(|_| cover.is_dormant()) {
        book(Part::Safety, paid(due.premium) * standby.safety);
        book(Part::Administration, of_year(terms.scale(standby.unit_cost)));
        ledger.parts[Part::Standby] += rest;
        return;
    }
    let (spec, values, options) = (&terms.basis.spec, terms.at(age), due.option_loading);
    let (loadings, gross, unit) =
        (spec.loadings(age), round(of_year(due.gross), PLACES), |euros| of_year(terms.scale(euros)));

    let (mut first_year_months, mut selection_months) = (0, Decimal::ZERO);
    for month in months {
        let duration = (premiums_before(cover.origin.date, cover.year, month) / 12) as usize;
        first_year_months += u32::from(duration == 0);
        selection_months += spec.selection_savings_months.get(duration).copied().unwrap_or_default();
    }
    let of_months = |months: Decimal| if months.is_zero() { months } else { due.gross * months / TWELVE };
    let first_year = of_months(first_year_months.into()) * spec.first_year_acquisition;
    let zillmer =
        cover.origin.age.and_then(|entry| ratio(cover.origin.zillmer_amount, cover.plan.terms.at(entry).annuity));
    let zillmer = of_year(zillmer.unwrap_or_default());

    book(Part::Claims, unit(values.claim - values.relief));
    book(Part::Savings, gross * values.retained - unit(values.costs + values.claim) - zillmer);
    book(Part::ZillmerPremium, zillmer);
    book(Part::DirectAcquisition, unit(loadings.direct_acquisition));
    book(Part::FirstYearAcquisition, first_year);
    book(Part::IndirectAcquisition, unit(loadings.indirect_acquisition));
    book(Part::ClaimsHandling, unit(loadings.claims_handling));
    book(Part::Administration, unit(loadings.administration) + gross * values.cost_rate + of_year(options.unit_cost));
    book(Part::Refund, unit(loadings.refund + spec.refund_loading));
    book(Part::BasicTariff, gross * loadings.basic_tariff);
    book(Part::StandardTariff, gross * loadings.standard_tariff);
    book(Part::Safety, gross * loadings.safety - first_year + of_year(options.safety));
    book(Part::Options, of_year(options.total - options.safety - options.unit_cost));
    ledger.parts[Part::DiscountsAndRounding] += rest;
    if !selection_months.is_zero() {
        ledger.flows[Flow::SelectionSavings] += of_months(selection_months) / TWELVE;
    }
}
