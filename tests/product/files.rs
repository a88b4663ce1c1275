//! Files tried before they are stored, and their ids checked against the store.

use serde_json::json;

use crate::support::{Nats, Service, Site, WRITE_TOKEN};

const HEADER: &str = "id,person,cover,type,effective,birth_date,tariff\n";

fn entry(id: &str, person: &str, cover: &str, birth_date: &str) -> String {
    format!("{id},{person},{cover},entry,2020-01-01,{birth_date},KV1\n")
}

#[test]
fn a_dry_run_shows_how_a_file_is_understood_and_creates_no_store() {
    let site = Site::lifecycle();
    let text = "Zugänge\nId;Person;Position;Art;Wirksam;Geburtsdatum;Tarif;Risikozuschlag in %;Notiz\n\
                1;Müller;1;Zugang;01.03.2020;17.05.1985;KV1;2,5;\n";
    let (bytes, ..) = encoding_rs::WINDOWS_1252.encode(text);
    site.write("new.csv", bytes);
    let forecast = site.json("import --dry-run new.csv");
    let file = &forecast["files"][0];
    let layout = &file["layout"];
    assert_eq!(layout["encoding"], "windows-1252");
    assert_eq!(layout["header_lines"], json!([2]));
    assert_eq!(layout["decimal_mark"], "comma");
    let loading = json!({ "column": "H", "title": "Risikozuschlag in %", "fields": ["risk_loading"], "unit": "%" });
    assert_eq!(layout["columns"][7], loading);
    assert_eq!(layout["columns"][8]["fields"], json!([]));
    assert_eq!(file["first_events"][0]["event"]["risk_loading"], "0.025");
    assert_eq!(forecast["stored"], 1);
    let shown = site.ok("import --dry-run new.csv");
    assert!(shown.contains("Nothing was stored") && shown.contains("Müller"), "{shown}");
    assert!(!site.path("data").exists());
}

#[test]
fn a_dry_run_foretells_the_import() {
    let site = Site::lifecycle();
    let known = entry("1", "A", "1", "1980-01-01");
    site.write("old.csv", format!("{HEADER}{known}{}", entry("2", "B", "1", "1980-01-01")));
    site.ok("import old.csv");
    let changes = "3,A,1,tariff_change,2022-01-01,,KV2\n4,C,1,tariff_change,2022-01-01,,KV2\n";
    site.write("more.csv", format!("{HEADER}{known}{changes}"));
    site.write(
        "clash.csv",
        format!("{HEADER}{}{}", entry("2", "D", "1", "1980-01-01"), entry("5", "C", "1", "1980-01-01")),
    );

    let (_, message) = site.run("import --dry-run more.csv clash.csv", 1);
    assert!(message.contains("clash.csv, line 2, field id: \"2\" is known already"), "{message}");
    let forecast = site.json("import --dry-run more.csv");
    assert_eq!(forecast["held_events"][0]["id"], "4");
    let forecast = site.json("import --dry-run more.csv clash.csv --skip-refused");
    assert_eq!(site.position(), 2);
    assert_eq!(site.json("check")["refused_count"], 0);
    let result = site.json("import more.csv clash.csv --skip-refused");
    for (key, count) in [("stored", 3), ("duplicates", 1), ("refused", 1), ("held", 0)] {
        assert_eq!(forecast[key], count, "{key}");
        assert_eq!(result[key], count, "{key}");
    }
}

#[test]
fn a_mangled_id_is_refused_unless_the_store_knows_it() {
    let site = Site::lifecycle();
    site.write("first.csv", format!("{HEADER}{}", entry("1", "1001.0", "1", "1980-01-01")));
    site.fails("import first.csv", "first.csv, line 2, field person: \"1001.0\" is a whole number");
    site.ok("import first.csv --ids-as-written");
    let change = |person: &str| format!("C{person},{person},1,tariff_change,2022-01-01,,KV2\n");
    site.write("second.csv", format!("{HEADER}{}{}", change("1002.0"), change("1001.0")));
    let result = site.json("import second.csv --skip-refused");
    assert_eq!(result["files"][0]["faults"]["listed"][0]["line"], 2);
    assert!(site.covers("--at 2025-12-31").contains("\n1001.0,1,KV2,"));
    assert_eq!(site.position(), 2);
}

#[test]
fn a_posted_body_is_checked_like_a_file() {
    let site = Site::lifecycle();
    let nats = Nats::start();
    let service = Service::start(&site, &format!("--nats {}", nats.url));
    let body = format!("{HEADER}{}", entry("1", "NULL", "1", "1980-01-01"));
    for (query, expected) in [("", 422), ("?ids_as_written=perhaps", 400), ("?ids_as_written=true", 200)] {
        let (status, answer) = service.request(&format!("/v1/events{query}"), Some(WRITE_TOKEN), Some(&body));
        assert_eq!(status, expected, "{answer}");
    }
}

#[test]
fn two_birth_dates_and_two_spellings_of_a_person_are_warned_of_until_they_are_reversed() {
    let site = Site::lifecycle();
    site.write(
        "old.csv",
        format!("{HEADER}{}{}", entry("1", "007", "1", "1985-05-17"), entry("2", "008", "1", "1985-05-17")),
    );
    assert_eq!(site.run("import old.csv", 0).1, "");
    let rows =
        [entry("3", "7", "2", "1985-05-17"), entry("4", "008", "2", "1958-05-17"), entry("5", "8", "1", "2000-01-01")];
    site.write("new.csv", format!("{HEADER}{}", rows.concat()));
    let (_, foretold) = site.run("import --dry-run new.csv", 0);
    let (_, told) = site.run("import new.csv", 0);
    for warnings in [foretold, told, site.ok("check")] {
        assert!(warnings.contains("two birth dates") && warnings.contains("person 008, events 2 and 4"), "{warnings}");
        assert!(warnings.contains("Cases: \"007\" and \"7\"\n"), "{warnings}");
        assert!(!warnings.contains("1958"), "{warnings}");
    }
    site.write(
        "undo.csv",
        "id,person,cover,type,effective,reverses\n6,7,2,reversal,2021-01-01,3\n7,008,2,reversal,2021-01-01,4\n",
    );
    site.ok("import undo.csv");
    assert!(!site.ok("check").contains("birth date"));
}

#[test]
fn an_import_says_so_if_the_tariffs_do_not_load() {
    let site = Site::lifecycle();
    site.write("config/tariffs/broken.toml", "code = ");
    site.write("new.csv", format!("{HEADER}{}", entry("1", "A", "1", "1980-01-01")));
    let (_, message) = site.run("import new.csv", 0);
    assert!(message.contains("not checked against the tariffs") && message.contains("broken.toml"), "{message}");
}
