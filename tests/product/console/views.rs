//! The views show what the commands give.

use std::fs;
use std::io::{Cursor, Read};

use serde_json::json;

use super::visitor::Visitor;
use super::{company, in_english, in_german, serve};
use crate::support::{Nats, READ_TOKEN, Service, Site, eventually, free_port, published};

#[test]
fn figures_and_files_are_those_of_the_commands() {
    let site = company();
    let service = serve(&site);
    let reader = Visitor::reader(&service);
    let reserve = &site.json("value --at 2023-05-17 --out value.csv")["balance_sheet_reserve"];
    reader.page("/valuation?at=2023-05-17").assert_has(&[&in_english(reserve)]);
    reader.page("/valuation?at=17.05.2023&lang=de").assert_has(&[&in_german(reserve), "17.05.2023"]);
    assert_eq!(reader.page("/valuation?at=2023-05-17&as=csv&lang=de").text(), site.read("value.csv"));
    assert_eq!(reader.page("/valuation/covers?at=2023-05-17").text(), site.covers("--at 2023-05-17"));
    let for_excel = site.covers("--at 2023-05-17 --csv german");
    assert_eq!(reader.page("/valuation/covers?at=2023-05-17&as=csv-german").text(), for_excel);

    let accrual = in_english(&site.json("runs 2025-06-02 2025-06-03")["accrual"]["total_reserve"]);
    reader.page("/").assert_has(&[&accrual, "<polyline", "The service is not up to date."]);
    reader.page("/difference?from=2025-06-02&to=2025-06-03").assert_has(&[&accrual]);
    let quote = site.json("quote KV2 --person P00000001 --at 2024-02-29");
    let premium = in_english(&quote["cases"][1]["monthly_premium"]);
    reader.page("/person/quote?id=P00000001&at=2024-02-29&tariff=KV2&cover=&units=").assert_has(&[&premium]);

    let preview = in_english(&site.json("close 2025 --out open")["balance_sheet_reserve"]);
    reader.page("/closing?year=2025").assert_has(&[&preview, "This is a preview.", "Last year: "]);
    assert_eq!(reader.page("/closing?year=2024&as=html").text(), site.read("sealed/closing.html"));
    site.ok("report quarter 2025-03-31 --out quarter.csv");
    assert_eq!(reader.page("/report?kind=quarter&year=2025&quarter=1&as=csv").text(), site.read("quarter.csv"));
    reader.page("/report?kind=trustee&year=2024").assert_has(&["reports.claims_folder"]);

    let mut archive = zip::ZipArchive::new(Cursor::new(reader.page("/closing/package?year=2024").bytes)).unwrap();
    for file in fs::read_dir(site.path("sealed")).unwrap().map(Result::unwrap) {
        let mut bytes = Vec::new();
        let name = format!("closing-2024/{}", file.file_name().display());
        archive.by_name(&name).unwrap().read_to_end(&mut bytes).unwrap();
        assert!(bytes == fs::read(file.path()).unwrap(), "{name}");
    }
    site.write("data/sealed/2024/movement.csv", "changed");
    reader.get("/closing/file?year=2024&name=movement.csv").assert_has(&["was changed after it was written"]);
    assert_eq!(reader.get("/closing/package?year=2024").status, 500);
}

#[test]
fn a_result_that_events_have_overtaken_says_so_until_it_is_worked_out_again() {
    let site = company();
    let service = serve(&site);
    let reader = Visitor::reader(&service);
    let reserve = || in_english(&site.json("value --at 2025-03-01")["balance_sheet_reserve"]);
    let before = reserve();
    reader.page("/valuation?at=2025-03-01").assert_has(&[&before]);
    let exit = json!({
        "id": "gone", "person": "P00000001", "cover": "1", "type": "exit", "effective": "2024-03-31", "reason": "lapse",
    });
    site.write("exit.jsonl", exit.to_string());
    site.ok("import exit.jsonl");
    let after = reserve();
    assert_ne!(before, after);
    eventually("the new reserve", || {
        let page = reader.page("/valuation?at=2025-03-01").text();
        assert_eq!(page.contains(&before), page.contains("Events have arrived since"), "{page}");
        page.contains(&after).then_some(())
    });
}

