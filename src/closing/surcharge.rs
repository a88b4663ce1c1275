//! What the statutory surcharge (§ 149 VAG) does to each statement and to the industry's ratios.

use rust_decimal::Decimal;
use serde::Serialize;

use super::forms::layout::RowCode;
use super::forms::sheets::Sheets;
use super::forms::stock::ROWS;
use super::ledger::{Flow, Ledger};
use super::{Actuals, Movement};
use crate::base::money::{Cents, HALF, ratio, round};
use crate::cover::Item;

const RATIO_PLACES: u32 = 6;

/// The effect on an amount is known even where the amount needs actuals that are missing. Such a ratio has no row.
#[derive(Debug, Serialize)]
pub struct Effect {
    pub item: String,
    /// Of the monthly premiums in F.230.01.
    #[serde(skip)]
    pub form_row: Option<RowCode>,
    pub is_ratio: bool,
    pub with: Option<Decimal>,
    pub without: Option<Decimal>,
    pub effect: Option<Decimal>,
}

/// An amount with the surcharge, and the surcharge's part in it.
#[derive(Clone, Copy)]
struct Amount(Option<Cents>, Cents);

impl Amount {
    fn both(self) -> Option<[Decimal; 2]> {
        Some([self.0?.euros(), (self.0? - self.1).euros()])
    }

    fn over(self, whole: Self) -> Option<[Decimal; 2]> {
        let (part, whole) = (self.both()?, whole.both()?);
        Some([ratio(part[0], whole[0])?, ratio(part[1], whole[1])?])
    }

    fn row(self, item: impl Into<String>) -> Effect {
        let (with, without) = self.both().map(|[with, without]| (with, without)).unzip();
        Effect { item: item.into(), form_row: None, is_ratio: false, with, without, effect: Some(self.1.euros()) }
    }
}

fn ratio_row(item: &str, both: Option<[Decimal; 2]>) -> Effect {
    let (with, without) = both.map(|both| both.map(|ratio| round(ratio, RATIO_PLACES)).into()).unzip();
    Effect {
        item: item.to_owned(),
        form_row: None,
        is_ratio: true,
        with,
        without,
        effect: with.zip(without).map(|(with, without)| with - without),
    }
}

pub fn effects(
    ledger: &Ledger,
    movement: &Movement,
    sheets: &Sheets,
    actuals: Option<&Actuals>,
    net_return: Option<Decimal>,
) -> Vec<Effect> {
    let fund = |item| movement.items[item].surcharge_fund;
    let (income, opening, credit) = (fund(Item::Surcharge), fund(Item::Opening), fund(Item::DirectCredit));
    let interest = ledger.flow(Flow::TechnicalInterestOnSurchargeFund);
    let earnings = Cents::of(net_return.unwrap_or_default() * (opening.euros() + income.euros() * HALF));
    let transferred = ledger.flow(Flow::SurchargeFundPaid) - ledger.flow(Flow::SurchargeFundReceived);
    let built = movement.increase().surcharge_fund - credit - fund(Item::Migrated)
        + transferred
        + ledger.flow(Flow::SurchargeFundUsed);

    let cell = |cell| sheets.total(cell);
    let cells = |cells: &[&str]| cells.iter().map(|cell| sheets.total(cell)).sum::<Option<Cents>>();
    let given = |key| actuals?.total(key);
    let premiums = Amount(cell("232.0240"), income);
    let investment_result = Amount(cell("income.investment_result"), earnings);
    let reserve_increase = Amount(cell("income.reserve_increase").map(|amount| -amount), built + credit - transferred);
    let allocation = Amount(cell("231.0220"), income + earnings - built - credit);
    let invested = given("investments_closing").zip(given("investments_opening"));
    let mut rows = vec![
        premiums.row("earned_premiums"),
        Amount(given("booked_premiums").or(premiums.0), income).row("booked_premiums"),
        Amount(cell("232.0040"), income).row("risk_income"),
        investment_result.row("investment_result"),
        reserve_increase.row("reserve_increase"),
        Amount(cell("231.0030"), income + interest - built).row("risk_result"),
        Amount(cell("231.0080"), income + interest - built).row("interim_result_1"),
        Amount(cell("231.0120"), earnings - interest).row("interest_result"),
        Amount(cell("231.0170"), income + earnings - built).row("interim_result_3"),
        allocation.row("rfb_allocation"),
        Amount(invested.map(|(closing, opening)| closing - opening), income + earnings - transferred)
            .row("investments_increase"),
    ];

    let claims = || {
        Some(
            cells(&["235.0070", "233.0050"])? + reserve_increase.0?
                - cells(&["235.0080", "233.0070", "233.0210", "232.0260"])?,
        )
    };
    let spent = [
        Amount(claims(), reserve_increase.1 - interest),
        Amount(cell("235.0190"), Cents::ZERO),
        Amount(cells(&["234.0050", "234.0180"]), Cents::ZERO),
    ];
    let all_spent = Amount(spent.iter().map(|amount| amount.0).sum(), spent[0].1);
    let mean_investments = Amount(
        invested.map(|(closing, opening)| (closing + opening).scaled_by(HALF)),
        opening + (income + earnings).scaled_by(HALF),
    );
    let previous = Amount(
        given("previous_earned_premiums").or(Some(ledger.flow(Flow::PreviousPremiums))),
        ledger.flow(Flow::PreviousSurcharges),
    );
    rows.extend([
        ratio_row("equity_ratio", Amount(given("equity"), Cents::ZERO).over(premiums)),
        ratio_row("rfb_ratio", Amount(cell("130.0120"), allocation.1).over(premiums)),
        ratio_row("rfb_allocation_ratio", allocation.over(premiums)),
        ratio_row("claims_ratio", spent[0].over(premiums)),
        ratio_row("administration_ratio", spent[1].over(premiums)),
        ratio_row("acquisition_ratio", spent[2].over(premiums)),
        ratio_row("underwriting_ratio", all_spent.over(premiums).map(|both| both.map(|share| Decimal::ONE - share))),
        ratio_row("net_return", investment_result.over(mean_investments)),
        ratio_row("current_return", Amount(cell("236.0090"), earnings).over(mean_investments)),
        ratio_row("premium_growth", premiums.over(previous).map(|both| both.map(|growth| growth - Decimal::ONE))),
    ]);

    rows.retain(|row| row.effect.is_some());

    let stock = &ledger.stock;
    rows.extend(ROWS.into_iter().filter(|(_, rows)| !rows.is_empty()).map(|(code, rows)| {
        let with = stock.premiums.values().flat_map(|column| rows.iter().map(|&row| column[row])).sum();
        let (code, amount) = (RowCode(code), Amount(Some(with), rows.iter().map(|&row| stock.surcharges[row]).sum()));
        Effect { form_row: Some(code), ..amount.row(format!("F.230.01 {code}")) }
    }));
    rows
}
