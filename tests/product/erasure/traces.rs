//! What an erasure leaves behind, and that nothing brings the erased back.

use std::collections::BTreeSet;
use std::fs;
use std::process::Stdio;
use std::time::Instant;

use serde_json::Value;

use super::{SEAL, assert_no_trace, found_in, import_rows, persons};
use crate::support::{Nats, READ_TOKEN, Service, Site, assert_books_follow, free_port, published};

const FORGET: &str = "forget --through 2021 --yes";

/// What no erasure through 2021 may change.
fn later_figures(site: &Site) -> Vec<String> {
    let covers = ["2021-12-31", "2022-01-01", "2025-08-16"].map(|day| site.covers(&format!("--at {day}")));
    let others =
        ["value --at 2024-12-31", "close 2022 --out later --recompute", "journal --from 2021-12-31 --to 2023-06-30"];
    covers.into_iter().chain(others.map(|command| site.json(command).to_string())).collect()
}

#[test]
fn the_erased_leave_no_trace_and_nothing_brings_them_back() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let with_nats = |command: &str| format!("{command} --nats {}", nats.url);
    let nights = |last: u32| with_nats(&format!("--nightly-from 2025-06-01 --nightly-until 2025-06-0{last}"));
    site.ok(&with_nats("publish events.jsonl"));
    let refused = [
        r#"{"id":"x","person":"P00000029","birth_date":"1955-02-30"}"#,
        "P00000052;1955-02-31",
        r#"{"person":"P00000001"}"#,
    ];
    refused.iter().for_each(|body| nats.send("bestand.events.a", *body));
    let mut service = Service::start(&site, &nights(1));
    service.await_line("valued");
    service.get("/v1/persons/P00000029");
    service.get("/v1/persons/P00000001");
    service.await_metric("unpublished_runs", 0);
    service.stop();
    for year in 2020..=2023 {
        site.ok(&format!("close {year} {SEAL}"));
    }
    site.ok("backup old.zip");
    site.ok("rebuild --from-log");
    site.write("data/sealed/.bestand-draft-left/covers.csv", "P00000029");
    let before = later_figures(&site);

    let erased = persons(&site.json("forget --through 2021"));
    let lines = site.read("events.jsonl");
    let events = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let theirs = events.filter(|event| erased.contains(event["person"].as_str().unwrap()));
    let ids: BTreeSet<_> = theirs.map(|event| event["id"].as_str().unwrap().to_owned()).collect();
    let words = &(&erased | &ids) | &["1955-02-30", "1955-02-31"].map(String::from).into();
    assert!(erased.len() > 20 && found_in(&site, "data", &words) == words);
    let result = site.json(FORGET);
    assert_eq!(
        (persons(&result), &result["events"], &result["refusals"]),
        (erased.clone(), &ids.len().into(), &2.into())
    );

    let assert_erased = |after: &str| {
        for aside in fs::read_dir(site.path("data")).unwrap().map(|entry| entry.unwrap().path()) {
            if after != FORGET && aside.to_str().unwrap().contains("replaced-") {
                fs::rename(&aside, site.path(aside.file_name().unwrap())).unwrap();
            }
        }
        assert_no_trace(&site, "data", &words);
        assert!(later_figures(&site) == before, "{after}");
        assert_eq!(site.json("verify")["sealed_years"].as_array().unwrap().len(), 4, "{after}");
        assert_eq!(site.json("close 2022 --verify")["identical"].as_array().unwrap().len(), 13, "{after}");
        assert_eq!(site.json("check")["refused_count"], 1, "{after}");
        assert_eq!(site.json("access --person P00000001").as_array().unwrap().len(), 1, "{after}");
        assert!(
            !site.path("data/sealed/2021/covers.csv").exists() && site.path("data/sealed/2022/covers.csv").exists()
        );
    };
    assert_erased(FORGET);
    for command in ["import events.jsonl --dry-run", "import events.jsonl"] {
        assert_eq!(site.json(command)["erased"], ids.len(), "{command}");
    }
    site.ok(&with_nats("publish events.jsonl"));
    nats.send("bestand.events.a", refused[0]);
    site.ok("backup new.zip");
    for replay in
        [&format!("serve --until-idle {}", nights(2)), &with_nats("rebuild"), "restore old.zip", "rebuild --from-log"]
    {
        site.ok(replay);
        assert_erased(replay);
    }
    fs::remove_dir_all(site.path("data")).unwrap();
    site.ok("restore new.zip");
    site.ok(&format!("serve --until-idle {}", nights(3)));
    assert_erased("a new backup in an empty folder");
    assert_eq!(published(&nats).len(), 3);
    assert_books_follow(&published(&nats));

    fs::remove_dir_all(site.path("data/erased")).unwrap();
    site.fails("verify", "erased/ lacks one of its erasures");
}

