//! What belongs to no tariff. It follows from the income statement, so the sum of all results can fail to be the surplus.

use serde::Serialize;

use super::segment::{SHARED, SegmentSheet};
use super::source::Source;
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::closing::{Closing, Flow, IncomeLine, Ledger, TariffLedger, rows};
use crate::cover::Item;
use crate::tariff::Segment;

/// A gain is positive.
#[derive(Serialize)]
pub struct Line {
    pub item: &'static str,
    pub amount: Cents,
}

/// Those of the source `other`; absent without actuals. `ledger` has the external blocks.
pub fn lines(closing: &Closing, ledger: &Ledger) -> Option<Vec<Line>> {
    let income = |line: IncomeLine| closing.sheets.total(line);
    let over_tariffs = |amount: fn(&TariffLedger) -> Cents| ledger.tariffs.iter().map(amount).sum::<Cents>();
    let run_off = closing.sheets.total(rows::CLAIMS_RUN_OFF)?;
    let other_investments = closing.sheets.total(rows::OTHER_INVESTMENT_RESULT)?;
    let movement = &closing.movement.total;

    let with_actuals = [IncomeLine::InvestmentResult, IncomeLine::Claims, IncomeLine::Costs, IncomeLine::Other];
    let all_actuals: Cents = with_actuals.into_iter().map(income).sum::<Option<_>>()?;
    let further = all_actuals - shared_actuals(closing)? - run_off - other_investments;
    let top_up =
        income(IncomeLine::ReserveIncrease)? + movement.increase().total() - movement.items[Item::Migrated].total();
    let uncredited = income(IncomeLine::DirectCredit)? - movement.items[Item::DirectCredit].total();
    let received = over_tariffs(|tariff| tariff.flows[Flow::TransferValuesReceived].cents());
    let odd_cents = ledger.flow(Flow::TransferValuesReceived) - received;
    let beyond_calculated = income(IncomeLine::EarnedPremiums)? - over_tariffs(TariffLedger::premiums);
    Some(vec![
        Line { item: "earned_premiums_beyond_the_calculated", amount: beyond_calculated },
        Line { item: "claims_run_off", amount: run_off },
        Line { item: "other_investment_result", amount: other_investments },
        Line { item: "top_up", amount: top_up },
        Line { item: "other_actuals_such_as_pools_and_taxes", amount: further + uncredited + odd_cents },
    ])
}

/// What the actuals of claims, costs and interest add to the surplus.
fn shared_actuals(closing: &Closing) -> Option<Cents> {
    let of_segment = |&segment: &Segment| {
        let sheet = SegmentSheet { closing, segment };
        SHARED.map(|source: Source| Some(source.result(Cents::ZERO, sheet.actual(source)?)))
    };
    Segment::ALL.iter().flat_map(of_segment).sum()
}
