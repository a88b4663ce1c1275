//! The movement of the reserve from one balance sheet to the next, rounded so that every total adds up.

use serde::Serialize;
use serde::ser::{SerializeSeq, Serializer};

use super::ledger::{Ledger, TariffLedger};
use super::shares::apportion_by;
use crate::base::keyword::{By, Keyword};
use crate::base::money::{Cents, Tally, apportion};
use crate::base::names::TariffCode;
use crate::cover::{Balance, Component, Components, Item};
use crate::tariff::Segment;

#[derive(Clone, Debug, Default)]
pub struct Movement {
    pub items: By<Item, Balance>,
    has_prior_years: bool,
}

#[derive(Debug, Serialize)]
pub struct SegmentMovement {
    pub segment: Segment,
    pub items: Movement,
}

#[derive(Debug, Serialize)]
pub struct TariffMovement {
    pub segment: Segment,
    pub tariff: TariffCode,
    pub items: Movement,
}

/// Segments and tariffs without any cover in the year are left out.
#[derive(Debug, Serialize)]
pub struct Movements {
    pub total: Movement,
    pub segments: Vec<SegmentMovement>,
    pub tariffs: Vec<TariffMovement>,
}

type Unrounded = By<Item, Components<Tally>>;

fn sum<'a>(tariffs: impl Iterator<Item = &'a TariffLedger>) -> Unrounded {
    let mut sum = Unrounded::default();
    for tariff in tariffs {
        sum += tariff.items.clone();
    }
    sum
}

fn used_tariffs(ledger: &Ledger, segment: Segment) -> impl Iterator<Item = &TariffLedger> {
    ledger.tariffs.iter().filter(move |tariff| tariff.segment == segment && tariff.is_used())
}

impl Movement {
    /// `prior_years` is a row only after a sealed year or where a block declares it, and `reinstated` only where it is not zero.
    pub fn rows(&self) -> impl Iterator<Item = (Item, Balance)> {
        self.items
            .listed()
            .map(|(item, amounts)| (item, *amounts))
            .filter(|(item, _)| *item != Item::PriorYears || self.has_prior_years)
    }

    /// The items between opening and closing.
    pub fn changes(&self) -> impl Iterator<Item = (Item, Balance)> {
        self.rows().filter(|(item, _)| !matches!(item, Item::Opening | Item::Closing))
    }

    pub(super) fn sum_of_changes(&self) -> Balance {
        self.changes().map(|(_, amounts)| amounts).sum()
    }

    pub fn increase(&self) -> Balance {
        self.items[Item::Closing] - self.items[Item::Opening]
    }

    fn total_of(ledger: &Ledger) -> Self {
        let exact = sum(ledger.tariffs.iter());
        let mut items = By::from_fn(|item| exact[item].map(Tally::cents));
        // What one component gives, the others get, to the cent.
        let transfers = exact[Item::Transfers];
        let by_component = By::from_fn(|component: Component| transfers[component]);
        for (component, amount) in apportion_by(transfers.total().cents(), &by_component).iter() {
            items[Item::Transfers][component] = *amount;
        }
        let restates = |tariff: &TariffLedger| tariff.items[Item::PriorYears] != Components::default();
        let has_prior_years = ledger.follows_seal || ledger.tariffs.iter().any(restates);
        Self { items, has_prior_years }.balanced()
    }

    /// Lets `rounding` take the cents that make each column add up.
    fn balanced(mut self) -> Self {
        self.items[Item::Rounding] = Balance::default();
        self.items[Item::Rounding] = self.increase() - self.sum_of_changes();
        self
    }

    /// Shares this movement out among the parts whose sum it is.
    fn shared_among(&self, parts: &[Unrounded]) -> Vec<Self> {
        let mut shares = vec![Self { items: By::default(), has_prior_years: self.has_prior_years }; parts.len()];
        for &item in Item::ALL {
            for &component in Component::ALL {
                let exact: Vec<_> = parts.iter().map(|part| part[item][component]).collect();
                let rounded = apportion(self.items[item][component], &exact);
                for (share, amount) in shares.iter_mut().zip(rounded) {
                    share.items[item][component] = amount;
                }
            }
        }
        shares.into_iter().map(Self::balanced).collect()
    }
}

impl Movements {
    pub fn of(ledger: &Ledger) -> Self {
        let total = Movement::total_of(ledger);
        let segments = share_among_segments(&total, ledger);
        let tariffs = segments.iter().flat_map(|segment| share_among_tariffs(segment, ledger)).collect();
        Self { total, segments, tariffs }
    }

    /// A segment without any cover has 0.
    pub(super) fn by_segment(&self, amount: impl Fn(&Movement) -> Cents) -> By<Segment, Cents> {
        let mut amounts = By::default();
        for part in &self.segments {
            amounts[part.segment] = amount(&part.items);
        }
        amounts
    }
}

fn share_among_segments(total: &Movement, ledger: &Ledger) -> Vec<SegmentMovement> {
    let is_used = |segment: &Segment| used_tariffs(ledger, *segment).next().is_some();
    let segments: Vec<_> = Segment::ALL.iter().copied().filter(is_used).collect();
    let exact: Vec<_> = segments.iter().map(|&segment| sum(used_tariffs(ledger, segment))).collect();
    let shares = total.shared_among(&exact);
    segments.into_iter().zip(shares).map(|(segment, items)| SegmentMovement { segment, items }).collect()
}

fn share_among_tariffs(whole: &SegmentMovement, ledger: &Ledger) -> Vec<TariffMovement> {
    let segment = whole.segment;
    let exact: Vec<_> = used_tariffs(ledger, segment).map(|tariff| tariff.items.clone()).collect();
    let shares = whole.items.shared_among(&exact);
    let codes = used_tariffs(ledger, segment).map(|tariff| tariff.code.clone());
    codes.zip(shares).map(|(tariff, items)| TariffMovement { segment, tariff, items }).collect()
}

impl Serialize for Movement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Row {
            item: Item,
            #[serde(flatten)]
            amounts: Balance,
            total: Cents,
        }
        let mut rows = serializer.serialize_seq(None)?;
        for (item, amounts) in self.rows() {
            rows.serialize_element(&Row { item, amounts, total: amounts.total() })?;
        }
        rows.end()
    }
}
