//! How a cover starts: as new business, or migrated from another system.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::balance::{Balance, Component};
use super::event::Held;
use super::event::{Entry, Event, Opening};
use super::formula;
use super::observer::{Cause, Context, Item, Step, TransferValue};
use super::options::Options;
use super::state::{Account, Cover, Origin, Plan, Standby, find_tariff};
use crate::base::calendar::tariff_age;
use crate::base::money::{HALF, TWELVE};
use crate::tariff::Terms;

impl<'a> Cover<'a> {
    fn blank(event: &'a Event, entry: &'a Entry, plan: Plan<'a>) -> Self {
        let day = event.effective;
        let zero = Decimal::ZERO;
        Self {
            first_event: event,
            entry,
            origin: Origin {
                date: day,
                age: None,
                zillmer_amount: zero,
                transfer_value: entry.transfer_value,
                basic_reserve: None,
            },
            plan,
            standby: None,
            add_ons: entry.add_ons,
            spouse_cap: false,
            surcharge_fund: Account { balance: entry.surcharge_fund, paid: zero },
            credit_fund: zero,
            extra_claims: zero,
            standby_savings: Account::default(),
            options: Options::default(),
            begin: Balance::default(),
            credit_base: Balance::default(),
            today: day,
            year: day.year(),
            next_month: day.month() + u32::from(day.day() > 1),
            closed: None,
            known_surcharge: None,
            exit: None,
            gone: false,
        }
    }

    pub(super) fn enter(event: &'a Event, entry: &'a Entry, plan: Plan<'a>, cx: &mut Context<'a, '_>) -> Self {
        let mut cover = Self::blank(event, entry, plan);
        cover.start_as_new_business(cx);
        cover.grant_options(cx);
        if !(entry.transfer_value + entry.surcharge_fund).is_zero() {
            let value = TransferValue { from_reserve: entry.transfer_value, from_surcharge_fund: entry.surcharge_fund };
            cx.report(&cover, Step::TransferIn(value));
            cx.book(&cover, Item::NewBusiness, Component::Surcharge, entry.surcharge_fund);
            cover.pay_in_transfer_value(cx);
        }
        cover.changed(Cause::Entry, cx);
        cover
    }

    pub(super) fn pay_in_transfer_value(&mut self, cx: &mut Context<'a, '_>) {
        self.pay_in(self.entry.transfer_value, Item::NewBusiness, cx);
        self.settle(Item::NewBusiness, cx);
    }

    /// Gives the cover the premium of an entrant of its age, on the basis that it has.
    pub(super) fn start_as_new_business(&mut self, cx: &mut Context<'a, '_>) {
        let (terms, age) = (self.plan.terms, self.age());
        self.plan.net = terms.exact_new_net(age);
        if !self.saves() {
            return cx.show(self, &formula::BAND, &[self.plan.net], self.plan.net);
        }
        if cx.explains() {
            let (values, claims, gross) = (terms.at(age), terms.claims_value(age), terms.new_gross(age));
            let (unit_costs, loadings) = (terms.scale(values.costs + values.relief), Decimal::ONE - values.retained);
            cx.show(
                self,
                &formula::NEW_GROSS,
                &[claims, values.annuity, unit_costs, loadings, values.zillmer_rate],
                gross,
            );
            cx.show(self, &formula::NEW_NET, &[claims, values.zillmer_rate, gross, values.annuity], self.plan.net);
        }
        self.origin.age = Some(age);
        self.origin.zillmer_amount = terms.zillmer_amount(age);
        cx.report(self, Step::Zillmered(self.origin.zillmer_amount));
        if let Some(Standby::Risk { reserve, .. }) = &mut self.standby {
            *reserve = terms.reserve(age, terms.new_net(age));
        }
        if cx.watches(self.year) {
            cx.book(self, Item::NewBusiness, Component::Tariff, self.reserve());
        }
        self.settle(Item::NewBusiness, cx);
        self.show_reserve(cx);
    }

    pub(super) fn migrate(
        event: &'a Event,
        entry: &'a Entry,
        opening: &Opening,
        cx: &mut Context<'a, '_>,
    ) -> Result<Self, Held> {
        let (day, tariff) = (event.effective, find_tariff(cx.rules, &entry.tariff)?);
        let age = tariff_age(entry.birth_date, day.year());
        let plan = match opening.basis {
            None => Plan::offered(tariff, day, entry, entry.units)?,
            Some(date) => {
                let named = tariff.bases_for(entry.sex).rfind(|basis| basis.spec.valid_from == date && date <= day);
                let basis = named.ok_or_else(|| Held::UnknownBasis(tariff.code.clone(), date))?;
                Plan::new(tariff, Terms::new(basis, entry.units), age)?
            }
        };
        let (terms, mut cover) = (plan.terms, Self::blank(event, entry, plan));
        cover.origin.date = opening.entry_date;
        cover.origin.basic_reserve = opening.basic_tariff_reserve.map(|reserve| (day.year(), reserve));
        cover.credit_fund = opening.credit_fund;
        cover.spouse_cap = cover.within_income_limit(opening.joint_income, cx.rules) == Ok(true);
        if cover.saves() {
            let entry_age =
                tariff_age(entry.birth_date, opening.entry_date.year()).max(terms.basis.adult_age().unwrap_or(0));
            cover.origin.age = Some(entry_age);
            cover.origin.zillmer_amount = terms.zillmer_amount(entry_age);
            cover.plan.net = terms.net(age, opening.monthly_premium * TWELVE);
            let values = [opening.monthly_premium, Decimal::ONE - terms.at(age).retained, terms.costs(age)];
            cx.show(&cover, &formula::OPENING_NET, &values, cover.plan.net);
            // The amount is that day's balance, so it is the mean of two whole ages' values.
            cover.extra_claims = opening.deterioration_reserve / ((cover.annuity() + terms.at(age + 1).annuity) * HALF);
        } else {
            cover.standby_savings.balance = opening.deterioration_reserve;
        }
        cover.book_holdings(Item::Migrated, Decimal::ONE, cx);
        cover.settle(Item::Migrated, cx);
        cover.changed(Cause::Migration, cx);
        Ok(cover)
    }

    /// Whether the cover came by an opening balance dated 31 December of its present year.
    pub(super) fn is_just_migrated(&self) -> bool {
        self.first_event.effective.year() == self.year
            && matches!(self.first_event.change, super::event::Change::OpeningBalance(..))
    }
}
