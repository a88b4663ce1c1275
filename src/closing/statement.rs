//! The gain decomposition: what the portfolio gives the forms, the allocation to the RfB, and the surplus by source.

use rust_decimal::dec;
use serde::Serialize;

use super::forms::sheets::{Portfolio, Sheets};
use super::ledger::{Flow, Ledger};
use super::{Actuals, Credit, Movement, Movements, Part};
use crate::base::keyword::{By, Keyword};
use crate::base::money::{Cents, Tally, apportion};
use crate::cover::Item;
use crate::tariff::Segment;
use crate::valuation::top_up;

/// The sources of F.231 that add up to Zwischenergebnis 3, with their signs.
const SOURCES: [(&str, &str, i32); 12] = [
    ("risk", "231.0030", 1),
    ("direct_acquisition", "231.0040", 1),
    ("indirect_acquisition", "231.0050", 1),
    ("claims_handling", "231.0060", 1),
    ("administration", "231.0070", 1),
    ("safety_loading", "231.0090", 1),
    ("pools", "231.0100", 1),
    ("interest", "231.0120", 1),
    ("other_investments", "231.0130", 1),
    ("tariff_refunds", "231.0140", 1),
    ("other", "231.0150", 1),
    ("top_up", "231.0160", -1),
];

/// § 22(1) to (3) KVAV: the segments that share one minimum, and what counts towards it.
const GROUPS: [(&[Segment], &[&str], &[&str]); 3] = [
    (&[Segment::Substitutive, Segment::NonSubstitutive], &["231.0210"], &["231.0180", "231.0190", "231.0200"]),
    (&[Segment::CareCompulsory], &[], &[]),
    (&[Segment::CareSubsidised], &[], &["231.0210"]),
];

#[derive(Debug, Serialize)]
pub struct Allocation {
    pub segments: &'static [Segment],
    pub minimum: Cents,
    pub allocated: Cents,
}

#[derive(Debug, Serialize)]
pub struct Line {
    pub item: &'static str,
    pub amount: Cents,
}

/// Without actuals, only the premiums are known.
#[derive(Debug, Serialize)]
pub struct Statement {
    pub earned_premiums: Cents,
    /// Zwischenergebnis 3.
    pub surplus: Option<Cents>,
    pub sources: Vec<Line>,
    /// Its last line is the surplus.
    pub income_statement: Vec<Line>,
    pub allocations: Vec<Allocation>,
    pub rfb_allocation: Option<Cents>,
    pub result: Option<Cents>,
}

impl Statement {
    pub(super) fn draw(
        ledger: &Ledger,
        movement: &Movements,
        credit: &Credit,
        actuals: Option<&Actuals>,
    ) -> (Sheets, Self) {
        let mut portfolio = portfolio(ledger, movement, credit, actuals);
        let (mut sheets, mut allocations) = (Sheets::evaluate(&portfolio, actuals), Vec::new());
        if let Some(actuals) = actuals {
            let mut allocated = By::from_fn(|segment| actuals.get(segment, "rfb_allocation").unwrap_or_default());
            allocations = GROUPS.into_iter().map(|group| allocate(group, &sheets, actuals, &mut allocated)).collect();
            portfolio.insert("rfb_allocation", allocated);
            sheets = Sheets::evaluate(&portfolio, Some(actuals));
        }
        let line = |item, cell: &str, sign| {
            Some(Line { item, amount: sheets.total(cell).filter(|_| actuals.is_some())?.times(sign) })
        };
        let statement = Self {
            earned_premiums: sheets.total("232.0240").unwrap_or_default(),
            surplus: sheets.total("231.0170"),
            sources: SOURCES.into_iter().filter_map(|(item, cell, sign)| line(item, cell, sign)).collect(),
            income_statement: Sheets::income_rows().filter_map(|row| line(row, &format!("income.{row}"), 1)).collect(),
            allocations,
            rfb_allocation: sheets.total("231.0220"),
            result: sheets.total("231.0260"),
        };
        (sheets, statement)
    }
}

