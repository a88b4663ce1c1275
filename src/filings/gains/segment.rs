//! One segment's calculated amounts and actuals, shared out among its tariffs.

use super::account::{Account, Rounded};
use super::source::Source;
use crate::base::keyword::By;
use crate::base::money::{Cents, Tally, apportion, ratio};
use crate::closing::{ActualKey, Actuals, Closing, Flow, FormRow, Part, TariffLedger, is_open, rows};
use crate::cover::Item;
use crate::tariff::Segment;

/// A row of F.232 that goes on to F.234 or F.235, and what a tariff brings to it.
struct CostRow {
    row: FormRow,
    /// What it is to pay for.
    actual: ActualKey,
    brought: fn(&TariffLedger) -> Tally,
}

const COST_ROWS: [CostRow; 6] = [
    CostRow {
        row: rows::SELECTION_SAVINGS,
        actual: ActualKey::DirectAcquisition,
        brought: |tariff| tariff.flows[Flow::SelectionSavings],
    },
    CostRow {
        row: rows::ZILLMER_AMOUNTS,
        actual: ActualKey::DirectAcquisition,
        brought: |tariff| tariff.flows[Flow::ZillmerAmounts] - tariff.items[Item::OneOffCosts].total(),
    },
    CostRow {
        row: rows::FOR_DIRECT_ACQUISITION,
        actual: ActualKey::DirectAcquisition,
        brought: |tariff| tariff.parts[Part::DirectAcquisition] + tariff.parts[Part::FirstYearAcquisition],
    },
    CostRow {
        row: rows::FOR_INDIRECT_ACQUISITION,
        actual: ActualKey::IndirectAcquisition,
        brought: |tariff| tariff.parts[Part::IndirectAcquisition],
    },
    CostRow {
        row: rows::FOR_CLAIMS_HANDLING,
        actual: ActualKey::ClaimsHandling,
        brought: |tariff| tariff.parts[Part::ClaimsHandling],
    },
    CostRow {
        row: rows::FOR_ADMINISTRATION,
        actual: ActualKey::Administration,
        brought: |tariff| tariff.parts[Part::Administration],
    },
];

const COST_RESULTS: [FormRow; 4] = [
    rows::DIRECT_ACQUISITION_RESULT,
    rows::INDIRECT_ACQUISITION_RESULT,
    rows::CLAIMS_HANDLING_RESULT,
    rows::ADMINISTRATION_RESULT,
];

/// The sources whose actuals accounting knows only by segment.
pub const SHARED: [Source; 3] = [Source::Claims, Source::Costs, Source::Interest];

fn keys_of(source: Source) -> &'static [ActualKey] {
    use ActualKey::{Administration, Claims, ClaimsHandling, DirectAcquisition, IndirectAcquisition, InvestmentIncome};
    match source {
        Source::Claims => &[Claims],
        Source::Costs => &[DirectAcquisition, IndirectAcquisition, ClaimsHandling, Administration],
        Source::Interest => &[InvestmentIncome],
        Source::Deaths | Source::Lapses | Source::Safety | Source::Other => &[],
    }
}

#[derive(Clone, Copy)]
pub struct SegmentSheet<'a> {
    pub closing: &'a Closing,
    pub segment: Segment,
}

