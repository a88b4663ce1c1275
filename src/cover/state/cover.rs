//! One person in one tariff (Tarifposition).

use chrono::Datelike;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Accounts, Balance, Contract, End, Options, Origin, Plan, Portable, Reductions, Remainder, Start, Status};
use crate::base::calendar::{Age, Date, Year, completed_years, first_month_from, tariff_age, year_end};
use crate::base::names::CoverId;
use crate::cover::event::{AddOns, Change, Entry, Event, ExitReason};
use crate::tariff::{Sex, StandbyTerms, Tariff};

pub const MONTH_AFTER_DECEMBER: u32 = 13;

/// Anwartschaft.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Standby<P> {
    Full,
    Risk {
        start_age: Age,
        /// `V(u)` no longer follows from `Z`, so it is carried here.
        reserve: Decimal,
    },
    /// The cover's plan is the target's; this is the one that pays claims meanwhile.
    Partial(P),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CoverState<P> {
    pub id: CoverId,
    pub start: Start,
    pub contract: Contract,
    pub origin: Origin,
    /// Absent for cover from before there were transfer values. Only full cover and compulsory care make use of it.
    pub portable: Option<Portable>,
    pub reductions: Reductions,
    pub add_ons: AddOns,
    /// The standard tariff's cap for spouses applies.
    pub spouse_cap: bool,

    /// The plan that carries the reserve.
    pub plan: P,
    pub standby: Option<Standby<P>>,
    pub accounts: Accounts,
    pub options: Options,

    /// The balance on the last 31 December; in the first year, what accrual starts from.
    pub begin: Balance,
    /// The last year-end's balance under `mean`, which earns the direct credit.
    pub credit_base: Balance,
    /// What the person's expiring tariffs add to its direct credit, while a year is being closed.
    pub credit_from_others: Decimal,
    /// The balance on 31 December of `year`, once that is closed.
    pub closed: Option<Balance>,

    pub year: Year,
    pub today: Date,
    /// The first month of `year` whose premium is not yet collected.
    pub next_month: u32,
    pub exit: Option<End>,
    /// Its money was released, or went into another cover.
    pub gone: bool,
    /// Of a full cover that has left for another insurer.
    pub remainder: Option<Box<Remainder>>,
}

/// A cover while it is being folded.
pub type Cover<'a> = CoverState<Plan<'a>>;

impl<P> CoverState<P> {
    /// The same cover, with its plans in another form.
    pub(super) fn with_plans<Q, E>(self, convert: impl Fn(P) -> Result<Q, E>) -> Result<CoverState<Q>, E> {
        let standby = match self.standby {
            None => None,
            Some(Standby::Full) => Some(Standby::Full),
            Some(Standby::Risk { start_age, reserve }) => Some(Standby::Risk { start_age, reserve }),
            Some(Standby::Partial(insured)) => Some(Standby::Partial(convert(insured)?)),
        };
        Ok(CoverState {
            id: self.id,
            start: self.start,
            contract: self.contract,
            origin: self.origin,
            portable: self.portable,
            reductions: self.reductions,
            add_ons: self.add_ons,
            spouse_cap: self.spouse_cap,
            plan: convert(self.plan)?,
            standby,
            accounts: self.accounts,
            options: self.options,
            begin: self.begin,
            credit_base: self.credit_base,
            credit_from_others: self.credit_from_others,
            closed: self.closed,
            year: self.year,
            today: self.today,
            next_month: self.next_month,
            exit: self.exit,
            gone: self.gone,
            remainder: self.remainder,
        })
    }
}

impl<'a> Cover<'a> {
    /// A cover at its first event, before any money has come in.
    pub fn new(event: &Event, entry: &Entry, plan: Plan<'a>) -> Self {
        let day = event.effective;
        let migrated = matches!(event.change, Change::OpeningBalance(..));
        Self {
            id: event.cover.clone(),
            start: Start { event: event.id.clone(), day, migrated },
            contract: Contract {
                birth_date: entry.birth_date,
                sex: entry.sex,
                surcharge: entry.surcharge,
                phased_surcharge: false,
                group: entry.group,
                beihilfe: entry.beihilfe,
                newborn: entry.newborn,
                transfer_value: entry.transfer_value,
                first_entry_age: None,
            },
            origin: Origin { date: day, line_since: day, former_full: None, age: None, zillmer_amount: Decimal::ZERO },
            portable: None,
            reductions: Reductions::default(),
            add_ons: entry.add_ons,
            spouse_cap: false,
            plan,
            standby: None,
            accounts: Accounts::default(),
            options: Options::default(),
            begin: Balance::default(),
            credit_base: Balance::default(),
            credit_from_others: Decimal::ZERO,
            closed: None,
            year: day.year(),
            today: day,
            next_month: first_month_from(day),
            exit: None,
            gone: false,
            remainder: None,
        }
    }

    pub fn id(&self) -> &CoverId {
        &self.id
    }

    pub fn sex(&self) -> Option<Sex> {
        self.contract.sex
    }

    /// Tariff age `u`.
    pub fn age(&self) -> Age {
        tariff_age(self.contract.birth_date, self.year)
    }

    pub fn real_age(&self) -> Age {
        completed_years(self.contract.birth_date, self.today)
    }

    /// The age from which it would have built its reserve after an entry on that day. Absent if it builds none yet.
    pub fn entry_age_on(&self, day: Date) -> Option<Age> {
        let adult_age = self.plan.terms.basis.adult_age().filter(|_| self.saves())?;
        Some(tariff_age(self.contract.birth_date, day.year()).max(adult_age))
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

    pub fn standby_terms(&self) -> Option<&'a StandbyTerms> {
        self.plan.standby_terms()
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

    pub fn is_on_risk_standby(&self) -> bool {
        matches!(self.standby, Some(Standby::Risk { .. }))
    }

    /// Whether it builds a reserve at its age.
    pub fn saves(&self) -> bool {
        self.plan.saves(self.age())
    }

    /// Whether it came by an opening balance dated 31 December of its present year.
    pub fn is_just_migrated(&self) -> bool {
        self.start.migrated && self.start.day.year() == self.year
    }

    /// The day of the year on which accrual starts: 1, or the day of this year's entry.
    pub fn first_accrued_day(&self) -> u32 {
        if self.start.day.year() == self.year { self.start.day.ordinal() } else { 1 }
    }

    pub fn in_force(&self) -> bool {
        !self.gone
    }

    /// In force, and today is not known to be its last day.
    pub fn stays(&self) -> bool {
        self.in_force() && self.exit.is_none()
    }

    /// In force, and not yet closed for its year.
    pub fn is_open(&self) -> bool {
        self.in_force() && self.closed.is_none()
    }

    /// When and why the cover ends, by an exit or because its tariff expires.
    pub fn end(&self) -> Option<End> {
        if self.exit.is_some() || !self.plan.spec().expires {
            return self.exit;
        }
        let last_year = self.contract.birth_date.year() + self.plan.terms.basis.last_age();
        Some(End { last_day: year_end(last_year), reason: ExitReason::Expiry })
    }
}
