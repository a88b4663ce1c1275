//! Whom `forget` takes, and whom it leaves.

use std::collections::BTreeSet;
use std::fs;

use serde_json::json;

use super::{SEAL, assert_no_trace, import_rows, persons};
use crate::support::{Nats, Service, Site};

fn set(words: &[&str]) -> BTreeSet<String> {
    words.iter().map(|word| word.to_string()).collect()
}

#[test]
fn only_those_go_whose_covers_all_ended_before_the_years_last_day() {
    let site = Site::lifecycle();
    import_rows(
        &site,
        &[
            "a1,GONE,1,entry,2015-01-01,1970-01-01,KV1",
            "a2,GONE,1,exit,2020-12-30,,,lapse",
            "a3,GONE,1,premium_adjustment,2023-01-01",
            "b1,LAST-DAY,1,entry,2015-01-01,1970-01-01,KV1",
            "b2,LAST-DAY,1,exit,2020-12-31,,,lapse",
            "c1,ONE-OF-TWO,1,entry,2015-01-01,1970-01-01,KV1",
            "c2,ONE-OF-TWO,1,exit,2016-06-30,,,lapse",
            "c3,ONE-OF-TWO,2,entry,2015-01-01,1970-01-01,ZAHN",
            "d1,BACK,1,entry,2015-01-01,1970-01-01,KV1",
            "d2,BACK,1,exit,2016-06-30,,,lapse",
            "d3,BACK,1,reinstatement,2022-01-01",
            "e1,EXIT-REVERSED,1,entry,2015-01-01,1970-01-01,KV1",
            "e2,EXIT-REVERSED,1,exit,2016-06-30,,,lapse",
            "e3,EXIT-REVERSED,1,reversal,2024-01-01,,,,e2",
            "f1,HELD,1,entry,2015-01-01,1970-01-01,MISSING",
            "h1,AWAITED,1,entry,2015-01-01,1970-01-01,KV1",
            "h2,AWAITED,1,exit,2016-06-30,,,lapse",
            "h3,AWAITED,2,premium_adjustment,2026-01-01",
            "g1,LATE-EXIT,1,entry,2015-01-01,1970-01-01,KV1",
        ],
    );
    site.ok(&format!("close 2020 {SEAL}"));
    site.ok(&format!("close 2021 {SEAL}"));
    import_rows(&site, &["g2,LATE-EXIT,1,exit,2019-06-30,,,death"]);
    site.fails("forget --through 2022", "seal 2022 first");
    site.fails("forget --through 2200 --yes", "2200 is not over yet");
    site.run("forget --yes", 2);

    let preview = site.json("forget --through 2020");
    assert_eq!((persons(&preview), &preview["events"], &preview["erased"]), (set(&["GONE"]), &json!(3), &json!(false)));
    assert_eq!(
        preview["staying"],
        json!([
            { "person": "AWAITED", "reason": "held events keep out a cover that has no exit" },
            { "person": "HELD", "reason": "held events keep out a cover that has no exit" },
            { "person": "LATE-EXIT", "reason": "the sealed year 2021 has a cover of theirs" },
        ])
    );
    site.ok("explain GONE");
    assert_eq!(persons(&site.json("forget --through 2020 --yes")), set(&["GONE"]));
    assert_no_trace(&site, "data", &set(&["GONE"]));
    assert_eq!(site.json("close 2021 --verify")["identical"].as_array().unwrap().len(), 13);
    assert_eq!(persons(&site.json("forget --through 2021 --yes")), set(&["LAST-DAY", "LATE-EXIT"]));
    assert!(site.ok("forget --through 2021 --yes").contains("nothing to erase"));
    site.ok("verify");
}

#[test]
fn one_person_goes_only_if_no_cover_of_theirs_ever_counted() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.ok("import events.jsonl");
    import_rows(
        &site,
        &[
            "a1,MISTAKE,1,entry,2015-01-01,1971-02-03,MISSING",
            "b1,TAKEN-BACK,1,entry,2015-01-01,1972-03-04,KV1",
            "b2,TAKEN-BACK,1,reversal,2015-02-01,,,,b1",
            "c1,SEALED,1,entry,2015-01-01,1970-01-01,KV1",
        ],
    );
    site.ok(&format!("close 2021 {SEAL}"));
    import_rows(&site, &["c2,SEALED,1,reversal,2022-02-01,,,,c1"]);
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_line("valued");
    nats.send("bestand.events.a", r#"{"person":"ONLY-REFUSED","birth_date":"1973-04-31"}"#);
    service.await_metric("refused_messages", 1);
    assert_eq!(site.json("forget --person MISTAKE")["events"], 1);
    site.fails("forget --person MISTAKE --yes", "stop `bestand serve` first");
    service.stop();

    site.fails("forget --person P00000029 --yes", "has a cover that has counted");
    site.fails("forget --person SEALED --yes", "counted in the sealed year 2021");
    site.fails("forget --person NOBODY --yes", "has nothing of the person");
    let tariff = site.read("config/tariffs/KV1.toml");
    fs::remove_file(site.path("config/tariffs/KV1.toml")).unwrap();
    site.fails("forget --person P00000001 --yes", "valued the tariff KV1, which is not configured now");
    site.write("config/tariffs/KV1.toml", tariff);

    site.write("bad.csv", "id,person,cover,type,effective\nbad,MISTAKE,1,standby_end,1974-02-30\n");
    site.ok("import bad.csv --skip-refused");
    let covers = site.covers("--at 2016-12-31");
    for person in ["MISTAKE", "TAKEN-BACK", "ONLY-REFUSED"] {
        site.ok(&format!("forget --person {person} --yes"));
    }
    assert_no_trace(
        &site,
        "data",
        &set(&["MISTAKE", "TAKEN-BACK", "ONLY-REFUSED", "1971-02-03", "1973-04-31", "1974-02-30"]),
    );
    assert_eq!(site.covers("--at 2016-12-31"), covers);
    assert_eq!(site.json("check")["held_count"], 0);
    assert_eq!(site.json("close 2021 --verify")["identical"].as_array().unwrap().len(), 13, "it counts a held event");

    import_rows(&site, &["new,MISTAKE,1,entry,2026-01-01,1971-02-03,KV1"]);
    assert_eq!(site.json("explain MISTAKE --at 2026-01-01")["covers"].as_array().unwrap().len(), 1, "new events count");
}

#[test]
fn nobody_goes_for_a_missing_tariff_or_before_the_nights_have_passed_the_year() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.ok("import events.jsonl");
    let tariff = site.read("config/tariffs/ALT.toml");
    fs::remove_file(site.path("config/tariffs/ALT.toml")).unwrap();
    site.fails("forget --person P00000000 --yes", "have entered the tariff ALT");
    site.write("config/tariffs/ALT.toml", tariff);

    import_rows(&site, &["a1,MISTAKE,1,entry,2015-01-01,1972-03-04,KV1"]);
    let night = |day: &str| {
        site.json(&format!("serve --until-idle --nats {} --nightly-from {day} --nightly-until {day}", nats.url))
    };
    night("2025-12-30");
    site.fails("forget --through 2025 --yes", "the last nightly run is of 2025-12-30");
    import_rows(&site, &["a2,MISTAKE,1,reversal,2025-12-31,,,,a1"]);
    site.ok("forget --person MISTAKE --yes");
    assert!(night("2025-12-31")["kept_back"].is_null(), "the cover went by an event of its own");
    site.ok("forget --through 2025 --yes");
    night("2026-01-01");
    assert_eq!(site.json("runs").as_array().unwrap().len(), 3);
}
