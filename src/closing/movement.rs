//! The movement of the reserve from one balance sheet to the next, rounded so that every total adds up.

use serde::Serialize;
use serde::ser::{SerializeSeq, Serializer};

use super::ledger::{Ledger, TariffLedger};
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
    tariffs.fold(Unrounded::default(), |mut sum, tariff| {
        sum += tariff.items.clone();
        sum
    })
}

impl Movement {
    /// `prior_years` is a row only after a sealed year.
    pub fn rows(&self) -> impl Iterator<Item = (Item, Balance)> {
        self.items
            .iter()
            .map(|(item, amounts)| (item, *amounts))
            .filter(|(item, _)| *item != Item::PriorYears || self.has_prior_years)
    }

    /// The items between opening and closing.
    pub fn changes(&self) -> impl Iterator<Item = (Item, Balance)> {
        self.rows().filter(|(item, _)| !matches!(item, Item::Opening | Item::Closing))
    }

    pub fn increase(&self) -> Balance {
        self.items[Item::Closing] - self.items[Item::Opening]
    }

    /// Lets `rounding` take the cents that make each column add up.
    fn balanced(mut self) -> Self {
        self.items[Item::Rounding] = Balance::default();
        self.items[Item::Rounding] = self.increase() - self.changes().map(|(_, amounts)| amounts).sum();
        self
    }

    /// Shares this movement out among the parts whose sum it is.
    fn shared_among(&self, parts: &[Unrounded]) -> Vec<Self> {
        let mut shares = vec![Self { items: By::default(), has_prior_years: self.has_prior_years }; parts.len()];
        for (&item, &component) in
            Item::ALL.iter().flat_map(|item| Component::ALL.iter().map(move |component| (item, component)))
        {
            let exact: Vec<_> = parts.iter().map(|part| part[item][component]).collect();
            for (share, amount) in shares.iter_mut().zip(apportion(self.items[item][component], &exact)) {
                share.items[item][component] = amount;
            }
        }
        shares.into_iter().map(Self::balanced).collect()
    }
}

impl Movements {
    pub fn of(ledger: &Ledger) -> Self {
        let exact = sum(ledger.tariffs.iter());
        let mut items = By::from_fn(|item| exact[item].map(Tally::cents));
        // What one component gives, the others get, to the cent.
        let transfers = apportion(exact[Item::Transfers].total().cents(), &exact[Item::Transfers].to_array());
        items[Item::Transfers] = Components::from_array(std::array::from_fn(|place| transfers[place]));
        let total = Movement { items, has_prior_years: ledger.follows_seal }.balanced();

        let is_used = |tariff: &&TariffLedger| tariff.items != By::default() || tariff.parts != By::default();
        let members = |segment| ledger.tariffs.iter().filter(is_used).filter(move |tariff| tariff.segment == segment);
        let used: Vec<_> = Segment::ALL.iter().copied().filter(|&segment| members(segment).next().is_some()).collect();
        let shares = total.shared_among(&used.iter().map(|&segment| sum(members(segment))).collect::<Vec<_>>());
        let (mut segments, mut tariffs) = (Vec::new(), Vec::new());
        for (segment, items) in used.into_iter().zip(shares) {
            let shares = items.shared_among(&members(segment).map(|tariff| tariff.items.clone()).collect::<Vec<_>>());
            tariffs.extend(members(segment).zip(shares).map(|(tariff, items)| TariffMovement {
                segment,
                tariff: tariff.code.clone(),
                items,
            }));
            segments.push(SegmentMovement { segment, items });
        }
        Self { total, segments, tariffs }
    }

    pub(super) fn by_segment(&self, amount: impl Fn(&Movement) -> Cents) -> By<Segment, Cents> {
        By::from_fn(|segment| {
            self.segments.iter().filter(|part| part.segment == segment).map(|part| amount(&part.items)).sum()
        })
    }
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
        self.rows()
            .try_for_each(|(item, amounts)| rows.serialize_element(&Row { item, amounts, total: amounts.total() }))?;
        rows.end()
    }
}
