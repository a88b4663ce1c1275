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
        spend(cover, amount);
    }
}

/// Whether the first of a month may still find something to spend in this year.
pub fn may_spend_remaining(cover: &Cover) -> bool {
    cover.age() >= SPENDING_AGE
        && matches!(cover.standby, None | Some(Standby::Full))
        && cover.saves()
        && cover.accounts.funds() > Decimal::ZERO
        && cover.plan.net > Decimal::ZERO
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
    let pays_all = amount == cover.plan.net * cover.annuity();
    spend(cover, amount);
    if pays_all {
        // The last digits of a division must not leave a premium to pay for next month.
        cover.apply(Effect::SetNet { item: Item::Rounding, net: Decimal::ZERO });
    }
    rounding::settle(cover, Item::Rounding);
    cover.report(Step::Changed(Cause::Other));
}

/// The surcharge fund first, then the credit fund.
fn spend(cover: &mut CoverBooks, amount: Decimal) {
    let accounts = cover.accounts;
    let from_surcharge_fund = amount.min(accounts.surcharge_fund.balance);
    // Spending everything must leave exactly nothing, whatever digits the sum of the two has dropped.
    let from_credit_fund = if amount == accounts.funds() { accounts.credit_fund } else { amount - from_surcharge_fund };
    cover.apply(Effect::Pay(Payment {
        item: Item::Transfers,
        tariff_reserve: amount,
        surcharge_fund: -from_surcharge_fund,
        credit_fund: -from_credit_fund,
    }));
    cover.report(Step::FundsUsed(FundsUsed { from_surcharge_fund, from_credit_fund }));
}
