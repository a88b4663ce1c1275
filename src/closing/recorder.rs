//! Listens to one person's fold and enters it into the ledger.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::checkpoint::{Dues, Outset};
use super::cover_account::Account;
use super::depth::Depth;
use super::ledger::{Excess, Flow, Ledger, TariffLedger};
use super::split;
use super::stock::{Diary, Slot};
use crate::base::calendar::Year;
use crate::base::money::{Cents, Tally};
use crate::cover::{Audience, Balance, Cause, Component, Context, Cover, Item, Life, Observer, Step, excess_interest};
use crate::tariff::{Rules, Tariff};
use crate::valuation::CoverRow;

/// The surcharge fund has its own direct credit, so a negative tariff reserve does not offset it.
fn lacks_net_return(cover: &Cover<'_>, rules: &Rules) -> bool {
    let is_declared = rules.year(cover.year).is_some_and(|year| year.net_return.is_some());
    let opening = cover.credit_base;
    let has_reserve = opening.surcharge_fund > Cents::ZERO || opening.total() > Cents::ZERO;
    !is_declared && has_reserve && cover.tariff().line.gets_direct_credit()
}

fn add_previous(tariff: &mut TariffLedger, payable: Cents, surcharge: Cents) {
    tariff.flows[Flow::PreviousPremiums] += Tally::from(payable);
    tariff.flows[Flow::PreviousSurcharges] += Tally::from(surcharge);
}

struct Recorder<'l, 'r> {
    ledger: &'l mut Ledger,
    rules: &'r Rules,
    depth: Depth,
    accounts: Vec<Account>,
    diary: Diary<'r>,
}

/// A person who is in the ledger, but for the diary.
struct Recorded<'a> {
    life: Life<'a>,
    diary: Diary<'a>,
}

impl Ledger {
    /// Folds one person to the end of the year, and hands on the rows of the covers in force then.
    pub fn record<'a>(&mut self, outset: Outset<'a>, rules: &'a Rules, mut row: impl FnMut(&CoverRow<'_>)) {
        let Recorded { life, diary } = self.fold(outset, rules, Depth::Whole, None);
        let person = life.history().person.as_str();
        for cover in life.covers() {
            // The diary has worked the premium out already.
            let Slot { payable, surcharge, .. } = diary.closing_of(cover);
            row(&CoverRow::of_closed(person, cover, payable, surcharge));
        }
        self.stock.enter(diary);
    }

    /// Gives the person at the end of the year. Another observer may listen to the same fold.
    pub fn record_beside<'a>(
        &mut self,
        outset: Outset<'a>,
        rules: &'a Rules,
        depth: Depth,
        other: Option<&mut dyn Observer>,
    ) -> Life<'a> {
        let Recorded { life, diary } = self.fold(outset, rules, depth, other);
        self.stock.enter(diary);
        life
    }

    fn fold<'a>(
        &mut self,
        outset: Outset<'a>,
        rules: &'a Rules,
        depth: Depth,
        other: Option<&mut dyn Observer>,
    ) -> Recorded<'a> {
        let year = self.year;
        let method = self.provenance.method;
        let Outset { mut life, dues, .. } = outset;
        if depth.has_stock() && life.resumed_after() == Some(year - 1) {
            self.enter_last_years_dues(&dues);
        }
        let diary = Diary::new(year, rules);
        let mut recorder = Recorder { ledger: self, rules, depth, accounts: Vec::new(), diary };
        let mut fold =
            |observer: &mut dyn Observer| life.close_year(year, &mut Context::observed(rules, method, observer));
        match other {
            Some(other) => fold(&mut Audience::new([&mut recorder, other])),
            None => fold(&mut recorder),
        }
        let Recorder { accounts, diary, .. } = recorder;
        for account in &accounts {
            self.moved_covers += 1;
            self.note_unbalanced(account.faults(&life.history().person));
        }
        self.held += life.held().len() as u64;
        self.persons += u64::from(life.covers().next().is_some());
        self.covers += life.covers().count() as u64;
        Recorded { life, diary }
    }

    /// A fold from an earlier day hears of them itself.
    fn enter_last_years_dues(&mut self, dues: &[Dues<&Tariff>]) {
        for Dues { tariff, payable, surcharge } in dues {
            add_previous(&mut self.tariffs[tariff.index], *payable, *surcharge);
        }
    }
}

