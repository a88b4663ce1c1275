//! The comparison for the trustee.

use calamine::{Reader, Xlsx};
use rust_decimal::{Decimal, dec};

use super::{Row, number, report, rows};
use crate::support::Site;

const COLUMNS: &str = "tariff,unit,trigger,factor,threshold,review_due,comment";
const REPORT: &str = "trustee 2024 --claims claims";
const TARIFFS: [&str; 5] = ["ALT", "KHT", "KV1", "KV2", "ZAHN"];

/// The calculated claims of one person at 40, on the basis of 2025.
fn calculated(site: &Site, tariff: &str) -> Decimal {
    let quote = site.json(&format!("quote {tariff} --at 2025-12-31 --sex f"));
    let row = quote["ages"].as_array().unwrap().iter().find(|row| row["age"] == 40).unwrap();
    row["claims"].as_str().unwrap().parse().unwrap()
}

/// KV2's claims rise by a twentieth of the calculated ones each year, and the others' are as calculated.
fn observed() -> Site {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    for tariff in TARIFFS {
        let calculated = calculated(&site, tariff);
        let mut text = "year,sex,age,exposure,claims\n".to_owned();
        for year in 2021..=2025 {
            let rise = if tariff == "KV2" { Decimal::from(year - 2022) * dec!(0.05) } else { Decimal::ZERO };
            text += &format!("{year},f,40,100,{}\n", calculated * dec!(100) * (Decimal::ONE + rise));
        }
        site.write(format!("claims/{tariff}.csv"), text);
    }
    let table: String = (0..=110).map(|age| format!("{age},0.0{:03}\n", age * 5)).collect();
    site.write("mortality.csv", format!("age,q\n{table}"));
    site
}

fn of_claims(rows: &[Row]) -> impl Iterator<Item = &Row> {
    rows.iter().filter(|row| row["trigger"].starts_with("claims"))
}

#[test]
fn it_has_the_triggers_of_all_tariffs_and_four_years_of_those_that_are_due() {
    let site = observed();
    let triggers = report(&site, REPORT, COLUMNS);
    for row in &triggers {
        // 1, 1.05 and 1.1 lead to 1.2 two years on. The quoted claims are rounded to the cent.
        let (factor, due) = if row["tariff"] == "KV2" { (dec!(1.2), "yes") } else { (dec!(1), "no") };
        assert!((number(row, "factor") - factor).abs() < dec!(0.0005) && row["review_due"] == due, "{row:?}");
    }
    assert_eq!(Vec::from_iter(triggers.iter().map(|row| &row["tariff"])), TARIFFS);
    let years = rows(&site, "report-four_years.csv");
    let found =
        years.iter().map(|row| format!("{} {} {:.2}", row["tariff"], row["year"], number(row, "ratio").round_dp(2)));
    assert_eq!(Vec::from_iter(found), ["KV2 2021 0.95", "KV2 2022 1.00", "KV2 2023 1.05", "KV2 2024 1.10"]);
    let notes = site.json(&format!("report {REPORT}"))["notes"].to_string();
    assert!(
        notes.contains("mortality (§ 17(2) KVAV) is missing") && notes.contains("due in KV2, but a comment is missing")
    );

    let both = report(&site, &format!("{REPORT} --mortality mortality.csv"), COLUMNS);
    assert_eq!(Vec::from_iter(of_claims(&both).cloned()), triggers);
    for tariff in TARIFFS {
        site.ok(&format!("trigger {tariff} --mortality mortality.csv --at 2025-12-31 --out alone.csv"));
        let ours = both.iter().filter(|row| row["tariff"] == tariff && row["trigger"].starts_with("mortality"));
        let shared =
            |row: &Row| ["unit", "trigger", "factor", "threshold", "review_due"].map(|column| row[column].clone());
        assert_eq!(Vec::from_iter(ours.map(shared)), Vec::from_iter(rows(&site, "alone.csv").iter().map(shared)));
    }
}

