//! `tests/stores/` has a store and a backup as each release with a new format wrote them, and years sealed under
//! each earlier state of the rules.

use std::collections::BTreeMap;
use std::fs;

use sha2::{Digest, Sha256};

use crate::support::{Site, project};

/// A new format or correction adds a line. None is ever changed: a sample written again would no longer show what users have.
const SAMPLES: &[(&str, &str)] = &[
    ("format-1.zip", "131ffac40c29a52415d25d9823ade2ee5ff2e06ce5a4731e5cc4b0d03760a733"),
    ("format-2.zip", "e7eabe9d4fdf0cb9c6e589d94248203a388857f88b90359869ac74a8d147961d"),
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
        assert_eq!(site.json(&format!("import events.jsonl --store {store}"))["duplicates"], 1699);
    }
}

/// The earlier release would take the newer fields for damage, or drop them from a backup.
#[test]
fn a_store_of_format_1_keeps_it_until_it_is_written_to() {
    let site = Site::lifecycle().with_sample("format-1.zip");
    let marker = site.read("data/FORMAT");
    site.ok("value --at 2021-12-31");
    assert_eq!(site.read("data/FORMAT"), "bestand store format 1\n");
    for writing in ["import events.jsonl", "restore backup.zip"] {
        site.write("data/FORMAT", &marker);
        site.ok(writing);
        assert_eq!(site.read("data/FORMAT"), "bestand store format 2\n", "{writing}");
    }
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
