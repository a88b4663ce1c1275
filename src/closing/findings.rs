//! What makes a year unsound. Every closing notes it, and sealing refuses it unless the user accepts it.

use std::fmt;

use rust_decimal::{Decimal, dec};
use serde::Serialize;

use super::actuals::Actuals;
use super::forms::codes::RowCode;
use super::forms::terms::{IncomeLine, Pot, SheetRow};
use super::forms::{ActualKey, Sheets};
use super::ledger::{Ledger, TariffLedger};
use super::legacy::LegacyDifferences;
use crate::base::calendar::Year;
use crate::base::keyword::keywords;
use crate::base::money::{Cents, HALF, Tally, ratio, round};
use crate::cover::Item;
use crate::tariff::Rules;

/// By how much the declared net return may differ from that of the actuals.
const RETURN_TOLERANCE: Decimal = dec!(0.0005);
const RETURN_PLACES: u32 = 6;

/// In F.130.01.02: the pot on 31 December.
const POT_CLOSING: RowCode = RowCode(380);
/// In F.130.01.02: what stems from this year and from each of the two before.
const POT_NOT_YET_DUE: [RowCode; 3] = [RowCode(680), RowCode(690), RowCode(700)];

keywords! {
    /// What a finding is about.
    FindingKey {
        NetReturn = "net_return",
        LegacyReserve = "legacy_reserve",
        SeniorsPot = "seniors_pot",
    }
}

keywords! {
    /// The flag that seals a year in spite of a finding.
    Acceptance {
        Shortfall = "--accept-shortfall",
        Findings = "--accept-findings",
    }
}

#[derive(Debug, Serialize)]
pub struct Finding {
    pub key: FindingKey,
    pub flag: Acceptance,
    pub text: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.key, self.text)
    }
}

/// The whole company's actuals, and the sheets that were evaluated with them.
///
/// What is judged here follows from the actuals alone, so each partition comes to the same findings.
#[derive(Clone, Copy)]
pub struct Accounting<'a> {
    pub actuals: &'a Actuals,
    pub sheets: &'a Sheets,
}

pub fn of(ledger: &Ledger, rules: &Rules, accounting: Option<Accounting<'_>>) -> Vec<Finding> {
    let year = ledger.year;
    let net_return = match rules.year(year).and_then(|declared| declared.net_return) {
        None => missing_return(ledger, rules),
        Some(declared) => accounting.and_then(|accounting| contradicted_return(year, declared, accounting)),
    };
    let seniors_pot = accounting.and_then(|accounting| overdue_pot(accounting.sheets));
    [net_return, differing_legacy_reserves(&ledger.legacy), seniors_pot].into_iter().flatten().collect()
}

fn missing_return(ledger: &Ledger, rules: &Rules) -> Option<Finding> {
    // A ledger of the first rules counts no covers, and after a seal the opening is not the sum of today's covers.
    let opens_positive = |tariff: &TariffLedger| {
        let gets_credit = rules.tariff(&tariff.code).is_some_and(|tariff| tariff.line.gets_direct_credit());
        gets_credit && tariff.items[Item::Opening].total() > Tally::default()
    };
    let is_credit_due = ledger.uncredited_covers > 0 || ledger.tariffs.iter().any(opens_positive);
    is_credit_due.then(|| Finding {
        key: FindingKey::NetReturn,
        flag: Acceptance::Shortfall,
        text: format!(
            "years/{}.toml declares none, so positive opening reserves get no direct credit (§ 150 VAG), and the \
             surcharge has no investment income.",
            ledger.year
        ),
    })
}

/// Mittlerer Kapitalanlagebestand; absent unless both stocks are given.
pub fn mean_investments(actuals: &Actuals) -> Option<Decimal> {
    let opening = actuals.total(ActualKey::InvestmentsOpening)?;
    let closing = actuals.total(ActualKey::InvestmentsClosing)?;
    Some((opening + closing) * HALF)
}

/// Nettoverzinsung, § 19(1) KVAV.
fn contradicted_return(year: Year, declared: Decimal, accounting: Accounting<'_>) -> Option<Finding> {
    let invested = mean_investments(accounting.actuals)?;
    let result = accounting.sheets.total(IncomeLine::InvestmentResult)?;
    let actual = ratio(result.euros(), invested)?;
    ((actual - declared).abs() > RETURN_TOLERANCE).then(|| Finding {
        key: FindingKey::NetReturn,
        flag: Acceptance::Findings,
        text: format!(
            "years/{year}.toml declares {declared}, but its actuals give {}: an investment result of {result} over \
             mean investments of {} (§ 19(1) KVAV). The two may differ by {RETURN_TOLERANCE}.",
            round(actual, RETURN_PLACES).normalize(),
            Cents::of(invested)
        ),
    })
}

fn differing_legacy_reserves(legacy: &LegacyDifferences) -> Option<Finding> {
    let largest = legacy.largest.as_ref()?;
    let tolerance = LegacyDifferences::TOLERANCE;
    let balances = match legacy.count {
        1 => "1 opening balance states".to_owned(),
        count => format!("{count} opening balances state"),
    };
    Some(Finding {
        key: FindingKey::LegacyReserve,
        flag: Acceptance::Findings,
        text: format!(
            "{balances} a reserve more than {tolerance} from ours. The largest difference is {}, for {}. \
             `bestand check --tolerance {tolerance}` lists the covers.",
            largest.difference,
            largest.whose()
        ),
    })
}

/// § 150(4) VAG gives three years to use each year's amount.
fn overdue_pot(sheets: &Sheets) -> Option<Finding> {
    let amount = |row| sheets.total(SheetRow::Pot(Pot::Seniors, row));
    let not_yet_due: Cents = POT_NOT_YET_DUE.into_iter().map(amount).sum::<Option<_>>()?;
    let overdue = amount(POT_CLOSING)? - not_yet_due;
    (overdue > Cents::ZERO).then(|| Finding {
        key: FindingKey::SeniorsPot,
        flag: Acceptance::Findings,
        text: format!(
            "{overdue} of the amount for seniors stems from none of the last three years, and is overdue \
             (§ 150(4) VAG). In F.130.01.02 SP0050, ZE0380 exceeds ZE0680 to ZE0700 by that much."
        ),
    })
}
