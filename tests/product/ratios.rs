//! The ratios and the surcharge's effects, for one synthetic person in the manual's tariff of four ages.
//!
//! In 2025 the person pays 3960, of which 360 is surcharge. The reserve goes from `50 + 405` to `1750 + 918.54 + 0.90`,
//! so it rises by 2214.44, with 39.06 of technical interest and 8.19 of direct credit. Of the surcharge fund's rise,
//! 7.29 is credit and 506.25 is built. It takes 16.54 of the technical interest, and earns `0.045 · 585 = 26.33`.

use calamine::{Reader, Xlsx};
use rust_decimal::{Decimal, RoundingStrategy, dec};

use crate::support::{Site, amount};

const TARIFF: &str = r#"code = "MINI"
name = "Four ages (synthetic)"
line = "full"

[[basis]]
valid_from = 2024-01-01
interest = 0.025
base_claim = 1000
table = "mini.csv"
junior = { safety = 0.1, administration = 240 }
"#;
const TABLE: &str =
    "age,q,w,profile,zillmer_months\n40,0.01,0.17,1.3,3\n41,0.01,0.17,2,0\n42,0.01,0.17,3.5,0\n43,1,0,5.5,0\n";
const ENTRY: &str = "id,person,cover,type,effective,birth_date,tariff,surcharge,transfer_value,reason\n\
                     E1,P,1,entry,2024-01-01,1984-05-17,MINI,true,,\n";

fn site(table: &str, events: &str) -> Site {
    let site = Site::empty();
    site.write("config/tariffs/MINI.toml", TARIFF);
    site.write("config/tables/mini.csv", table);
    site.write("events.csv", events);
    site.ok("import events.csv");
    site
}

/// The package of 2025 is in `package`.
fn closed(events: &str, actuals: &str) -> Site {
    let site = site(TABLE, events);
    let year =
        format!("net_return = 0.045\n[actuals.substitutive]\ninvestment_income = 30\nadministration = 100\n{actuals}");
    site.write("config/years/2025.toml", year);
    site.ok("close 2025 --out package");
    site
}

/// With the surcharge, and without it.
fn both(site: &Site, package: &str, item: &str) -> Option<[Decimal; 2]> {
    let text = site.read(&format!("{package}/surcharge.csv"));
    let cells: Vec<_> = text.lines().find(|line| line.starts_with(&format!("{item},")))?.split(',').collect();
    Some([cells[1].parse().unwrap(), cells[2].parse().unwrap()])
}

#[track_caller]
fn assert_row(site: &Site, item: &str, with: Decimal, without: Decimal) {
    let rounded = |figure: Decimal| figure.round_dp_with_strategy(6, RoundingStrategy::MidpointAwayFromZero);
    assert_eq!(both(site, "package", item), Some([rounded(with), rounded(without)]), "{item}");
}

fn cell(site: &Site, codes: &str) -> Decimal {
    site.read("package/forms.csv").lines().find_map(|line| line.strip_prefix(codes)).unwrap().parse().unwrap()
}

#[test]
fn the_claims_expense_leaves_out_the_direct_credit() {
    let site = closed(ENTRY, "claims = 1000");
    let with = dec!(1000) + dec!(2214.44) - dec!(39.06) - dec!(8.19);
    let without = with - (dec!(506.25) - dec!(16.54));
    assert_row(&site, "claims_ratio", with / dec!(3960), without / dec!(3600));
    assert_row(&site, "underwriting_ratio", (dec!(3860) - with) / dec!(3960), (dec!(3500) - without) / dec!(3600));
}

#[test]
fn the_claims_expense_counts_transfer_values_paid_less_those_received() {
    let events =
        format!("{ENTRY}E2,P,1,exit,2025-06-30,,,,,transfer\nE3,Q,1,entry,2025-01-01,1984-05-17,MINI,true,700,\n");
    let site = closed(&events, "claims = 1000");
    let risk = |row: &str| cell(&site, &format!("F.233.01.01,{row},SP0010,"));
    let paid = risk("ZE0130");
    assert!(paid > dec!(1000));
    let expense = dec!(1000) + risk("ZE0110") - risk("ZE0210") - risk("ZE0120") + paid - dec!(700);
    let [premiums, premiums_without] = both(&site, "package", "earned_premiums").unwrap();
    // The risk result is what the premiums leave after that expense, and the surcharge has no loadings.
    let [result, result_without] = both(&site, "package", "risk_result").unwrap();
    let surcharges_part = (premiums - premiums_without) - (result - result_without);
    assert_row(&site, "claims_ratio", expense / premiums, (expense - surcharges_part) / premiums_without);
}

