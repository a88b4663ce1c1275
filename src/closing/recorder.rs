//! Listens to one person's fold and enters it into the ledger.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::ledger::{Excess, Flow, Ledger};
use super::split;
use super::stock::Diary;
use crate::base::calendar::{Year, year_end};
use crate::base::money::{Cents, HALF, Tally};
use crate::base::names::CoverId;
use crate::cover::{Balance, Cause, Components, Context, Cover, History, Item, Life, Observer, Step};
use crate::tariff::Rules;
use crate::valuation::CoverRow;

/// The most that rounding the opening and the closing balance can move one component, with room for the 12th place.
fn most_rounding() -> Tally {
    Tally::of(rust_decimal::dec!(0.0100000001))
}

/// One cover's own account of the year.
struct Account {
    id: CoverId,
    moved: bool,
    opening: Balance,
    /// Opening and bookings, less closing.
    rest: Components<Tally>,
}

struct Recorder<'l> {
    ledger: &'l mut Ledger,
    rules: &'l Rules,
    accounts: Vec<Account>,
    diary: Diary,
}

impl Ledger {
    /// Folds one person to the end of the year, and hands on the rows of the covers in force then.
    pub fn record(&mut self, history: &History, rules: &Rules, mut row: impl FnMut(&CoverRow<'_>)) {
        let (year, method) = (self.year, self.provenance.method);
        let mut recorder = Recorder { ledger: self, rules, accounts: Vec::new(), diary: Diary::default() };
        let mut life = Life::new(history);
        life.close_year(year, &mut Context::observed(rules, method, &mut recorder));
        let Recorder { accounts, diary, .. } = recorder;
        self.stock.enter(diary);
        for account in accounts.iter().filter(|account| account.moved) {
            self.moved_covers += 1;
            let off = account.rest.iter().filter(|(_, rest)| rest.abs() > most_rounding());
            self.note_unbalanced(off.map(|(component, rest)| {
                format!("the {component} of person {}, cover {} is off by {}", history.person, account.id, rest.cents())
            }));
        }
        self.held += life.held().len() as u64;
        self.persons += u64::from(life.covers().next().is_some());
        for (cover, position) in life.positions(&mut Context::silent(rules, method)) {
            self.covers += 1;
            row(&CoverRow::new(history.person.as_str(), cover.id().as_str(), &position, year_end(year), rules));
        }
    }
}

impl Recorder<'_> {
    fn place(&mut self, cover: &Cover<'_>) -> usize {
        self.accounts.iter().position(|account| account.id == *cover.id()).unwrap_or_else(|| {
            self.accounts.push(Account {
                id: cover.id().clone(),
                moved: false,
                opening: Balance::default(),
                rest: Components::default(),
            });
            self.accounts.len() - 1
        })
    }

    fn last_year(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        match step {
            Step::Due(months, premium) => {
                let (flows, count) = (&mut self.ledger.tariffs[cover.tariff().index].flows, months.count() as u32);
                flows[Flow::PreviousPremiums] += Tally::from(premium.payable.times(count));
                flows[Flow::PreviousSurcharges] += Tally::from(premium.surcharge.times(count));
            }
            Step::Closed(_) => {
                let place = self.place(cover);
                self.diary.open(place, cover, self.rules);
            }
            _ => {}
        }
    }
}

impl Observer for Recorder<'_> {
    fn years(&self) -> RangeInclusive<Year> {
        self.ledger.year - 1..=self.ledger.year
    }

    fn wants_split(&self, year: Year) -> bool {
        year == self.ledger.year
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        if cover.year < self.ledger.year {
            return self.last_year(cover, step);
        }
        let place = self.place(cover);
        let (account, tariff) = (&mut self.accounts[place], &mut self.ledger.tariffs[cover.tariff().index]);
        account.moved = true;
        let mut closing = None;
        match step {
            Step::Opened => {
                account.opening = cover.begin;
                account.rest += cover.begin.map(Tally::from);
                tariff.items[Item::Opening] += cover.begin.map(Tally::from);
            }
            Step::Booking(item, component, amount) => {
                let amount = Tally::of(amount);
                account.rest[component] += amount;
                tariff.items[item][component] += amount;
            }
            Step::Due(months, premium) => split::enter(cover, months, premium, tariff),
            Step::Changed(cause) => {
                self.diary.change(place, cover, cause, self.rules);
                closing = matches!(cause, Cause::Exit(_) | Cause::Merger).then(Balance::default);
            }
            Step::Zillmered(amount) => tariff.flows[Flow::ZillmerAmounts] += amount,
            Step::TransferIn(value) => {
                tariff.flows[Flow::TransferValuesReceived] += value.from_reserve + value.from_surcharge_fund;
                tariff.flows[Flow::SurchargeFundReceived] += value.from_surcharge_fund;
            }
            Step::TransferOut(value) => {
                tariff.flows[Flow::TransferValuesPaid] +=
                    Tally::from(Cents::of(value.from_reserve + value.from_surcharge_fund));
                tariff.flows[Flow::SurchargeFundPaid] += value.from_surcharge_fund;
            }
            Step::FundsUsed(used) => tariff.flows[Flow::SurchargeFundUsed] += used.from_surcharge_fund,
            Step::Credit(credit) => {
                let excess = tariff.excess.entry(cover.interest()).or_default();
                excess[Excess::OnAllReserves] += credit.excess_on_surcharge_fund() + credit.excess_on_reserves();
                excess[Excess::OnStayersOtherReserves] +=
                    if credit.stays { credit.excess_on_reserves() } else { Decimal::ZERO };
                excess[Excess::ToSurchargeFunds] += credit.to_surcharge_fund;
                excess[Excess::ToCreditFunds] += credit.to_credit_fund;
            }
            Step::Closed(balance) => {
                account.rest = account.rest - balance.map(Tally::from);
                tariff.items[Item::Closing] += balance.map(Tally::from);
                *self.ledger.reserve_by_age.entry(cover.age()).or_default() += balance;
                self.diary.close(cover, self.rules);
                closing = Some(balance);
            }
            Step::Rise(_) => {}
        }
        if let Some(closing) = closing {
            let (both, rate) = (account.opening + closing, cover.interest() * HALF);
            tariff.flows[Flow::TechnicalInterest] += both.total().euros() * rate;
            tariff.flows[Flow::TechnicalInterestOnSurchargeFund] += both.surcharge_fund.euros() * rate;
        }
    }
}
