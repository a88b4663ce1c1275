//! What a leaver holds at the end of its last day. That it accrues by the day, as in a valuation, is our choice.

use rust_decimal::Decimal;

use super::past;
use crate::base::calendar::{Date, accrued, is_year_end};
use crate::base::formula::operations::{cents, half};
use crate::base::formula::{expression, formula};
use crate::base::money::Cents;
use crate::cover::observation::Notes;
use crate::cover::rules::{direct_credit, year_end};
use crate::cover::state::{Account, Cover};
use crate::tariff::Rules;

expression! {
    on_the_way(attained, elapsed, next) = attained + elapsed * (next - attained)
}

formula! {
    Reserve: "Reserve on the last day", "§ 14 KVAV; by the day is our choice";
    given attained as "V", elapsed as "f", next as "V(u+1)";
    "V" = on_the_way(attained, elapsed, next)
}

formula! {
    LockedReserve: "Locked reserve on the last day", "§ 14(4) KVAV; our choice";
    given attained as "L(u)", elapsed as "f", next as "L(u+1)";
    "L" = on_the_way(attained, elapsed, next)
}

formula! {
    Growth: "Growth of the surcharge fund until the last day", "§ 14 KVAV; by the day is our choice";
    given elapsed as "f", growth as "r";
    "g" = elapsed * (growth - 1)
}

formula! {
    Fund: "Surcharge fund that goes along", "§ 14 KVAV; by the day is our choice";
    given balance as "S", growth as "g", paid as "paid", elapsed as "f", credit as "credit_S";
    "S": Cents = cents(balance * (1 + growth) + paid * (1 + half(growth)) + elapsed * credit)
}

/// A cover at the end of its last day.
#[derive(Clone, Copy)]
pub struct Leaving<'c, 'a> {
    pub cover: &'c Cover<'a>,
    pub last_day: Date,
    pub notes: Notes<'c>,
}

impl Leaving<'_, '_> {
    /// `f`. Whoever leaves with 31 December is at the start of the next age already.
    pub fn elapsed(self) -> Decimal {
        if is_year_end(self.last_day) {
            return Decimal::ZERO;
        }
        accrued(self.cover.first_accrued_day(), self.last_day).into()
    }

    pub fn reserve(self) -> Decimal {
        let Self { cover, notes, .. } = self;
        if self.elapsed().is_zero() {
            year_end::explain_reserve(cover, notes);
            return cover.reserve();
        }
        year_end::explain_reserves(cover, notes);
        notes.work(Reserve { attained: cover.reserve(), elapsed: self.elapsed(), next: cover.next_reserve() })
    }

    pub fn locked_reserve(self) -> Decimal {
        let attained = self.cover.locked_reserve(self.cover.age());
        let next = self.cover.locked_reserve(self.cover.age() + 1);
        self.notes.work_unless(attained, LockedReserve { attained, elapsed: self.elapsed(), next })
    }

    /// `S′` stands for `S`, where the cover has one.
    pub fn fund(self, rules: &Rules) -> Decimal {
        let Self { cover, notes, .. } = self;
        let fund = past::fund_of(cover);
        if fund.account != cover.accounts.surcharge_fund {
            notes
                .remark("Only the portable part S′ of the surcharge fund goes along, and stands for S", "§ 14(4) KVAV");
        }
        let elapsed = self.elapsed();
        if elapsed.is_zero() || fund.account.is_empty() {
            return fund.account.sum();
        }
        let Account { balance, paid } = fund.account;
        let growth = notes.work(Growth { elapsed, growth: cover.fund_growth().surcharge_fund });
        let credit = direct_credit::on_surcharge_fund(cover, rules, fund.credit_base);
        let credit = credit.map_or(Decimal::ZERO, |credit| notes.work_unless(Decimal::ZERO, credit));
        notes.work(Fund { balance, growth, paid, elapsed, credit }).euros()
    }
}