#[test]
fn days_that_would_lack_the_erased_are_refused_and_their_seals_still_open() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    let sealed = site.json(&format!("close 2021 {SEAL}"));
    let next_year = site.json("close 2022 --out package");
    site.ok(FORGET);
    for command in [
        "value --at 2021-12-30",
        "journal --from 2020-12-31 --to 2022-12-31",
        "close 2021 --out again --recompute",
        "close 2019 --out again",
        "export --at 2020-12-31 --opening opening.csv",
    ] {
        site.fails(command, "have been erased");
    }
    let service = Service::start(&site, &format!("--nats nats://127.0.0.1:{}", free_port()));
    assert_eq!(service.request("/v1/valuations/2021-12-30", Some(READ_TOKEN), None).0, 410);
    assert_eq!(service.get("/v1/closings/2021")["closing"], sealed);
    drop(service);
    let (statements, warning) = site.run("close 2021 --out copy --format json", 0);
    assert!(serde_json::from_str::<Value>(&statements).unwrap() == sealed && warning.contains("per-cover file"));
    assert_eq!(site.json("close 2021 --verify")["erased"], true);

    assert_eq!(site.json(&format!("close 2022 {SEAL}")), next_year, "it compares its premiums with those of 2021");
    site.ok(&format!("close 2023 {SEAL}"));
    site.ok("forget --through 2022 --yes");
    assert_eq!(site.json("close 2023 --verify")["identical"].as_array().unwrap().len(), 13);
    site.write("data/sealed/2021/movement.csv", "changed");
    site.fails("verify", "movement.csv was changed");
}

#[test]
fn a_seal_that_names_an_erased_person_in_a_finding_loses_the_name_and_no_figure() {
    for (through, sealed) in [(2020, 2021), (2021, 2021)] {
        let site = Site::lifecycle();
        import_rows(
            &site,
            &[
                "a1,NAMED,1,opening_balance,2018-12-31,1975-03-02,KV1,,,2014-01-01,380.00,1",
                "a2,NAMED,1,exit,2019-06-30,,,death",
                "b1,STAYS,1,opening_balance,2018-12-31,1975-03-02,KV1,,,2014-01-01,380.00,1",
            ],
        );
        site.ok(&format!("close {sealed} {SEAL}"));
        site.ok("backup old.zip");
        assert!(site.read("data/sealed/2021/closing.html").contains("for person NAMED"));
        for command in [&format!("forget --through {through} --yes"), "restore old.zip"] {
            site.ok(command);
            assert_eq!(found_in(&site, "data", &["NAMED".to_owned()].into()), BTreeSet::new());
            site.ok("verify");
        }
        let page = site.read("data/sealed/2021/closing.html");
        assert!(page.contains("2 opening balances") && page.contains("for a person who has been erased"));
        assert_eq!(site.read("data/sealed/2021/movement.csv"), site.read("package/movement.csv"));
    }
}

fn copy_store(site: &Site, from: &str, to: &str) {
    let script = format!("rm -rf {to} && cp -a {from} {to}");
    assert!(site.program("/bin/sh").args(["-c", &script]).status().unwrap().success());
}

