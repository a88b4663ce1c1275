//! The transfer value that follows a person to another insurer (Übertragungswert, § 14 KVAV).

use chrono::Datelike;
use rust_decimal::{Decimal, dec};

use super::conversion::{Conversion, adjustment_cost_months};
use super::formula;
use super::observer::{Context, Step, TransferValue};
use super::state::{Cover, Plan};
use super::time::kept_at_senior_age;
use crate::base::calendar::{Age, Date, Year, completed_years, new_year, tariff_age, year_end};
use crate::base::money::HALF;
use crate::tariff::{Line, Role, Rules, Terms};

/// Full cover concluded before this year has no transfer value.
const FIRST_YEAR: Year = 2009;
const SPREAD_YEARS: Decimal = dec!(5);

/// Two covers' migrated shares of the person's reserve in the basic tariff.
pub(super) fn join_basic_reserves(
    left: Option<(Year, Decimal)>,
    right: Option<(Year, Decimal)>,
) -> Option<(Year, Decimal)> {
    left.into_iter().chain(right).reduce(|left, right| (left.0.max(right.0), left.1 + right.1))
}

/// Reports what the covers that leave together, all with the reason `transfer`, take along.
pub(super) fn pay_out<'a>(leavers: &[&Cover<'a>], last_day: Date, cx: &mut Context<'a, '_>) {
    for cover in leavers.iter().filter(|cover| cover.tariff().line == Line::CareCompulsory) {
        let (brought_in, reserve) = (cover.origin.transfer_value, cover.holdings().total());
        let from_reserve = brought_in.max(reserve);
        cx.show(cover, &formula::CARE_TRANSFER_VALUE, &[brought_in, reserve], from_reserve);
        cx.report(cover, Step::TransferOut(TransferValue { from_reserve, ..TransferValue::default() }));
    }
    let portable = |cover: &&Cover<'a>| cover.tariff().line == Line::Full && cover.origin.date.year() >= FIRST_YEAR;
    let full: Vec<_> = leavers.iter().copied().filter(portable).collect();
    let Some(&oldest) = full.iter().min_by_key(|cover| cover.origin.date) else { return };
    let spread: Decimal = full.iter().map(|cover| cover.spread_reserve(cx)).sum();
    let fund: Decimal = full.iter().map(|cover| cover.surcharge_fund.sum()).sum();
    let brought_in: Decimal = full.iter().map(|cover| cover.origin.transfer_value).sum();
    let migrated = full.iter().fold(None, |sum, cover| join_basic_reserves(sum, cover.origin.basic_reserve));
    let basic = oldest.basic_reserve(migrated, brought_in, last_day, cx.rules);
    let from_reserve = brought_in.max(basic.map_or(spread, |basic| spread.min(basic)));
    match basic {
        Some(basic) => {
            cx.show(oldest, &formula::TRANSFER_VALUE, &[fund, brought_in, spread, basic], fund + from_reserve)
        }
        None => cx.show(oldest, &formula::UNCAPPED_TRANSFER_VALUE, &[fund, brought_in, spread], fund + from_reserve),
    }
    cx.report(oldest, Step::TransferOut(TransferValue { from_reserve, from_surcharge_fund: fund }));
}

impl<'a> Cover<'a> {
    /// `V₅`, which is never below `V`: a fifth of the Zillmer amount counts as spent in each of the first five years.
    fn spread_reserve(&self, cx: &mut Context<'a, '_>) -> Decimal {
        let years = Decimal::from(self.age() - self.origin.age.unwrap_or(self.age()));
        let (reserve, zillmer_amount) = (self.reserve(), self.origin.zillmer_amount);
        let spread = reserve + zillmer_amount * (SPREAD_YEARS - years).max(Decimal::ZERO) / SPREAD_YEARS;
        self.show_reserve(cx);
        cx.show(self, &formula::SPREAD_RESERVE, &[reserve, zillmer_amount, years], spread);
        spread
    }

    /// The reserve that the person would have in the basic tariff, adjusted to each of its bases (fiktive Alterungsrückstellung).
    fn basic_reserve(
        &self,
        migrated: Option<(Year, Decimal)>,
        brought_in: Decimal,
        last_day: Date,
        rules: &Rules,
    ) -> Option<Decimal> {
        let basics = || rules.tariffs.iter().filter(|tariff| tariff.role == Some(Role::Basic));
        let basic =
            basics().find(|basic| basic.insured_share == self.tariff().insured_share).or_else(|| basics().next())?;
        let birth = self.entry.birth_date;
        let Some(entry_age) = self.origin.age else { return Some(Decimal::ZERO) };
        let start =
            migrated.map_or(self.origin.date.max(new_year(birth.year() + entry_age)), |(year, _)| year_end(year));
        let first = basic.basis_on(start, self.sex()).or_else(|| basic.bases_for(self.sex()).next())?;
        let terms = Terms::per_unit(first);
        let age = tariff_age(birth, start.year()).max(first.adult_age()?);
        let (values, next) = (terms.at(age), terms.at(age + 1));
        if !values.saves || age > self.age() {
            return Some(Decimal::ZERO);
        }
        let net = match migrated {
            Some((_, balance)) => {
                ((values.claims_value + next.claims_value) * HALF - balance) / ((values.annuity + next.annuity) * HALF)
            }
            None => terms.new_net(age) - brought_in / values.annuity,
        };
        let (mut plan, mut reached) = (Plan { tariff: basic, terms, net }, age);
        let mut grow_to = |plan: &mut Plan<'_>, age: Age| {
            plan.net = (reached + 1..=age).find_map(|age| kept_at_senior_age(plan, age)).unwrap_or(plan.net);
            reached = age;
        };
        let since = start.max(first.spec.valid_from);
        for basis in basic
            .bases_for(self.sex())
            .filter(|basis| since < basis.spec.valid_from && basis.spec.valid_from <= last_day)
        {
            let (day, target) = (basis.spec.valid_from, Terms::per_unit(basis));
            let age = tariff_age(birth, day.year()).max(age);
            grow_to(&mut plan, age);
            if target.at(age).saves {
                let cost_months = adjustment_cost_months(&basis.spec, completed_years(birth, day));
                let conversion = Conversion {
                    reserve: plan.reserve(age),
                    old_gross: plan.gross(age),
                    cost_months,
                    floor: Decimal::ZERO,
                };
                (plan.terms, plan.net) = (target, target.settled(age, conversion.onto(target, age).net));
            }
        }
        grow_to(&mut plan, tariff_age(birth, last_day.year()));
        Some(plan.reserve(self.age()))
    }
}
