//! One tariff's sources, from its share of the closing.

use super::source::Source;
use super::sums::Experience;
use crate::base::keyword::{By, keywords};
use crate::base::money::Cents;
use crate::closing::{Flow, Part, TariffLedger};
use crate::cover::Item;

keywords! {
    /// What the source `other` consists of.
    OtherPart {
        RiskLoadings = "risk_loadings",
        RefundLoadings = "refund_loadings",
        /// The loadings for the pools, less what the caps take off.
        PoolsAndCaps = "pools_and_caps",
        Discounts = "discounts",
        PriorYears = "prior_years",
        /// Mostly that premiums count by the month, and the reserve by the half year.
        Rest = "rest",
    }
}

#[derive(Clone, Copy, Default)]
pub struct Line {
    pub calculated: Cents,
    /// Absent while it is not known.
    pub actual: Option<Cents>,
    /// `actual` is a share of the segment's.
    pub is_share: bool,
}

impl Line {
    fn known(calculated: Cents, actual: Cents) -> Self {
        Self { calculated, actual: Some(actual), is_share: false }
    }

    fn open(calculated: Cents) -> Self {
        Self { calculated, ..Self::default() }
    }

    pub fn result(&self, source: Source) -> Option<Cents> {
        Some(source.result(self.calculated, self.actual?))
    }
}

/// The tariff's shares of amounts that the closing rounds for each segment.
pub struct Rounded {
    pub movement: By<Item, Cents>,
    pub costs: Cents,
    pub safety: Cents,
    pub technical_interest: Cents,
    pub transfer_values_received: Cents,
}

pub struct Account<'a> {
    pub ledger: &'a TariffLedger,
    pub lines: By<Source, Line>,
    pub other: By<OtherPart, Cents>,
}

impl<'a> Account<'a> {
    /// Claims, costs and interest are still without their actuals.
    pub fn new(ledger: &'a TariffLedger, rounded: &Rounded, deaths: Experience) -> Self {
        let movement = &rounded.movement;
        let parts = ledger.rounded_parts();
        let paid = ledger.flows[Flow::TransferValuesPaid].cents();
        let left = -movement[Item::Released] - movement[Item::Reinstated] - paid;
        let inherited_from_deaths = deaths.inherited.cents();
        let left_by_deaths = deaths.released.cents();

        let mut lines = By::<Source, Line>::default();
        lines[Source::Claims] = Line::open(parts[Part::Claims]);
        lines[Source::Deaths] = Line::known(inherited_from_deaths, left_by_deaths);
        lines[Source::Lapses] = Line::known(movement[Item::Inheritance] - inherited_from_deaths, left - left_by_deaths);
        lines[Source::Costs] = Line::open(rounded.costs);
        lines[Source::Interest] = Line::open(rounded.technical_interest);
        lines[Source::Safety] = Line::known(rounded.safety, Cents::ZERO);

        let earned = ledger.premiums() + rounded.transfer_values_received - paid - reserve_expense(movement);
        let before_actuals =
            |(source, line): (Source, &Line)| source.result(line.calculated, line.actual.unwrap_or(Cents::ZERO));
        let other = earned - lines.iter().map(before_actuals).sum();
        lines[Source::Other] = Line::known(other, Cents::ZERO);
        Self { ledger, lines, other: other_parts(other, &parts, movement) }
    }
}

/// The reserve's increase, without what the tariff does not pay for. What moves between tariffs is nobody's gain.
fn reserve_expense(movement: &By<Item, Cents>) -> Cents {
    let paid_by_others = [Item::Migrated, Item::DirectCredit, Item::LimitFunds, Item::Transfers];
    movement[Item::Closing] - movement[Item::Opening] - paid_by_others.map(|item| movement[item]).into_iter().sum()
}

fn other_parts(other: Cents, parts: &By<Part, Cents>, movement: &By<Item, Cents>) -> By<OtherPart, Cents> {
    let sum = |named: &[Part]| named.iter().map(|&part| parts[part]).sum();
    let mut amounts = By::from_fn(|part| match part {
        OtherPart::RiskLoadings => parts[Part::RiskLoading],
        OtherPart::RefundLoadings => parts[Part::Refund],
        OtherPart::PoolsAndCaps => sum(&[Part::BasicTariff, Part::StandardTariff, Part::PoolLevy, Part::CapShortfall]),
        OtherPart::Discounts => parts[Part::DiscountsAndRounding],
        OtherPart::PriorYears => -movement[Item::PriorYears],
        OtherPart::Rest => Cents::ZERO,
    });
    amounts[OtherPart::Rest] = other - amounts.values().copied().sum();
    amounts
}
