//! The state of one cover at one moment of the fold.

mod method;
mod status;

pub use method::Method;
pub use status::Status;

use rust_decimal::Decimal;

use super::balance::{Balance, Component, Components};
use super::event::ExitReason;
use super::event::Held;
use super::event::{AddOns, Entry, Event};
use super::formula;
use super::observer::{Cause, Context, Item, Step};
use super::options::Options;
use crate::base::calendar::{Age, Date, Year, completed_years, tariff_age, year_end};
use crate::base::limits;
use crate::base::money::{Cents, Tally};
use crate::base::names::{CoverId, TariffCode};
use crate::tariff::{Rules, Sex, Tariff, Terms};

/// A net premium on one basis of one tariff.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    pub tariff: &'a Tariff,
    pub terms: Terms<'a>,
    /// `Z`.
    pub net: Decimal,
}

impl<'a> Plan<'a> {
    /// New business in a tariff, on the basis in force on `day`.
    pub(super) fn offered(tariff: &'a Tariff, day: Date, entry: &Entry, units: Decimal) -> Result<Self, Held> {
        let basis = tariff.basis_on(day, entry.sex).ok_or_else(|| Held::NoBasis(tariff.code.clone(), day))?;
        Self::new(tariff, Terms::new(basis, units), tariff_age(entry.birth_date, chrono::Datelike::year(&day)))
    }

    pub(super) fn new(tariff: &'a Tariff, terms: Terms<'a>, age: Age) -> Result<Self, Held> {
        if !terms.at(age).insurable {
            return Err(Held::AgeNotInsurable(tariff.code.clone()));
        }
        Ok(Self { tariff, terms, net: terms.exact_new_net(age) })
    }

    pub fn gross(&self, age: Age) -> Decimal {
        self.terms.gross(age, self.net)
    }

    pub fn reserve(&self, age: Age) -> Decimal {
        self.terms.reserve(age, self.net)
    }
}

pub(super) fn find_tariff<'a>(rules: &'a Rules, code: &TariffCode) -> Result<&'a Tariff, Held> {
    rules.tariff(code).ok_or_else(|| Held::UnknownTariff(code.clone()))
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Standby<'a> {
    Full,
    /// The reserve no longer follows from `Z`, so it is kept here.
    Risk {
        start_age: Age,
        reserve: Decimal,
    },
    /// The cover's plan is the target's; this is the one that pays claims meanwhile.
    Partial(Plan<'a>),
}

/// A balance that grows once a year, and what has been paid in since.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Account {
    pub balance: Decimal,
    pub paid: Decimal,
}

impl Account {
    pub fn sum(self) -> Decimal {
        self.balance + self.paid
    }

    pub fn is_empty(self) -> bool {
        self.balance.is_zero() && self.paid.is_zero()
    }

    pub fn absorb(&mut self, other: Self) {
        self.balance += other.balance;
        self.paid += other.paid;
    }
}

/// Where a cover comes from.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// The original start, also of a migrated cover.
    pub date: Date,
    /// The age at which a reserve was first built (ursprüngliches Eintrittsalter).
    pub age: Option<Age>,
    pub zillmer_amount: Decimal,
    pub(super) transfer_value: Decimal,
    /// The basic tariff's reserve as migrated, and the year at whose end.
    pub(super) basic_reserve: Option<(Year, Decimal)>,
}

#[derive(Clone, Copy, Debug)]
pub struct End {
    pub last_day: Date,
    pub reason: ExitReason,
}

