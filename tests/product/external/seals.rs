//! Blocks in sealed years and in partitions.

use rust_decimal::dec;

use super::{POOL_2024, POOL_2025, SEAL, declare, declare_more, edit, without_covers};
use crate::support::{Site, account, assert_package, last_cell};

fn sealed_2024() -> Site {
    let site = without_covers();
    declare(&site, 2024, POOL_2024);
    declare(&site, 2025, POOL_2025);
    site.ok(&format!("close 2024 --out sealed {SEAL}"));
    site
}

#[test]
fn a_block_that_is_edited_after_its_seal_opens_as_sealed_and_shows_prior_years() {
    let site = sealed_2024();
    site.ok("close 2025 --out unchanged");
    assert_package(&site, "unchanged", "movement opening 8700\nmovement prior_years 0");

    edit(&site, 2024, "8700.00", "8730.00");
    edit(&site, 2024, "200.00", "230.00");
    edit(&site, 2024, "persons = 12", "persons = 13");
    let (_, warning) = site.run("close 2024 --verify", 0);
    assert!(warning.contains("since 2024 was sealed, years/2024.toml was changed"), "{warning}");
    site.fails("close 2025 --out package", "a difference of -30.00");

    edit(&site, 2025, "9150.25", "9180.25");
    site.ok(&format!("close 2025 --out package {SEAL}"));
    assert_package(
        &site,
        "package",
        "movement_by_tariff care_compulsory,POOL,opening 8700
         movement_by_tariff care_compulsory,POOL,prior_years 30
         movement rounding 0
         forms F.230.01.05,ZE1320,SP0070 12",
    );
    assert_eq!(account(&site, "package/journal.csv", "6190"), dec!(-30));
    assert_eq!(site.json("close 2025 --verify")["identical"].as_array().unwrap().len(), 13);
    assert_eq!(site.json("journal --from 2024-06-30 --to 2026-01-31 --monthly"), serde_json::json!([]));
}

#[test]
fn a_sealed_balance_does_not_vanish_with_its_files() {
    let site = sealed_2024();
    declare(&site, 2024, "");
    declare(&site, 2025, "");
    site.fails("close 2025 --out package", "block POOL was sealed with 8700.00 in 2024, but is missing in years/2025");
    site.ok("close 2024 --verify");
}

/// The stores `a` and `b` are two halves of `data`. Release 0.1.0 sealed 2024 in each.
fn partitions() -> Site {
    let site = Site::empty().with_sample("rules-1.zip");
    declare_more(&site, 2025, POOL_2024);
    declare_more(&site, 2026, POOL_2025);
    site
}

fn merge(site: &Site, year: u32, flags: &str) -> String {
    for store in ["a", "b", "data"] {
        site.ok(&format!("close {year} --out {store}-{year} --store {store} {flags}"));
    }
    site.json(&format!("merge closings a-{year} b-{year} --out merged"))["notes"].to_string()
}

#[test]
fn partitions_leave_the_blocks_to_the_merge_which_counts_them_once() {
    let site = partitions();
    merge(&site, 2025, SEAL);
    assert_eq!(site.read("merged/manifest.json"), site.read("data-2025/manifest.json"));
    assert_package(&site, "merged", "movement_by_tariff care_compulsory,POOL,closing 8700");
    assert!(!site.read("a-2025/movement_by_tariff.csv").contains("POOL"));
    assert!(site.read("a-2025/closing.json").contains("without actuals and external blocks"));
    site.ok("close 2025 --verify --store a");

    edit(&site, 2025, "8700.00", "8730.00");
    site.fails("close 2026 --out part --store a", "a difference of -30.00");
    edit(&site, 2026, "9150.25", "9180.25");
    merge(&site, 2026, "");
    assert_eq!(site.read("merged/manifest.json"), site.read("data-2026/manifest.json"));
    assert_package(&site, "merged", "movement_by_tariff care_compulsory,POOL,prior_years 30");
}

#[test]
fn parts_that_were_closed_with_different_blocks_do_not_merge_but_their_next_year_does() {
    let site = partitions();
    site.ok(&format!("close 2025 --out first --store a {SEAL}"));
    for (year, old, new) in [(2025, "8700.00", "8730.00"), (2025, "200.00", "230.00"), (2026, "9150.25", "9180.25")] {
        edit(&site, year, old, new);
    }
    site.ok(&format!("close 2025 --out second --store b {SEAL}"));
    site.fails("merge closings first second --out merged", "different configurations");

    assert!(merge(&site, 2026, "").contains("The partitions sealed 2025 with different external blocks"));
    assert_eq!(last_cell(&site, "merged/movement_by_tariff.csv", "care_compulsory,POOL,opening"), dec!(8730));
    site.ok("merge closings b-2026 a-2026 --out reversed");
    assert_eq!(site.read("reversed/manifest.json"), site.read("merged/manifest.json"));
}
