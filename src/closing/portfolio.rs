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
use crate::cover::{Balance, Item};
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
            Calculated::CarePremiumDifference => care_premium_difference(ledger, actuals)?,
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
            Calculated::CreditToSurchargeFunds => direct_credit(movement, |credit| credit.surcharge_fund),
            // An external block's is credited to its tariff reserve.
            Calculated::CreditToCreditFunds => {
                direct_credit(movement, |credit| credit.credit_fund + credit.tariff_reserve)
            }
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

/// The one that accounting gives, or else what the caps of compulsory care take off less the pool's levies.
/// Without actuals, and without caps and levies, nothing is known of it.
fn care_premium_difference(ledger: &Ledger, actuals: Option<&Actuals>) -> Option<BySegment> {
    let care = Segment::CareCompulsory;
    let calculated = -parts(ledger, &[Part::CapShortfall, Part::PoolLevy])[care];
    let difference = match actuals {
        Some(actuals) => actuals.get(care, ActualKey::CarePremiumDifference).unwrap_or(calculated),
        None if calculated.is_zero() => return None,
        None => calculated,
    };
    Some(By::from_fn(|segment| if segment == care { difference } else { Cents::ZERO }))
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

fn direct_credit(movement: &Movements, part: fn(Balance) -> Cents) -> BySegment {
    movement.by_segment(|movement| part(movement.items[Item::DirectCredit]))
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