#[derive(Clone, Debug)]
pub struct Cover<'a> {
    /// The entry or opening balance.
    pub first_event: &'a Event,
    pub entry: &'a Entry,
    pub origin: Origin,
    /// The plan that carries the reserve.
    pub plan: Plan<'a>,
    pub(super) standby: Option<Standby<'a>>,
    pub add_ons: AddOns,
    /// The standard tariff's cap for spouses applies.
    pub(super) spouse_cap: bool,
    pub(super) surcharge_fund: Account,
    pub(super) credit_fund: Decimal,
    /// `e`: the yearly extra claims that the deterioration reserve pays for.
    pub(super) extra_claims: Decimal,
    pub(super) standby_savings: Account,
    pub(super) options: Options<'a>,
    /// The balance on the last 31 December; in the first year, what accrual starts from.
    pub begin: Balance,
    /// The last year-end's balance under `mean`, which earns the direct credit.
    pub(super) credit_base: Balance,
    pub today: Date,
    pub year: Year,
    /// The first month of `year` whose premium is not yet due; 13 after December's.
    pub(super) next_month: u32,
    /// The balance on 31 December of `year`, once that is closed.
    pub(super) closed: Option<Balance>,
    /// The monthly surcharge, until an event or a new age may change it.
    pub(super) known_surcharge: Option<Cents>,
    pub(super) exit: Option<End>,
    pub(super) gone: bool,
}

