//! The year-end package, its seal, and the journals.

use std::collections::BTreeMap;
use std::fs;

use calamine::{Data, Reader, Xlsx};
use rust_decimal::Decimal;
use sha2::{Digest, Sha256};

use crate::support::{Site, amount, files_below};

const SEAL: &str = "--seal --accept-held --accept-shortfall";
const LATE: &str = "id,person,cover,type,effective,birth_date,tariff\nlate,LATE,1,entry,2010-01-01,1970-01-01,KV1\n";

fn closed_site() -> Site {
    let site = Site::lifecycle();
    site.write(
        "config/years/2024.toml",
        site.read("config/years/2024.toml")
            + "\n[actuals.substitutive]\nclaims = 700000.00\ninvestment_income = 180000.00\n",
    );
    site.ok("import events.jsonl");
    site
}

/// Each item's total.
fn movement(site: &Site, folder: &str) -> BTreeMap<String, Decimal> {
    let row =
        |line: &str| (line.split(',').next().unwrap().to_owned(), line.rsplit(',').next().unwrap().parse().unwrap());
    site.read(&format!("{folder}/movement.csv")).lines().skip(1).map(row).collect()
}

#[test]
fn the_package_has_every_file_and_its_manifest_their_hashes() {
    let site = closed_site();
    let closing = site.json("close 2024 --out package --method exact");
    assert!(closing["checks"].as_array().unwrap().iter().all(|check| check["passed"] == true));
    assert_eq!(site.read("package/covers.csv"), site.covers("--at 2024-12-31 --method exact"));
    for (file, header) in [
        ("movement", "item,tariff_reserve,surcharge_fund,credit_fund,deterioration_reserve,total\nopening,"),
        ("forms", "table,row,column,amount\nF.130.01.01,ZE0050,SP0010,"),
        ("journal", "date,account,debit,credit,text\n2024-12-31,"),
        ("surcharge", "item,with,without,effect\nearned_premiums,"),
    ] {
        assert!(site.read(&format!("package/{file}.csv")).starts_with(header), "{file}");
    }
    let manifest: serde_json::Value = serde_json::from_str(&site.read("package/manifest.json")).unwrap();
    assert_eq!((&manifest["log_position"], &manifest["method"]), (&1699.into(), &"exact".into()));
    for path in files_below(&site.path("package")).iter().filter(|path| !path.ends_with("manifest.json")) {
        assert_eq!(
            manifest["files"][path.file_name().unwrap().to_str().unwrap()],
            hex::encode(Sha256::digest(fs::read(path).unwrap()))
        );
    }
    let mut book: Xlsx<_> = calamine::open_workbook(site.path("package/closing.xlsx")).unwrap();
    assert_eq!(book.sheet_names().iter().filter(|name| name.starts_with("F.")).count(), 23);
    let effects = book.worksheet_range("Surcharge in F.230").unwrap();
    for name in ["F.230.01 ZE0110 – Tod", "F.230.01 ZE0480 – Beihilfeberechtigte"] {
        assert!(effects.rows().any(|row| row[0] == name), "{name}");
    }
    let sheet = book.worksheet_range("F.231.01.01").unwrap();
    let surplus = sheet.rows().find(|row| row[0] == "ZE0170").unwrap();
    assert_eq!(
        surplus[1..3],
        [
            Data::String("Zwischenergebnis 3".into()),
            Data::Float(closing["statement"]["surplus"].as_str().unwrap().parse().unwrap())
        ]
    );
}

#[test]
fn a_sealed_year_stays_and_what_comes_late_is_prior_years() {
    let site = closed_site();
    site.ok(&format!("close 2024 --out sealed {SEAL}"));
    site.ok("close 2025 --out before");
    site.write("late.csv", LATE);
    site.ok("import late.csv");

    assert_eq!(site.json("close 2024 --verify")["identical"].as_array().unwrap().len(), 13);
    site.ok("close 2024 --out again");
    assert_eq!(site.read("again/manifest.json"), site.read("sealed/manifest.json"));
    site.ok("close 2025 --out after");
    let (sealed, before, after) = (movement(&site, "sealed"), movement(&site, "before"), movement(&site, "after"));
    let late = amount(&site.json("explain LATE --at 2024-12-31")["covers"][0]["figures"]["total_reserve"]);
    assert_eq!(
        [before["prior_years"], after["prior_years"], after["opening"]],
        [Decimal::ZERO, late, sealed["closing"]]
    );
    for from in ["2024-11-30", "2024-12-31"] {
        let journal = site.json(&format!("journal --from {from} --to 2025-01-31"));
        assert_eq!(
            journal
                .as_array()
                .unwrap()
                .iter()
                .filter(|line| line["account"] == "6190")
                .map(|line| amount(&line["debit"]))
                .sum::<Decimal>(),
            late
        );
    }
    assert!(late > Decimal::ZERO);
    site.fails(&format!("close 2025 --out rewound --known-at 5 {SEAL}"), "at an earlier log position");
    site.fails("close 2024 --recompute --out data/sealed/2024", "lies among the store's sealed years");

    site.fails(&format!("close 2024 --out twice {SEAL}"), "sealed already");
    site.fails(&format!("close 2023 --out earlier {SEAL}"), "2024 is sealed");
    site.fails(&format!("close 2199 --out future {SEAL}"), "is not over");
}

