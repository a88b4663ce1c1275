//! The running service: commands through it, its routes, and its configuration.

use serde_json::Value;

use crate::support::{Nats, Service, Site, WRITE_TOKEN, amount};

#[test]
fn every_command_gives_the_same_through_the_service() {
    let (site, nats) = (Site::generated(400), Nats::start());
    site.split_events(3);
    // A socket's address is short, and this path is not.
    let store = format!("--store {}", "long-".repeat(30));
    let mut service = Service::start(&site, &format!("--nats {} {store}", nats.url));
    let first = site.json(&format!("import part0.jsonl {store}"))["log_position"].as_u64().unwrap();
    service.await_metric("log_position", first);
    assert_eq!(service.request("/v1/events", Some(WRITE_TOKEN), Some(&site.read("part1.jsonl"))).0, 200);
    site.ok(&format!("publish events.jsonl --nats {}", nats.url));
    service.await_metric("log_position", site.read("events.jsonl").lines().count() as u64);

    for command in [
        "value --at 2024-02-29",
        "value --at 2025-12-31 --known-at 500",
        "explain P5-0000007",
        "import events.jsonl --dry-run",
        "check",
        "close 2025 --out package",
        "adjust KV1",
        "project --years 3",
        "journal --from 2025-01-31 --to 2025-02-28",
    ] {
        assert_eq!(site.ok(&format!("{command} {store}")), site.ok(&format!("{command} --store clean")), "{command}");
    }
    site.ok(&format!("close 2024 --out sealed --seal --accept-shortfall {store}"));
    assert_eq!(service.get("/v1/closings")[0]["year"], 2024);
    site.assert_like_clean(&"long-".repeat(30));
    site.fails(&format!("serve --until-idle --nats {} {store}", nats.url), "already holds the store");
    site.fails(&format!("rebuild --nats {} {store}", nats.url), "is in use");
    service.stop();
}

#[test]
fn a_valuation_sees_one_log_position_while_ingestion_goes_on() {
    let (site, nats) = (Site::generated(2500), Nats::start());
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    let mut shown = Vec::new();
    site.split_events(6);
    for part in 0..6 {
        std::thread::scope(|scope| {
            scope.spawn(|| site.ok(&format!("publish part{part}.jsonl --nats {}", nats.url)));
            shown.push((site.json("value --at 2025-12-31"), site.json("close 2025 --out package")));
        });
    }
    service.stop();
    assert_ne!(shown[1].0["log_position"], shown[5].0["log_position"]);
    for (valuation, closing) in shown {
        assert_eq!(site.json(&format!("value --at 2025-12-31 --known-at {}", valuation["log_position"])), valuation);
        assert_eq!(site.json(&format!("close 2025 --out package --known-at {}", closing["log_position"])), closing);
    }
}

/// Checks the required keys and the types that the OpenAPI document states.
fn assert_conforms(value: &Value, schema: &Value, document: &Value) {
    if let Some(reference) = schema["$ref"].as_str() {
        return assert_conforms(value, document.pointer(&reference[1..]).unwrap(), document);
    }
    let list = |key: &str| schema[key].as_array().into_iter().flatten();
    list("allOf").for_each(|part| assert_conforms(value, part, document));
    list("required")
        .map(|key| key.as_str().unwrap())
        .for_each(|key| assert_conforms(value.get(key).expect(key), &schema["properties"][key], document));
    value.as_array().into_iter().flatten().for_each(|item| assert_conforms(item, &schema["items"], document));
    let types = [
        ("null", value.is_null()),
        ("string", value.is_string()),
        ("integer", value.is_i64()),
        ("boolean", value.is_boolean()),
        ("array", value.is_array()),
        ("object", value.is_object()),
    ];
    let found = types.iter().find(|(_, is)| *is).unwrap().0;
    assert!(schema["type"].is_null() || schema["type"].to_string().contains(found), "{value} against {schema}");
}

#[test]
fn the_routes_answer_as_the_commands_do_and_as_their_document_says() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.write("held.csv", "id,person,cover,type,effective\nheld,Müller/7,1,standby_end,2021-05-01\n");
    site.ok("import events.jsonl held.csv");
    site.ok("close 2021 --out package --seal --accept-held --accept-shortfall");
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_line("valued");
    service.await_metric("held_events", site.json("value")["held"].as_u64().unwrap());
    assert_eq!(
        (service.metric("stream_lag_messages"), service.metric("last_valuation_log_position")),
        (Some(0), Some(1700))
    );

    let document = service.get("/openapi.json");
    for (path, operations) in document["paths"].as_object().unwrap() {
        let schema = &operations["get"]["responses"]["200"]["content"]["application/json"]["schema"];
        if !schema.is_null() {
            assert_conforms(
                &service.get(
                    &path.replace("{person}", "P00000001").replace("{date}", "2025-12-31").replace("{year}", "2021"),
                ),
                schema,
                &document,
            );
        }
    }
    assert_eq!(
        service.get("/v1/valuations/2025-12-31?method=exact"),
        site.json("value --at 2025-12-31 --method exact")
    );
    assert_eq!(
        service.get("/v1/persons/P00000001/explanation?at=2024-02-29"),
        site.json("explain P00000001 --at 2024-02-29")
    );
    assert_eq!(service.get("/v1/persons/P00000001?at=2024-02-29")["covers"][0]["total_reserve"], "20786.65");
    assert_eq!(service.get("/v1/closings/2025")["closing"], site.json("close 2025 --out open"));
    assert_eq!(service.get("/v1/held")["held"], site.json("check")["held"]);
    assert_eq!(service.get("/v1/persons/M%C3%BCller%2F7")["held"], 1);
    for (path, status) in [
        ("/v1/persons/nobody", 404),
        ("/v1/valuations/2025-02-30", 400),
        ("/v1/held?limt=1", 400),
        ("/v1/held?known_at=9999", 400),
        ("/v1/closings/x", 400),
    ] {
        assert_eq!(service.request(path, Some(crate::support::READ_TOKEN), None).0, status, "{path}");
    }
}

#[test]
fn a_changed_configuration_is_taken_and_a_broken_one_is_not() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.ok("import events.jsonl");
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    let before = service.get("/v1/valuations/2025-12-31");
    site.write("config/years/2025.toml", "net_retrun = 0.05");
    service.await_metric("configuration_valid", 0);
    assert_eq!(service.get("/v1/valuations/2025-12-31"), before);
    site.write("config/years/2025.toml", "net_return = 0.05");
    service.await_line("using the changed configuration");
    service.await_metric("configuration_valid", 1);
    assert!(
        amount(&service.get("/v1/valuations/2025-12-31")["total"]["credit_fund"])
            > amount(&before["total"]["credit_fund"])
    );
}
