//! Runs the portfolio off: each cover is folded on, and weighted by the chance that it is still there.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;
use serde::Serialize;

use super::compare::Scenario;
use crate::base::calendar::{Year, new_year, year_end};
use crate::base::keyword::{By, keywords};
use crate::base::money::{Cents, Tally, round};
use crate::base::names::CoverId;
use crate::cover::{
    Balance, Change, Components, Context, Cover, Event, History, Item, Life, Limit, Method, Observer, Status, Step,
};
use crate::tariff::{Rules, YearRules};

const WEIGHT_PLACES: u32 = 14;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Assumptions {
    /// The portfolio is that of this year's 31 December.
    pub from: Year,
    pub years: Year,
    /// Actual over calculated decrements; the bases keep theirs.
    pub lapse_factor: Decimal,
    pub mortality_factor: Decimal,
    /// Without one there is no direct credit.
    pub net_return: Option<Decimal>,
    /// With one, every cover is adjusted on each 1 January.
    pub claims_inflation: Option<Decimal>,
}

impl Assumptions {
    fn future(&self) -> RangeInclusive<Year> {
        self.from + 1..=self.from + self.years
    }

    /// The rules as they stand at the start, continued by these assumptions.
    pub fn rules(&self, present: &Rules) -> Result<Rules, String> {
        let (mut rules, start) = (present.clone(), year_end(self.from));
        let mut maximum = present.years.range(..=self.from).rev().find_map(|(_, year)| year.statutory_maximum);
        rules.tariffs.iter_mut().for_each(|tariff| tariff.bases.retain(|basis| basis.spec.valid_from <= start));
        let (growth, mut level) = (Decimal::ONE + self.claims_inflation.unwrap_or_default(), Decimal::ONE);
        for year in self.future() {
            level = round(level * growth, WEIGHT_PLACES);
            maximum = maximum.map(|maximum| Cents::of(maximum).scaled_by(growth).euros());
            rules.years.insert(
                year,
                YearRules { net_return: self.net_return, statutory_maximum: maximum, ..YearRules::default() },
            );
            for (tariff, present) in
                rules.tariffs.iter_mut().zip(&present.tariffs).filter(|_| self.claims_inflation.is_some())
            {
                for basis in present.bases_on(start) {
                    let mut inflated = Scenario { claims_factor: Some(level), ..Scenario::default() }
                        .apply(basis)
                        .map_err(|cause| {
                            format!(
                                "tariff {} in {year}: {cause}; choose fewer --years or less --claims-inflation",
                                present.code
                            )
                        })?;
                    inflated.spec.valid_from = new_year(year);
                    tariff.bases.push(inflated);
                }
            }
        }
        Ok(rules)
    }
}

keywords! {
    Figure {
        Persons = "persons",
        Covers = "covers",
        Premiums = "premiums",
        Claims = "claims",
        NetPremiums = "net_premiums",
        SurchargeIncome = "surcharge_income",
        SurchargeFundUsed = "surcharge_fund_used",
        CreditFundUsed = "credit_fund_used",
        DirectCredit = "direct_credit",
    }
}

keywords! {
    /// Values on the first 1 January, at each cover's technical interest. Under the bases' own decrements, the first two
    /// add up to the last two.
    Proof {
        TariffReserve = "tariff_reserve",
        /// Funds used for premiums, children's Zillmer costs, and the like.
        LaterPaymentsIn = "later_payments_in",
        ClaimsLessNetPremiums = "claims_less_net_premiums",
        ReserveLeft = "reserve_left",
    }
}

/// The sums over some persons.
#[derive(Clone)]
pub struct Draft {
    years: Vec<(By<Figure, Tally>, Components<Tally>)>,
    present_values: By<Proof, Tally>,
}

#[derive(Debug, Serialize)]
pub struct ProjectedYear {
    pub year: Year,
    /// Expected values, so persons and covers have places too.
    #[serde(flatten)]
    pub figures: By<Figure, Cents>,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

#[derive(Debug, Serialize)]
pub struct Projection {
    pub assumptions: Assumptions,
    pub years: Vec<ProjectedYear>,
    pub present_values: By<Proof, Cents>,
}

struct Course {
    id: CoverId,
    /// The chance of being in force in the present year, and the same discounted.
    weight: Decimal,
    discounted: Decimal,
    opening_reserve: Decimal,
}

struct Projector<'a> {
    assumptions: &'a Assumptions,
    draft: &'a mut Draft,
    courses: Vec<Course>,
    /// For each year, the highest weight among the person's covers.
    presence: Vec<Decimal>,
}

