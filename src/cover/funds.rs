//! The surcharge fund and the credit fund: direct credit, growth and use (§§ 149, 150 VAG).

use rust_decimal::{Decimal, dec};

use super::balance::Component;
use super::formula;
use super::observer::{Cause, Context, Item, Step};
use super::state::{Account, Cover, Standby};
use crate::base::calendar::{Age, Year};
use crate::base::money::{Cents, HALF};

/// From this real age the funds pay for adjustments; up to this tariff age the surcharge fund has its own credit.
const RELIEF_AGE: Age = 65;
/// From this real age what is left lowers the premium.
pub(super) const SPENDING_AGE: Age = 80;
const CREDITED_SHARE: Decimal = dec!(0.9);

/// The share of the excess interest that is credited directly in a year (§ 150(2) VAG).
pub fn direct_share(year: Year) -> Decimal {
    Decimal::new((50 + 2 * i64::from(year - 2000)).clamp(50, 100), 2)
}

/// 90 % of the excess interest (Überzins) on one cover's opening reserves, and what the cover gets of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct DirectCredit {
    /// On the surcharge fund, while that has its own credit.
    pub excess_on_surcharge_fund: Decimal,
    /// On the other reserves, if they are positive.
    pub excess_on_reserves: Decimal,
    /// Leavers get nothing.
    pub stays: bool,
    pub to_surcharge_fund: Decimal,
    pub to_credit_fund: Decimal,
}

impl<'a> Cover<'a> {
    pub(super) fn direct_credit(&self, stays: bool, cx: &mut Context<'a, '_>) -> DirectCredit {
        let mut credit = DirectCredit { stays, ..DirectCredit::default() };
        let Some(year) = cx.rules.year(self.year).filter(|_| self.tariff().line.gets_direct_credit()) else {
            return credit;
        };
        let (interest, base) = (self.interest(), self.credit_base);
        let Some(net_return) = year.net_return.filter(|&net_return| net_return > interest) else { return credit };
        let rate = CREDITED_SHARE * (net_return - interest);
        let apart = if self.age() <= RELIEF_AGE { base.surcharge_fund } else { Cents::ZERO };
        let reserves = (base.tariff_reserve + base.credit_fund + base.surcharge_fund - apart).euros();
        credit.excess_on_surcharge_fund = rate * apart.euros();
        credit.excess_on_reserves = if reserves.is_sign_positive() { rate * reserves } else { Decimal::ZERO };
        if stays {
            let (share, factor) = (direct_share(self.year), year.credit_factor(interest));
            credit.to_surcharge_fund = credit.excess_on_surcharge_fund;
            credit.to_credit_fund = share * factor * credit.excess_on_reserves;
            if !credit.to_surcharge_fund.is_zero() {
                cx.show(
                    self,
                    &formula::SURCHARGE_CREDIT,
                    &[net_return, interest, apart.euros()],
                    credit.to_surcharge_fund,
                );
            }
            if !credit.to_credit_fund.is_zero() {
                cx.show(
                    self,
                    &formula::GENERAL_CREDIT,
                    &[share, net_return, interest, factor, reserves],
                    credit.to_credit_fund,
                );
            }
        }
        cx.report(self, Step::Credit(&credit));
        credit
    }

    /// An account on 31 December: `cents(balance·r + paid·(1 + r)/2 + credit)`.
    fn grown(&self, account: Account, credit: Decimal, component: Component, cx: &mut Context<'a, '_>) -> Cents {
        if account.is_empty() && credit.is_zero() {
            return Cents::ZERO;
        }
        let growth = self.plan.terms.at(self.age()).fund_growth;
        let half_paid = account.paid * HALF;
        let invested = account.balance + half_paid;
        let amount = Cents::of(invested * growth + (half_paid + credit));
        if cx.watches(self.year) {
            cx.book(self, Item::Interest, component, invested * self.interest());
            cx.book(self, Item::Inheritance, component, invested * (growth - Decimal::ONE - self.interest()));
            cx.book(self, Item::DirectCredit, component, credit);
            if component == Component::Deterioration {
                // This component is rounded once more, with its present values.
                cx.book(self, Item::Rounding, component, amount.euros() - invested * growth - half_paid);
            }
            let Account { balance, paid } = account;
            match component {
                Component::Surcharge => {
                    cx.show(self, &formula::SURCHARGE_FUND, &[balance, growth, paid, credit], amount.euros())
                }
                Component::Credit => cx.show(self, &formula::CREDIT_FUND, &[balance, growth, credit], amount.euros()),
                _ => cx.show(self, &formula::STANDBY_ACCOUNT, &[balance, growth, paid], amount.euros()),
            }
        }
        amount
    }

