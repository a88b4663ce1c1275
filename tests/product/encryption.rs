//! Backups in the age format, with the `age` program at the other end.

use std::fs;
use std::process::Command;

use crate::support::{Site, files_below};

fn run(site: &Site, program: &str, arguments: &str) -> String {
    let output = Command::new(program).args(arguments.split(' ')).current_dir(site.path("")).output();
    let output = output.expect("these tests need age on the PATH; tests/run installs one");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

/// Writes the secret key to the file, and returns the public one.
fn key(site: &Site, file: &str) -> String {
    run(site, "age-keygen", &format!("-o {file}"));
    run(site, "age-keygen", &format!("-y {file}"))
}

#[test]
fn age_opens_our_backups_and_we_open_its() {
    let site = Site::generated(600);
    site.ok("close 2021 --out package --seal --accept-held --accept-shortfall --store clean");
    let [first, second] = ["first.key", "second.key"].map(|file| key(&site, file));
    site.ok(&format!("backup out/backup.age --store clean --encrypt-to {first} --encrypt-to {second}"));
    assert_eq!(files_below(&site.path("out")).len(), 1);
    run(&site, "age", "--decrypt -i second.key -o opened.zip out/backup.age");
    site.ok("backup plain.zip --store clean");
    run(&site, "age", &format!("-r {first} -o theirs.age plain.zip"));
    for (store, backup) in [
        ("a", "out/backup.age --identity first.key"),
        ("b", "opened.zip"),
        ("c", "theirs.age --identity second.key --identity first.key"),
    ] {
        site.ok(&format!("restore {backup} --store {store}"));
        site.assert_like_clean(store);
        assert_eq!(site.json(&format!("verify --store {store}"))["sealed_years"][0], 2021);
    }
}

#[test]
fn a_wrong_key_or_a_damaged_file_is_named_and_changes_nothing() {
    let site = Site::generated(600);
    let recipient = key(&site, "right.key");
    key(&site, "wrong.key");
    site.ok(&format!("backup backup.age --store clean --encrypt-to {recipient}"));
    let restore = |arguments: &str, cause: &str| site.fails(&format!("restore {arguments} --store clean"), cause);
    restore("backup.age", "it is encrypted; name the file of its secret key with --identity");
    restore("backup.age --identity wrong.key", "not encrypted to any key");
    restore("backup.age --identity events.jsonl", "events.jsonl is not a file of secret keys");
    let whole = fs::read(site.path("backup.age")).unwrap();
    let mut flipped = whole.clone();
    flipped[whole.len() / 3] ^= 1;
    for bytes in [&whole[..whole.len() - 1], &whole[..40], &flipped] {
        site.write("bad.age", bytes);
        restore("bad.age --identity right.key", "cannot be used, and the store is unchanged");
    }
    site.assert_like_clean("clean");

    let secret = site.read("right.key").lines().last().unwrap().to_owned();
    let (_, refusal) = site.run(&format!("backup other.age --store clean --encrypt-to {secret}"), 1);
    assert!(refusal.contains("public key") && !refusal.contains(&secret) && !site.path("other.age").exists());
}
