//! Years that release 0.1.0 sealed, and whose figures today's rules move.
//!
//! The sample has synthetic `events.csv` and `config`, the store `data` with 2023 and 2024 sealed, and the stores `a`
//! and `b` of the partitions 0-31 and 32-63 with 2024 sealed. Among its persons:
//!
//! - FEWER halves the units of a full cover in 2023, which then forfeited half of the reserve.
//! - LOADED takes a risk loading into the basic tariff in 2024, where it was then charged.
//! - UNLIKE changes from a dental into a full tariff in 2024, which is now held.
//! - MIGRATED has a `legacy_reserve` that is far off.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use rust_decimal::Decimal;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::support::{Nats, Service, Site, amount, files_below};

const SEAL: &str = "data/sealed/2024";

fn sample() -> Site {
    Site::empty().with_sample("rules-1.zip")
}

fn contents(site: &Site, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
    let folder = site.path(folder);
    let entry = |path: PathBuf| (path.strip_prefix(&folder).unwrap().to_owned(), fs::read(&path).unwrap());
    files_below(&folder).into_iter().map(entry).collect()
}

fn json_file(site: &Site, path: &str) -> Value {
    serde_json::from_str(&site.read(path)).unwrap()
}

fn moved(closing: &Value, item: &str) -> Decimal {
    let rows = closing["movement"]["total"].as_array().unwrap();
    amount(&rows.iter().find(|row| row["item"] == item).unwrap()["total"])
}

/// Today's reserve at the end of 2024, from a valuation that knows of no seal, less the sealed one.
fn correction(site: &Site) -> Decimal {
    let today = amount(&site.json("value --at 2024-12-31")["total"]["total_reserve"]);
    today - moved(&json_file(site, &format!("{SEAL}/closing.json")), "closing")
}

fn sha256(text: &str) -> String {
    hex::encode(Sha256::digest(text))
}

/// Makes the seal of 2024 one that another release might have written.
fn set_in_manifest(site: &Site, key: &str, value: impl Into<Value>) {
    let mut manifest = json_file(site, &format!("{SEAL}/manifest.json"));
    manifest[key] = value.into();
    site.write(format!("{SEAL}/manifest.json"), manifest.to_string());
    site.write(format!("{SEAL}.sha256"), sha256(&manifest.to_string()));
}

#[test]
fn the_sealed_package_is_given_as_it_was_written() {
    let site = sample();
    let mut sealed = contents(&site, SEAL);
    sealed.retain(|path, _| !path.starts_with("config"));
    let statements = json_file(&site, &format!("{SEAL}/closing.json"));
    assert_eq!(site.json("close 2024 --out package"), statements);
    assert!(contents(&site, "package") == sealed);
    assert!(!site.ok("close 2023 --out package").contains("legacy_reserve"));

    let nats = Nats::start();
    let service = Service::start(&site, &format!("--nats {}", nats.url));
    assert_eq!(service.get("/v1/closings")[1], json_file(&site, &format!("{SEAL}/manifest.json")));
    let answer = service.get("/v1/closings/2024");
    assert_eq!(answer["closing"], statements);
    let row = |cell: &Value| ["table", "row", "column", "amount"].map(|key| cell[key].as_str().unwrap()).join(",");
    let forms: Vec<_> = answer["forms"].as_array().unwrap().iter().map(row).collect();
    assert_eq!(forms, site.read(&format!("{SEAL}/forms.csv")).lines().skip(1).collect::<Vec<_>>());
}

#[test]
fn a_recomputed_difference_is_a_warning_that_says_what_differs() {
    let site = sample();
    let before = contents(&site, "data/sealed");
    for command in ["close 2024 --verify", "verify", "rebuild --from-log"] {
        let (_, warning) = site.run(command, 0);
        for said in
            ["2024 was sealed under earlier rules", "tariff_reserve: ", "held events: 1, sealed as 0", "covers.csv"]
        {
            assert!(warning.contains(said), "{command} does not say {said:?}: {warning}");
        }
    }
    let verification = site.json("close 2024 --verify");
    assert_eq!((&verification["verified"], &verification["rules"]), (&true.into(), &1.into()));
    let lines = verification["corrections"].as_array().unwrap().iter().map(|line| line.as_str().unwrap());
    let differences = lines.filter_map(|line| line.split("a difference of ").nth(1));
    assert_eq!(differences.map(|text| text.parse::<Decimal>().unwrap()).sum::<Decimal>(), correction(&site));
    assert_eq!(site.json("verify")["warnings"].as_array().unwrap().len(), 2);
    assert!(contents(&site, "data/sealed") == before);
}

