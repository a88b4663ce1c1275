//! What must not rest on a checkpoint, even on a wrong one.

use std::fs;

use crate::support::{Site, files_below};

#[test]
fn a_seal_its_verification_and_an_explanation_fold_from_the_events() {
    let site = Site::generated(200);
    site.ok("import events.jsonl");
    let derived = site.path("data/sled/derived");
    let reserve = |command: &str| site.json(command)["balance_sheet_reserve"].clone();
    let explanation = || site.json("explain P5-0000001 --at 2021-12-31");
    let explained = explanation();
    let right = reserve("close 2021 --out package");
    let [of_mean] = &files_below(&derived)[..] else { panic!("there is not one checkpoint") };

    site.ok("close 2021 --out package --method exact");
    let of_exact = files_below(&derived).into_iter().find(|file| file != of_mean).unwrap();
    fs::copy(of_exact, of_mean).unwrap();
    site.fails("close 2021 --out package", "is off by");
    site.fails("verify", "the checkpoint of 2020 differs from a fold of the events");

    assert_eq!(explanation(), explained);
    assert_eq!(reserve("close 2021 --out package --seal --accept-findings --accept-shortfall"), right);
    assert_eq!(site.json("close 2021 --verify")["verified"], true);

    fs::remove_dir_all(derived).unwrap();
    assert_eq!(reserve("close 2021 --recompute --out again"), right);
    assert_eq!(site.json("verify")["checkpoints"], 1);
}
