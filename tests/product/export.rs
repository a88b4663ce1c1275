//! `export`, and a new store that goes on from its file.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Nats, Service, Site, project};

const DAY: &str = "2021-12-31";

fn starter() -> Site {
    Site::with_config(&project("config"))
}

/// With the store `full`, and in `later.jsonl` the events after [`DAY`].
///
/// Persons with a reversal or a reinstatement are left out, since those may reach back before the day.
fn generated() -> Site {
    let site = starter();
    site.ok("generate --persons 500 --seed 3 --out all.jsonl");
    let events: Vec<Value> = site.read("all.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let reaching_back = events.iter().filter(|event| event["type"] == "reversal" || event["type"] == "reinstatement");
    let left_out: BTreeSet<_> = reaching_back.map(|event| event["person"].as_str()).collect();
    let write = |file, since: &str| {
        let is_kept = |event: &&Value| {
            !left_out.contains(&event["person"].as_str()) && event["effective"].as_str().unwrap() > since
        };
        site.write(file, events.iter().filter(is_kept).map(|event| format!("{event}\n")).collect::<String>());
    };
    write("events.jsonl", "");
    write("later.jsonl", DAY);
    site.ok("import events.jsonl --store full");
    site
}

#[track_caller]
fn assert_same_rows(site: &Site, store: &str) {
    for day in [DAY, "2023-05-17", "2025-12-31"] {
        for method in ["mean", "exact"] {
            let rows = |store| site.covers(&format!("--at {day} --method {method} --store {store}"));
            let full = rows("full");
            assert!(full.lines().count() > 300);
            assert!(rows(store) == full, "{store} differs on {day} under {method}");
        }
    }
}

#[test]
fn a_new_store_gives_the_same_rows_and_closings_from_either_kind_of_file() {
    let site = generated();
    site.ok("close 2022 --out full-2022 --store full");
    for (file, store) in [("opening.csv", "from-csv"), ("opening.jsonl", "from-json")] {
        let exported = site.json(&format!("export --at {DAY} --opening {file} --store full"));
        assert_eq!(exported["covers"], site.json(&format!("value --at {DAY} --store full"))["total"]["covers"]);
        let (_, warnings) = site.run(&format!("import later.jsonl {file} --store {store}"), 0);
        assert_eq!(warnings, "");
        assert_same_rows(&site, store);

        site.ok(&format!("close 2022 --out {store}-2022 --store {store}"));
        for table in ["movement.csv", "premium_split.csv", "forms.csv"] {
            assert_eq!(
                site.read(&format!("{store}-2022/{table}")),
                site.read(&format!("full-2022/{table}")),
                "{table}"
            );
        }
    }
    let position = |store| site.json(&format!("value --at {DAY} --store {store}"))["log_position"].clone();
    site.ok("import opening.csv --store from-json");
    assert_eq!(position("from-json"), position("from-csv"));
}

#[test]
fn the_state_arrives_whole_as_protobuf_through_nats() {
    let site = generated();
    site.ok(&format!("export --at {DAY} --opening opening.jsonl --store full"));
    let events = site.read("opening.jsonl").lines().count() + site.read("later.jsonl").lines().count();
    let nats = Nats::start();
    site.ok(&format!("publish opening.jsonl later.jsonl --wire protobuf --nats {}", nats.url));
    let mut service = Service::start(&site, &format!("--nats {} --store streamed", nats.url));
    service.await_metric("log_position", events as u64);
    service.stop();
    assert_same_rows(&site, "streamed");
}

#[test]
fn names_stay_text_and_numbers_stay_unambiguous_in_csv() {
    let site = starter();
    site.write(
        "events.csv",
        "id,person,cover,type,effective,birth_date,tariff,units,part_of
         E1,=1+1,-1,entry,2020-01-01,1980-05-05,KHT,1.1250,
         E2,=1+1,\"@a,b\",entry,2021-01-01,1980-05-05,KHT,2,-1
         E3,007,1,entry,2021-01-01,1980-05-05,KHT,2,
         E4,007,1,standby_end,2021-06-01,,,,",
    );
    site.ok("import events.csv");
    let (_, warning) = site.run(&format!("export --at {DAY} --opening opening.csv"), 0);
    assert!(warning.contains("1 held events"), "{warning}");
    let file = site.read("opening.csv");
    assert!([",=", ",-", ",\"@"].iter().all(|start| !file.contains(start)), "{file}");
    site.ok("import opening.csv --store new");
    assert_eq!(site.covers("--at 2025-12-31 --store new"), site.covers("--at 2025-12-31"));
}

#[test]
fn only_a_year_end_is_exported_and_not_as_a_workbook() {
    let site = Site::generated(5);
    let (_, message) = site.run("export --at 2021-06-30 --opening opening.csv --store clean", 2);
    assert!(message.contains("31 December"), "{message}");
    site.fails("export --at 2021-12-31 --opening opening.xlsx --store clean", "JSON Lines or a .csv");
    assert!(!site.path("opening.csv").exists() && !site.path("opening.xlsx").exists());
}

#[test]
fn german_names_state_the_same_as_english_ones() {
    let site = starter();
    site.write(
        "english.csv",
        "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,kind,standby_since,carried_reserve,\
         standby_savings,fixed_risk_loading,payment_discount,temporary_discount,discount_until,part_of,entry_age
         E1,A,1,opening_balance,2024-12-31,1980-05-05,KOMFORT,2012-01-01,410.50,risk,2020-03-01,12345.67,80.5,,,,,,31
         E2,B,1,opening_balance,2024-12-31,1980-05-05,KOMFORT,2012-01-01,410.50,,,,,12.5,0.03,20,2027,,
         E3,B,2,opening_balance,2024-12-31,1980-05-05,KHT,2012-01-01,9.50,dormant,,700,,,,,,1,",
    );
    site.write(
        "german.csv",
        "Ereignis-Nr;Person;Position;Art;Stichtag;Geburtsdatum;Tarif;Eintritt;Monatsbeitrag;Anwartschaft;Anwartschaft seit;\
         Ruhende Rückstellung;Anwartschaftsguthaben;Fester Risikozuschlag;Skonto;Befristeter Nachlass;Nachlass bis;\
         Hauptposition;Eintrittsalter
         E1;A;1;Anfangsbestand;31.12.2024;05.05.1980;KOMFORT;01.01.2012;410,50;klein;01.03.2020;12.345,67;80,50;;;;;;31
         E2;B;1;Anfangsbestand;31.12.2024;05.05.1980;KOMFORT;01.01.2012;410,50;;;;;12,50 €;3 %;20,00;2027;;
         E3;B;2;Anfangsbestand;31.12.2024;05.05.1980;KHT;01.01.2012;9,50;ruhend;;700,00;;;;;;1;",
    );
    site.ok("import english.csv");
    let (said, warnings) = site.run("import german.csv", 0);
    assert_eq!(site.position(), 3, "{said}");
    assert_eq!(warnings, "");
    assert_eq!(site.json("value --at 2025-12-31")["held"], 0);
}
