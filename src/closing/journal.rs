//! Double-entry bookings: for a closed year, and for the accrual between two valuations.

use serde::{Deserialize, Serialize};

use super::Movement;
use super::forms::sheets::Sheets;
use crate::base::calendar::{Date, Year, year_end};
use crate::base::keyword::{By, Keyword, keywords};
use crate::base::money::Cents;
use crate::cover::{Balance, Component, Item};
use crate::valuation::{Valuation, top_up};

keywords! {
    /// The first four are those of the reserve's components.
    Account {
        TariffReserve = "tariff_reserve",
        SurchargeFund = "surcharge_fund",
        CreditFund = "credit_fund",
        DeteriorationReserve = "deterioration_reserve",
        TopUp = "top_up",
        Rfb = "rfb",
        SeniorsProvision = "seniors_provision",
        TransferClearing = "transfer_clearing",
        MigrationClearing = "migration_clearing",
        SinglePremiumIncome = "single_premium_income",
        TransferValueIncome = "transfer_value_income",
        ReserveChange = "reserve_change",
        DirectCredit = "direct_credit",
        PriorYears = "prior_years",
        RfbAllocation = "rfb_allocation",
        SeniorsAllocation = "seniors_allocation",
        TransferValueExpense = "transfer_value_expense",
    }
}

const DEFAULT_NUMBERS: [u16; 17] =
    [3100, 3110, 3120, 3130, 3190, 3300, 3350, 1700, 1790, 4200, 4300, 6100, 6110, 6190, 6300, 6350, 6400];

impl From<Component> for Account {
    fn from(component: Component) -> Self {
        Self::ALL[component.index()]
    }
}

/// The company's number for each account.
#[derive(Clone, Debug)]
pub struct Accounts(By<Account, String>);

impl Default for Accounts {
    fn default() -> Self {
        Self(By::from_fn(|account: Account| DEFAULT_NUMBERS[account.index()].to_string()))
    }
}

impl Accounts {
    pub fn number(&self, account: Account) -> &str {
        &self.0[account]
    }

    pub fn number_mut(&mut self, account: Account) -> &mut String {
        &mut self.0[account]
    }
}

/// It has either a debit or a credit, and that is positive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub date: Date,
    pub account: String,
    pub debit: Option<Cents>,
    pub credit: Option<Cents>,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Journal(pub Vec<Line>);

struct Bookkeeper<'a> {
    accounts: &'a Accounts,
    date: Date,
    lines: Vec<Line>,
}

impl Bookkeeper<'_> {
    /// A negative amount changes the sides.
    fn book(&mut self, debit: Account, credit: Account, amount: Cents, text: &str) {
        let (debit, credit) = if amount < Cents::ZERO { (credit, debit) } else { (debit, credit) };
        let line = |account, debit, credit| Line {
            date: self.date,
            account: self.accounts.number(account).to_owned(),
            debit,
            credit,
            text: text.to_owned(),
        };
        if !amount.is_zero() {
            self.lines.extend([line(debit, Some(amount.abs()), None), line(credit, None, Some(amount.abs()))]);
        }
    }

    fn raise_reserve(&mut self, against: Account, amounts: Balance, what: &str) {
        for (component, amount) in amounts.iter() {
            self.book(against, component.into(), amount, &format!("{}: {what}", component.label()));
        }
    }

    fn change_top_up(&mut self, from: Balance, to: Balance) {
        self.book(
            Account::ReserveChange,
            Account::TopUp,
            top_up(to.total()) - top_up(from.total()),
            "Top-up of a negative total reserve",
        );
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
        books.change_top_up(movement.items[Item::Opening], movement.items[Item::Closing]);
        for (debit, credit, cell, text) in [
            (Account::Rfb, Account::SinglePremiumIncome, "232.0260", "Single premiums from the RfB"),
            (Account::TransferClearing, Account::TransferValueIncome, "233.0220", "Transfer values received"),
            (Account::TransferValueExpense, Account::TransferClearing, "233.0130", "Transfer values paid"),
            (Account::SeniorsAllocation, Account::SeniorsProvision, "231.0200", "Amount of § 150(4) VAG"),
            (Account::RfbAllocation, Account::Rfb, "231.0220", "Allocation to the RfB"),
        ] {
            books.book(debit, credit, sheets.total(cell).unwrap_or_default(), text);
        }
        Self(books.lines)
    }

    /// Takes the books from one valuation to a later one. A day that ends a sealed year comes with that year's
    /// movement, since the books hold its closing balance there.
    pub fn of_period([from, to]: [(&Valuation, Option<&Movement>); 2], accounts: &Accounts) -> Self {
        let booked = |(valuation, sealed): (&Valuation, Option<&Movement>)| {
            sealed.map_or(valuation.total.reserve, |year| year.items[Item::Closing])
        };
        let (valued, migrated) = (from.0.total.reserve, to.1.map_or(to.0.migrated, |year| year.items[Item::Migrated]));
        let mut books = Bookkeeper { accounts, date: to.0.at, lines: Vec::new() };
        books.raise_reserve(Account::PriorYears, valued - booked(from), "prior years");
        books.raise_reserve(Account::MigrationClearing, migrated, "migrated");
        books.raise_reserve(
            Account::ReserveChange,
            booked(to) - migrated - valued,
            &format!("accrual since {}", from.0.at),
        );
        books.change_top_up(booked(from), booked(to));
        Self(books.lines)
    }

    /// Credits less debits of the lines that `counts` picks.
    pub fn balance(&self, counts: impl Fn(&Line) -> bool) -> Cents {
        self.0
            .iter()
            .filter(|line| counts(line))
            .map(|line| line.credit.unwrap_or_default() - line.debit.unwrap_or_default())
            .sum()
    }
}