#[test]
fn a_changed_method_is_not_answered_with_the_old_figures() {
    let site = company();
    let service = serve(&site);
    let reader = Visitor::reader(&service);
    reader.page("/valuation?at=2025-03-01").assert_has(&["method mean"]);
    site.write("config/bestand.toml", "method = \"exact\"");
    eventually("the new method", || reader.page("/person?id=P00000001").text().contains("method exact").then_some(()));
    let reserve = in_english(&site.json("value --at 2025-03-01")["balance_sheet_reserve"]);
    reader.page("/valuation?at=2025-03-01").assert_has(&["method exact", &reserve]);
}

#[test]
fn long_lists_are_paged_without_a_gap_and_users_text_stays_text() {
    const ODD: &str = "<b>total</b> & \"{2}\" ../?id=1#";
    let site = company();
    let event = |number: usize, person: &str, effective: &str| json!({ "id": format!("x{number}"), "person": person, "cover": "active", "type": "standby_end", "effective": effective });
    let mut events = Vec::from_iter((0..120).map(|number| event(number, &format!("Z{number:03}"), "2025-01-01")));
    events.extend((120..180).map(|number| event(number, "Z000", &format!("<i>{number}"))));
    events.extend([event(200, ODD, "2025-01-01"), event(0, "Z000", "2025-02-01"), json!("<script>")]);
    site.write("odd.jsonl", events.iter().map(|event| format!("{event}\n")).collect::<String>());
    site.ok("import odd.jsonl --skip-refused --ids-as-written");
    let service = serve(&site);
    let reader = Visitor::reader(&service).with("Accept-Language", "de");
    let persons_from = |first: &str| {
        let mut persons = Vec::new();
        let mut next = Some(first.to_owned());
        while let Some(path) = next {
            let page = reader.page(&path).text();
            assert!(!page.contains("<b>total") && !page.contains("<i>") && !page.contains("<script"), "{page}");
            let ids = page.split("href=\"/person?id=").skip(1).map(|link| link.split('"').next().unwrap().to_owned());
            let ids = Vec::from_iter(ids);
            assert!(ids.len() <= 50);
            persons.extend(ids);
            let link = page.split_once("\">Nächste Seite").map(|(before, _)| before.rsplit('"').next().unwrap());
            next = link.map(|link| link.replace("&amp;", "&"));
        }
        persons
    };
    let numbered = Vec::from_iter((0..120).map(|number| format!("Z{number:03}")));
    assert_eq!(persons_from("/persons?id=Z"), numbered);
    assert_eq!(persons_from("/persons?id=P").len() as u64, site.json("verify")["persons"].as_u64().unwrap() - 121);
    let held = persons_from("/events/held?code=no_entry");
    assert!(held.ends_with(&numbered));
    let odd = held.iter().find(|id| id.contains("total")).unwrap();
    let shown = "Person &lt;b&gt;total&lt;/b&gt; &amp; &quot;{2}&quot; ../?id=1# zum";
    reader.page(&format!("/person?id={odd}")).assert_has(&[shown, ">active</td>"]);
    let file = reader.page(&format!("/person/explanation?id={odd}&at=2025-01-01&as=html"));
    assert!(file.header("content-disposition").ends_with("=\"person-_b_total__b______2___..__id_1_-2025-01-01.html\""));

    let groups = reader.page("/events");
    groups.assert_has(&["Ein anderes Ereignis hat diese Kennung.", "Berichtigen Sie das Feld", "Nichts davon wurde"]);
    let refused = groups.links().into_iter().filter(|link| link.starts_with("/events/refused"));
    let mut lengths = Vec::from_iter(refused.map(|link| persons_from(&link).len()));
    lengths.sort();
    assert_eq!(lengths, [0, 1, 60]);
    assert_eq!(site.json("access --person anybody")[0]["route"], "/events/refused");
    assert!(!service.log().contains("no translation"), "{}", service.log());
}

