//! Standby (Anwartschaft): full, risk and partial.

use rust_decimal::Decimal;

use super::balance::Component;
use super::conversion::Conversion;
use super::event::Held;
use super::event::StandbyKind;
use super::event::{Change, StandbyRequest};
use super::formula;
use super::observer::{Cause, Context, Item, Step};
use super::state::{Account, Cover, Plan, Standby, find_tariff};
use crate::base::names::TariffCode;

fn require_price(plan: &Plan<'_>, kind: StandbyKind) -> Result<(), Held> {
    let priced = plan.terms.basis.spec.standby.as_ref().is_some_and(|terms| match kind {
        StandbyKind::Full | StandbyKind::Partial => terms.full_rate.is_some(),
        StandbyKind::Risk => terms.risk_rate.or(terms.risk_flat).is_some(),
    });
    if priced { Ok(()) } else { Err(Held::NoStandbyPrice(plan.tariff.code.clone(), kind)) }
}

impl<'a> Cover<'a> {
    /// Whether `plan` prices the standby that the cover is on, if any.
    pub(super) fn require_standby_price(&self, plan: &Plan<'a>) -> Result<(), Held> {
        match self.standby {
            None => Ok(()),
            Some(Standby::Full) => require_price(plan, StandbyKind::Full),
            Some(Standby::Risk { .. }) => require_price(plan, StandbyKind::Risk),
            Some(Standby::Partial(_)) => require_price(plan, StandbyKind::Partial),
        }
    }

    pub(super) fn start_standby(&mut self, request: &StandbyRequest, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        match request {
            StandbyRequest::Full => {
                require_price(&self.plan, StandbyKind::Full)?;
                self.standby = Some(Standby::Full);
            }
            StandbyRequest::Risk => {
                require_price(&self.plan, StandbyKind::Risk)?;
                self.show_reserve(cx);
                self.standby = Some(Standby::Risk { start_age: self.age(), reserve: self.reserve() });
            }
            StandbyRequest::Partial(target) => self.start_partial_standby(target, cx)?,
        }
        self.lapse_options(cx);
        self.changed(Cause::Other, cx);
        Ok(())
    }

    /// Takes back the entry's reserve and builds that of an entry into the target instead.
    fn start_partial_standby(&mut self, target: &TariffCode, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        if self.first_event.effective != self.today || !matches!(self.first_event.change, Change::Entry(_)) {
            return Err(Held::PartialStandbyAfterEntry);
        }
        let target = self.target(&self.plan, find_tariff(cx.rules, target)?, self.plan.terms.units())?;
        require_price(&self.plan, StandbyKind::Partial)?;
        require_price(&target, StandbyKind::Partial)?;
        cx.book(self, Item::NewBusiness, Component::Tariff, -self.reserve());
        cx.book(self, Item::NewBusiness, Component::Credit, -self.credit_fund);
        cx.report(self, Step::Zillmered(-self.origin.zillmer_amount));
        self.credit_fund = Decimal::ZERO;
        self.standby = Some(Standby::Partial(self.plan));
        self.plan = target;
        self.start_as_new_business(cx);
        self.pay_in_transfer_value(cx);
        Ok(())
    }

    pub(super) fn end_standby(&mut self, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        let mut cause = Cause::Other;
        match self.standby.ok_or(Held::NotOnStandby)? {
            Standby::Full => self.standby = None,
            Standby::Partial(_) => {
                self.book_holdings(Item::Transfers, Decimal::NEGATIVE_ONE, cx);
                self.standby = None;
                self.book_holdings(Item::Transfers, Decimal::ONE, cx);
                cause = Cause::TariffChange;
            }
            Standby::Risk { reserve, .. } => {
                let target = self.target(&self.plan, self.plan.tariff, self.plan.terms.units())?;
                self.take_over(target, self.extra_value());
                self.standby = None;
                let floor = self.floor(&target);
                self.convert(Conversion { reserve, old_gross: Decimal::ZERO, cost_months: Decimal::ZERO, floor }, cx);
                self.settle(Item::Rounding, cx);
            }
        }
        self.changed(cause, cx);
        Ok(())
    }

    /// Turns the savings of an ended risk standby into an annuity. A child's wait until it builds a reserve.
    pub(super) fn buy_annuity_if_waiting(&mut self, cx: &mut Context<'a, '_>) {
        if self.standby_savings.is_empty() || !self.saves() || matches!(self.standby, Some(Standby::Risk { .. })) {
            return;
        }
        let (before, savings, annuity) = (self.extra_claims, self.standby_savings.sum(), self.annuity());
        self.extra_claims += savings / annuity;
        self.standby_savings = Account::default();
        cx.show(self, &formula::ANNUITY_BOUGHT, &[before, savings, annuity], self.extra_claims);
    }
}