impl<'a> Cover<'a> {
    pub fn id(&self) -> &'a CoverId {
        &self.first_event.cover
    }

    pub fn sex(&self) -> Option<Sex> {
        self.entry.sex
    }

    /// Tariff age `u`.
    pub fn age(&self) -> Age {
        tariff_age(self.entry.birth_date, self.year)
    }

    pub fn real_age(&self) -> Age {
        completed_years(self.entry.birth_date, self.today)
    }

    /// The plan that the cover is reported under and pays claims from.
    pub fn insured(&self) -> &Plan<'a> {
        match &self.standby {
            Some(Standby::Partial(plan)) => plan,
            _ => &self.plan,
        }
    }

    pub fn tariff(&self) -> &'a Tariff {
        self.insured().tariff
    }

    pub fn status(&self) -> Status {
        match self.standby {
            None => Status::Active,
            Some(Standby::Full) => Status::StandbyFull,
            Some(Standby::Risk { .. }) => Status::StandbyRisk,
            Some(Standby::Partial(_)) => Status::StandbyPartial,
        }
    }

    /// Full and risk standby pay no claims and take no add-ons.
    pub fn is_dormant(&self) -> bool {
        matches!(self.standby, Some(Standby::Full | Standby::Risk { .. }))
    }

    pub fn in_force(&self) -> bool {
        !self.gone
    }

    pub(super) fn saves(&self) -> bool {
        self.plan.terms.at(self.age()).saves
    }

    /// `a(u)`.
    pub(super) fn annuity(&self) -> Decimal {
        self.plan.terms.at(self.age()).annuity
    }

    /// The technical interest rate of the reserve and the funds.
    pub fn interest(&self) -> Decimal {
        self.plan.terms.basis.spec.interest
    }

    /// `V(u)`.
    pub fn reserve(&self) -> Decimal {
        match self.standby {
            Some(Standby::Risk { reserve, .. }) => reserve,
            _ => self.plan.reserve(self.age()),
        }
    }

    /// `V(u+1)` on the same net premium; 0 in a child's last year.
    pub(super) fn next_reserve(&self) -> Decimal {
        let (terms, age) = (self.plan.terms, self.age());
        match self.standby {
            _ if !self.saves() || !terms.at(age + 1).saves => Decimal::ZERO,
            Some(Standby::Risk { reserve, .. }) => reserve * terms.at(age).growth,
            _ => self.plan.reserve(age + 1),
        }
    }

    /// `V(u)` and `V(u+1)`, to twelve places.
    pub(super) fn reserves(&self) -> [Tally; 2] {
        let (Plan { terms, net, .. }, age) = (self.plan, self.age());
        match self.standby {
            None | Some(Standby::Full | Standby::Partial(_)) if self.saves() && terms.at(age + 1).saves => {
                [age, age + 1].map(|age| terms.quick_reserve(age, net))
            }
            _ => [self.reserve(), self.next_reserve()].map(Tally::of),
        }
    }

    /// The part of the deterioration reserve that is a present value, at a whole age.
    pub(super) fn deterioration_value(&self, age: Age) -> Decimal {
        if self.extra_claims.is_zero() && self.options.is_empty() {
            return Decimal::ZERO;
        }
        self.extra_claims * self.plan.terms.at(age).annuity + self.options.value(age)
    }

    /// What the cover holds at its attained age, with this year's payments: what an exit would release.
    pub fn holdings(&self) -> Components<Decimal> {
        Components {
            tariff_reserve: self.reserve(),
            surcharge_fund: self.surcharge_fund.sum(),
            credit_fund: self.credit_fund,
            deterioration_reserve: self.deterioration_value(self.age()) + self.standby_savings.sum(),
        }
    }

    /// When and why the cover ends, by an exit or because its tariff expires.
    pub fn end(&self) -> Option<End> {
        self.exit.or_else(|| {
            let basis = self.plan.terms.basis;
            let last_year = || self.year + basis.last_age() - self.age();
            basis.spec.expires.then(|| End { last_day: year_end(last_year()), reason: ExitReason::Expiry })
        })
    }

    pub(super) fn is_beyond_limit(&self) -> bool {
        let (beyond, limit) = (|plan: &Plan<'_>| plan.net.abs() > limits::BALANCE, Cents::of(limits::BALANCE));
        // Without an event, a net premium only follows the tables, which are bounded.
        (self.closed.is_none() && (beyond(&self.plan) || beyond(self.insured())))
            || self.closed.is_some_and(|balance| balance.to_array().iter().any(|amount| amount.abs() > limit))
    }

    /// Sets `Z`, and books the jump of the reserve under `item`.
    pub(super) fn set_net(&mut self, net: Decimal, item: Item, cx: &mut Context<'a, '_>) {
        if cx.watches(self.year) && !matches!(self.standby, Some(Standby::Risk { .. })) {
            cx.book(self, item, Component::Tariff, (self.plan.net - net) * self.annuity());
        }
        self.plan.net = net;
    }

    /// Pays a lump sum into the tariff reserve, which lowers `Z` by `X/a(u)`.
    pub(super) fn lower_net(&mut self, amount: Decimal, item: Item, cx: &mut Context<'a, '_>) {
        let (before, annuity) = (self.plan.net, self.annuity());
        self.plan.net = before - amount / annuity;
        cx.book(self, item, Component::Tariff, amount);
        cx.show(self, &formula::LOWERED, &[before, amount, annuity], self.plan.net);
    }

    /// Lowers `Z` with an amount, at most to zero; the rest waits in the credit fund (§ 150(4) VAG).
    pub(super) fn pay_in(&mut self, amount: Decimal, item: Item, cx: &mut Context<'a, '_>) {
        let usable = amount.min(self.plan.net.max(Decimal::ZERO) * self.annuity());
        if !usable.is_zero() {
            self.lower_net(usable, item, cx);
        }
        self.credit_fund += amount - usable;
        cx.book(self, item, Component::Credit, amount - usable);
    }

    /// Applies `round_premium`.
    pub(super) fn settle(&mut self, item: Item, cx: &mut Context<'a, '_>) {
        let (Plan { terms, net, .. }, age) = (self.plan, self.age());
        let settled = terms.settled(age, net);
        if settled != net {
            if cx.explains() {
                let values = [terms.gross(age, net), Decimal::ONE - terms.at(age).retained, terms.costs(age)];
                cx.show(self, &formula::SETTLED_NET, &values, settled);
            }
            self.set_net(settled, item, cx);
        }
    }

    pub(super) fn show_reserve(&self, cx: &mut Context<'a, '_>) {
        if cx.explains() && self.saves() && !matches!(self.standby, Some(Standby::Risk { .. })) {
            let values = [self.plan.terms.claims_value(self.age()), self.plan.net, self.annuity()];
            cx.show(self, &formula::RESERVE, &values, self.reserve());
        }
    }

    pub(super) fn changed(&self, cause: Cause, cx: &mut Context<'a, '_>) {
        if cx.explains() && self.in_force() {
            self.show_premium(cx);
        }
        cx.report(self, Step::Changed(cause));
    }

    /// Books all holdings out of the present tariff, or into it, so that each tariff's movement adds up by itself.
    pub(super) fn book_holdings(&self, item: Item, sign: Decimal, cx: &mut Context<'a, '_>) {
        if cx.watches(self.year) {
            cx.book_all(self, item, self.holdings().map(|amount| amount * sign));
        }
    }
}