    /// Takes the three accounts to 31 December.
    pub(super) fn grow_accounts(&mut self, cx: &mut Context<'a, '_>) {
        let credit = self.direct_credit(true, cx);
        let closed = |amount: Cents| Account { balance: amount.euros(), paid: Decimal::ZERO };
        let credit_fund = Account { balance: self.credit_fund, paid: Decimal::ZERO };
        self.surcharge_fund =
            closed(self.grown(self.surcharge_fund, credit.to_surcharge_fund, Component::Surcharge, cx));
        self.credit_fund = self.grown(credit_fund, credit.to_credit_fund, Component::Credit, cx).euros();
        self.standby_savings = closed(self.grown(self.standby_savings, Decimal::ZERO, Component::Deterioration, cx));
    }

    fn funds(&self) -> Decimal {
        self.surcharge_fund.balance + self.credit_fund
    }

    /// The surcharge fund first, then the credit fund.
    fn spend_funds(&mut self, amount: Decimal, cx: &mut Context<'a, '_>) {
        let from_surcharge = amount.min(self.surcharge_fund.balance);
        // Spending everything must leave exactly nothing, whatever digits the sum of the two has dropped.
        let from_credit = if amount == self.funds() { self.credit_fund } else { amount - from_surcharge };
        self.surcharge_fund.balance -= from_surcharge;
        self.credit_fund -= from_credit;
        cx.book(self, Item::Transfers, Component::Surcharge, -from_surcharge);
        cx.book(self, Item::Transfers, Component::Credit, -from_credit);
        cx.report(self, Step::FundsUsed(from_surcharge, from_credit));
        self.lower_net(amount, Item::Transfers, cx);
    }

    pub(super) fn use_funds_for_rise(&mut self, old_gross: Decimal, cx: &mut Context<'a, '_>) {
        if self.real_age() < RELIEF_AGE {
            return;
        }
        let unchanged = self.plan.terms.net(self.age(), old_gross).max(Decimal::ZERO);
        let amount = self.funds().min((self.plan.net - unchanged) * self.annuity());
        if amount > Decimal::ZERO {
            let values = [self.surcharge_fund.balance, self.credit_fund, self.plan.net, unchanged, self.annuity()];
            cx.show(self, &formula::FUNDS_FOR_RISE, &values, amount);
            self.spend_funds(amount, cx);
        }
    }

    /// Whether the first of a month may still find something to spend in this year.
    pub fn may_spend_funds(&self) -> bool {
        self.age() >= SPENDING_AGE
            && matches!(self.standby, None | Some(Standby::Full))
            && self.saves()
            && self.funds() > Decimal::ZERO
            && self.plan.net > Decimal::ZERO
    }

    /// The use from real age 80, on the first of a month.
    pub(super) fn spend_remaining_funds(&mut self, cx: &mut Context<'a, '_>) {
        let needed = self.plan.net * self.annuity();
        let amount = self.funds().min(needed);
        let values = [self.surcharge_fund.balance, self.credit_fund, self.plan.net, self.annuity()];
        cx.show(self, &formula::FUNDS_AT_80, &values, amount);
        self.spend_funds(amount, cx);
        if amount == needed {
            self.plan.net = Decimal::ZERO;
        }
        self.settle(Item::Rounding, cx);
        self.changed(Cause::Other, cx);
    }
}
