//! A block is in every statement, and in no valuation.

use calamine::{Data, Reader, Xlsx};
use rust_decimal::dec;

use super::{POOL_2024, POOL_2025, declare, declare_more, edit, without_covers};
use crate::support::{Site, account, amount, assert_package, last_cell};

const OLD_2024: &str = r#"
[[external]]
code = "<OLD>"
segment = "substitutive"
form_column = "SP0010"
closing = 5000
movement = { migrated = 5000 }
premiums = {}
persons = 3
monthly_premiums = 900
"#;

const OLD_2025: &str = r#"
[[external]]
code = "<OLD>"
segment = "substitutive"
form_column = "full"
beihilfe = true
closing = 5680
movement = { savings = 700, interest = 150, direct_credit = 40, limit_funds = 90, released = -500, reinstated = 200 }
premiums = { claims = 8000, savings = 700, surcharge = 60, safety = 800, basic_tariff = 30, cap_shortfall = -90 }
transfer_values_paid = 310
transfer_values_received = 20
persons = 4
monthly_premiums = 1000

[actuals.substitutive]
claims = 7000
investment_income = 400

[actuals.care_compulsory]
claims = 1500
"#;

fn two_blocks() -> Site {
    let site = without_covers();
    declare(&site, 2024, &format!("{POOL_2024}{OLD_2024}"));
    declare(&site, 2025, &format!("net_return = 0.04\n{POOL_2025}{OLD_2025}"));
    site
}

#[test]
fn a_year_of_blocks_alone_has_every_statement() {
    let site = two_blocks();
    let closing = site.json("close 2025 --out package");
    // The old tariff's premiums are 9500. Its risk income is 9500 + 90 − 800 − 30, and its risk result
    // (8760 + 90 + 150 + 20) − (7000 + 680 − 40 + 310). The pool's is (2080 + 250) − (1500 + 450.25).
    assert_package(
        &site,
        "package",
        "movement opening 13700
         movement reinstated 200
         movement rounding 0
         movement closing 14830.25
         movement_by_segment care_compulsory,opening 8700
         movement_by_tariff care_compulsory,POOL,released -400
         movement_by_tariff substitutive,<OLD>,closing 5680
         premium_split POOL,premiums 2200
         premium_split <OLD>,cap_shortfall -90
         forms F.230.01.01,ZE0020,SP0010 1070
         forms F.230.01.01,ZE0170,SP0030 1185.50
         forms F.230.01.02,ZE0480,SP0010 1000
         forms F.230.01.04,ZE1060,SP0010 15
         forms F.230.01.04,ZE1200,SP0010 -1
         forms F.230.01.05,ZE1460,SP0070 -2
         forms F.230.01.05,ZE1470,SP0070 10
         forms F.231.01.02,ZE0450,SP0010 40
         forms F.232.01.01,ZE0050,SP0010 60
         forms F.232.01.02,ZE0300,SP0010 8760
         forms F.232.01.02,ZE0520,SP0010 90
         forms F.233.01.02,ZE0370,SP0010 680
         forms F.233.01.02,ZE0390,SP0010 310
         forms F.233.01.02,ZE0480,SP0010 20
         forms F.233.01.02,ZE0510,SP0010 1070
         forms F.233.01.02,ZE0510,SP0020 379.75
         forms F.233.01.02,ZE0520,SP0020 9150.25
         forms F.235.01.01,ZE0230,SP0010 120
         forms F.236.01.01,ZE0120,SP0010 400
         forms F.237.01.01,ZE0260,SP0010 -60",
    );
    // 11700 + 90 + 400 − 8500 − 1130.25 + 40 − 290
    assert_eq!(amount(&closing["statement"]["surplus"]), dec!(2309.75));
    assert_eq!(amount(&closing["direct_credit"]["shortfall"]), dec!(0));
    assert!(site.read("package/surcharge.csv").contains("\npremium_growth,4.85"));
    assert!(closing["notes"].to_string().contains("leave out that of block <OLD>"));
    assert_eq!(closing["checks"][7]["name"], "The external blocks add up");
    for (number, balance) in [("3100", dec!(1130.25)), ("6110", dec!(-40)), ("1700", dec!(290))] {
        assert_eq!(account(&site, "package/journal.csv", number), balance, "{number}");
    }
}

#[test]
fn json_page_and_workbook_list_the_blocks() {
    let site = two_blocks();
    let closing = site.json("close 2025 --out package");
    assert_eq!(closing["external"][0]["code"], "POOL");
    assert_eq!(closing["external"][1]["persons"], 4);
    let page = site.read("package/closing.html");
    assert!(page.contains("Reserves calculated elsewhere") && page.contains("&lt;OLD&gt;") && !page.contains("<OLD>"));
    let mut book: Xlsx<_> = calamine::open_workbook(site.path("package/closing.xlsx")).unwrap();
    let sheet = book.worksheet_range("External").unwrap();
    assert_eq!(sheet.rows().find(|row| row[0] == "POOL").unwrap()[3], Data::Float(9150.25));
}