/// The kills are spread over the time that an erasure takes, whatever the machine's speed.
#[test]
fn a_kill_leaves_the_store_as_it_was_or_erased() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    for year in [2021, 2022] {
        site.ok(&format!("close {year} {SEAL}"));
    }
    let covers = site.covers("--at 2025-12-31");
    copy_store(&site, "data", "before");
    let start = Instant::now();
    let erased = persons(&site.json(FORGET));
    let duration = start.elapsed();
    for eighths in 0..10 {
        copy_store(&site, "before", "data");
        let mut forgetting = site.command(FORGET).stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(duration * eighths / 8);
        forgetting.kill().unwrap();
        forgetting.wait().unwrap();
        site.ok("verify");
        assert!(site.covers("--at 2025-12-31") == covers);
        let left = persons(&site.json(FORGET));
        assert!(left.is_empty() || left == erased);
        assert_no_trace(&site, "data", &erased);
    }
}

/// No kill can be aimed between the renames, so this lays out what each leaves.
#[test]
fn the_next_command_completes_an_erasure_that_was_decided() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    site.ok(&format!("close 2021 {SEAL}"));
    copy_store(&site, "data", "before");
    let erased = persons(&site.json(FORGET));
    copy_store(&site, "data", "after");
    let steps = [
        "true",
        "mv data/incoming/erased data/",
        "mkdir data/replaced-now && mv data/sled data/replaced-now/",
        "mv data/incoming/sled data/",
        "mv data/incoming/acknowledged data/",
        "rm data/sealed/2021/covers.csv data/replaced-now/sled/conf",
    ];
    for done in 1..=steps.len() {
        copy_store(&site, "before", "data");
        copy_store(&site, "after", "data/incoming");
        fs::remove_dir_all(site.path("data/incoming/sealed")).unwrap();
        site.write("data/incoming/orders.json", r#"{"aside":"replaced-now","erases":["sealed/2021/covers.csv"]}"#);
        assert!(site.program("/bin/sh").args(["-c", &steps[..done].join(" && ")]).status().unwrap().success());
        assert_eq!(site.json("verify")["events"], 1699);
        assert_no_trace(&site, "data", &erased);
        assert!(!site.path("data/incoming").exists() && !site.path("data/sealed/2021/covers.csv").exists());
    }
}

#[test]
fn parts_with_the_erasures_of_the_whole_merge_to_its_closing() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.ok(&format!("publish events.jsonl --nats {}", nats.url));
    site.ok(&format!("serve --until-idle --nats {}", nats.url));
    let erased = persons(&site.json(FORGET));
    for (store, partitions) in [("a", "0-31"), ("b", "32-63")] {
        fs::create_dir(site.path(store)).unwrap();
        copy_store(&site, "data/erased", &format!("{store}/erased"));
        site.ok(&format!("serve --until-idle --store {store} --partitions {partitions} --nats {}", nats.url));
        assert_no_trace(&site, store, &erased);
        site.ok(&format!("close 2022 --out package-{store} --store {store}"));
    }
    site.ok("merge closings package-a package-b --out merged");
    site.ok("close 2022 --out whole");
    for file in ["surcharge.csv", "movement.csv", "covers.csv"] {
        assert_eq!(site.read(&format!("merged/{file}")), site.read(&format!("whole/{file}")));
    }
}

#[test]
fn an_erased_events_id_stays_taken_and_a_backup_that_knows_more_says_so() {
    let site = Site::lifecycle();
    let ended = ["a1,GONE,1,entry,2015-01-01,1970-01-01,KV1", "a2,GONE,1,exit,2016-06-30,,,lapse"];
    import_rows(&site, &ended);
    site.ok("backup first.zip");
    import_rows(&site, &["a3,GONE,2,entry,2015-01-01,1970-01-01,ZAHN"]);
    site.ok("backup second.zip");
    site.ok("restore first.zip");
    site.ok(FORGET);
    site.write("other.csv", "id,person,cover,type,effective\na1,OTHER,1,standby_end,2020-01-01\n");
    site.fails("import other.csv", "line 2, field id: was that of an event that has been erased");
    assert_eq!(site.run("restore first.zip", 0).1, "");
    assert!(site.run("restore second.zip", 0).1.contains("has 1 events of erased persons"));
}
