//! `forget`: who goes, what is left of them, and what stays as it was.

mod choice;
mod traces;

use std::collections::BTreeSet;
use std::fs;
use std::io::{Cursor, Read};
use std::path::Path;

use serde_json::Value;

use crate::support::{Site, files_below};

const SEAL: &str = "--out package --seal --accept-held --accept-shortfall --accept-findings";

fn persons(forgetting: &Value) -> BTreeSet<String> {
    forgetting["persons"].as_array().unwrap().iter().map(|person| person.as_str().unwrap().to_owned()).collect()
}

fn import_rows(site: &Site, rows: &[&str]) {
    let header =
        "id,person,cover,type,effective,birth_date,tariff,reason,reverses,entry_date,monthly_premium,legacy_reserve";
    let filled = rows.iter().map(|row| format!("{row}{}\n", ",".repeat(11 - row.matches(',').count())));
    site.write("more.csv", format!("{header}\n{}", filled.collect::<String>()));
    site.ok("import more.csv");
}

/// The bytes, and those of each file within them if they are a backup or a workbook.
fn unpacked(bytes: Vec<u8>) -> Vec<Vec<u8>> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(&bytes)) else { return vec![bytes] };
    let member = |place| {
        let mut content = Vec::new();
        archive.by_index(place).unwrap().read_to_end(&mut content).unwrap();
        unpacked(content)
    };
    (0..zip::ZipArchive::new(Cursor::new(&bytes)).unwrap().len()).flat_map(member).collect()
}

/// Those of the words that some file of the store or of a new backup has, as text or in hexadecimal.
///
/// sled's values are compressed, so it is the backup that shows all of the log.
fn found_in(site: &Site, store: &str, words: &BTreeSet<String>) -> BTreeSet<String> {
    site.ok(&format!("backup search.zip --store {store}"));
    let paths = files_below(&site.path(store)).into_iter().chain([site.path("search.zip")]);
    let contents: Vec<_> =
        paths.filter(|path| path.is_file()).flat_map(|path| unpacked(fs::read(path).unwrap())).collect();
    let has = |word: &str| contents.iter().any(|bytes| memchr::memmem::find(bytes, word.as_bytes()).is_some());
    words.iter().filter(|word| has(word) || has(&hex::encode(word))).cloned().collect()
}

#[track_caller]
fn assert_no_trace(site: &Site, store: &str, words: &BTreeSet<String>) {
    assert_eq!(found_in(site, store, words), BTreeSet::new());
    let is_sled = |path: &Path| path.ends_with("sled/db");
    assert_eq!(files_below(&site.path(store)).iter().filter(|path| is_sled(path)).count(), 1, "an old store is left");
}
