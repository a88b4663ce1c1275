//! Options: an entrant's right to move to a listed tariff in a given year, without a health check.

use rust_decimal::Decimal;

use super::balance::Component;
use super::event::Held;
use super::formula;
use super::observer::{Context, Item};
use super::state::Cover;
use crate::base::calendar::Age;
use crate::base::money::TWELVE;
use crate::tariff::{OptionTerms, Tariff, Terms};

#[derive(Clone, Debug)]
struct Choice<'a> {
    target: &'a Tariff,
    /// `z`.
    exercise_age: Age,
    extra_monthly: Decimal,
    /// `P`.
    premium: Decimal,
    /// Its part of the deterioration reserve at each age from the entry age to `z`.
    values: Vec<Decimal>,
}

/// The choices that a cover holds, priced once on the bases of the day on which they were granted.
#[derive(Clone, Debug, Default)]
pub(super) struct Options<'a> {
    granted: Option<(Terms<'a>, &'a OptionTerms)>,
    entry_age: Age,
    choices: Vec<Choice<'a>>,
}

/// The yearly option loading, and the costs inside it.
#[derive(Clone, Copy, Debug, Default)]
pub struct OptionLoading {
    pub total: Decimal,
    pub safety: Decimal,
    pub unit_cost: Decimal,
}

impl<'a> Options<'a> {
    pub fn is_empty(&self) -> bool {
        self.choices.is_empty()
    }

    pub fn value(&self, age: Age) -> Decimal {
        self.choices.iter().filter_map(|choice| choice.values.get((age - self.entry_age) as usize)).sum()
    }

    fn running(&self, age: Age) -> impl Iterator<Item = &Choice<'a>> {
        self.choices.iter().filter(move |choice| age < choice.exercise_age)
    }

    /// `(Σ P + unit_cost)/(1 − safety)`, while a choice is still being paid for.
    pub fn loading(&self, age: Age) -> OptionLoading {
        let Some((terms, spec)) = self.granted.filter(|_| self.running(age).next().is_some()) else {
            return OptionLoading::default();
        };
        let (net, unit_cost) =
            (self.running(age).map(|choice| choice.premium).sum::<Decimal>(), terms.scale(spec.unit_cost));
        let total = (net + unit_cost) / (Decimal::ONE - spec.safety);
        OptionLoading { total, safety: total * spec.safety, unit_cost }
    }

    /// The step from `age` to the next: savings, interest, inheritance, and what lapses unexercised.
    pub fn step(&self, age: Age) -> [(Item, Decimal); 4] {
        let [mut savings, mut interest, mut inheritance, mut lapsed] = [Decimal::ZERO; 4];
        let Some((terms, _)) = self.granted else { return [(Item::Savings, savings); 4] };
        for choice in &self.choices {
            match choice.values.get((age - self.entry_age) as usize..).unwrap_or_default() {
                [now, next, ..] => {
                    savings += choice.premium;
                    interest += terms.basis.spec.interest * (now + choice.premium);
                    inheritance += terms.at(age).decrement * next;
                }
                [last] => lapsed -= last,
                [] => {}
            }
        }
        [
            (Item::Savings, savings),
            (Item::Interest, interest),
            (Item::Inheritance, inheritance),
            (Item::Released, lapsed),
        ]
    }

    pub fn forget_expired(&mut self, age: Age) {
        self.choices.retain(|choice| age <= choice.exercise_age);
    }
}

impl<'a> Cover<'a> {
    pub(super) fn grant_options(&mut self, cx: &mut Context<'a, '_>) {
        let (terms, entry_age) = (self.plan.terms, self.age());
        let Some(spec) = terms.basis.spec.options.as_ref().filter(|_| self.saves() && self.standby.is_none()) else {
            return;
        };
        self.options = Options { granted: Some((terms, spec)), entry_age, choices: Vec::new() };
        for offer in &spec.choices {
            let exercise_age = entry_age + offer.after_years;
            let Some(target) = cx.rules.tariff(&offer.tariff) else { continue };
            let Some(target_basis) = target.basis_on(self.today, self.sex()) else { continue };
            let (extra_monthly, annuity) = (terms.scale(offer.extra_monthly), target_basis.at(exercise_age).annuity);
            let worth = TWELVE * extra_monthly * spec.trend * offer.probability * annuity;
            let (discount, paying) = terms.basis.discount_and_annuity(entry_age, exercise_age);
            let premium = worth * discount / paying;
            cx.show(self, &formula::OPTION_VALUE, &[extra_monthly, spec.trend, offer.probability, annuity], worth);
            cx.show(self, &formula::OPTION_PREMIUM, &[worth, discount, paying], premium);
            // Backwards from W, since dividing by r cannot overflow. The value at entry is zero by the choice of P.
            let mut values = vec![Decimal::ZERO; offer.after_years as usize + 1];
            values[offer.after_years as usize] = worth;
            for years in (1..offer.after_years as usize).rev() {
                values[years] = values[years + 1] / terms.at(entry_age + years as Age).growth - premium;
            }
            self.options.choices.push(Choice { target, exercise_age, extra_monthly, premium, values });
        }
    }

    pub(super) fn lapse_options(&mut self, cx: &mut Context<'a, '_>) {
        cx.book(self, Item::Released, Component::Deterioration, -self.options.value(self.age()));
        self.options = Options::default();
    }

    /// `extra_monthly` and `trend` of this year's choice of `target`.
    pub(super) fn option_on(&self, target: &Tariff) -> Result<(Decimal, Decimal), Held> {
        let open = |choice: &&Choice<'_>| choice.exercise_age == self.age() && choice.target.index == target.index;
        match (self.options.choices.iter().find(open), self.options.granted) {
            (Some(choice), Some((_, spec))) => Ok((choice.extra_monthly, spec.trend)),
            _ => Err(Held::NoOption(target.code.clone())),
        }
    }

    pub(super) fn add_extra_claims(&mut self, (extra_monthly, trend): (Decimal, Decimal), cx: &mut Context<'a, '_>) {
        let (before, added) = (self.extra_claims, TWELVE * extra_monthly * trend);
        self.extra_claims += added;
        cx.book(self, Item::Released, Component::Deterioration, added * self.annuity());
        cx.show(self, &formula::OPTION_EXERCISED, &[before, extra_monthly, trend], self.extra_claims);
    }
}