impl SegmentSheet<'_> {
    /// Absent if a row needs actuals that are missing.
    fn sum(self, rows: impl IntoIterator<Item = FormRow>) -> Option<Cents> {
        rows.into_iter().map(|row| self.closing.sheets.sum(row, &[self.segment])).sum()
    }

    fn calculated_costs(self) -> Option<Cents> {
        self.sum(COST_ROWS.iter().map(|cost| cost.row))
    }

    /// All the source's keys if none is given; otherwise those for which something is calculated.
    pub fn missing(self, source: Source, actuals: &Actuals) -> Vec<ActualKey> {
        let keys = keys_of(source);
        let mut missing: Vec<_> =
            keys.iter().copied().filter(|&key| actuals.get(self.segment, key).is_none()).collect();
        if missing.len() < keys.len() {
            missing.retain(|&key| self.has_calculated(key));
        }
        missing
    }

    fn has_calculated(self, key: ActualKey) -> bool {
        let rows = COST_ROWS.iter().filter(|cost| cost.actual == key).map(|cost| cost.row);
        self.sum(rows).is_some_and(|sum| !sum.is_zero())
    }

    /// As the closing has it, in which a key that is not given is 0.
    pub fn actual(self, source: Source) -> Option<Cents> {
        match source {
            Source::Claims => self.sum([rows::CLAIMS]),
            Source::Costs => Some(self.calculated_costs()? - self.sum(COST_RESULTS)?),
            Source::Interest => self.sum([rows::INTEREST_RESULT, rows::TECHNICAL_INTEREST]),
            Source::Deaths | Source::Lapses | Source::Safety | Source::Other => None,
        }
    }

    /// One for each of the segment's tariffs. Absent only if a calculated row were to need actuals.
    pub fn round(self, tariffs: &[&TariffLedger]) -> Option<Vec<Rounded>> {
        let share = |total, brought: &dyn Fn(&TariffLedger) -> Tally| {
            to_the_cent(total, &Vec::from_iter(tariffs.iter().map(|tariff| brought(tariff))))
        };
        let open_costs = || COST_ROWS.iter().filter(|cost| is_open(self.segment, cost.row.into()));
        let costs = share(self.calculated_costs()?, &|tariff| open_costs().map(|cost| (cost.brought)(tariff)).sum());
        let safety = share(self.sum([rows::SAFETY_LOADING])?, &|tariff| tariff.parts[Part::Safety]);
        let interest = share(self.sum([rows::TECHNICAL_INTEREST])?, &|tariff| tariff.flows[Flow::TechnicalInterest]);
        let rounded = |(place, tariff): (usize, &&TariffLedger)| Rounded {
            movement: self.movement_of(tariff),
            costs: costs[place],
            safety: safety[place],
            technical_interest: interest[place],
            transfer_values_received: tariff.flows[Flow::TransferValuesReceived].cents(),
        };
        Some(tariffs.iter().enumerate().map(rounded).collect())
    }

    /// A tariff without a cover has none, and all its items are 0.
    fn movement_of(self, tariff: &TariffLedger) -> By<Item, Cents> {
        let mut all = self.closing.movement.tariffs.iter();
        let own = all.find(|own| own.segment == self.segment && own.tariff == tariff.code);
        By::from_fn(|item| own.map_or(Cents::ZERO, |own| own.items.items[item].total()))
    }
}

/// As [`apportion`], also where `total` is a sum of rounded amounts, and so more than a cent for each part away.
fn to_the_cent(total: Cents, parts: &[Tally]) -> Vec<Cents> {
    let mut rounded = apportion(total, parts);
    let missing = total - rounded.iter().copied().sum();
    if let Some(largest) = rounded.iter_mut().max_by_key(|amount| amount.abs()) {
        *largest += missing;
    }
    rounded
}

/// Gives each account without an actual its share of `amount`, by the calculated amounts. Returns what none takes.
pub fn share_out(amount: Cents, source: Source, accounts: &mut [Account<'_>]) -> Cents {
    let lines = accounts.iter_mut().map(|account| &mut account.lines[source]);
    let mut open: Vec<_> = lines.filter(|line| line.actual.is_none()).collect();
    let calculated: Cents = open.iter().map(|line| line.calculated).sum();
    let Some(rate) = ratio(amount.euros(), calculated.euros()) else {
        open.iter_mut().for_each(|line| line.actual = Some(Cents::ZERO));
        return amount;
    };
    let exact: Vec<_> = open.iter().map(|line| Tally::of(line.calculated * rate)).collect();
    for (line, share) in open.iter_mut().zip(to_the_cent(amount, &exact)) {
        line.actual = Some(share);
        line.is_share = !line.calculated.is_zero();
    }
    Cents::ZERO
}
