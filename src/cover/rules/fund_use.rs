//! The surcharge fund and the credit fund lower the premium in old age (§ 150(3) VAG).

use rust_decimal::Decimal;

use super::rounding;
use crate::base::calendar::Age;
use crate::base::formula::operations::min;
use crate::base::formula::{Formula, formula};
use crate::cover::books::{CoverBooks, Effect, Payment};
use crate::cover::observation::{Cause, FundsUsed, Item, Step};
use crate::cover::state::{Cover, Standby};

/// From this real age the funds pay for adjustments.
const RELIEF_AGE: Age = 65;
/// From this real age what is left lowers the premium.
const SPENDING_AGE: Age = 80;

formula! {
    /// Sentence 1.
    FundsForRise: "Funds that pay for the rise", "§ 150(3) VAG";
    given surcharge_fund as "S", credit_fund as "C", net as "Z′", unchanged as "Z(b₀)", annuity as "a";
    "X" = min(surcharge_fund + credit_fund, (net - unchanged) * annuity)
}

formula! {
    /// Sentences 2 and 3.
    RemainingFunds: "Funds that lower the premium from 80", "§ 150(3) VAG";
    given surcharge_fund as "S", credit_fund as "C", net as "Z", annuity as "a";
    "X" = min(surcharge_fund + credit_fund, net * annuity)
}

formula! {
    ExpiringCredit: "Credit fund that lowers the premium of an expiring tariff", "§ 20(2) KVAV";
    given credit_fund as "C", net as "Z", annuity as "a";
    "X" = min(credit_fund, net * annuity)
}

pub fn pay_for_rise(cover: &mut CoverBooks, old_gross: Decimal) {
    if cover.real_age() < RELIEF_AGE {
        return;
    }
    let formula = FundsForRise {
        surcharge_fund: cover.accounts.surcharge_fund.balance,
        credit_fund: cover.accounts.credit_fund,
        net: cover.plan.net,
        unchanged: cover.plan.terms.net(cover.age(), old_gross).max(Decimal::ZERO),
        annuity: cover.annuity(),
    };
    let amount = formula.value();
    if amount > Decimal::ZERO {
        cover.notes().show(formula);
        spend(cover, used_for(cover, amount), amount);
    }
}

/// Whether the first of a month may still find something to spend in this year.
pub fn may_spend_remaining(cover: &Cover) -> bool {
    cover.age() >= SPENDING_AGE && has_premium_to_lower(cover) && cover.accounts.funds() > Decimal::ZERO
}

fn has_premium_to_lower(cover: &Cover) -> bool {
    matches!(cover.standby, None | Some(Standby::Full)) && cover.saves() && cover.plan.net > Decimal::ZERO
}

/// On the first of a month, before its premium is due.
pub fn spend_remaining(cover: &mut CoverBooks) {
    if cover.real_age() < SPENDING_AGE || !may_spend_remaining(cover) {
        return;
    }
    let amount = cover.notes().work(RemainingFunds {
        surcharge_fund: cover.accounts.surcharge_fund.balance,
        credit_fund: cover.accounts.credit_fund,
        net: cover.plan.net,
        annuity: cover.annuity(),
    });
    lower_premium(cover, used_for(cover, amount), amount);
    cover.report(Step::Changed(Cause::Other));
}

/// At any age, and without the surcharge fund.
pub fn spend_credit_fund(cover: &mut CoverBooks) {
    let credit_fund = cover.accounts.credit_fund;
    if credit_fund <= Decimal::ZERO || !has_premium_to_lower(cover) {
        return;
    }
    let amount = cover.notes().work(ExpiringCredit { credit_fund, net: cover.plan.net, annuity: cover.annuity() });
    lower_premium(cover, FundsUsed { from_surcharge_fund: Decimal::ZERO, from_credit_fund: amount }, amount);
}

fn lower_premium(cover: &mut CoverBooks, used: FundsUsed, amount: Decimal) {
    let pays_all = amount == cover.plan.net * cover.annuity();
    spend(cover, used, amount);
    if pays_all {
        // The last digits of a division must not leave a premium to pay for next month.
        cover.apply(Effect::SetNet { item: Item::Rounding, net: Decimal::ZERO });
    }
    rounding::settle(cover, Item::Rounding);
}

/// The surcharge fund first, then the credit fund.
fn used_for(cover: &Cover, amount: Decimal) -> FundsUsed {
    let accounts = cover.accounts;
    let from_surcharge_fund = amount.min(accounts.surcharge_fund.balance);
    // Spending everything must leave exactly nothing, whatever digits the sum of the two has dropped.
    let from_credit_fund = if amount == accounts.funds() { accounts.credit_fund } else { amount - from_surcharge_fund };
    FundsUsed { from_surcharge_fund, from_credit_fund }
}

fn spend(cover: &mut CoverBooks, used: FundsUsed, amount: Decimal) {
    cover.apply(Effect::Pay(Payment {
        item: Item::Transfers,
        tariff_reserve: amount,
        surcharge_fund: -used.from_surcharge_fund,
        credit_fund: -used.from_credit_fund,
    }));
    cover.report(Step::FundsUsed(used));
}
