//! A share in the GPV pool of compulsory care, whose reserve is calculated elsewhere.

use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Year, year_end};
use crate::base::money::{Cents, HALF};
use crate::tariff::Rules;

/// The share has one person for so many of the portfolio.
const OWN_PERSONS_FOR_EACH: u64 = 40;
/// Of `care_maximum`. The pool's members are old, and have Beihilfe.
const PREMIUM_SHARE: Decimal = dec!(0.35);
/// The first balance, in yearly premiums.
const FIRST_BALANCE: i64 = 3;
const SAVED_SHARE: Decimal = dec!(0.22);
const COST_SHARE: Decimal = dec!(0.07);
const INTEREST: Decimal = dec!(0.022);

/// What a year's file needs at its end.
pub struct PoolYear {
    pub year: Year,
    pub block: String,
}

/// An `[[external]]` for each year up to the last that has a `care_maximum`, in proportion to a portfolio of `persons`.
pub fn pool_share(rules: &Rules, persons: u64) -> Vec<PoolYear> {
    let members = persons.div_ceil(OWN_PERSONS_FOR_EACH);
    let mut balance = None;
    let mut years = Vec::new();
    for &year in rules.years.keys() {
        let Some(maximum) = rules.care_maximum(year_end(year)) else { break };
        let monthly = Cents::of(maximum * PREMIUM_SHARE * Decimal::from(members));
        let premiums = monthly.times(12);
        let opening = balance.unwrap_or(premiums.times(FIRST_BALANCE));
        let migrated = if balance.is_none() { format!("migrated = {opening}, ") } else { String::new() };
        let savings = premiums.scaled_by(SAVED_SHARE);
        let interest = (opening + savings.scaled_by(HALF)).scaled_by(INTEREST);
        let closing = opening + savings + interest;
        let administration = premiums.scaled_by(COST_SHARE);
        let claims = premiums - savings - administration;
        let block = format!(
            "\n[[external]]  # a synthetic share in the pool\n\
             code = \"GPV\"\n\
             segment = \"care_compulsory\"\n\
             form_column = \"care_compulsory\"\n\
             closing = {closing}\n\
             movement = {{ {migrated}savings = {savings}, interest = {interest} }}\n\
             premiums = {{ claims = {claims}, savings = {savings}, administration = {administration} }}\n\
             persons = {members}\n\
             monthly_premiums = {monthly}\n"
        );
        years.push(PoolYear { year, block });
        balance = Some(closing);
    }
    years
}