impl Recorder<'_, '_> {
    /// Of the cover's account, which is added if there is none.
    fn place(&mut self, cover: &Cover<'_>) -> usize {
        if let Some(place) = self.accounts.iter().position(|account| account.id == *cover.id()) {
            return place;
        }
        self.accounts.push(Account::new(cover.id().clone()));
        self.accounts.len() - 1
    }

    fn last_year(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        if let Step::Due(months, premium) = step {
            let tariff = &mut self.ledger.tariffs[cover.tariff().index];
            let count = months.count() as u32;
            add_previous(tariff, premium.payable.times(count), premium.surcharge.times(count));
        }
    }

    fn enter_balance(&mut self, cover: &Cover<'_>, balance: Balance) {
        self.ledger.tariffs[cover.tariff().index].items[Item::Closing] += balance.map(Tally::from);
        *self.ledger.reserve_by_age.entry(cover.age()).or_default() += balance;
    }

    fn enter_booking(&mut self, cover: &Cover<'_>, item: Item, component: Component, amount: Decimal) {
        if self.depth.has_money() && cover.year >= self.ledger.year {
            let amount = Tally::of(amount);
            let place = self.place(cover);
            self.accounts[place].rest[component] += amount;
            self.ledger.tariffs[cover.tariff().index].items[item][component] += amount;
        }
    }

    /// It stays a function of its own, so that the many bookings do not pay for its size.
    #[inline(never)]
    fn enter_other(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        if self.depth.has_stock() {
            self.diary.step(cover, step.clone());
        }
        if cover.year < self.ledger.year {
            return self.last_year(cover, step);
        }
        if let Step::Closed(balance) = step {
            self.enter_balance(cover, balance);
        }
        if self.depth.has_money() {
            self.enter_money(cover, step);
        } else if let Step::Due(months, premium) = step
            && self.depth.has_stock()
        {
            split::enter_unsplit(months, premium, &mut self.ledger.tariffs[cover.tariff().index].parts);
        }
    }

    fn enter_money(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let place = self.place(cover);
        let account = &mut self.accounts[place];
        let tariff = &mut self.ledger.tariffs[cover.tariff().index];
        match step {
            Step::Opened => {
                account.open(cover.begin, tariff);
                self.ledger.uncredited_covers += u64::from(lacks_net_return(cover, self.rules));
            }
            Step::Due(months, premium) => {
                tariff.flows[Flow::SelectionSavings] += split::enter(cover, months, premium, &mut tariff.parts);
            }
            Step::Changed(Cause::Exit(_) | Cause::Merger) => {
                account.enter_technical_interest(cover, Balance::default(), tariff);
                // If it is reinstated in this year, it is an entrant.
                account.opening = Balance::default();
            }
            Step::Zillmered(amount) => tariff.flows[Flow::ZillmerAmounts] += amount,
            Step::TransferIn(value) => {
                tariff.flows[Flow::TransferValuesReceived] += value.from_reserve + value.from_surcharge_fund;
                tariff.flows[Flow::SurchargeFundReceived] += value.from_surcharge_fund;
            }
            Step::TransferOut(value) => {
                tariff.flows[Flow::TransferValuesPaid] += Tally::from(value.total());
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
                account.rest = account.rest - balance.map(Tally::from);
                account.enter_technical_interest(cover, balance, tariff);
            }
            Step::Booking(..) | Step::Adjusting | Step::Changed(_) | Step::Rise(_) => {}
        }
    }
}

impl Observer for Recorder<'_, '_> {
    fn years(&self) -> RangeInclusive<Year> {
        if self.depth.has_stock() { self.diary.years() } else { self.ledger.year..=self.ledger.year }
    }

    fn wants_split(&self, year: Year) -> bool {
        self.depth.has_money() && year == self.ledger.year
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        match step {
            Step::Booking(item, component, amount) => self.enter_booking(cover, item, component, amount),
            _ => self.enter_other(cover, step),
        }
    }
}
