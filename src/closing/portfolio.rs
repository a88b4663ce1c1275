//! What the calculation gives the forms, for each segment.

use super::actuals::Actuals;
use super::credit::Credit;
use super::forms::terms::Calculated;
use super::forms::{ActualKey, Portfolio};
use super::ledger::{Flow, Ledger};
use super::movement::Movements;
use super::part::Part;
use super::shares::apportion_by;
use crate::base::keyword::{By, Keyword};
use crate::base::money::{Cents, Tally, ratio};
use crate::cover::{Component, Item};
use crate::tariff::Segment;
use crate::valuation::top_up;

type BySegment = By<Segment, Cents>;

/// All but the allocation to the RfB, which follows from the others.
pub fn figures(ledger: &Ledger, movement: &Movements, credit: &Credit, actuals: Option<&Actuals>) -> Portfolio {
    By::from_fn(|figure| {
        Some(match figure {
            Calculated::EarnedPremiums => earned_premiums(ledger, actuals),
            Calculated::Premiums => parts(ledger, Part::ALL),
            Calculated::Surcharges => parts(ledger, &[Part::Surcharge]),
            Calculated::DirectAcquisition => parts(ledger, &[Part::DirectAcquisition, Part::FirstYearAcquisition]),
            Calculated::IndirectAcquisition => parts(ledger, &[Part::IndirectAcquisition]),
            Calculated::ClaimsHandling => parts(ledger, &[Part::ClaimsHandling]),
            Calculated::Administration => parts(ledger, &[Part::Administration]),
            Calculated::Refund => parts(ledger, &[Part::Refund]),
            Calculated::Pools => parts(ledger, &[Part::BasicTariff, Part::StandardTariff]),
            Calculated::Safety => parts(ledger, &[Part::Safety]),
            Calculated::CapShortfall => ledger.by_segment(|tariff| -tariff.parts[Part::CapShortfall]),
            Calculated::SelectionSavings => flow(ledger, Flow::SelectionSavings),
            Calculated::ZillmerAmounts => flow(ledger, Flow::ZillmerAmounts),
            Calculated::TechnicalInterest => flow(ledger, Flow::TechnicalInterest),
            Calculated::TransferValuesReceived => flow(ledger, Flow::TransferValuesReceived),
            Calculated::TransferValuesPaid => flow(ledger, Flow::TransferValuesPaid),
            Calculated::OneOffCosts => item(movement, Item::OneOffCosts),
            Calculated::SinglePremiums => item(movement, Item::LimitFunds),
            Calculated::Migrated => item(movement, Item::Migrated),
            Calculated::ReserveIncrease => movement.by_segment(|movement| movement.increase().total()),
            Calculated::TopUpChange => top_up_change(movement),
            Calculated::BalanceSheetReserve => balance_sheet_reserve(movement),
            Calculated::CreditToSurchargeFunds => direct_credit(movement, Component::Surcharge),
            Calculated::CreditToCreditFunds => direct_credit(movement, Component::Credit),
            Calculated::ForSeniors => credit.for_seniors.clone(),
            Calculated::RfbAllocation => return None,
        })
    })
}

/// Those that accounting gives, or else the calculated ones.
pub fn earned_premiums(ledger: &Ledger, actuals: Option<&Actuals>) -> BySegment {
    let calculated = parts(ledger, Part::ALL);
    let given = |segment| actuals?.get(segment, ActualKey::EarnedPremiums);
    By::from_fn(|segment| given(segment).unwrap_or(calculated[segment]))
}

fn parts(ledger: &Ledger, parts: &[Part]) -> BySegment {
    ledger.by_segment(|tariff| parts.iter().map(|&part| tariff.parts[part]).sum())
}

fn flow(ledger: &Ledger, flow: Flow) -> BySegment {
    ledger.by_segment(|tariff| tariff.flows[flow])
}

fn item(movement: &Movements, item: Item) -> BySegment {
    movement.by_segment(|movement| movement.items[item].total())
}

fn direct_credit(movement: &Movements, fund: Component) -> BySegment {
    movement.by_segment(|movement| movement.items[Item::DirectCredit][fund])
}

fn top_up_change(movement: &Movements) -> BySegment {
    let opening = shared_top_up(&item(movement, Item::Opening));
    let closing = shared_top_up(&item(movement, Item::Closing));
    By::from_fn(|segment| closing[segment] - opening[segment])
}

fn balance_sheet_reserve(movement: &Movements) -> BySegment {
    let reserves = item(movement, Item::Closing);
    let top_ups = shared_top_up(&reserves);
    By::from_fn(|segment| reserves[segment] + top_ups[segment])
}

/// The company's top-up, shared among the life segments by how negative they are.
fn shared_top_up(reserves: &BySegment) -> BySegment {
    let total = top_up(reserves.values().copied().sum());
    let deficits =
        BySegment::from_fn(|segment| if segment == Segment::NonLife { Cents::ZERO } else { top_up(reserves[segment]) });
    let all_deficits: Cents = deficits.values().copied().sum();
    let Some(rate) = ratio(total.euros(), all_deficits.euros()) else {
        return By::from_fn(|segment| if segment == Segment::Substitutive { total } else { Cents::ZERO });
    };
    let exact = By::from_fn(|segment| Tally::of(deficits[segment].euros() * rate));
    apportion_by(total, &exact)
}