#[test]
fn a_block_adds_to_the_covers_closing_and_stays_out_of_valuations_and_accruals() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    let accruals = "journal --from 2023-12-31 --to 2024-12-31 --monthly";
    let figures = || (site.json("value --at 2024-12-31")["total"].clone(), site.json(accruals));
    let figures_before = figures();
    let before = site.json("close 2024 --out before");
    declare_more(&site, 2024, POOL_2024);
    let after = site.json("close 2024 --out after");

    assert_eq!(figures(), figures_before);
    assert_eq!(site.read("after/covers.csv"), site.read("before/covers.csv"));
    assert_eq!(after["direct_credit"], before["direct_credit"]);
    assert_eq!(amount(&after["balance_sheet_reserve"]) - amount(&before["balance_sheet_reserve"]), dec!(8700));
    let tariffs = site.read("after/movement_by_tariff.csv");
    assert!(
        tariffs.lines().filter(|line| !line.contains(",POOL,")).eq(site.read("before/movement_by_tariff.csv").lines())
    );
    let migrated = |folder| account(&site, &format!("{folder}/journal.csv"), "1790");
    assert_eq!(migrated("after") - migrated("before"), dec!(-8000));
}

#[test]
fn a_negative_block_is_topped_up_as_far_as_the_others_do_not_fill_it() {
    let site = two_blocks();
    edit(&site, 2024, "5000", "-9000");
    let closing = site.json("close 2024 --out package");
    assert_eq!(amount(&closing["top_up"]), dec!(300));
    assert_package(&site, "package", "forms F.231.01.02,ZE0420,SP0010 300");
    assert_eq!(account(&site, "package/journal.csv", "3190"), dec!(300));
}

#[test]
fn a_block_that_changes_segment_and_column_opens_in_the_old_ones_and_brings_no_gain() {
    let site = without_covers();
    declare(&site, 2024, POOL_2024);
    let moved = POOL_2025
        .replace("segment = \"care_compulsory\"", "segment = \"non_substitutive\"")
        .replace("column = \"care_compulsory\"", "column = \"care_costs\"")
        .replace("POOL", "Pool");
    declare(&site, 2025, &format!("{moved}[actuals.non_substitutive]\nclaims = 1500"));
    site.ok("close 2025 --out package");
    assert_package(
        &site,
        "package",
        "movement migrated 0
         movement_by_tariff care_compulsory,Pool,opening 8700
         movement_by_tariff care_compulsory,Pool,migrated -8700
         movement_by_tariff non_substitutive,Pool,migrated 8700
         movement_by_segment non_substitutive,rounding 0
         forms F.233.01.02,ZE0510,SP0020 0
         forms F.233.01.02,ZE0510,SP0030 379.75
         forms F.230.01.05,ZE1320,SP0070 12
         forms F.230.01.05,ZE1460,SP0070 -12
         forms F.230.01.05,ZE1460,SP0050 10",
    );
}

#[test]
fn a_block_may_declare_prior_years_and_ends_once_its_balance_is_zero() {
    let site = without_covers();
    declare(&site, 2024, POOL_2024);
    declare(&site, 2025, POOL_2025);
    edit(&site, 2025, "9150.25", "0");
    edit(&site, 2025, "released = -400.00", "prior_years = -50, migrated = -9500.25");
    site.ok("close 2025 --out package");
    assert_package(&site, "package", "movement prior_years -50\nmovement rounding 0");
    site.ok("close 2026 --out next");
    assert_eq!(last_cell(&site, "next/forms.csv", "F.230.01.05,ZE1460,SP0070"), dec!(-10));
    assert!(!site.read("next/movement_by_tariff.csv").contains("POOL"));
}

#[test]
fn the_care_caps_shortfall_less_the_levies_moves_to_the_pool_result_unless_it_is_declared() {
    let site = without_covers();
    declare(&site, 2024, &POOL_2024.replace("claims =", "pool_levy = 70, cap_shortfall = -300, claims ="));
    site.ok("close 2024 --out bare");
    assert_package(&site, "bare", "forms F.233.01.01,ZE0190,SP0010 230\nforms F.237.01.01,ZE0210,SP0010 230");

    // Premiums of 1770 less 100 for costs, and interest of 200, against claims of 1000 and an increase of 700.
    declare_more(&site, 2024, "[actuals.care_compulsory]\nclaims = 1000\n");
    site.ok("close 2024 --out calculated");
    assert_package(
        &site,
        "calculated",
        "forms F.233.01.01,ZE0200,SP0010 0
         forms F.233.01.02,ZE0510,SP0020 400
         forms F.237.01.02,ZE0520,SP0020 -230",
    );
    declare_more(&site, 2024, "care_premium_difference = 0\n");
    site.ok("close 2024 --out declared");
    assert_package(&site, "declared", "forms F.233.01.02,ZE0510,SP0020 170\nforms F.237.01.02,ZE0520,SP0020 0");
    declare_more(&site, 2024, "[actuals.substitutive]\ncare_premium_difference = 1\n");
    site.fails("close 2024 --out refused", "no open cell for this in the segment substitutive");
}

#[test]
fn a_block_may_have_the_code_of_the_tariff_that_it_moves_into() {
    let site = without_covers();
    declare(
        &site,
        2024,
        &POOL_2024.replace("POOL", "KV1").replace("care_compulsory", "full").replacen("full", "substitutive", 1),
    );
    let closing = site.json("close 2024 --out package");
    assert_eq!(closing["balance_sheet_reserve"], "8700.00");
    assert_eq!(closing["movement"]["tariffs"][0]["tariff"], "KV1");
}
