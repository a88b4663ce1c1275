//! Double-entry bookings: for a closed year, for the accrual between two valuations, and for its reversal.

use serde::{Deserialize, Serialize};

use super::accounts::{Account, Accounts};
use super::forms::codes::FormRow;
use super::forms::{Sheets, rows};
use super::movement::Movement;
use crate::base::calendar::{Date, Year, day_after, year_end};
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::cover::{Balance, Item};
use crate::valuation::{Valuation, top_up};

/// It has either a debit or a credit, and that is positive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub date: Date,
    pub account: String,
    pub debit: Option<Cents>,
    pub credit: Option<Cents>,
    pub text: String,
}

impl Line {
    pub(super) fn net_credit(&self) -> Cents {
        self.credit.unwrap_or_default() - self.debit.unwrap_or_default()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Journal {
    pub(super) lines: Vec<Line>,
}

/// A booking whose amount is a row of the forms.
struct RowBooking {
    row: FormRow,
    debit: Account,
    credit: Account,
    text: &'static str,
}

const ROW_BOOKINGS: [RowBooking; 5] = [
    RowBooking {
        row: rows::SINGLE_PREMIUMS_FROM_RFB,
        debit: Account::Rfb,
        credit: Account::SinglePremiumIncome,
        text: "Single premiums from the RfB",
    },
    RowBooking {
        row: rows::TRANSFER_VALUES_RECEIVED,
        debit: Account::TransferClearing,
        credit: Account::TransferValueIncome,
        text: "Transfer values received",
    },
    RowBooking {
        row: rows::TRANSFER_VALUES_PAID,
        debit: Account::TransferValueExpense,
        credit: Account::TransferClearing,
        text: "Transfer values paid",
    },
    RowBooking {
        row: rows::AMOUNT_FOR_SENIORS,
        debit: Account::SeniorsAllocation,
        credit: Account::SeniorsProvision,
        text: "Amount of § 150(4) VAG",
    },
    RowBooking {
        row: rows::RFB_ALLOCATION,
        debit: Account::RfbAllocation,
        credit: Account::Rfb,
        text: "Allocation to the RfB",
    },
];

/// The reserve on one day.
pub struct Standing<'a> {
    pub valuation: &'a Valuation,
    /// The movement of the sealed year that ends on that day. The books then hold its closing balance.
    pub sealed: Option<&'a Movement>,
}

impl Standing<'_> {
    /// What the books hold.
    fn booked(&self) -> Balance {
        self.sealed.map_or(self.valuation.total.reserve, |year| year.items[Item::Closing])
    }

    fn migrated(&self) -> Balance {
        self.sealed.map_or(self.valuation.migrated, |year| year.items[Item::Migrated])
    }
}

/// What the books hold of some persons since a day.
pub struct Booked {
    pub at: Date,
    pub reserve: Balance,
    pub top_up: Cents,
}

/// A change of the reserve, and the parts of it that are no accrual.
#[derive(Default)]
struct Change {
    total: Balance,
    prior_years: Balance,
    migrated: Balance,
}

struct Bookkeeper<'a> {
    accounts: &'a Accounts,
    date: Date,
    lines: Vec<Line>,
}

impl Bookkeeper<'_> {
    /// A negative amount changes the sides.
    fn book(&mut self, debit: Account, credit: Account, amount: Cents, text: &str) {
        if amount < Cents::ZERO {
            self.book(credit, debit, amount.abs(), text);
        } else if amount > Cents::ZERO {
            self.lines.push(Line { debit: Some(amount), ..self.blank_line(debit, text) });
            self.lines.push(Line { credit: Some(amount), ..self.blank_line(credit, text) });
        }
    }

    fn blank_line(&self, account: Account, text: &str) -> Line {
        let account = self.accounts.number(account).to_owned();
        Line { date: self.date, account, debit: None, credit: None, text: text.to_owned() }
    }

    fn raise_reserve(&mut self, against: Account, amounts: Balance, what: &str) {
        for (component, amount) in amounts.iter() {
            let text = format!("{}: {what}", component.label());
            self.book(against, component.into(), amount, &text);
        }
    }

    /// Books a change of the reserve against the three accounts that accruals use.
    fn raise_by_cause(&mut self, change: Change, what: &str) {
        let Change { total, prior_years, migrated } = change;
        self.raise_reserve(Account::PriorYears, prior_years, &format!("prior years, {what}"));
        self.raise_reserve(Account::MigrationClearing, migrated, &format!("migrated, {what}"));
        self.raise_reserve(Account::ReserveChange, total - prior_years - migrated, &format!("accrual, {what}"));
    }

    fn accrue(&mut self, from: &Booked, to: &Standing<'_>) {
        let accrued = to.booked() - to.migrated() - from.reserve;
        self.raise_reserve(Account::MigrationClearing, to.migrated(), "migrated");
        self.raise_reserve(Account::ReserveChange, accrued, &format!("accrual since {}", from.at));
        self.change_top_up(from.top_up, to.booked());
    }

    fn change_top_up(&mut self, from: Cents, to: Balance) {
        let change = top_up(to.total()) - from;
        self.book(Account::ReserveChange, Account::TopUp, change, "Top-up of a negative total reserve");
    }
}

