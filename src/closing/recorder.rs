//! Listens to one person's fold and enters it into the ledger.

use std::ops::RangeInclusive;

use rust_decimal::dec;

use super::ledger::{Excess, Flow, Ledger, TariffLedger};
use super::split;
use super::stock::Diary;
use crate::base::calendar::{Year, year_end};
use crate::base::money::{Cents, HALF, Tally};
use crate::base::names::CoverId;
use crate::cover::{
    Balance, Cause, Components, Context, Cover, CoverPosition, History, Item, Life, Observer, Step, excess_interest,
};
use crate::tariff::Rules;
use crate::valuation::CoverRow;

/// The most that rounding the opening and the closing balance can move one component, with room for the 12th place.
fn most_rounding() -> Tally {
    Tally::of(dec!(0.0100000001))
}

/// The surcharge fund has its own direct credit, so a negative tariff reserve does not offset it.
fn lacks_net_return(cover: &Cover<'_>, rules: &Rules) -> bool {
    let is_declared = rules.year(cover.year).is_some_and(|year| year.net_return.is_some());
    let opening = cover.credit_base;
    let has_reserve = opening.surcharge_fund > Cents::ZERO || opening.total() > Cents::ZERO;
    !is_declared && has_reserve && cover.tariff().line.gets_direct_credit()
}

/// One cover's own account of the year.
struct Account {
    id: CoverId,
    moved: bool,
    opening: Balance,
    /// Opening and bookings, less closing.
    rest: Components<Tally>,
}

impl Account {
    fn new(id: CoverId) -> Self {
        Self { id, moved: false, opening: Balance::default(), rest: Components::default() }
    }

    fn open(&mut self, balance: Balance, tariff: &mut TariffLedger) {
        self.opening = balance;
        self.rest += balance.map(Tally::from);
        tariff.items[Item::Opening] += balance.map(Tally::from);
    }

    fn close(&mut self, balance: Balance, tariff: &mut TariffLedger) {
        self.rest = self.rest - balance.map(Tally::from);
        tariff.items[Item::Closing] += balance.map(Tally::from);
    }

    /// The cover's rate on the mean of its opening and closing balance.
    fn enter_technical_interest(&self, cover: &Cover<'_>, closing: Balance, tariff: &mut TariffLedger) {
        let both = self.opening + closing;
        let half_rate = cover.interest() * HALF;
        tariff.flows[Flow::TechnicalInterest] += both.total().euros() * half_rate;
        tariff.flows[Flow::TechnicalInterestOnSurchargeFund] += both.surcharge_fund.euros() * half_rate;
    }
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
        let year = self.year;
        let method = self.provenance.method;
        let mut recorder = Recorder { ledger: self, rules, accounts: Vec::new(), diary: Diary::default() };
        let mut life = Life::new(history);
        life.close_year(year, &mut Context::observed(rules, method, &mut recorder));
        let Recorder { accounts, diary, .. } = recorder;
        self.stock.enter(diary);
        for account in accounts.iter().filter(|account| account.moved) {
            self.moved_covers += 1;
            self.check_account(account, history);
        }
        self.held += life.held().len() as u64;
        self.persons += u64::from(life.covers().next().is_some());
        for CoverPosition { cover, position } in life.positions(&mut Context::silent(rules, method)) {
            self.covers += 1;
            row(&CoverRow::new(history.person.as_str(), cover.as_str(), &position, year_end(year), rules));
        }
    }

    fn check_account(&mut self, account: &Account, history: &History) {
        let person = &history.person;
        let cover = &account.id;
        let off = account.rest.iter().filter(|(_, rest)| rest.abs() > most_rounding());
        self.note_unbalanced(off.map(|(component, rest)| {
            format!("the {component} of person {person}, cover {cover} is off by {}", rest.cents())
        }));
    }
}

impl Recorder<'_> {
    /// Of the cover's account, which is added if there is none.
    fn place(&mut self, cover: &Cover<'_>) -> usize {
        if let Some(place) = self.accounts.iter().position(|account| account.id == *cover.id()) {
            return place;
        }
        self.accounts.push(Account::new(cover.id().clone()));
        self.accounts.len() - 1
    }

    fn last_year(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        match step {
            Step::Due(months, premium) => {
                let flows = &mut self.ledger.tariffs[cover.tariff().index].flows;
                let count = months.count() as u32;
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

    fn this_year(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let place = self.place(cover);
        let account = &mut self.accounts[place];
        let tariff = &mut self.ledger.tariffs[cover.tariff().index];
        account.moved = true;
        match step {
            Step::Opened => {
                account.open(cover.begin, tariff);
                self.ledger.uncredited_covers += u64::from(lacks_net_return(cover, self.rules));
            }
            Step::Booking(item, component, amount) => {
                let amount = Tally::of(amount);
                account.rest[component] += amount;
                tariff.items[item][component] += amount;
            }
            Step::Due(months, premium) => split::enter(cover, months, premium, tariff),
            Step::Changed(cause) => {
                self.diary.change(place, cover, cause, self.rules);
                if matches!(cause, Cause::Exit(_) | Cause::Merger) {
                    account.enter_technical_interest(cover, Balance::default(), tariff);
                    // If it is reinstated in this year, it is an entrant.
                    account.opening = Balance::default();
                }
            }
            Step::Zillmered(amount) => tariff.flows[Flow::ZillmerAmounts] += amount,
            Step::TransferIn(value) => {
                tariff.flows[Flow::TransferValuesReceived] += value.from_reserve + value.from_surcharge_fund;
                tariff.flows[Flow::SurchargeFundReceived] += value.from_surcharge_fund;
            }
            Step::TransferOut(value) => {
                let paid = Cents::of(value.from_reserve + value.from_surcharge_fund);
                tariff.flows[Flow::TransferValuesPaid] += Tally::from(paid);
                tariff.flows[Flow::SurchargeFundPaid] += value.from_surcharge_fund;
            }
            Step::FundsUsed(used) => tariff.flows[Flow::SurchargeFundUsed] += used.from_surcharge_fund,
            Step::Credit(credit) => {
                let excess = tariff.excess.entry(cover.interest()).or_default();
                let on_fund = excess_interest(credit.net_return, credit.interest, credit.surcharge_fund);
                let on_reserves = excess_interest(credit.net_return, credit.interest, credit.other_reserves);
                excess[Excess::OnAllReserves] += on_fund + on_reserves;
                if credit.stays {
                    excess[Excess::OnStayersOtherReserves] += on_reserves;
                }
                excess[Excess::ToSurchargeFunds] += credit.to_surcharge_fund;
                excess[Excess::ToCreditFunds] += credit.to_credit_fund;
            }
            Step::Closed(balance) => {
                account.close(balance, tariff);
                account.enter_technical_interest(cover, balance, tariff);
                *self.ledger.reserve_by_age.entry(cover.age()).or_default() += balance;
                self.diary.close(cover, self.rules);
            }
            Step::Rise(_) => {}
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
            self.last_year(cover, step);
        } else {
            self.this_year(cover, step);
        }
    }
}