#[test]
fn a_basis_that_is_added_after_the_seal_brings_the_tables_of_compare_and_adjust() {
    let site = observed();
    site.ok("close 2024 --out package --seal --accept-held --accept-shortfall");
    let tariff = site.read("config/tariffs/KV2.toml");
    let newest = &tariff[tariff.rfind("[[basis]]").unwrap()..];
    let later = newest.replace("2024-01-01", "2026-01-01").replace("interest = 0.0", "interest = 0.00");
    site.write("config/tariffs/KV2.toml", format!("{tariff}\n{later}"));

    let result = site.json(&format!("report {REPORT} --out report.xlsx"));
    let new = result["new_premiums"].as_array().unwrap().iter().find(|new| new["tariff"] == "KV2").unwrap();
    assert_eq!(new["comparisons"][0], site.json("compare KV2"));
    assert_eq!(new["adjustment"], site.json("adjust KV2 --at 2026-01-01"));
    assert!(new["adjustment"]["total"]["covers"].as_u64().unwrap() > 10);
    let book: Xlsx<_> = calamine::open_workbook(site.path("report.xlsx")).unwrap();
    assert!(
        ["Compare 1 premiums", "Adjust 3 ages"].iter().all(|name| book.sheet_names().iter().any(|sheet| sheet == name))
    );
}

#[test]
fn comments_reach_their_rows_as_text_and_none_is_lost() {
    let site = observed();
    let commented = format!("{REPORT} --mortality mortality.csv --comments comments.csv");
    site.write(
        "comments.csv",
        "Tarif;Auslöser;Kommentar\r\nkv2;claims;\"Summe <b>steigt</b>; siehe Anlage,\r\nSeite 2\"\r\nKHT;;\r\nZAHN;;=1+1\0\r\n",
    );
    let triggers = report(&site, &format!("{commented} --out page.html"), COLUMNS);
    let comments =
        triggers.iter().filter(|row| !row["comment"].is_empty()).map(|row| (&*row["tariff"], &*row["comment"]));
    let first = "Summe <b>steigt</b>; siehe Anlage,\nSeite 2";
    assert_eq!(Vec::from_iter(comments), [("KV2", first), ("ZAHN", "'=1+1"), ("ZAHN", "'=1+1")]);
    assert!(site.read("page.html").contains("&lt;b&gt;steigt") && !site.read("page.html").contains("<b>steigt"));

    // The report's own file can be filled in and given back.
    site.write("comments.csv", site.read("report.csv").replace("'=1+1", "fine"));
    assert_eq!(report(&site, &commented, COLUMNS).iter().filter(|row| !row["comment"].is_empty()).count(), 3);

    for (text, fault) in [
        ("tariff,comment\nKV3,lost\n", "comments.csv, line 2, field tariff: the report has no trigger of \"KV3\""),
        ("tariff,unit,comment\nKV2,seniors,lost\n", "line 2, field unit: KV2 has no such unit and trigger"),
        ("tariff,trigger,comment\nKV2,lapses,lost\n", "line 2, field trigger"),
        ("tariff,comment\n,This one has lost its tariff\nKV2,fine\n", "line 2: is no row of data"),
    ] {
        site.write("comments.csv", text);
        site.fails(&format!("report {commented}"), fault);
    }
}

#[test]
fn a_comment_on_one_of_two_units_with_one_name_needs_its_basis() {
    let site = Site::empty();
    site.ok("demo --persons 100 --out demo");
    let commented = "trustee 2025 --claims demo/claims --comments comments.csv --config demo/config --store demo/data";
    site.write("comments.csv", "tariff,unit,comment\nKLASSIK,children and youths,girls\n");
    site.fails(&format!("report {commented}"), "on 2023-01-01 (f) and 2023-01-01 (m); name one in a column basis");
    site.write("comments.csv", "tariff,unit,basis,comment\nKLASSIK,children and youths,2023-01-01 (f),girls\n");
    assert_eq!(report(&site, commented, COLUMNS).iter().filter(|row| row["comment"] == "girls").count(), 1);
}

#[test]
fn a_missing_file_is_an_error_and_a_missing_fourth_year_is_named() {
    let site = observed();
    site.write("claims/KV2.csv", site.read("claims/KV2.csv").replace("2021,", "2019,"));
    site.ok(&format!("report {REPORT} --out report.csv"));
    assert!(rows(&site, "report-four_years.csv")[0]["actual"].is_empty());
    assert!(site.ok(&format!("report {REPORT}")).contains("the claims of 2021 are missing"));

    site.write("claims/ALT.csv", site.read("claims/ALT.csv").replace(",f,", ",,"));
    site.fails(
        &format!("report {REPORT}"),
        "ALT.csv, line 3, field sex: tariff ALT has a basis for each sex; give each row",
    );
    for tariff in ["KHT", "ZAHN"] {
        std::fs::remove_file(site.path(format!("claims/{tariff}.csv"))).unwrap();
    }
    site.fails(&format!("report {REPORT} --out none.csv"), "claims lacks KHT.csv and ZAHN.csv");
    assert!(!site.path("none.csv").exists());
}
