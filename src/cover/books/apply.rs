//! Carries an effect out.

use rust_decimal::{Decimal, dec};

use super::{CoverBooks, Effect, money, plans, standby, years};
use crate::base::money::Cents;
use crate::cover::state::{Presence, Standby};

const DIVISION_NOISE: Decimal = dec!(0.000001);

impl<'a> CoverBooks<'_, 'a> {
    /// Changes the state, and books what that does to the reserve.
    #[inline(always)]
    pub fn apply(&mut self, effect: Effect<'a>) {
        match effect {
            Effect::Pay(payment) => money::pay(self, payment),
            Effect::SetNet { item, net } => money::set_net(self, item, net),
            Effect::CollectSurcharges(amount) => money::collect_surcharges(self, amount),
            Effect::CollectStandbySavings(amount) => money::collect_standby_savings(self, amount),
            Effect::Draw(amount) => money::draw(self, amount),
            Effect::GrantDiscount(discount) => money::grant_discount(self, discount),
            Effect::EndDiscount { net } => self.keeping_holdings(|cover| money::end_discount(cover, net)),
            Effect::BuyAnnuity { extra_claims } => {
                self.keeping_holdings(|cover| money::buy_annuity(cover, extra_claims))
            }

            Effect::StartReserve { net, zillmer_amount } => plans::start_reserve(self, net, zillmer_amount),
            Effect::Migrate => plans::migrate(self),
            Effect::Reinstate { day, plan } => plans::reinstate(self, day, plan),
            Effect::Rebase(plan) => self.keeping_holdings(|cover| plans::rebase(cover, plan)),
            Effect::ChangeTariff(change) => plans::change_tariff(self, change),

            Effect::GrantOptions(options) => self.keeping_holdings(|cover| cover.state().options = options),
            Effect::LapseOptions => money::lapse_options(self),
            Effect::ExerciseOption { extra_claims } => money::exercise_option(self, extra_claims),

            Effect::StartFullStandby => self.state().standby = Some(Standby::Full),
            Effect::StartRiskStandby => standby::start_risk(self),
            Effect::StartPartialStandby(target) => standby::start_partial(self, target),
            Effect::SetInsuredPlan(plan) => standby::set(self, Some(Standby::Partial(plan))),
            Effect::LieDormant(emergency) => standby::lie_dormant(self, emergency),
            Effect::EndStandby => self.keeping_holdings(|cover| standby::set(cover, None)),

            Effect::SetAddOns(add_ons) => self.state().add_ons = add_ons,
            Effect::Attach(attachment) => self.state().attachment = Some(attachment),
            Effect::SetCapTaken(taken) => self.state().cap_taken = taken,
            Effect::SetOrigin(origin) => self.state().origin = origin,
            Effect::SetPortable(portable) => self.state().portable = portable,
            Effect::SetReductions(reductions) => self.state().reductions = reductions,
            Effect::SetRemainder(remainder) => self.state().remainder = Some(remainder),
            Effect::Doubt(matter) => self.keep_doubt(matter),
            Effect::PassFundsTo(heir) => money::pass_funds(self, heir),
            Effect::SetExit(end) => self.state().exit = Some(end),
            Effect::Release(reason) => plans::release(self, reason),
            Effect::Dissolve => self.state().presence = Presence::Dissolved,

            Effect::StartAccrual => years::start_accrual(self),
            Effect::RestartAccrual => years::restart_accrual(self),
            Effect::StartCreditFundAccrual => self.state().begin.credit_fund = Cents::of(self.accounts.credit_fund),
            Effect::AwaitCredit(amount) => self.state().credit_from_others += amount,
            Effect::GrowSurchargeFund(growth) => years::grow_surcharge_fund(self, growth),
            Effect::GrowCreditFund(growth) => years::grow_credit_fund(self, growth),
            Effect::GrowStandbySavings(growth) => years::grow_standby_savings(self, growth),
            Effect::CloseYear { balance, credit_base } => years::close(self, balance, credit_base),
            Effect::OpenYear => years::open(self),
        }
    }

    /// For the effects that take a rule's word that they leave every component's value as it is.
    /// Tests hold the rule to it here; in use, the closing finds a cover that does not add up.
    fn keeping_holdings(&mut self, change: impl FnOnce(&mut Self)) {
        // A child's new basis may build a reserve already, which `StartReserve` then books.
        let before = (cfg!(debug_assertions) && self.saves()).then(|| self.holdings());
        change(self);
        if let Some(before) = before {
            for (component, jump) in (self.holdings() - before).iter() {
                debug_assert!(jump.abs() < DIVISION_NOISE, "the {component} has changed without a booking");
            }
        }
    }
}
