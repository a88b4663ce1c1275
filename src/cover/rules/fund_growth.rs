//! The funds and a risk standby's savings on 31 December. They earn interest, inherit, and are rounded to the cent.

use rust_decimal::Decimal;

use super::{direct_credit, expiring_credit};
use crate::base::formula::operations::{cents, half, min};
use crate::base::formula::{Formula, expression, formula};
use crate::base::money::Cents;
use crate::cover::books::{CoverBooks, Effect, Growth};
use crate::cover::observation::Step;
use crate::cover::state::{Account, Portable, PortableFund};

expression! {
    /// The year's monthly payments grow for half of it.
    grown(balance, growth, paid) = balance * growth + half(paid * (1 + growth))
}

formula! {
    /// Rückstellung aus dem gesetzlichen Zuschlag.
    SurchargeFund: "Surcharge fund on 31 December", "§ 149 VAG";
    given balance as "S", growth as "r", paid as "paid", credit as "credit_S";
    "S": Cents = cents(grown(balance, growth, paid) + credit)
}

formula! {
    /// The convention `surcharge_paid = "yearly_in_advance"`.
    FundInAdvance: "Surcharge fund on 31 December, paid in advance", "§ 149 VAG, technical basis";
    given balance as "S", paid as "paid", growth as "r", credit as "credit_S";
    "S": Cents = cents((balance + paid) * growth + credit)
}

formula! {
    /// What it has gathered since the cover has a transfer value.
    PortablePart: "Portable part of the surcharge fund on 31 December", "§ 14(4) KVAV; our choice";
    given balance as "S′", growth as "r", paid as "paid′", credit as "credit_S′", whole: Cents as "S";
    "S′": Cents = min(cents(grown(balance, growth, paid) + credit), whole)
}

formula! {
    /// Rückstellung zur Prämienermäßigung im Alter.
    CreditFund: "Credit fund on 31 December", "§ 150(2) VAG";
    given balance as "C", growth as "r", credit as "credit_C";
    "C": Cents = cents(balance * growth + credit)
}

formula! {
    StandbySavings: "Savings of the risk standby on 31 December", "§ 204(5) VVG, technical basis";
    given balance as "account", growth as "r", paid as "saved";
    "account": Cents = cents(grown(balance, growth, paid))
}

/// An empty account that gets no credit stays as it is.
pub fn grow(cover: &mut CoverBooks) {
    let direct_credit = direct_credit::of(cover, true);
    if let Some(direct_credit) = &direct_credit {
        cover.report(Step::Credit(direct_credit));
    }
    let growth = cover.fund_growth();
    let surcharge_credit = direct_credit.map_or(Decimal::ZERO, |credit| credit.to_surcharge_fund);
    grow_surcharge_fund(cover, growth.surcharge_fund, surcharge_credit);
    grow_portable_part(cover, growth.surcharge_fund);
    let own_credit = direct_credit.map_or(Decimal::ZERO, |credit| credit.to_credit_fund);
    let credit = expiring_credit::for_own_fund(cover, own_credit);
    grow_credit_fund(cover, growth.credit_fund, credit);
    grow_standby_savings(cover, growth.standby_savings);
}

fn grow_surcharge_fund(cover: &mut CoverBooks, growth: Decimal, credit: Decimal) {
    let fund @ Account { balance, paid } = cover.accounts.surcharge_fund;
    if !(fund.is_empty() && credit.is_zero()) {
        let closing = if cover.pays_surcharge_in_advance() {
            cover.notes().work(FundInAdvance { balance, paid, growth, credit })
        } else {
            cover.notes().work(SurchargeFund { balance, growth, paid, credit })
        };
        cover.apply(Effect::GrowSurchargeFund(Growth { closing, credit }));
    }
}

/// After the whole fund.
fn grow_portable_part(cover: &mut CoverBooks, growth: Decimal) {
    let Some(portable) = &cover.portable else { return };
    let Some(part) = portable.fund else { return };
    let Account { balance, paid } =
        if cover.pays_surcharge_in_advance() { part.account.paid_in() } else { part.account };
    let credit = direct_credit::on_surcharge_fund(cover, cover.rules(), part.credit_base);
    let credit = credit.map_or(Decimal::ZERO, Formula::value);
    let whole = Cents::of(cover.accounts.surcharge_fund.balance);
    let closing = cover.notes().work_unless(Cents::ZERO, PortablePart { balance, growth, paid, credit, whole });
    let grown = Portable { fund: Some(PortableFund::with_balance(closing.euros())), ..*portable };
    cover.apply(Effect::SetPortable(Some(grown)));
}

fn grow_credit_fund(cover: &mut CoverBooks, growth: Decimal, credit: Decimal) {
    let balance = cover.accounts.credit_fund;
    if !(balance.is_zero() && credit.is_zero()) {
        let closing = cover.notes().work(CreditFund { balance, growth, credit });
        cover.apply(Effect::GrowCreditFund(Growth { closing, credit }));
    }
}

fn grow_standby_savings(cover: &mut CoverBooks, growth: Decimal) {
    let savings @ Account { balance, paid } = cover.accounts.standby_savings;
    if !savings.is_empty() {
        let closing = cover.notes().work(StandbySavings { balance, growth, paid });
        cover.apply(Effect::GrowStandbySavings(Growth { closing, credit: Decimal::ZERO }));
    }
}