#[test]
fn the_next_year_opens_as_sealed_and_shows_the_corrections_as_prior_years() {
    let site = sample();
    let correction = correction(&site);
    assert!(!correction.is_zero());
    // The sealed years covered MIGRATED, so the only obstacle is what the corrections hold.
    site.fails("close 2025 --out package --seal --accept-shortfall", "1 events up to its end are held");
    let closing = site.json("close 2025 --out package --seal --accept-shortfall --accept-held");
    let sealed = json_file(&site, &format!("{SEAL}/closing.json"));
    assert_eq!([moved(&closing, "opening"), moved(&closing, "prior_years")], [moved(&sealed, "closing"), correction]);
    assert!(closing["checks"].as_array().unwrap().iter().all(|check| check["passed"] == true));

    let stock = |folder: &str, row: &str| {
        let start = format!("F.230.01.01,{row},SP0010,");
        site.read(&format!("{folder}/forms.csv")).lines().find_map(|line| line.strip_prefix(&start)).unwrap().to_owned()
    };
    assert_eq!(stock("package", "ZE0020"), stock(SEAL, "ZE0170"));
    site.ok("journal --from 2024-12-31 --to 2025-03-31 --monthly --out accruals.csv");
    for journal in ["package/journal.csv", "accruals.csv"] {
        let debit = |line: &str| {
            let cell = |place| line.split(',').nth(place).unwrap().parse::<Decimal>().unwrap_or_default();
            cell(2) - cell(3)
        };
        let booked: Decimal = site.read(journal).lines().filter(|line| line.contains(",6190,")).map(debit).sum();
        assert_eq!(booked, correction, "{journal}");
    }

    assert_eq!(json_file(&site, "package/manifest.json")["rules"], 2);
    assert_eq!(site.json("close 2025 --verify")["identical"].as_array().unwrap().len(), 13);
    assert_eq!(moved(&site.json("close 2026 --out next"), "prior_years"), Decimal::ZERO);
    site.ok("verify");
}

#[test]
fn partitions_merge_before_and_after_the_corrections() {
    let site = sample();
    for store in ["a", "b"] {
        site.ok(&format!("close 2024 --out sealed-{store} --store {store}"));
        site.ok(&format!("close 2025 --out next-{store} --store {store}"));
    }
    let merged = site.json("merge closings sealed-a sealed-b --out merged");
    assert_eq!(moved(&merged, "closing"), moved(&json_file(&site, &format!("{SEAL}/closing.json")), "closing"));
    assert!(merged["notes"].to_string().contains("partitions 32-63 were worked out by release 0.1.0, under earlier"));

    site.ok("close 2025 --out whole");
    let merged = site.json("merge closings next-a next-b --out merged");
    assert_eq!(moved(&merged, "prior_years"), correction(&site));
    assert!(contents(&site, "merged") == contents(&site, "whole"));
}

#[test]
fn a_damaged_file_or_a_short_log_still_fails() {
    let site = sample();
    for (file, cause) in [
        ("covers.csv", "covers.csv was changed"),
        ("closing.html", "closing.html was changed"),
        ("ledger.json", "ledger.json was changed"),
        ("manifest.json", "is missing or changed"),
        ("config/years/2024.toml", "was changed after sealing"),
        ("config/bestand.toml", "bestand.toml"),
    ] {
        let path = format!("{SEAL}/{file}");
        let sound = site.read(&path);
        site.write(&path, format!("{sound}damage"));
        site.fails("close 2024 --verify", cause);
        site.fails("verify", cause);
        site.write(&path, sound);
    }

    site.write("first.csv", site.read("events.csv").lines().take(2).collect::<Vec<_>>().join("\n"));
    site.ok("import first.csv --store short");
    for (path, bytes) in contents(&site, "data/sealed") {
        site.write(PathBuf::from("short/sealed").join(path), bytes);
    }
    site.fails("close 2024 --verify --store short", "lies beyond the store's");
}

#[test]
fn a_configuration_that_is_now_refused_does_not_strand_the_year() {
    let site = sample();
    site.write(format!("{SEAL}/config/years/2024.toml"), "net_return = 0.9");
    let mut files = contents(&site, &format!("{SEAL}/config"));
    files.retain(|path, _| !path.ends_with("bestand.toml"));
    let line = |(path, bytes): (&PathBuf, _)| format!("{}  {}\n", hex::encode(Sha256::digest(bytes)), path.display());
    set_in_manifest(&site, "configuration", sha256(&files.iter().map(line).collect::<String>()));

    for command in ["close 2024 --verify", "verify"] {
        assert!(site.run(command, 0).1.contains("cannot be worked out as it was, since its configuration is refused"));
    }
    site.ok("close 2024 --out package");
    assert_eq!(moved(&site.json("close 2025 --out next"), "prior_years"), correction(&site));
}

#[test]
fn todays_rules_allow_no_difference_and_newer_ones_are_refused() {
    let site = sample();
    set_in_manifest(&site, "rules", 2);
    site.fails("close 2024 --verify", "covers.csv comes out differently from the log");
    set_in_manifest(&site, "rules", 3);
    set_in_manifest(&site, "csv", "a dialect to come");
    for command in ["close 2024 --verify", "verify", "close 2024 --out package", "close 2025 --out package"] {
        site.fails(command, "newer release of bestand: it follows the rules 3");
    }
    site.fails("merge closings data/sealed/2024 --out merged", "it follows the rules 3");
}