#[test]
fn a_changed_basis_is_named_and_a_changed_package_fails_to_verify() {
    let site = closed_site();
    site.ok(&format!("close 2024 --out sealed {SEAL}"));
    site.write("config/tariffs/KV1.toml", site.read("config/tariffs/KV1.toml").replace("2081.72", "2090"));
    let change = "since 2024 was sealed, tariff KV1: the basis of 2021-01-01 or its table was changed";
    assert!(
        site.run("close 2024 --verify", 0).1.contains(change)
            && site.run("close 2025 --out next", 0).1.contains(change)
    );
    assert!(site.ok("check").contains(change) && !movement(&site, "next")["prior_years"].is_zero());

    site.write("data/sealed/2024/journal.csv", "forged");
    site.fails("close 2024 --verify", "journal.csv was changed");
    site.fails("verify", "journal.csv was changed");
}

#[test]
fn sealing_waits_for_held_events_and_the_direct_credit_and_a_refusal_writes_nothing() {
    let site = closed_site();
    site.write("held.csv", "id,person,cover,type,effective\nheld,NOBODY,1,standby_end,2021-05-01\n");
    site.ok("import held.csv");
    let files =
        files_below(&site.path("")).into_iter().filter(|path| !path.starts_with(site.path("data/sled"))).count();
    site.fails("close 2021 --out package --seal", "--accept-held");
    let (_, message) = site.run("close 2021 --out package --seal --accept-held", 1);
    assert_eq!(
        files_below(&site.path("")).into_iter().filter(|path| !path.starts_with(site.path("data/sled"))).count(),
        files
    );
    assert!(!site.path("package").exists());

    let year: String = site
        .read("config/years/2021.toml")
        .lines()
        .filter(|line| !line.starts_with("credit_factor"))
        .flat_map(|line| [line, "\n"])
        .collect();
    site.write("config/years/2021.toml", format!("{}\n{year}", message.split('`').nth(1).unwrap()));
    site.ok("close 2021 --out package --seal --accept-held");
}

#[test]
fn monthly_accruals_add_up_to_the_years_journal_on_the_companys_accounts() {
    let site = closed_site();
    site.settings("[accounts]\ntariff_reserve = \"R-01\"");
    site.ok("close 2021 --out package");
    site.ok("journal --from 2020-12-31 --to 2021-12-31 --monthly --out monthly.csv");
    let balances = |file: &str| {
        let mut balances = BTreeMap::<String, Decimal>::new();
        for line in site.read(file).lines().skip(1) {
            let cells: Vec<_> = line.split(',').collect();
            assert!(cells[2].is_empty() != cells[3].is_empty());
            *balances.entry(cells[1].to_owned()).or_default() +=
                cells[3].parse::<Decimal>().unwrap_or_default() - cells[2].parse::<Decimal>().unwrap_or_default();
        }
        assert_eq!(balances.values().sum::<Decimal>(), Decimal::ZERO);
        ["R-01", "3110", "3120", "3130", "1790"].map(|account| balances[account])
    };
    assert_eq!(balances("monthly.csv"), balances("package/journal.csv"));
    assert!(site.read("monthly.csv").contains("2021-02-28,R-01"));
}

#[test]
fn a_seal_cannot_be_skipped_lost_or_replaced_unnoticed() {
    let site = closed_site();
    site.write("late.csv", LATE);
    site.ok("import events.jsonl late.csv --store other");
    for store in ["data", "other"] {
        site.ok(&format!("close 2021 --out package-{store} --store {store} {SEAL}"));
    }
    site.fails(&format!("close 2023 --out skipped {SEAL}"), "2022 must be sealed next");

    site.ok("backup other.zip --store other");
    assert!(site.run("restore other.zip", 0).1.contains("a sealed year differed from the backup's"));
    let kept = files_below(&site.path("data")).into_iter().filter(|path| path.ends_with("sealed/2021/manifest.json"));
    assert!(
        kept.map(|path| fs::read_to_string(path).unwrap())
            .any(|manifest| manifest == site.read("package-data/manifest.json"))
    );

    fs::remove_dir_all(site.path("data/sealed/2021")).unwrap();
    for command in ["verify", "close 2022 --out next"] {
        site.fails(command, "2021 was sealed, but its manifest");
    }
}
