//! Files into the store.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use crate::support::{Site, eventually, files_below};

const HEADER: &str = "id,person,cover,type,effective,birth_date,tariff\n";

#[test]
fn a_file_with_a_refused_record_is_refused_whole() {
    let site = Site::lifecycle();
    site.write("first.csv", format!("{HEADER}1,A,1,entry,2020-01-01,1980-01-01,KV1\n"));
    site.write("second.csv", format!("{HEADER}2,B,1,entry,2020-01-01,1980-01-01,KV1\n1,A,1,entry,2020-01-01,1980-01-01,KV2\n3,C,1,entry,2020-13-01,1980-01-01,KV1\n"));
    let (_, message) = site.run("import first.csv second.csv", 1);
    assert!(
        message.contains("second.csv, line 3, field id: \"1\" is known already")
            && message.contains("second.csv, line 4, field effective"),
        "{message}"
    );
    assert_eq!(site.position(), 1);

    for _ in 0..2 {
        assert_eq!(site.json("import first.csv second.csv --skip-refused")["log_position"], 2);
    }
    let report = site.json("check");
    assert_eq!((&report["refused_count"], &report["refused"][1]["source"]), (&2.into(), &"second.csv, line 4".into()));
}

#[test]
fn a_held_event_applies_once_it_fits_and_known_at_shows_the_time_before() {
    let site = Site::lifecycle();
    site.write("change.csv", format!("{HEADER}2,A,1,tariff_change,2022-01-01,,KV2\n"));
    site.write("entry.csv", format!("{HEADER}1,A,1,entry,2020-01-01,1980-01-01,KV1\n"));
    site.ok("import events.jsonl");
    let held_before = site.json("value --at 2025-12-31")["held"].as_u64().unwrap();
    assert_eq!(site.json("import change.csv")["held"], 1);
    let (shown, covers, time) =
        (site.json("value --at 2025-12-31"), site.covers("--at 2025-12-31"), chrono::Utc::now());
    assert_eq!(
        (&shown["held"], &site.json("check")["held"][0]["code"]),
        (&(held_before + 1).into(), &"no_entry".into())
    );

    site.ok("import entry.csv");
    assert!(site.covers("--at 2025-12-31").contains("\nA,1,KV2,"));
    for known_at in [shown["log_position"].to_string(), time.to_rfc3339()] {
        assert_eq!(site.json(&format!("value --at 2025-12-31 --known-at {known_at}")), shown);
        assert_eq!(site.covers(&format!("--at 2025-12-31 --known-at {known_at}")), covers);
    }
    assert_eq!(site.json("value --at 2025-12-31 --known-at 2001-01-01")["total"]["covers"], 0);
    site.write("typo.csv", format!("{HEADER}3,B,1,entry,2020-01-01,1980-01-01,KV1.\n"));
    assert!(site.run("import typo.csv", 0).1.contains("typo.csv: the tariffs [\"KV1.\"] are not configured"));
    site.fails("value --known-at 999999", "beyond the store's");
}

#[test]
fn an_interrupted_import_can_be_run_again() {
    let site = Site::generated(6000);
    let mut import = site.command("import events.jsonl").stdout(Stdio::null()).spawn().unwrap();
    eventually("the import to write", || fs::metadata(site.path("data/sled/db")).ok().filter(|db| db.len() > 600_000));
    import.kill().unwrap();
    assert!(!import.wait().unwrap().success());
    assert_eq!(site.position(), 0);
    site.ok("import events.jsonl");
    assert_eq!(site.json("import events.jsonl")["stored"], 0);
    site.assert_like_clean("data");
}

#[test]
fn too_many_events_of_one_cover_are_refused() {
    let site = Site::lifecycle();
    site.write(
        "many.csv",
        (0..5001).fold(HEADER.to_owned(), |text, id| text + &format!("{id},A,1,premium_adjustment,2020-01-01,,\n")),
    );
    site.fails("import many.csv", "many.csv, line 5002, field cover: the cover has reached the limit of 5000 events");
}

#[test]
fn generated_csv_and_json_lines_are_the_same_events() {
    let site = Site::generated(300);
    site.ok("generate --persons 300 --seed 5 --out events.csv");
    assert_eq!(site.json("import events.csv --store clean")["duplicates"], site.read("events.jsonl").lines().count());
    assert_eq!(site.json("check --store clean")["held_count"], 0);
}

#[test]
fn the_covers_can_be_written_for_german_excel() {
    let site = Site::lifecycle();
    site.write("odd.csv", format!("{HEADER}1,=Müller,007,entry,2020-01-01,1980-01-01,KV1\n"));
    site.ok("import odd.csv");
    let plain = site.covers("--at 31.12.2025");
    assert!(plain.contains("\n'=Müller,007,KV1,"), "{plain}");
    assert_eq!(
        site.covers("--at 31.12.2025 --csv german"),
        format!("\u{feff}{}", plain.replace(',', ";").replace('.', ",").replace('\n', "\r\n"))
    );
}

#[test]
fn the_store_is_private_and_a_newer_one_is_refused() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    site.ok("close 2020 --out package --seal --accept-held --accept-shortfall");
    for path in files_below(&site.path("data")).into_iter().chain([site.path("data")]) {
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o077, 0, "{}", path.display());
    }
    site.write("data/FORMAT", "bestand store format 3\n");
    for command in ["value", "import events.jsonl", "rebuild"] {
        site.fails(command, "has format 3, and this bestand reads up to format 2");
    }
}

#[test]
fn the_exit_status_tells_wrong_usage_from_failure() {
    let site = Site::empty();
    site.run("value --at 2025-02-30", 2);
    site.run("nonsense", 2);
    site.fails("check", "bestand init");
    site.ok("init");
    site.fails("init", "is not empty");
    assert_eq!(site.json("check")["tariffs"], 21);
    site.fails("value", "there is no store at data");
    site.fails("import missing.csv", "missing.csv: cannot be read");
    assert!(site.ok("completions bash").contains("--known-at"));
}
