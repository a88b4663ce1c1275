//! The findings that keep a year from being sealed.

use calamine::{Reader, Xlsx};
use rust_decimal::{Decimal, dec};
use serde_json::Value;

use crate::support::{Nats, Site, amount};

const HEADER: &str =
    "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,legacy_reserve,reverses";
const ACCEPTING: &str = "--seal --accept-findings";

/// A return of 0.04 against the declared 0.0264, and 300 that are overdue.
const UNSOUND_ACTUALS: &str = "
[actuals.substitutive]
investment_income = 4000
investments_opening = 90000
investments_closing = 110000
seniors_pot_opening = 1000
seniors_pot_from_last_year = 700
";

/// The event's id is the person's.
fn opening(person: &str, year: i32, tariff: &str, legacy_reserve: impl std::fmt::Display) -> String {
    format!("{person},{person},1,opening_balance,{year}-12-31,1975-03-02,{tariff},2014-01-01,380.00,{legacy_reserve},")
}

fn write_events(site: &Site, rows: &[String]) {
    site.write("more.csv", format!("{HEADER}\n{}\n", rows.join("\n")));
}

fn import(site: &Site, rows: &[String]) {
    write_events(site, rows);
    site.ok("import more.csv");
}

fn append(site: &Site, path: &str, text: &str) {
    site.write(path, site.read(path) + text);
}

fn keys(closing: &Value) -> Vec<&str> {
    let findings = closing["findings"].as_array().into_iter().flatten();
    findings.map(|finding| finding["key"].as_str().unwrap()).collect()
}