#[test]
fn a_question_that_cannot_be_answered_gets_its_cause() {
    let site = company();
    let service = serve(&site);
    for (path, status, cause) in [
        ("/valuation?at=2025-02-30", 400, "parameter at: "),
        ("/valuation?at=2025-01-01&at=2025-01-02", 400, "is given twice"),
        ("/valuation?known_at=5", 400, "does not take it"),
        ("/person", 400, "parameter id: is missing"),
        ("/person?id=%FF%00", 404, "no such person"),
        ("/person/quote?id=P00000001&tariff=NONE", 400, "tariff NONE is not configured"),
        ("/person/quote?id=P00000001&tariff=KV2&income=1.234", 400, "parameter income: "),
        ("/person/explanation?id=P00000001&as=csv", 400, "does not come in that format"),
        ("/difference?from=2025-06-03&to=2025-06-01", 400, "must be the earlier one"),
        ("/run?at=2025-07-01", 404, "no run of 2025-07-01"),
        ("/closing?year=99999", 400, "the year cannot be read"),
        ("/closing/file?year=2024&name=../../FORMAT", 404, "no such file"),
        ("/closing/file?year=2024&name=config/bestand.toml", 404, "no such file"),
        ("/report?kind=none&year=2024", 400, "parameter kind: "),
        ("/report?kind=quarter&year=2024&quarter=5", 400, "must be 1, 2, 3 or 4"),
        ("/valuations?page=-1", 400, "is not a whole number"),
    ] {
        let answer = Visitor::reader(&service).get(path);
        answer.assert_has(&[cause]);
        assert_eq!(answer.status, status, "{path}");
        Visitor::reader(&service).with("Accept-Language", "de").get(path).assert_has(&["lang=\"de\""]);
    }
    Visitor::reader(&service).page("/valuations?page=18446744073709551615");
    assert!(!service.log().contains("no translation"), "{}", service.log());
}

#[test]
fn the_overview_tells_of_a_missing_stream_and_of_a_run_that_is_kept_back() {
    let site = company();
    fs::remove_file(site.path("config/tariffs/KV1.toml")).unwrap();
    site.ok("serve --no-stream --until-idle --nightly-until 2025-06-04");
    let service = Service::start(&site, &format!("--nats nats://127.0.0.1:{}", free_port()));
    let reader = Visitor::reader(&service);
    reader.page("/").assert_has(&["The stream cannot be reached", "The run of 2025-06-04 is kept back"]);
    reader.page("/").assert_has(&["The configuration has changed since that run"]);
    reader.page("/valuation?at=2025-06-04&as=html").assert_has(&["covers are left out of the valuation"]);
    reader.page("/kept-back").assert_has(&["have dropped out", "Journal"]);
    reader.page("/events").assert_has(&["The tariff is not configured"]);
    for path in ["/?lang=de", "/kept-back?lang=de"] {
        reader.page(path).assert_has(&["angehalten"]);
    }
    assert!(!service.log().contains("no translation"), "{}", service.log());
}

#[test]
fn without_a_stream_the_service_is_ready_and_its_runs_are_published_once_it_has_one() {
    let site = company();
    let mut service = serve(&site);
    assert_eq!(service.request("/ready", Some(READ_TOKEN), None).0, 200);
    service.stop();
    assert_eq!(site.json("runs").as_array().unwrap().len(), 3);
    let nats = Nats::start();
    site.ok(&format!("serve --until-idle --nightly-until 2025-06-03 --nats {}", nats.url));
    assert_eq!(published(&nats).len(), 3);

    let empty = Site::lifecycle();
    let service = serve(&empty);
    Visitor::reader(&service).page("/").assert_has(&["There is no nightly run yet."]);
    for path in ["/persons?id=P", "/valuations", "/valuation", "/closings", "/closing?year=2024", "/events"] {
        Visitor::reader(&service).page(path);
    }
}
