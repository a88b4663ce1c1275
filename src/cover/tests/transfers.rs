//! Transfer values.

use super::sampler::{Case, first};
use super::*;

fn passed_on(rows: &str) -> Vec<TransferValue> {
    Books::of(&history(rows), "2026-01-01").transfer_values
}

#[test]
fn a_transfer_value_lowers_the_premium_and_opens_the_fund() {
    let history =
        history("2021-01-01 entry tariff=KOMFORT birth_date=1976-05-05 transfer_value=9000 surcharge_fund=2000");
    let cover = cover(&history, "2021-01-01");
    let terms = terms(&STARTER, "KOMFORT", "2021-01-01");
    assert_same(cover.plan.net, terms.new_net(45) - dec!(9000) / terms.at(45).annuity);
    assert_eq!(cover.accounts.surcharge_fund.balance, dec!(2000));
}

#[test]
fn a_leaver_takes_the_fund_and_the_reserve_with_zillmer_costs_spread() {
    let rows = "2017-01-01 entry tariff=KOMPAKT birth_date=1977-05-05\n2019-12-31 exit reason=transfer";
    let history = history(rows);
    let terms = terms(&STARTER, "KOMPAKT", "2017-01-01");
    let value = passed_on(rows)[0];
    assert_same(
        value.from_reserve,
        reserve(terms, 43, terms.new_net(40)) + dec!(0.25) * terms.new_gross(40) * dec!(2) / dec!(5),
    );
    assert_eq!(value.from_surcharge_fund, balance(&history, "2019-12-31").surcharge_fund.euros());
}

#[test]
fn the_basic_tariff_caps_the_sum_over_the_persons_full_covers() {
    let values = passed_on(
        "2017-01-01 entry tariff=KOMFORT birth_date=1977-05-05
         2017-01-01 entry tariff=KOMPAKT birth_date=1977-05-05 cover=2
         2022-12-31 exit reason=transfer
         2022-12-31 exit reason=transfer cover=2",
    );
    let basic = terms(&STARTER, "BASIS", "2017-01-01");
    assert_eq!(values.len(), 1);
    assert_same(values[0].from_reserve, reserve(basic, 46, basic.new_net(40)));
}

#[test]
fn new_zillmer_costs_never_reduce_what_was_brought_in() {
    let case = Case::of("2021-01-01 entry tariff=BIG transfer_value=9000\n2021-01-31 exit reason=transfer");
    assert!(first("BASIC").zillmer_amount(51) > dec!(1000));
    assert_same(case.transfer_value().from_reserve, dec!(9000));
}

#[test]
fn compulsory_care_passes_on_its_whole_reserve_and_others_nothing() {
    let terms = terms(&STARTER, "PPV", "2005-01-01");
    let leaving = |tariff, reason| {
        passed_on(&format!("2005-01-01 entry tariff={tariff} birth_date=1975-05-05\n2019-12-31 exit reason={reason}"))
    };
    assert_same(leaving("PPV", "transfer")[0].from_reserve, reserve(terms, 45, terms.new_net(30)));
    assert_eq!(
        [leaving("PPV", "lapse").len(), leaving("KOMFORT", "transfer").len(), leaving("ZAHN", "transfer").len()],
        [0; 3]
    );
}

#[test]
fn the_reserve_in_the_basic_tariff_follows_that_tariffs_conventions() {
    let rules =
        toy(&[("\"supplementary\"", "\"full\"\nrole = \"basic\"")], "conventions = { at_senior_age = 'keep_premium' }");
    let history = history("2020-01-01 entry tariff=TOY birth_date=2019-01-01\n2023-12-31 exit reason=transfer");
    let mut books = Books::default();
    Life::on(&history, date("2024-01-01"), &mut Context::observed(&rules, Method::Mean, &mut books));
    let terms = terms(&rules, "TOY", "2020-01-01");
    assert_same(books.transfer_values[0].from_reserve, reserve(terms, 5, terms.net(4, terms.new_gross(1))));
}

/// The newer basis builds a reserve at an age at which the older one has a band.
#[test]
fn a_reserve_that_begins_with_the_end_of_a_risk_standby_counts_for_the_transfer_value() {
    let older = "first_age = 3\nbands = [{ to_age = 2, claim = 5 }]\nstandby = { risk_flat = 1 }";
    let newer = "[[basis]]\nvalid_from = 2021-01-01\ninterest = 0.025\ntable = 'toy.csv'\nbase_claim = 10\n\
                 junior = { safety = 0.1 }";
    let rules = toy(&[("\"supplementary\"", "\"full\"\nrole = \"basic\"")], &format!("{older}\n{newer}"));
    let history = history(
        "2020-01-01 entry tariff=TOY birth_date=2019-01-01
         2020-06-01 standby_start kind=risk
         2021-01-01 standby_end
         2022-12-31 exit reason=transfer",
    );
    let mut books = Books::default();
    Life::on(&history, date("2023-01-01"), &mut Context::observed(&rules, Method::Mean, &mut books));
    let terms = terms(&rules, "TOY", "2021-01-01");
    assert_same(books.transfer_values[0].from_reserve, reserve(terms, 4, terms.new_net(2)));
}