impl Observer for Projector<'_> {
    fn years(&self) -> RangeInclusive<Year> {
        self.assumptions.from + 1..=self.assumptions.from + self.assumptions.years + 1
    }

    fn wants_split(&self, _year: Year) -> bool {
        false
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let Some(course) = self.courses.iter_mut().find(|course| course.id == *cover.id() && !course.weight.is_zero())
        else {
            return;
        };
        let (place, weight, proof) =
            ((cover.year - self.assumptions.from - 1) as usize, course.weight, &mut self.draft.present_values);
        let Some((figures, reserves)) = self.draft.years.get_mut(place) else {
            if let Step::Opened = step {
                proof[Proof::ReserveLeft] += course.discounted * cover.reserve();
            }
            return;
        };
        match step {
            Step::Opened => course.opening_reserve = cover.reserve(),
            Step::Due(months, premium) => {
                figures[Figure::Premiums] += weight * premium.payable.times(months.count() as u32).euros()
            }
            Step::Booking(Item::Surcharge, _, amount) => figures[Figure::SurchargeIncome] += weight * amount,
            Step::Booking(Item::DirectCredit, _, amount) => figures[Figure::DirectCredit] += weight * amount,
            Step::FundsUsed(used) => {
                figures[Figure::SurchargeFundUsed] += weight * used.from_surcharge_fund;
                figures[Figure::CreditFundUsed] += weight * used.from_credit_fund;
            }
            Step::Closed(balance) => {
                let (plan, insured, age) = (cover.plan, cover.insured().terms, cover.age());
                let (saves, leaves) = (
                    cover.status() != Status::StandbyRisk,
                    plan.terms.at(age).saves && age >= plan.terms.basis.last_age(),
                );
                self.presence[place] = self.presence[place].max(weight);
                figures[Figure::Covers] += weight;
                *reserves += balance.map(|amount| Tally::of(weight * amount.euros()));
                if !cover.is_dormant() {
                    figures[Figure::Claims] += weight * insured.scale(insured.at(age).claim - insured.at(age).relief);
                }
                if saves {
                    figures[Figure::NetPremiums] += weight * plan.net;
                    proof[Proof::ClaimsLessNetPremiums] += course.discounted * (plan.terms.claim(age) - plan.net);
                } else if leaves {
                    proof[Proof::ReserveLeft] += course.discounted * cover.reserve();
                }
                proof[Proof::TariffReserve] += if place == 0 { course.opening_reserve } else { Decimal::ZERO };
                proof[Proof::LaterPaymentsIn] += course.discounted * (cover.reserve() - course.opening_reserve);
                let survival = if leaves { Decimal::ZERO } else { self.assumptions.survival(cover) };
                course.weight = round(weight * survival, WEIGHT_PLACES);
                course.discounted =
                    round(course.discounted * survival / (Decimal::ONE + cover.interest()), WEIGHT_PLACES);
            }
            _ => {}
        }
    }
}

impl Assumptions {
    /// Children and tariffs without savings have no table, so they stay until their last band ends.
    fn survival(&self, cover: &Cover<'_>) -> Decimal {
        let (basis, age) = (cover.plan.terms.basis, cover.age());
        match &basis.spec.table {
            Some(table) if age >= table.first_age => (Decimal::ONE
                - table.row(age).mortality * self.mortality_factor
                - table.row(age).lapse * self.lapse_factor)
                .max(Decimal::ZERO),
            _ => u8::from(age < basis.last_age()).into(),
        }
    }
}

impl Draft {
    pub fn new(assumptions: &Assumptions) -> Self {
        Self { years: vec![Default::default(); assumptions.years as usize], present_values: By::default() }
    }

    /// `rules` are those of [`Assumptions::rules`]; `counts` picks the covers.
    pub fn add(
        &mut self,
        history: &History,
        assumptions: &Assumptions,
        rules: &Rules,
        method: Method,
        counts: impl Fn(&Cover<'_>) -> bool,
    ) {
        let (start, past) = (year_end(assumptions.from), history.until(year_end(assumptions.from)));
        let present = Life::on(&past, start, &mut Context::silent(rules, method));
        let course = |cover: &Cover<'_>| Course {
            id: cover.id().clone(),
            weight: Decimal::ONE,
            discounted: Decimal::ONE,
            opening_reserve: Decimal::ZERO,
        };
        let courses: Vec<_> = present.covers().filter(|cover| counts(cover)).map(course).collect();
        if courses.is_empty() {
            return;
        }
        let adjustment = |cover: &CoverId, year| {
            Event::trial("\0".into(), cover.clone(), new_year(year), Change::PremiumAdjustment(Limit::default()))
        };
        let years = assumptions.future().filter(|_| assumptions.claims_inflation.is_some());
        let future = past.with(years.flat_map(|year| courses.iter().map(move |course| adjustment(&course.id, year))));
        let mut projector =
            Projector { assumptions, presence: vec![Decimal::ZERO; self.years.len()], draft: self, courses };
        let mut life = Life::new(&future);
        for year in assumptions.future() {
            life.run_to(new_year(year + 1), &mut Context::observed(rules, method, &mut projector));
            if projector.courses.iter().all(|course| course.weight.is_zero()) {
                break;
            }
        }
        let presence = projector.presence;
        self.years.iter_mut().zip(presence).for_each(|((figures, _), presence)| figures[Figure::Persons] += presence);
    }

    pub fn merge(&mut self, other: Self) {
        self.present_values += other.present_values;
        for (ours, theirs) in self.years.iter_mut().zip(other.years) {
            ours.0 += theirs.0;
            ours.1 += theirs.1;
        }
    }

    pub fn finish(self, assumptions: Assumptions) -> Projection {
        let year = |(year, (figures, reserve)): (Year, &(By<Figure, Tally>, Components<Tally>))| {
            let reserve = reserve.map(Tally::cents);
            ProjectedYear {
                year,
                figures: By::from_fn(|figure| figures[figure].cents()),
                reserve,
                total_reserve: reserve.total(),
            }
        };
        let present_values = By::from_fn(|item| self.present_values[item].cents());
        Projection { assumptions, years: assumptions.future().zip(&self.years).map(year).collect(), present_values }
    }
}
