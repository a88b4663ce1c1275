//! The monthly amount payable.

use rust_decimal::{Decimal, dec};

use super::formula;
use super::observer::Context;
use super::options::OptionLoading;
use super::state::{Cover, Plan, Standby};
use crate::base::money::{Cents, TWELVE};
use crate::tariff::{Role, Rules, StandbyTerms};

const SURCHARGE_RATE: Decimal = dec!(0.1);
const SPOUSE_CAP: Decimal = dec!(0.75);
const IN_NEED_CAP: Decimal = dec!(0.5);

#[derive(Clone, Copy, Debug, Default)]
pub struct Premium {
    /// The yearly gross premium that the monthly one rests on, before add-ons.
    pub gross: Decimal,
    pub option_loading: OptionLoading,
    /// With refund and option loadings and discounts; on standby, its price.
    pub premium: Cents,
    pub surcharge: Cents,
    pub risk_loading: Cents,
    /// The highest amount payable in the standard or basic tariff.
    pub cap: Option<Cents>,
}

impl Premium {
    fn uncapped(&self) -> Cents {
        self.premium + self.surcharge + self.risk_loading
    }

    pub fn payable(&self) -> Cents {
        self.cap.map_or(self.uncapped(), |cap| cap.min(self.uncapped()))
    }

    /// What the cap takes off (Fehlbetrag aus der Beitragskappung).
    pub fn shortfall(&self) -> Cents {
        self.uncapped() - self.payable()
    }
}

fn full_rate(plan: &Plan<'_>) -> Decimal {
    plan.terms.basis.spec.standby.as_ref().and_then(|terms| terms.full_rate).unwrap_or_default()
}

impl<'a> Cover<'a> {
    pub fn standby_terms(&self) -> Option<&'a StandbyTerms> {
        self.plan.terms.basis.spec.standby.as_ref()
    }

    pub(super) fn pays_surcharge(&self) -> bool {
        self.entry.surcharge && !self.is_dormant() && self.tariff().charges_surcharge(self.age())
    }

    /// The share of the gross premium that a full or risk standby costs; `None` for a flat amount.
    fn standby_rate(&self) -> Option<Decimal> {
        match self.standby {
            Some(Standby::Risk { .. }) => self.standby_terms().and_then(|terms| terms.risk_rate),
            _ => Some(full_rate(&self.plan)),
        }
    }

    fn flat_amount(&self) -> Decimal {
        self.plan.terms.scale(self.standby_terms().and_then(|terms| terms.risk_flat).unwrap_or_default())
    }

    fn gross_premium(&self) -> Decimal {
        let age = self.age();
        match &self.standby {
            None | Some(Standby::Full) => self.plan.gross(age),
            Some(Standby::Risk { start_age, .. }) => self.plan.terms.new_gross(*start_age),
            Some(Standby::Partial(insured)) => {
                (Decimal::ONE - full_rate(insured)) * insured.gross(age) + full_rate(&self.plan) * self.plan.gross(age)
            }
        }
    }

    pub fn refund_loading(&self) -> Decimal {
        let terms = self.insured().terms;
        terms.scale(terms.basis.spec.refund_loading)
    }

    /// What is due on the first of a month in the present state.
    pub fn premium(&self, rules: &Rules) -> Premium {
        let mut due = Premium { gross: self.gross_premium(), cap: self.cap(rules), ..Premium::default() };
        if self.is_dormant() {
            due.premium = match self.standby_rate() {
                Some(rate) => Cents::of(due.gross / TWELVE).scaled_by(rate),
                None => Cents::of(self.flat_amount()),
            };
            return due;
        }
        due.option_loading = self.options.loading(self.age());
        let mut yearly = due.gross + self.refund_loading() + due.option_loading.total;
        if !self.discounts().is_zero() {
            yearly *= Decimal::ONE - self.discounts();
        }
        due.premium = Cents::of(yearly / TWELVE);
        if self.pays_surcharge() {
            due.surcharge = due.premium.scaled_by(SURCHARGE_RATE);
        }
        due.risk_loading = due.premium.scaled_by(self.add_ons.risk_loading);
        due
    }

    fn discounts(&self) -> Decimal {
        self.add_ons.group_discount + self.add_ons.exclusion_discount
    }

    fn cap(&self, rules: &Rules) -> Option<Cents> {
        let tariff = self.tariff();
        let share = match tariff.role? {
            Role::Standard if self.spouse_cap => SPOUSE_CAP,
            Role::Basic if self.add_ons.in_need => IN_NEED_CAP,
            _ => Decimal::ONE,
        };
        Some(Cents::of(rules.year(self.year)?.statutory_maximum? * tariff.insured_share * share))
    }

    pub(super) fn show_premium(&self, cx: &mut Context<'a, '_>) {
        let (due, age) = (self.premium(cx.rules), self.age());
        let premium = due.premium.euros();
        if !matches!(self.standby, Some(Standby::Risk { .. })) {
            let Plan { terms, net, .. } = self.plan;
            let values = [net, terms.costs(age), Decimal::ONE - terms.at(age).retained];
            cx.show(self, &formula::GROSS, &values, self.plan.gross(age));
        }
        if let Some(Standby::Partial(insured)) = &self.standby {
            let values = [full_rate(insured), insured.gross(age), full_rate(&self.plan), self.plan.gross(age)];
            cx.show(self, &formula::PARTIAL_GROSS, &values, due.gross);
        }
        match self.standby_rate() {
            _ if !self.is_dormant() => {
                let values = [due.gross, self.refund_loading(), due.option_loading.total, self.discounts()];
                cx.show(self, &formula::MONTHLY, &values, premium);
            }
            Some(rate) => cx.show(self, &formula::STANDBY_MONTHLY, &[rate, due.gross], premium),
            None => cx.show(self, &formula::STANDBY_FLAT, &[self.flat_amount()], premium),
        }
        if !due.surcharge.is_zero() {
            cx.show(self, &formula::SURCHARGE, &[premium], due.surcharge.euros());
        }
        if due.uncapped() != due.premium {
            let values = [premium, due.surcharge.euros(), self.add_ons.risk_loading];
            cx.show(self, &formula::PAYABLE, &values, due.uncapped().euros());
        }
        if let Some(cap) = due.cap {
            cx.show(self, &formula::PREMIUM_CAP, &[due.uncapped().euros(), cap.euros()], due.payable().euros());
        }
    }
}
