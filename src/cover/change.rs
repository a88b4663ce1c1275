//! Tariff changes (§ 204 VVG, § 13 KVAV): other benefits, fewer units, merged covers, the standard tariff.

use rust_decimal::Decimal;

use super::balance::Component;
use super::conversion::Conversion;
use super::event::ExitReason;
use super::event::Held;
use super::event::TariffChange;
use super::formula;
use super::observer::{Cause, Context, Item};
use super::state::{Cover, End, Plan, find_tariff};
use crate::base::calendar::{Age, Date, completed_years, day_before};
use crate::tariff::{Role, Rules};

const STANDARD_INSURED_YEARS: Age = 10;
const STANDARD_AGE: Age = 65;
const STANDARD_AGE_WITH_LOW_INCOME: Age = 55;

impl<'a> Cover<'a> {
    /// Checks a change and finds its target. `insured_since` is the start of the person's oldest full cover in force.
    pub(super) fn change_target(
        &self,
        change: &TariffChange,
        insured_since: Date,
        rules: &'a Rules,
    ) -> Result<Plan<'a>, Held> {
        let tariff = find_tariff(rules, &change.tariff)?;
        let target = self.target(&self.plan, tariff, change.units.unwrap_or(self.plan.terms.units()))?;
        self.may_join(&target)?;
        if tariff.role == Some(Role::Standard) && self.plan.tariff.role != Some(Role::Standard) {
            if completed_years(insured_since.min(self.origin.date), self.today) < STANDARD_INSURED_YEARS {
                return Err(Held::TooFewInsuredYears);
            }
            let low_income = || -> Result<bool, Held> {
                Ok(self.within_income_limit(change.income, rules)?
                    || self.within_income_limit(change.joint_income, rules)?)
            };
            if self.real_age() < STANDARD_AGE && !(self.real_age() >= STANDARD_AGE_WITH_LOW_INCOME && low_income()?) {
                return Err(Held::NotEligibleForStandard);
            }
        }
        Ok(target)
    }

    /// Whether this cover's reserve may go into `target`.
    pub(super) fn may_join(&self, target: &Plan<'a>) -> Result<(), Held> {
        if self.plan.terms.basis.spec.sex.is_none() && target.terms.basis.spec.sex.is_some() {
            return Err(Held::UnisexToSexSpecific);
        }
        if self.saves() && !target.terms.at(self.age()).saves {
            return Err(Held::ReserveWouldBeLost(target.tariff.code.clone()));
        }
        Ok(())
    }

    pub(super) fn within_income_limit(&self, income: Option<Decimal>, rules: &Rules) -> Result<bool, Held> {
        let Some(income) = income else { return Ok(false) };
        let limit = rules.year(self.year).and_then(|year| year.income_limit);
        Ok(income <= limit.ok_or(Held::NoIncomeLimit(self.year))?)
    }

    /// Converts to `target`, together with the covers in `merged`, which [`Cover::leave_for_merger`] has ended.
    pub(super) fn change_tariff(
        &mut self,
        change: &TariffChange,
        target: Plan<'a>,
        merged: &[Self],
        cx: &mut Context<'a, '_>,
    ) {
        self.lapse_options(cx);
        self.show_reserve(cx);
        let mut reserve = self.reserve();
        let (old_units, units) = (self.plan.terms.units(), target.terms.units());
        let mut holdings = self.holdings();
        if units < old_units && !change.compulsory {
            reserve = reserve * units / old_units;
            cx.show(self, &formula::FEWER_UNITS, &[holdings.tariff_reserve, units, old_units], reserve);
            cx.book(self, Item::Released, Component::Tariff, reserve - holdings.tariff_reserve);
            holdings.tariff_reserve = reserve;
        }
        cx.book_all(self, Item::Transfers, holdings.map(|amount| -amount));

        let (mut old_gross, mut extra_value) = (self.plan.gross(self.age()), self.extra_value());
        for other in merged {
            cx.show(self, &formula::MERGED, &[reserve, other.reserve()], reserve + other.reserve());
            reserve += other.reserve();
            old_gross += other.plan.gross(other.age());
            extra_value += other.extra_value();
            holdings += other.holdings();
            self.absorb(other);
        }
        self.take_over(target, extra_value);
        cx.book_all(self, Item::Transfers, holdings);

        self.add_ons.risk_loading = change.risk_loading.unwrap_or(self.add_ons.risk_loading);
        self.spouse_cap = self.within_income_limit(change.joint_income, cx.rules) == Ok(true);
        let cost_months = target.terms.basis.spec.change_cost_months;
        self.convert(Conversion { reserve, old_gross, cost_months, floor: self.floor(&target) }, cx);
        self.settle(Item::Rounding, cx);
    }

    /// Takes over another cover's accounts, and the rights that come with its past.
    fn absorb(&mut self, other: &Self) {
        self.surcharge_fund.absorb(other.surcharge_fund);
        self.standby_savings.absorb(other.standby_savings);
        self.credit_fund += other.credit_fund;
        self.begin += other.begin;
        self.credit_base += other.credit_base;
        let (origin, theirs) = (&mut self.origin, other.origin);
        origin.date = origin.date.min(theirs.date);
        origin.age = origin.age.into_iter().chain(theirs.age).min();
        origin.zillmer_amount += theirs.zillmer_amount;
        origin.transfer_value += theirs.transfer_value;
        origin.basic_reserve = super::transfer::join_basic_reserves(origin.basic_reserve, theirs.basic_reserve);
    }

    /// Ends the cover at the start of today, because its money goes into another one.
    pub(super) fn leave_for_merger(&mut self, cx: &mut Context<'a, '_>) {
        self.lapse_options(cx);
        self.show_reserve(cx);
        self.book_holdings(Item::Transfers, Decimal::NEGATIVE_ONE, cx);
        self.exit = Some(End { last_day: day_before(self.today), reason: ExitReason::Other });
        self.gone = true;
        self.changed(Cause::Merger, cx);
    }
}