/// The note on the year's legacy reserves, or nothing.
fn legacy_note(site: &Site, year: i32) -> String {
    let closing = site.json(&format!("close {year} --out draft"));
    let mut notes = closing["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap());
    notes.find(|note| note.starts_with("legacy_reserve: ")).unwrap_or_default().to_owned()
}

#[test]
fn a_refusal_names_all_findings_and_each_needs_its_own_flag() {
    let site = Site::lifecycle();
    import(&site, &[opening("<b>&A", 2024, "KV1", 1), "held,NOBODY,1,standby_end,2021-05-01,,,,,,".to_owned()]);
    site.write("config/years/2025.toml", UNSOUND_ACTUALS);
    let refusal = |flags: &str| {
        let (_, message) = site.run(&format!("close 2025 --out package --seal {flags}"), 1);
        assert!(!site.path("package").exists() && !site.path("data/sealed/2025").exists());
        let obstacle = |line: &str| {
            let words: Vec<_> = line.split_whitespace().collect();
            format!("{} {}", words[0], words.iter().rfind(|word| word.starts_with("--accept")).unwrap())
        };
        message.lines().skip(1).map(obstacle).collect::<Vec<_>>()
    };
    let all = [
        "1 --accept-held",
        "net_return: --accept-shortfall",
        "legacy_reserve: --accept-findings",
        "seniors_pot: --accept-findings",
    ];
    assert_eq!(refusal(""), all);
    assert_eq!(refusal("--accept-held --accept-shortfall"), all[2..]);
    assert_eq!(refusal("--accept-findings"), all[..2]);

    let draft = site.json("close 2025 --out draft");
    assert_eq!(keys(&draft), ["net_return", "legacy_reserve", "seniors_pot"]);
    assert_eq!(site.json("close 2025 --out package --seal --accept-held --accept-shortfall --accept-findings"), draft);
    let page = site.read("package/closing.html");
    assert!(page.contains("person &lt;b&gt;&amp;A, cover 1"));
    let mut book: Xlsx<_> = calamine::open_workbook(site.path("package/closing.xlsx")).unwrap();
    let summary = book.worksheet_range("Summary").unwrap();
    for key in keys(&draft) {
        let start = format!("{key}: ");
        assert!(page.contains(&start) && summary.rows().any(|row| row[0].to_string().starts_with(&start)), "{key}");
    }
    assert_eq!(site.json("close 2025 --verify")["identical"].as_array().unwrap().len(), 13);
}

#[test]
fn a_legacy_reserve_may_be_two_euros_off() {
    let site = Site::lifecycle();
    import(&site, &[opening("A", 2024, "KV1", "")]);
    let ours = amount(&site.json("value --at 2024-12-31")["total"]["total_reserve"]);
    assert!(ours > Decimal::ZERO);
    import(&site, &[opening("B", 2024, "KV1", ours + dec!(2)), opening("C", 2024, "KV1", ours - dec!(2))]);
    assert_eq!(legacy_note(&site, 2024), "");
    import(&site, &[opening("D", 2024, "KV1", ours + dec!(2.01)), opening("E", 2024, "KV1", ours - dec!(2.02))]);
    let note = legacy_note(&site, 2024);
    assert!(note.contains("2 opening balances") && note.contains("is -2.02, for person E, cover 1"), "{note}");
    assert_eq!(legacy_note(&site, 2025), note, "no seal has covered them");
    assert_eq!(legacy_note(&site, 2023), "", "they lie after the year's end");
    assert_eq!(site.json("check --tolerance 2.00")["difference_count"], 2);
}

#[test]
fn a_seal_covers_only_the_opening_balances_that_it_applied() {
    let site = Site::lifecycle();
    let reversal = |id: &str, of: &str| format!("{id},REVERSED,1,reversal,2022-01-01,,,,,,{of}");
    import(
        &site,
        &[
            opening("COVERED", 2020, "KV1", 1),
            opening("HELD", 2020, "KV3", 1),
            opening("REVERSED", 2020, "KV1", 1),
            reversal("undo", "REVERSED"),
            opening("LATER", 2022, "KV1", 1),
        ],
    );
    let seal = |year: i32, count: &str| {
        let note = legacy_note(&site, year);
        assert!(note.starts_with(&format!("legacy_reserve: {count} opening balance")), "{year}: {note}");
        site.fails(&format!("close {year} --out sealed --seal --accept-held --accept-shortfall"), &note);
        site.ok(&format!("close {year} --out sealed {ACCEPTING} --accept-held --accept-shortfall"));
        note
    };
    assert!(seal(2021, "1").contains("person COVERED"));
    assert!(seal(2022, "1").contains("person LATER"));
    assert_eq!(legacy_note(&site, 2023), "");

    import(&site, &[opening("BACKDATED", 2020, "KV1", 1)]);
    assert!(legacy_note(&site, 2023).contains("person BACKDATED"));
    import(&site, &[reversal("redo", "undo")]);
    assert!(legacy_note(&site, 2023).contains("2 opening balances"));
    site.write("config/tariffs/KV3.toml", site.read("config/tariffs/KV1.toml").replace("KV1", "KV3"));
    assert_eq!(legacy_note(&site, 2025), legacy_note(&site, 2023), "the latest seal counts, however far back");
    seal(2023, "3");
    site.ok("close 2024 --out sealed --seal --accept-shortfall");

    for year in 2021..=2024 {
        assert_eq!(site.json(&format!("close {year} --verify"))["identical"].as_array().unwrap().len(), 13);
    }
}

#[test]
fn each_partition_refuses_the_findings_and_the_merge_notes_them_as_one_store_would() {
    let site = Site::lifecycle();
    let nats = Nats::start();
    append(&site, "config/years/2025.toml", UNSOUND_ACTUALS);
    let openings: Vec<_> = (1..=12).map(|number| opening(&format!("P{number}"), 2024, "KV1", 1)).collect();
    import(&site, &openings);
    site.ok(&format!("publish more.csv --nats {}", nats.url));
    for (store, partitions) in [("a", "0-31"), ("b", "32-63")] {
        site.ok(&format!("serve --until-idle --partitions {partitions} --store {store} --nats {}", nats.url));
        let (_, refusal) = site.run(&format!("close 2025 --out part-{store} --seal --store {store}"), 1);
        for finding in ["net_return: years/2025.toml declares 0.0264", "legacy_reserve: ", "seniors_pot: 300.00 of"] {
            assert!(refusal.contains(finding), "{refusal}");
        }
        site.ok(&format!("close 2025 --out part-{store} {ACCEPTING} --store {store}"));
    }
    let whole = site.json("close 2025 --out whole");
    assert_eq!(keys(&whole), ["net_return", "legacy_reserve", "seniors_pot"]);
    for parts in ["part-a part-b", "part-b part-a"] {
        assert_eq!(site.json(&format!("merge closings {parts} --out merged")), whole);
        assert_eq!(site.read("merged/manifest.json"), site.read("whole/manifest.json"));
    }
}