#[test]
fn the_ratios_of_use_come_last_and_are_in_every_file() {
    let rfb = "rfb_allocation = 500\nrfb_opening = 900\nrfb_refunds = 150\nrfb_other_withdrawals = 50";
    let site = closed(ENTRY, &format!("claims = 1000\n{rfb}"));
    // 3960 + 30 − 1000 − 100 − 2214.44 + 8.19, and the surcharge costs 506.25 − 360 − 26.33 of it.
    assert_row(&site, "interim_result_3", dec!(683.75), dec!(803.67));
    assert_row(&site, "rfb_allocation", dec!(500), dec!(627.21));
    assert_row(&site, "surplus_use_ratio", dec!(508.19) / dec!(683.75), dec!(628.11) / dec!(803.67));
    assert_row(&site, "rfb_single_premium_share", dec!(0), dec!(0));
    assert_row(&site, "rfb_refund_share", dec!(0.75), dec!(0.75));

    let items = ["rfb_single_premium_share", "rfb_refund_share", "surplus_use_ratio"];
    let csv = site.read("package/surcharge.csv");
    let written: Vec<_> = csv.lines().skip(1).map(|line| line.split(',').next().unwrap()).collect();
    assert!(written.ends_with(&items), "{written:?}");
    let json: serde_json::Value = serde_json::from_str(&site.read("package/closing.json")).unwrap();
    let rows = json["surcharge"].as_array().unwrap();
    assert_eq!(rows.iter().map(|row| row["item"].as_str().unwrap()).collect::<Vec<_>>(), written);
    assert_eq!(amount(&rows[rows.len() - 2]["with"]), dec!(0.75));

    let mut book: Xlsx<_> = calamine::open_workbook(site.path("package/closing.xlsx")).unwrap();
    let sheet = book.worksheet_range("Ratios").unwrap();
    for label in ["RfB single premium share", "RfB refund share", "Surplus use ratio"] {
        assert!(site.read("package/closing.html").contains(label), "{label}");
        assert!(sheet.rows().any(|row| row[0] == label), "{label}");
    }
}

#[test]
fn only_a_surplus_is_allocated_with_the_surcharge_or_without_it() {
    let loss_both_ways = closed(ENTRY, "claims = 5000\nrfb_opening = 900");
    assert_row(&loss_both_ways, "rfb_allocation", dec!(0), dec!(0));
    assert_row(&loss_both_ways, "rfb_allocation_ratio", dec!(0), dec!(0));
    assert_row(&loss_both_ways, "rfb_ratio", dec!(900) / dec!(3960), dec!(900) / dec!(3600));

    // The direct credit is 8.19 with the surcharge, and 0.90 without it.
    let loss_with = closed(ENTRY, "claims = 1750");
    assert_row(&loss_with, "interim_result_3", dec!(-66.25), dec!(53.67));
    assert_row(&loss_with, "rfb_allocation", dec!(0), dec!(52.77));

    // A lapse releases the fund: 405, with 180 paid in and 22.28 earned. The allocation cannot fall by all of P.
    let lapse = format!("{ENTRY}E2,P,1,exit,2025-06-30,,,,,lapse\n");
    let loss_without = closed(&lapse, "claims = 2000\nrfb_allocation = 300");
    assert_row(&loss_without, "interim_result_3", dec!(365), dec!(-242.28));
    assert_row(&loss_without, "rfb_allocation", dec!(300), dec!(0));

    for site in [loss_both_ways, loss_with, loss_without] {
        assert_eq!(both(&site, "package", "surplus_use_ratio"), None);
        assert_eq!(both(&site, "package", "rfb_refund_share"), None);
    }
}

#[test]
fn under_a_top_up_the_figures_without_are_those_of_a_person_who_pays_no_surcharge() {
    let nine_zillmer_months = TABLE.replace("1.3,3", "1.3,9");
    let paying = site(&nine_zillmer_months, ENTRY);
    let exempt = site(&nine_zillmer_months, &ENTRY.replace("true", "false"));
    for (year, is_topped_up_with_the_fund) in [(2024, true), (2025, false)] {
        let close = |site: &Site| {
            site.write(format!("config/years/{year}.toml"), "[actuals.substitutive]\nclaims = 1000\n");
            amount(&site.json(&format!("close {year} --out {year}"))["top_up"])
        };
        assert_eq!(close(&paying) > dec!(0), is_topped_up_with_the_fund);
        assert!(close(&exempt) > dec!(0));
        for item in ["reserve_increase", "risk_result", "interim_result_3", "claims_ratio", "underwriting_ratio"] {
            let [_, without] = both(&paying, &year.to_string(), item).unwrap();
            let [found, _] = both(&exempt, &year.to_string(), item).unwrap();
            assert_eq!(without, found, "{item} of {year}");
        }
    }
}
