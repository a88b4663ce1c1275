//! A cover goes on standby, lies dormant, or is active again.

use rust_decimal::Decimal;

use super::CoverBooks;
use crate::cover::observation::{Item, Step};
use crate::cover::state::{Component, Plan, Standby};

pub fn start_risk(cover: &mut CoverBooks) {
    cover.state().standby = Some(Standby::Risk { since: cover.today, reserve: cover.reserve() });
}

pub fn start_partial<'a>(cover: &mut CoverBooks<'_, 'a>, target: Plan<'a>) {
    cover.book(Item::NewBusiness, Component::Tariff, -cover.reserve());
    cover.book(Item::NewBusiness, Component::Credit, -cover.accounts.credit_fund);
    cover.report(Step::Zillmered(-cover.origin.zillmer_amount));
    let state = cover.state();
    state.accounts.credit_fund = Decimal::ZERO;
    state.standby = Some(Standby::Partial(state.plan));
    state.plan = target;
}

pub fn lie_dormant<'a>(cover: &mut CoverBooks<'_, 'a>, emergency: Option<Plan<'a>>) {
    cover.state().standby = Some(Standby::Dormant { reserve: cover.reserve(), emergency });
}

/// A partial standby is reported under another tariff than its reserve's, so the money may move between the two.
pub fn set<'a>(cover: &mut CoverBooks<'_, 'a>, standby: Option<Standby<Plan<'a>>>) {
    let insured = if let Some(Standby::Partial(insured)) = &standby { insured } else { &cover.plan };
    let changes_tariff = insured.tariff.index != cover.tariff().index;
    if changes_tariff {
        cover.book_out(Item::Transfers, cover.holdings());
    }
    cover.state().standby = standby;
    if changes_tariff {
        cover.book_in(Item::Transfers, cover.holdings());
    }
}
