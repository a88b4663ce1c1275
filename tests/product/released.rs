//! `tests/stores/` has a store and a backup as each release with a new format wrote them, and years sealed under
//! each earlier state of the rules.

use std::collections::BTreeMap;
use std::fs;
use std::process::Stdio;
use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::support::{Site, eventually, project};

/// A new format or correction adds a line. None is ever changed: a sample written again would no longer show what users have.
const SAMPLES: &[(&str, &str)] = &[
    ("format-1.zip", "131ffac40c29a52415d25d9823ade2ee5ff2e06ce5a4731e5cc4b0d03760a733"),
    ("format-2.zip", "e7eabe9d4fdf0cb9c6e589d94248203a388857f88b90359869ac74a8d147961d"),
    ("format-2-erased.zip", "87692bf70e53e2026bd89ce83a75ee1dd6f6f2d1ebb9761c191e5ceee71fabfb"),
    ("rules-1.zip", "fa2058d1f2d99eebf329bbebad68f0245b479d8b455daccd75a52778a412f563"),
];

#[test]
fn the_samples_are_as_their_releases_wrote_them() {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(project("tests/stores")).unwrap() {
        let entry = entry.unwrap();
        let digest = Sha256::digest(fs::read(entry.path()).unwrap());
        found.insert(entry.file_name().into_string().unwrap(), hex::encode(digest));
    }
    let pinned = SAMPLES.iter().map(|&(name, digest)| (name.to_owned(), digest.to_owned()));
    assert_eq!(found, pinned.collect(), "restore the sample from git, and mend the program in its place");
}

#[test]
fn a_store_and_a_backup_of_format_1_open() {
    let site = Site::lifecycle().with_sample("format-1.zip");
    site.ok("import events.jsonl --store clean");
    site.ok("restore backup.zip --store restored");
    for store in ["data", "restored"] {
        site.assert_like_clean(store);
        assert_eq!(site.json(&format!("close 2021 --verify --store {store}"))["verified"], true);
        assert_eq!(site.json(&format!("check --store {store}"))["refused_count"], 1);
        assert_eq!(site.json(&format!("runs --store {store}"))[0]["valuation"]["log_position"], 1699);
        let again = site.json(&format!("import events.jsonl --store {store}"));
        assert_eq!([&again["stored"], &again["refused"], &again["duplicates"]], [0, 0, 1699]);
    }
}

/// The earlier release would take the newer fields for damage, or drop them from a backup.
#[test]
fn a_store_of_format_1_keeps_it_until_it_is_written_to() {
    let site = Site::lifecycle().with_sample("format-1.zip");
    let marker = site.read("data/FORMAT");
    site.ok("value --at 2021-12-31");
    site.ok("import events.jsonl --dry-run");
    assert_eq!(site.read("data/FORMAT"), FORMAT_1);
    for writing in ["import events.jsonl", "restore backup.zip"] {
        site.write("data/FORMAT", &marker);
        site.ok(writing);
        assert_eq!(site.read("data/FORMAT"), FORMAT_2, "{writing}");
    }
}

const FORMAT_1: &str = "bestand store format 1\n";
const FORMAT_2: &str = "bestand store format 2\n";

/// The sample of format 1. The store `clean` has its events and those of `more.jsonl`, which use fields of format 2.
fn format_1_with_more_to_import() -> Site {
    let site = Site::lifecycle().with_sample("format-1.zip");
    site.ok("generate --persons 600 --seed 5 --out more.jsonl");
    assert!(site.read("more.jsonl").contains("first_entry_age"));
    site.ok("import events.jsonl more.jsonl --store clean");
    site
}

