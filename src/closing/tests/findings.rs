//! The findings that follow from the year's file.

use rust_decimal::{Decimal, dec};

use super::support::{actuals, cell, close, ledger};
use crate::closing::forms::ActualKey;
use crate::closing::{Accounts, Actuals, Closing};
use crate::cover::{History, Method};
use crate::tariff::Segment::{NonSubstitutive, Substitutive};
use crate::testing::{LIFECYCLE, history};

/// The lifecycle case declares a net return of 0.0264 for it, and has no file for the year after.
const DECLARED: i32 = 2025;
const UNDECLARED: i32 = 2026;

fn entrant(day: &str, tariff: &str) -> History {
    history(&format!("{day} entry tariff={tariff} birth_date=1980-05-17"))
}

fn found(closing: &Closing) -> Vec<String> {
    for finding in &closing.findings {
        assert!(closing.notes.contains(&format!("{}: {}", finding.key, finding.text)));
    }
    closing.findings.iter().map(|finding| format!("{} {}", finding.key, finding.flag)).collect()
}

fn closed_with(actuals: &Actuals) -> Closing {
    close(&[entrant("2014-01-01", "KV1")], DECLARED, &LIFECYCLE, Some(actuals))
}

#[test]
fn a_missing_net_return_is_a_finding_only_where_direct_credit_is_due() {
    let of = |day, tariff| found(&close(&[entrant(day, tariff)], UNDECLARED, &LIFECYCLE, None));
    assert_eq!(of("2014-01-01", "KV1"), ["net_return --accept-shortfall"]);
    assert_eq!(of("2014-01-01", "ZAHN"), ["net_return --accept-shortfall"]);
    assert_eq!(of("2014-01-01", "KHT"), [""; 0], "hospital daily benefits get no direct credit");
    assert_eq!(of("2026-01-01", "KV1"), [""; 0], "an entrant has no opening reserve");
    assert_eq!(found(&close(&[entrant("2014-01-01", "KV1")], DECLARED, &LIFECYCLE, None)), [""; 0]);
}

#[test]
fn negative_reserves_do_not_hide_a_positive_one() {
    let migrated = |more: &str| {
        let terms = "tariff=KV1 birth_date=1980-05-17 entry_date=2025-01-01";
        history(&format!("2025-12-31 opening_balance {terms} monthly_premium=2000 {more}"))
    };
    let of = |histories: &[History]| {
        let closing = close(histories, UNDECLARED, &LIFECYCLE, None);
        assert!(closing.movement.total.items[crate::cover::Item::Opening].total().euros() < Decimal::ZERO);
        found(&closing)
    };
    assert_eq!(of(&[migrated("")]), [""; 0]);
    assert_eq!(of(&[migrated("surcharge_fund=100")]), ["net_return --accept-shortfall"]);
    assert_eq!(of(&[migrated(""), entrant("2014-01-01", "KV1")]), ["net_return --accept-shortfall"]);
}

#[test]
fn a_ledger_of_the_first_rules_is_judged_by_its_tariffs() {
    let mut books = ledger(&[entrant("2014-01-01", "KV1")], UNDECLARED, &LIFECYCLE, Method::Mean);
    books.uncredited_covers = 0;
    let closing = Closing::new(&books, None, &LIFECYCLE, &Accounts::default());
    assert_eq!(found(&closing), ["net_return --accept-shortfall"]);
}

#[test]
fn the_declared_return_may_differ_from_the_actuals_by_five_basis_points() {
    // The mean is 1,000,000, so the result may lie from 25,900 to 26,900. It is the income less 1,500.
    let with_income = |income| {
        closed_with(&actuals(&[
            (Substitutive, ActualKey::InvestmentIncome, income),
            (Substitutive, ActualKey::InvestmentExpenses, dec!(2000)),
            (NonSubstitutive, ActualKey::OtherInvestmentIncome, dec!(500)),
            (Substitutive, ActualKey::InvestmentsOpening, dec!(900000)),
            (Substitutive, ActualKey::InvestmentsClosing, dec!(1000000)),
            (NonSubstitutive, ActualKey::InvestmentsClosing, dec!(100000)),
        ]))
    };
    for sound in [dec!(27400), dec!(28400)] {
        assert_eq!(found(&with_income(sound)), [""; 0]);
    }
    for unsound in [dec!(27399.99), dec!(28400.01)] {
        assert_eq!(found(&with_income(unsound)), ["net_return --accept-findings"]);
    }
    assert!(with_income(dec!(41500)).findings[0].text.contains("declares 0.0264, but its actuals give 0.04:"));
}

#[test]
fn without_investments_the_return_is_not_judged() {
    let income = (Substitutive, ActualKey::InvestmentIncome, dec!(5000));
    let one_stock = closed_with(&actuals(&[income, (Substitutive, ActualKey::InvestmentsClosing, dec!(1000))]));
    assert_eq!(found(&one_stock), [""; 0]);
    let empty_stocks = closed_with(&actuals(&[
        income,
        (Substitutive, ActualKey::InvestmentsOpening, dec!(0)),
        (Substitutive, ActualKey::InvestmentsClosing, dec!(0)),
    ]));
    assert_eq!(found(&empty_stocks), [""; 0]);
    assert!(empty_stocks.notes.iter().any(|note| note.contains("they prove no net return")));
}

#[test]
fn what_the_seniors_pot_holds_from_before_the_last_three_years_is_overdue() {
    let with_used = |used| {
        closed_with(&actuals(&[
            (Substitutive, ActualKey::SeniorsPotOpening, dec!(1000)),
            (Substitutive, ActualKey::SeniorsPotSinglePremiums, used),
            (Substitutive, ActualKey::SeniorsPotFromLastYear, dec!(450)),
            (Substitutive, ActualKey::SeniorsPotFromYearBefore, dec!(350)),
        ]))
    };
    assert_eq!(found(&with_used(dec!(200))), [""; 0]);
    let closing = with_used(dec!(199.99));
    assert_eq!(found(&closing), ["seniors_pot --accept-findings"]);
    assert!(closing.findings[0].text.starts_with("0.01 of"));
    let pot = |row| cell(&closing, &format!("F.130.01.02 {row} SP0050"));
    assert_eq!(pot("ZE0380") - pot("ZE0680") - pot("ZE0690") - pot("ZE0700"), dec!(0.01));
}
