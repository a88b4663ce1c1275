//! One person in one tariff (Tarifposition).

use chrono::Datelike;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::attachment::Attachment;
use super::standby::Standby;
use super::{
    Accounts, Balance, Contract, End, Options, Origin, Plan, Portable, Presence, Reductions, Remainder, Start,
};
use crate::base::calendar::{Age, Date, Year, completed_years, first_month_from, tariff_age, year_end};
use crate::base::money::Cents;
use crate::base::names::CoverId;
use crate::cover::event::{AddOns, Arrangement, Change, Discount, Entry, Event, ExitReason};
use crate::tariff::{Pricing, Sex, Tariff};

pub const MONTH_AFTER_DECEMBER: u32 = 13;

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
    pub attachment: Option<Box<Attachment>>,
    /// What its attached covers pay within its cap. Absent if it has none of that kind.
    pub cap_taken: Option<Cents>,

    /// The plan that carries the reserve.
    pub plan: P,
    pub standby: Option<Standby<P>>,
    pub accounts: Accounts,
    pub options: Options,
    pub discount: Option<Discount>,

    /// The day on which it came, came back, or began to pay.
    pub accruing_since: Date,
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
    pub presence: Presence,
    /// Of a full cover that has left for another insurer.
    pub remainder: Option<Box<Remainder>>,
}

/// A cover while it is being folded.
pub type Cover<'a> = CoverState<Plan<'a>>;

impl<P> CoverState<P> {
    /// The same cover, with its plans in another form.
    pub(super) fn with_plans<Q, E>(self, convert: impl Fn(P) -> Result<Q, E>) -> Result<CoverState<Q>, E> {
        Ok(CoverState {
            id: self.id,
            start: self.start,
            contract: self.contract,
            origin: self.origin,
            portable: self.portable,
            reductions: self.reductions,
            add_ons: self.add_ons,
            attachment: self.attachment,
            cap_taken: self.cap_taken,
            plan: convert(self.plan)?,
            standby: self.standby.map(|standby| standby.with_plans(&convert)).transpose()?,
            accounts: self.accounts,
            options: self.options,
            discount: self.discount,
            accruing_since: self.accruing_since,
            begin: self.begin,
            credit_base: self.credit_base,
            credit_from_others: self.credit_from_others,
            closed: self.closed,
            year: self.year,
            today: self.today,
            next_month: self.next_month,
            exit: self.exit,
            presence: self.presence,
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
                full_cover: None,
            },
            origin: Origin { date: day, line_since: day, former_full: None, age: None, zillmer_amount: Decimal::ZERO },
            portable: None,
            reductions: Reductions::default(),
            add_ons: entry.arrangement.applied_to(AddOns::default(), day),
            attachment: None,
            cap_taken: None,
            plan,
            standby: None,
            accounts: Accounts::default(),
            options: Options::default(),
            discount: None,
            accruing_since: day,
            begin: Balance::default(),
            credit_base: Balance::default(),
            credit_from_others: Decimal::ZERO,
            closed: None,
            year: day.year(),
            today: day,
            next_month: first_month_from(day),
            exit: None,
            presence: Presence::InForce,
            remainder: None,
        }
    }

    /// An ended cover is in force again from the start of `day`. Its money is still that of its last day.
    pub fn come_back_on(&mut self, day: Date) {
        self.presence = Presence::InForce;
        self.exit = None;
        self.year = day.year();
        self.today = day;
        self.next_month = first_month_from(day);
        self.accruing_since = day;
        self.add_ons = Arrangement::default().applied_to(self.add_ons, day);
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

    /// The plan that the cover is reported under. It pays the claims, unless the cover rests.
    pub fn insured(&self) -> &Plan<'a> {
        match &self.standby {
            Some(Standby::Partial(plan)) => plan,
            _ => &self.plan,
        }
    }

    pub fn tariff(&self) -> &'a Tariff {
        self.insured().tariff
    }

    /// Whether it builds a reserve at its age.
    pub fn saves(&self) -> bool {
        self.plan.saves(self.age())
    }

    /// A child in compulsory care.
    pub fn is_free(&self) -> bool {
        self.plan.terms.pricing == Pricing::Free
    }

    /// Whether it came by an opening balance dated 31 December of its present year.
    pub fn is_just_migrated(&self) -> bool {
        self.start.migrated && self.start.day.year() == self.year
    }

    /// The day of the year on which accrual starts: 1, or the day on which it came in this year.
    pub fn first_accrued_day(&self) -> u32 {
        if self.accruing_since.year() == self.year { self.accruing_since.ordinal() } else { 1 }
    }

    pub fn in_force(&self) -> bool {
        self.presence == Presence::InForce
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