/// Repeats the import that was cut off. Nothing of the sample is lost, and nothing is stored twice.
#[track_caller]
fn assert_recovers(site: &Site) {
    let more = site.read("more.jsonl").lines().count();
    let imported = site.json("import events.jsonl more.jsonl");
    assert_eq!(imported["files"][0]["duplicates"], 1699);
    assert_eq!(imported["log_position"], 1699 + more);
    assert_eq!(site.read("data/FORMAT"), FORMAT_2);
    assert!(site.covers("--at 2025-12-31") == site.covers("--at 2025-12-31 --store clean"));
    assert_eq!(site.json("verify")["sealed_years"][0], 2021);
}

/// The raise is one rename of a synced draft, and no kill can be aimed between the two. So this lays out what it leaves.
#[test]
fn a_raise_to_format_2_that_is_cut_off_before_its_rename_has_not_happened() {
    let site = format_1_with_more_to_import();
    site.write("data/.bestand-draft-empty", "");
    site.write("data/.bestand-draft-whole", FORMAT_2);
    assert_eq!(site.position(), 1699);
    assert_eq!(site.read("data/FORMAT"), FORMAT_1);
    assert_recovers(&site);
}

#[test]
fn an_import_that_is_killed_around_the_raise_to_format_2_leaves_a_whole_store() {
    let mut site = format_1_with_more_to_import();
    let whole = 1699 + site.read("more.jsonl").lines().count() as u64;
    let mut half_way = 0;
    for awaits_raise in [false, true] {
        for milliseconds in [0, 5, 40, 300] {
            fs::remove_dir_all(site.path("data")).unwrap();
            site = site.with_sample("format-1.zip");
            let mut import = site.command("import more.jsonl").stdout(Stdio::null()).spawn().unwrap();
            if awaits_raise {
                eventually("the raise", || (site.read("data/FORMAT") != FORMAT_1).then_some(()));
            }
            std::thread::sleep(Duration::from_millis(milliseconds));
            import.kill().unwrap();
            import.wait().unwrap();

            match (site.read("data/FORMAT").as_str(), site.position()) {
                (FORMAT_1, 1699) => {}
                (FORMAT_2, 1699) => half_way += 1,
                (marker, position) => assert_eq!((marker, position), (FORMAT_2, whole)),
            }
            assert_recovers(&site);
        }
    }
    assert!(half_way > 0, "no kill came between the raise and the commit");
}

/// Its synthetic events have the fields that format 1 lacks. An event that had lost one would be no duplicate.
#[test]
fn a_store_and_a_backup_of_format_2_open() {
    let site = Site::lifecycle().with_sample("format-2.zip");
    site.ok("import sample.csv --store clean");
    site.ok("restore backup.zip --store restored");
    let covers = |store| site.covers(&format!("--at 2025-12-31 --store {store}"));
    for store in ["data", "restored"] {
        assert_eq!(covers(store), covers("clean"));
        assert_eq!(site.json(&format!("verify --store {store}"))["events"], 6);
        assert_eq!(site.json(&format!("import sample.csv --store {store}"))["duplicates"], 6);
    }
}

/// It came through a stream, and has a run, two looks, and a seal of 2021, through which one of two persons is erased.
#[test]
fn a_store_and_a_backup_of_format_2_with_an_erasure_open() {
    let site = Site::lifecycle().with_sample("format-2-erased.zip");
    site.ok("import sample.csv --store clean");
    site.ok("restore backup.zip --store restored");
    let closing = site.json("close 2022 --out package --store clean");
    for store in ["data", "restored"] {
        let json = |command: &str| site.json(&format!("{command} --store {store}"));
        assert_eq!(json("import sample.csv")["erased"], 2);
        assert_eq!((&json("verify")["persons"], &json("close 2021 --verify")["erased"]), (&1.into(), &true.into()));
        assert_eq!(json("close 2022 --out package")["surcharge"], closing["surcharge"]);
        assert_eq!(json("access")[1]["persons"][0], "STAYS");
        assert_eq!(json("runs")[0]["by_partition"].as_object().unwrap().len(), 1);
        assert_eq!(json("backup again.zip")["cursor"]["prefix"], "sample");
    }
}
