//! Options (Optionsrecht): an entrant's right to move to a listed tariff in a given year, without a health check.

use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date};
use crate::base::formula::{expression, formula};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Grant, Held};
use crate::cover::observation::{Notes, OptionLoading};
use crate::cover::state::{Choice, ChoiceYear, Cover, Options};
use crate::tariff::{OptionChoice, Rules, Sex, Tariff, TermValues, Terms};

expression! {
    /// What those who exercise an option claim more in a year.
    yearly_extra(extra_monthly, trend) = 12 * extra_monthly * trend
}

formula! {
    OptionValue: "Value of an option when it can be exercised", "technical basis";
    given extra_monthly as "extra", trend as "trend", probability as "probability", annuity as "a(z)";
    "W" = yearly_extra(extra_monthly, trend) * probability * annuity
}

formula! {
    /// Level, from the entry until the option's year.
    OptionPremium: "Net premium of an option", "technical basis";
    given worth as "W", discount as "D(z)/D(x)", annuity as "(N(x) − N(z))/D(x)";
    "P" = worth * discount / annuity
}

formula! {
    Loading: "Option loading", "technical basis";
    given net as "ΣP", unit_cost as "unit cost", safety as "safety";
    "option" = (net + unit_cost) / (1 - safety)
}

formula! {
    Exercised: "Annuity for extra claims after an option", "technical basis";
    given extra_claims as "e", extra_monthly as "extra", trend as "trend";
    "e" = extra_claims + yearly_extra(extra_monthly, trend)
}

formula! {
    /// The reserve is built all the same, and the difference is risk income.
    FlatLoading: "Flat option loading", "technical basis";
    given flat as "flat";
    "option" = flat
}

/// The circumstances in which options are granted.
#[derive(Clone, Copy)]
pub struct Offer<'o> {
    pub terms: Terms<'o>,
    pub day: Date,
    pub age: Age,
    pub sex: Option<Sex>,
    pub rules: &'o Rules,
}

/// To a cover that begins a reserve, and is not on standby.
pub fn grant(cover: &mut CoverBooks) {
    if cover.standby.is_some() {
        return;
    }
    let offer =
        Offer { terms: cover.plan.terms, day: cover.today, age: cover.age(), sex: cover.sex(), rules: cover.rules() };
    if let Some(options) = offer.options(cover.notes()) {
        cover.apply(Effect::GrantOptions(options));
    }
}

impl Offer<'_> {
    /// Absent if the basis offers none at that age.
    pub fn options(self, notes: Notes) -> Option<Options> {
        let spec = &self.terms.basis.spec;
        let offered = spec.options.as_ref().filter(|_| self.terms.at(self.age).saves)?;
        Some(Options {
            grant: Some(Grant { day: self.day, basis: Some(spec.valid_from) }),
            interest: spec.interest,
            trend: offered.trend,
            safety: offered.safety,
            unit_cost: self.terms.scale(offered.unit_cost),
            flat: offered.flat.map(|flat| self.terms.scale(flat)),
            choices: offered.choices.iter().filter_map(|choice| self.priced(choice, offered.trend, notes)).collect(),
        })
    }

    /// Absent if the target tariff has no basis for the person on that day.
    fn priced(self, offered: &OptionChoice, trend: Decimal, notes: Notes) -> Option<Choice> {
        let Self { terms, age: entry_age, .. } = self;
        let target = self.rules.tariff(&offered.tariff)?;
        let target_basis = target.basis_on(self.day, self.sex)?;
        let exercise_age = entry_age + offered.after_years;
        let extra_monthly = terms.scale(offered.extra_monthly);

        let worth = notes.work(OptionValue {
            extra_monthly,
            trend,
            probability: offered.probability,
            annuity: target_basis.at(exercise_age).annuity,
        });
        let TermValues { discount, annuity } = terms.basis.term_values(entry_age, exercise_age);
        let premium = notes.work(OptionPremium { worth, discount, annuity });
        let years = years(terms, entry_age, exercise_age, worth, premium);
        Some(Choice { target: target.code.clone(), entry_age, exercise_age, extra_monthly, premium, years })
    }
}

/// Backwards from `W`, since dividing by `r` cannot overflow. The value at entry is zero by the choice of `P`.
fn years(terms: Terms, entry_age: Age, exercise_age: Age, worth: Decimal, premium: Decimal) -> Vec<ChoiceYear> {
    let year = |age, value| ChoiceYear { value, decrement: terms.at(age).decrement };
    let mut years = Vec::with_capacity((entry_age..=exercise_age).count());
    let mut value = worth;
    years.push(year(exercise_age, value));
    for age in (entry_age + 1..exercise_age).rev() {
        value = value / terms.at(age).growth - premium;
        years.push(year(age, value));
    }
    years.push(year(entry_age, Decimal::ZERO));
    years.reverse();
    years
}

/// While a choice is still being paid for.
pub fn loading(cover: &Cover, notes: Notes) -> OptionLoading {
    let Options { safety, unit_cost, flat, ref choices, .. } = cover.options;
    let running = choices.iter().filter(|choice| cover.age() < choice.exercise_age);
    let Some(net) = running.map(|choice| choice.premium).reduce(|sum, premium| sum + premium) else {
        return OptionLoading::default();
    };
    let calculated = notes.work(Loading { net, unit_cost, safety });
    let total = flat.map_or(calculated, |flat| notes.work(FlatLoading { flat }));
    OptionLoading { total, safety: calculated * safety, unit_cost }
}

/// A choice that can be exercised now.
pub struct Open {
    extra_monthly: Decimal,
    trend: Decimal,
}

pub fn open_choice(cover: &Cover, target: &Tariff) -> Result<Open, Held> {
    let mut choices = cover.options.choices.iter();
    match choices.find(|choice| choice.exercise_age == cover.age() && choice.target == target.code) {
        Some(choice) => Ok(Open { extra_monthly: choice.extra_monthly, trend: cover.options.trend }),
        None => Err(Held::NoOption(target.code.clone())),
    }
}

/// After the change of tariff.
pub fn exercise(cover: &CoverBooks, Open { extra_monthly, trend }: Open) -> Effect<'static> {
    let exercised = Exercised { extra_claims: cover.accounts.extra_claims, extra_monthly, trend };
    Effect::ExerciseOption { extra_claims: cover.notes().work(exercised) }
}
