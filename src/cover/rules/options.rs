//! Options (Optionsrecht): an entrant's right to move to a listed tariff in a given year, without a health check.

use rust_decimal::Decimal;

use crate::base::calendar::Age;
use crate::base::formula::{expression, formula};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::Held;
use crate::cover::observation::{Notes, OptionLoading};
use crate::cover::state::{Choice, ChoiceYear, Cover, Options};
use crate::tariff::{OptionChoice, Tariff, TermValues, Terms};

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

/// To a cover that begins a reserve, and is not on standby.
pub fn grant(cover: &mut CoverBooks) {
    let Some(offered) = &cover.plan.spec().options else { return };
    if !cover.saves() || cover.standby.is_some() {
        return;
    }
    let choices = offered.choices.iter().filter_map(|choice| priced(cover, choice, offered.trend)).collect();
    cover.apply(Effect::GrantOptions(Options {
        interest: cover.interest(),
        trend: offered.trend,
        safety: offered.safety,
        unit_cost: cover.plan.terms.scale(offered.unit_cost),
        choices,
    }));
}

/// Absent if the target tariff has no basis for the person today.
fn priced(cover: &CoverBooks, offered: &OptionChoice, trend: Decimal) -> Option<Choice> {
    let target = cover.rules().tariff(&offered.tariff)?;
    let target_basis = target.basis_on(cover.today, cover.sex())?;
    let terms = cover.plan.terms;
    let entry_age = cover.age();
    let exercise_age = entry_age + offered.after_years;
    let extra_monthly = terms.scale(offered.extra_monthly);

    let worth = cover.notes().work(OptionValue {
        extra_monthly,
        trend,
        probability: offered.probability,
        annuity: target_basis.at(exercise_age).annuity,
    });
    let TermValues { discount, annuity } = terms.basis.term_values(entry_age, exercise_age);
    let premium = cover.notes().work(OptionPremium { worth, discount, annuity });
    let years = years(terms, entry_age, exercise_age, worth, premium);
    Some(Choice { target: target.code.clone(), entry_age, exercise_age, extra_monthly, premium, years })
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
    let Options { safety, unit_cost, ref choices, .. } = cover.options;
    let running = choices.iter().filter(|choice| cover.age() < choice.exercise_age);
    let Some(net) = running.map(|choice| choice.premium).reduce(|sum, premium| sum + premium) else {
        return OptionLoading::default();
    };
    let total = notes.work(Loading { net, unit_cost, safety });
    OptionLoading { total, safety: total * safety, unit_cost }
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