/// Gives the group's segments that declare no allocation what the minimum still asks for.
fn allocate(
    group: (&'static [Segment], &[&str], &[&str]),
    sheets: &Sheets,
    actuals: &Actuals,
    allocated: &mut By<Segment, Cents>,
) -> Allocation {
    let (segments, before_rate, after_rate) = group;
    let minimum_of = |segments: &[Segment]| {
        let sum = |cells: &[&str]| cells.iter().filter_map(|cell| sheets.sum(cell, segments)).sum::<Cents>();
        ((sum(&["231.0170"]) - sum(before_rate)).scaled_by(dec!(0.8)) - sum(after_rate)).max(Cents::ZERO)
    };
    let (minimum, given) = (minimum_of(segments), |allocated: &By<Segment, Cents>| {
        segments.iter().map(|&segment| allocated[segment]).sum::<Cents>()
    });
    let mut open: Vec<_> =
        segments.iter().copied().filter(|&segment| actuals.get(segment, "rfb_allocation").is_none()).collect();
    open.sort_by_key(|&segment| minimum_of(&[segment]));
    let all_open = open.len() == segments.len();
    while !open.is_empty() {
        let (segment, missing) = (open.remove(0), (minimum - given(allocated)).max(Cents::ZERO));
        allocated[segment] = if open.is_empty() && all_open { missing } else { missing.min(minimum_of(&[segment])) };
    }
    Allocation { segments, minimum, allocated: given(allocated) }
}

fn portfolio(ledger: &Ledger, movement: &Movements, credit: &Credit, actuals: Option<&Actuals>) -> Portfolio {
    let parts = |parts: &[Part]| ledger.by_segment(|tariff| parts.iter().map(|&part| tariff.parts[part]).sum());
    let flow = |flow| ledger.by_segment(|tariff| tariff.flows[flow]);
    let item = |item| movement.by_segment(|movement| movement.items[item].total());
    let (premiums, opening, closing) = (parts(Part::ALL), item(Item::Opening), item(Item::Closing));
    let (opening_top_up, closing_top_up) = (shared_top_up(&opening), shared_top_up(&closing));
    let earned = By::from_fn(|segment| {
        actuals.and_then(|actuals| actuals.get(segment, "earned_premiums")).unwrap_or(premiums[segment])
    });
    Portfolio::from([
        ("earned_premiums", earned),
        ("premiums", premiums),
        ("surcharges", parts(&[Part::Surcharge])),
        ("direct_acquisition", parts(&[Part::DirectAcquisition, Part::FirstYearAcquisition])),
        ("indirect_acquisition", parts(&[Part::IndirectAcquisition])),
        ("claims_handling", parts(&[Part::ClaimsHandling])),
        ("administration", parts(&[Part::Administration])),
        ("refund", parts(&[Part::Refund])),
        ("pools", parts(&[Part::BasicTariff, Part::StandardTariff])),
        ("safety", parts(&[Part::Safety])),
        ("cap_shortfall", ledger.by_segment(|tariff| -tariff.parts[Part::CapShortfall])),
        ("selection_savings", flow(Flow::SelectionSavings)),
        ("zillmer_amounts", flow(Flow::ZillmerAmounts)),
        ("technical_interest", flow(Flow::TechnicalInterest)),
        ("transfer_values_received", flow(Flow::TransferValuesReceived)),
        ("transfer_values_paid", flow(Flow::TransferValuesPaid)),
        ("one_off_costs", item(Item::OneOffCosts)),
        ("single_premiums", item(Item::LimitFunds)),
        ("migrated", item(Item::Migrated)),
        ("reserve_increase", movement.by_segment(|movement: &Movement| movement.increase().total())),
        ("top_up_change", By::from_fn(|segment| closing_top_up[segment] - opening_top_up[segment])),
        ("balance_sheet_reserve", By::from_fn(|segment| closing[segment] + closing_top_up[segment])),
        (
            "credit_to_surcharge_funds",
            movement.by_segment(|movement| movement.items[Item::DirectCredit].surcharge_fund),
        ),
        ("credit_to_credit_funds", movement.by_segment(|movement| movement.items[Item::DirectCredit].credit_fund)),
        ("for_seniors", credit.for_seniors.clone()),
    ])
}

/// The company's top-up, shared among the life segments by how negative they are.
fn shared_top_up(reserves: &By<Segment, Cents>) -> By<Segment, Cents> {
    let total = top_up(reserves.values().copied().sum());
    let deficits: Vec<_> = reserves
        .iter()
        .map(|(segment, reserve)| if segment == Segment::NonLife { Cents::ZERO } else { top_up(*reserve) })
        .collect();
    let Some(rate) = crate::base::money::ratio(total.euros(), deficits.iter().copied().sum::<Cents>().euros()) else {
        return By::from_fn(|segment| if segment == Segment::Substitutive { total } else { Cents::ZERO });
    };
    let shares =
        apportion(total, &deficits.iter().map(|deficit| Tally::of(deficit.euros() * rate)).collect::<Vec<_>>());
    By::from_fn(|segment: Segment| shares[segment.index()])
}