impl Journal {
    pub(super) fn of_year(year: Year, movement: &Movement, sheets: &Sheets, accounts: &Accounts) -> Self {
        let mut books = Bookkeeper { accounts, date: year_end(year), lines: Vec::new() };
        for (item, amounts) in movement.changes() {
            let against = match item {
                Item::Migrated => Account::MigrationClearing,
                Item::DirectCredit => Account::DirectCredit,
                Item::PriorYears => Account::PriorYears,
                _ => Account::ReserveChange,
            };
            books.raise_reserve(against, amounts, &item.name().replace('_', " "));
        }
        books.change_top_up(top_up(movement.items[Item::Opening].total()), movement.items[Item::Closing]);
        for booking in ROW_BOOKINGS {
            // The allocation to the RfB is not known without actuals.
            if let Some(amount) = sheets.total(booking.row) {
                books.book(booking.debit, booking.credit, amount, booking.text);
            }
        }
        Self { lines: books.lines }
    }

    /// Takes the books from one valuation to a later one.
    pub fn of_period(from: Standing<'_>, to: Standing<'_>, accounts: &Accounts) -> Self {
        let valued = from.valuation.total.reserve;
        let mut books = Bookkeeper { accounts, date: to.valuation.at, lines: Vec::new() };
        books.raise_reserve(Account::PriorYears, valued - from.booked(), "prior years");
        books.accrue(&Booked { at: from.valuation.at, reserve: valued, top_up: top_up(from.booked().total()) }, &to);
        Self { lines: books.lines }
    }

    /// Takes the books from what earlier nights have booked to a valuation. Of that, `prior_years` came late.
    pub fn of_night(from: &Booked, prior_years: Balance, valuation: &Valuation, accounts: &Accounts) -> Self {
        let mut books = Bookkeeper { accounts, date: valuation.at, lines: Vec::new() };
        books.raise_reserve(Account::PriorYears, prior_years, "prior years");
        books.accrue(&Booked { reserve: from.reserve + prior_years, ..*from }, &Standing { valuation, sealed: None });
        Self { lines: books.lines }
    }

    /// The night of 31 December knew less than the year's seal. This brings the books of that day to the sealed
    /// balance, and takes the difference back on 1 January, since later nights have booked it again.
    pub fn to_seal(night: &Valuation, prior_years: Balance, sealed: &Movement, accounts: &Accounts) -> Self {
        let closing = sealed.items[Item::Closing];
        let valued = night.total.reserve;
        let migrated = sealed.items[Item::Migrated] - night.migrated;
        let mut books = Bookkeeper { accounts, date: night.at, lines: Vec::new() };
        books.raise_by_cause(Change { total: closing - valued, prior_years, migrated }, "up to the sealed balance");
        books.change_top_up(night.top_up, closing);
        books.date = day_after(night.at);
        books.raise_by_cause(Change { total: valued - closing, ..Change::default() }, "back from the sealed balance");
        books.change_top_up(top_up(closing.total()), valued);
        Self { lines: books.lines }
    }

    /// The opposite of what accruals book for a year with this movement, which is without external blocks.
    pub(super) fn reversing_accruals(year: Year, movement: &Movement, accounts: &Accounts) -> Self {
        let opposite = |amounts: Balance| amounts.map(|amount| -amount);
        let change = Change {
            total: opposite(movement.increase()),
            prior_years: opposite(movement.items[Item::PriorYears]),
            migrated: opposite(movement.items[Item::Migrated]),
        };
        let mut books = Bookkeeper { accounts, date: year_end(year), lines: Vec::new() };
        books.raise_by_cause(change, &format!("reversal for {year}"));
        books.change_top_up(top_up(movement.items[Item::Closing].total()), movement.items[Item::Opening]);
        Self { lines: books.lines }
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub fn append(&mut self, later: Self) {
        self.lines.extend(later.lines);
    }

    /// Credits less debits of the lines that `counts` picks.
    pub fn balance(&self, counts: impl Fn(&Line) -> bool) -> Cents {
        self.lines.iter().filter(|line| counts(line)).map(Line::net_credit).sum()
    }
}
