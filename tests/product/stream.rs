//! What the consumer does with the stream's messages, and with a stream that is no longer the same.

use std::time::Duration;

use async_nats::jetstream::stream::Config;

use crate::support::{Nats, Service, Site};

const ENTRY: &str = r#"{"id":"1","person":"A","cover":"1","type":"entry","effective":"2020-01-01","birth_date":"1980-03-04","tariff":"KV1","billed_premium":4.81}"#;

#[test]
fn an_unreadable_or_oversized_message_is_kept_and_the_stream_goes_on() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_line("consuming");
    let bodies = [
        b"\xff\x00garbage".to_vec(),
        ENTRY.replace("1980-03-04", "1980-02-31").into(),
        ENTRY.replace('A', &"x".repeat(500_000)).into(),
        Vec::new(),
    ];
    for body in bodies.into_iter().chain([ENTRY.into(), ENTRY.replace("4.81", "987.65").into()]) {
        nats.send("bestand.events.any", body);
    }
    service.await_metric("refused_messages", 5);
    let refused = service.get("/v1/refused")["refused"].clone();
    for (place, reason) in [
        "neither a JSON object nor a protobuf",
        "field birth_date",
        "limit of 65536 bytes",
        "is missing",
        "known already",
    ]
    .iter()
    .enumerate()
    {
        assert!(refused[place]["reason"].as_str().unwrap().contains(reason), "{refused}");
    }
    assert_eq!((&refused[2]["bytes"], service.metric("log_position")), (&(ENTRY.len() + 499_999).into(), Some(1)));
    service.stop();
    assert!(["1980-0", "987.65", "secret"].iter().all(|private| !service.log().contains(private)), "{}", service.log());
}

#[test]
fn the_same_event_after_the_duplicate_window_counts_once() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let config = Config {
        name: "BESTAND".into(),
        subjects: vec!["bestand.events.>".into()],
        duplicate_window: Duration::from_millis(100),
        ..Config::default()
    };
    nats.with_jetstream(async |jetstream| jetstream.create_stream(config).await.map(drop).unwrap());
    for expected in [("stored", 1), ("duplicates", 1)] {
        nats.with_jetstream(async |jetstream| {
            let message = async_nats::jetstream::message::PublishMessage::build().message_id("1").payload(ENTRY.into());
            while jetstream.send_publish("bestand.events.a", message.clone()).await.unwrap().await.unwrap().duplicate {
                tokio::time::sleep(Duration::from_millis(50)).await;
            }
        });
        let summary = site.json(&format!("serve --until-idle --nats {}", nats.url));
        assert_eq!((&summary[expected.0], &summary["log_position"]), (&expected.1.into(), &1.into()));
    }
}

#[test]
fn publish_sends_nothing_of_a_file_with_a_refused_record() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.write("bad.jsonl", format!("{ENTRY}\n{{\"id\":\"2\"}}\n"));
    site.fails(&format!("publish bad.jsonl --nats {}", nats.url), "bad.jsonl, line 2, field person");
    site.write("twice.jsonl", format!("{ENTRY}\n{}\n", ENTRY.replace("KV1", "KV2")));
    site.fails(&format!("publish twice.jsonl --nats {}", nats.url), "twice.jsonl, line 2, field id");
    assert_eq!(site.json(&format!("serve --until-idle --nats {}", nats.url))["log_position"], 0);
    assert_eq!(site.json(&format!("publish bad.jsonl --skip-refused --nats {}", nats.url))["published"], 1);
}

#[test]
fn publish_leaves_out_an_event_whose_id_is_taken() {
    let site = Site::lifecycle();
    let nats = Nats::start();
    let of_person = |person: &str| ENTRY.replace("\"person\":\"A\"", &format!("\"person\":\"{person}\""));
    site.write("first.jsonl", format!("{ENTRY}\n{}\n", of_person("B")));
    site.write("second.jsonl", of_person("C"));
    let sent = site.json(&format!("publish first.jsonl second.jsonl --skip-refused --nats {}", nats.url));
    assert_eq!((&sent["published"], &sent["refused"]), (&1.into(), &2.into()));
    let received = site.json(&format!("serve --until-idle --nats {}", nats.url));
    assert_eq!((&received["stored"], &received["refused"]), (&1.into(), &0.into()));
    site.ok("explain A");
}

#[test]
fn a_recreated_stream_stops_the_service_however_long_the_new_one_is() {
    let (site, nats) = (Site::generated(300), Nats::start());
    let (publish, serve) = (
        |file: &str| site.ok(&format!("publish {file} --nats {}", nats.url)),
        format!("serve --until-idle --nats {}", nats.url),
    );
    let events = site.split_events(3);
    publish("part0.jsonl");
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_metric("log_position", events / 3);
    nats.with_jetstream(async |jetstream| jetstream.delete_stream("BESTAND").await.unwrap());
    assert_eq!(service.await_end().code(), Some(1));
    assert!(service.log().contains("it was deleted"), "{}", service.log());

    publish("part1.jsonl part2.jsonl");
    site.fails(&serve, "it was recreated");
    site.ok(&format!("{serve} --accept-gap"));
    site.ok(&serve);
    site.assert_like_clean("data");
}

#[test]
fn dropped_messages_stop_the_service_but_only_past_its_cursor() {
    let (site, nats) = (Site::generated(300), Nats::start());
    let (publish, serve) = (
        |file: &str| site.ok(&format!("publish {file} --nats {}", nats.url)),
        format!("serve --until-idle --nats {}", nats.url),
    );
    let purge =
        || nats.with_jetstream(async |jetstream| jetstream.get_stream("BESTAND").await.unwrap().purge().await.unwrap());
    let events = site.split_events(3);
    for file in ["part0.jsonl", "part1.jsonl"] {
        publish(file);
        site.ok(&serve);
        purge();
    }
    site.fails(&format!("rebuild --nats {}", nats.url), "it has dropped the messages 1 to");
    publish("part2.jsonl");
    nats.with_jetstream(async |jetstream| {
        jetstream.get_stream("BESTAND").await.unwrap().delete_message(events - 5).await.unwrap()
    });
    site.fails(&serve, &format!("it has dropped the messages {0} to {0}", events - 5));
    purge();
    site.fails(&serve, "it has dropped the messages");

    publish("part2.jsonl");
    site.ok(&format!("{serve} --accept-gap"));
    site.assert_like_clean("data");
}
