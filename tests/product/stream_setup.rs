//! Streams and servers as others set them up: bestand works with them, or says why not and loses nothing.

use std::fs;

use async_nats::jetstream::consumer::pull;
use async_nats::jetstream::stream::{Config, DiscardPolicy, RetentionPolicy};

use crate::support::{Nats, READ_TOKEN, Service, Site, WRITE_TOKEN, eventually, files_below};

const EVENTS: &[&str] = &["bestand.events.>"];

pub fn entry(number: u32) -> String {
    format!(
        r#"{{"id":"{number}","person":"A{number}","cover":"1","type":"entry","effective":"2020-01-01","birth_date":"1980-03-04","tariff":"KV1"}}"#
    )
}

fn send_entries(nats: &Nats, subject: &str, numbers: std::ops::Range<u32>) {
    for number in numbers {
        nats.send(subject, entry(number));
    }
}

pub fn serve(url: &str) -> String {
    format!("serve --until-idle --nats {url}")
}

#[test]
fn a_stream_that_drops_what_is_read_is_refused_and_keeps_its_messages() {
    for (retention, name) in [(RetentionPolicy::Interest, "interest"), (RetentionPolicy::WorkQueue, "work-queue")] {
        let (site, nats) = (Site::lifecycle(), Nats::start());
        nats.create_stream("BESTAND", EVENTS, Config { retention, ..Config::default() });
        let consumer = pull::Config { durable_name: Some("bestand-of-old".into()), ..pull::Config::default() };
        nats.with_jetstream(async |jetstream| jetstream.create_consumer_on_stream(consumer, "BESTAND").await.unwrap());
        send_entries(&nats, "bestand.events.a", 0..20);
        for command in ["serve --listen 127.0.0.1:0", "rebuild", "publish events.jsonl"] {
            site.fails(&format!("{command} --nats {}", nats.url), &format!("has {name} retention"));
        }
        assert_eq!((nats.state().messages, nats.state().consumer_count), (20, 1));
    }
}

#[test]
fn a_stream_of_results_that_forgets_them_gets_no_run() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let queue = Config { retention: RetentionPolicy::WorkQueue, ..Config::default() };
    nats.create_stream("BESTAND_RESULTS", &["bestand.results.>"], queue);
    site.ok("import events.jsonl");
    let nights = format!("{} --nightly-from 2025-06-01 --nightly-until 2025-06-02", serve(&nats.url));
    site.fails(&nights, "the stream BESTAND_RESULTS has work-queue retention");
}

#[test]
fn a_wrong_prefix_moves_no_cursor() {
    let wide = ["bestand.events.>", "bestnad.>"];
    for (subjects, first_refusal) in
        [(EVENTS, "nats.prefix asks for bestnad.events.>"), (&wide, "none of its messages")]
    {
        let (site, nats) = (Site::lifecycle(), Nats::start());
        nats.create_stream("BESTAND", subjects, Config::default());
        for (round, refusal) in [(0, first_refusal), (1, "nats.prefix")] {
            send_entries(&nats, "bestand.events.a", round * 10..round * 10 + 10);
            site.settings("[nats]\nprefix = \"bestnad\"");
            site.fails(&format!("serve --listen 127.0.0.1:0 --nats {}", nats.url), refusal);
            site.settings("");
            assert_eq!(site.json(&serve(&nats.url))["stored"], 10);
        }
    }
}

#[test]
fn the_prefix_stays_with_the_store_and_skipped_messages_show() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    nats.create_stream("BESTAND", &["bestand.events.>", "other.events.>"], Config::default());
    send_entries(&nats, "other.events.a", 0..3);
    send_entries(&nats, "bestand.events.a", 3..5);
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_metric("skipped_messages_total", 3);
    service.stop();
    site.ok("backup backup.zip");
    site.ok("restore backup.zip");

    site.settings("[nats]\nprefix = \"other\"");
    site.fails(&serve(&nats.url), "filled with the nats.prefix bestand");
    assert_eq!(site.json(&format!("{} --accept-gap", serve(&nats.url)))["stored"], 3);
    site.settings("[nats]\nstream = \"BESTNAD\"");
    site.fails(&serve(&nats.url), "filled from the stream BESTAND");
}

/// The service is suspended meanwhile, so that it meets only the reconnect and the later events.
#[test]
fn a_server_that_comes_back_without_the_end_of_its_stream_stops_the_service() {
    let (site, mut nats) = (Site::lifecycle(), Nats::start());
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_line("consuming");
    send_entries(&nats, "bestand.events.a", 0..40);
    service.await_metric("log_position", 40);
    let files = files_below(&nats.message_folder());
    let earlier: Vec<_> = files.iter().map(|path| fs::read(path).unwrap()).collect();
    send_entries(&nats, "bestand.events.a", 40..50);
    let consumers = nats.message_folder().with_file_name("obs");
    let knows_of_50 =
        |path: &std::path::PathBuf| path.ends_with("o.dat") && fs::read(path).is_ok_and(|state| state.contains(&50));
    eventually("the consumer's state on disk", || files_below(&consumers).into_iter().find(knows_of_50));
    service.await_metric("log_position", 50);

    service.signal("STOP");
    nats.kill();
    for path in files_below(&nats.message_folder()) {
        fs::remove_file(path).unwrap();
    }
    for (path, bytes) in files.iter().zip(earlier) {
        fs::write(path, bytes).unwrap();
    }
    nats.resume();
    send_entries(&nats, "bestand.events.a", 50..100);
    assert_eq!(nats.state().last_sequence, 90);
    service.signal("CONT");
    assert_eq!(service.await_end().code(), Some(1));
    assert!(service.log().contains("has lost its end"), "{}", service.log());
    assert_eq!(site.json(&format!("{} --accept-gap", serve(&nats.url)))["log_position"], 100);
}

#[test]
fn the_service_works_within_the_servers_limits() {
    let site = Site::generated(1000);
    for limits in ["max_ack_pending: 10000, max_request_batch: 1000", "max_ack_pending: 200, max_request_batch: 7"] {
        let config = format!("listen: 127.0.0.1:4222\njetstream {{ store_dir: /var/lib/nats, limits {{ {limits} }} }}");
        let nats = Nats::configured(&config);
        nats.create_stream("BESTAND", EVENTS, Config { max_consumers: 1, ..Config::default() });
        site.ok(&format!("publish events.jsonl --nats {}", nats.url));
        site.ok(&format!("{} --accept-gap", serve(&nats.url)));
        let (_, log) = site.run(&format!("rebuild --nats {}", nats.url), 0);
        assert!(!log.contains("trying again"), "{log}");
        site.assert_like_clean("data");
    }
}

#[test]
fn what_the_server_will_never_do_is_named_at_once() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let endless = format!("serve --listen 127.0.0.1:0 --nats {}", nats.url);
    site.settings("[nats]\nreplicas = 3");
    site.fails(&endless, "replicas");
    let small = Config { max_messages: 100, discard: DiscardPolicy::New, ..Config::default() };
    nats.create_stream("SMALL", EVENTS, small);
    site.settings("");
    site.fails(&endless, "subjects overlap");
    site.settings("[nats]\nstream = \"SMALL\"");
    let (_, log) = site.run(&format!("publish events.jsonl --nats {}", nats.url), 1);
    assert!(log.contains("maximum messages exceeded") && !log.contains("sending the unconfirmed"), "{log}");
}

#[test]
fn two_copies_of_a_store_each_have_their_own_consumer() {
    let (site, nats) = (Site::generated(600), Nats::start());
    let events = site.split_events(2);
    site.ok(&format!("publish part0.jsonl --nats {}", nats.url));
    site.ok(&serve(&nats.url));
    assert!(site.program("/bin/cp").args(["-a", "data", "copy"]).status().unwrap().success());
    let mut services =
        ["data", "copy"].map(|store| Service::start(&site, &format!("--store {store} --nats {}", nats.url)));
    services.iter_mut().for_each(|service| service.await_line("consuming"));
    site.ok(&format!("publish part1.jsonl --nats {}", nats.url));
    for service in &mut services {
        service.await_metric("log_position", events);
        assert!(!service.log().contains("trying again"), "{}", service.log());
    }
    assert_eq!(nats.state().consumer_count, 2, "a restart takes its old consumer's place");
}

#[test]
fn no_refusal_of_the_service_advises_a_flag() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_line("consuming");
    let ambiguous = ["01/02/2020", "01.02.20", "2020-01-31T23:30:00Z"].map(|day| entry(1).replace("2020-01-01", day));
    let with_units = entry(1).replace('}', r#","units":"1,234"}"#);
    let mut answers = vec![service.request("/v1/held?at=01/02/2020", Some(READ_TOKEN), None).1];
    for body in ambiguous.into_iter().chain([with_units]) {
        answers.push(service.request("/v1/events", Some(WRITE_TOKEN), Some(&body)).1);
        nats.send("bestand.events.a", body);
    }
    service.await_metric("refused_messages", 4);
    answers.extend(
        service.get("/v1/refused")["refused"].as_array().unwrap().iter().map(|refused| refused["reason"].to_string()),
    );
    for answer in answers {
        assert!(answer.contains("is ambiguous") && !answer.contains("--"), "{answer}");
    }
    let (_, answer) = service.request("/v1/events", Some(WRITE_TOKEN), Some(&entry(1).replace("A1", "1001.0")));
    assert!(answer.contains("ids_as_written=true"), "{answer}");
    service.stop();

    site.write("config/years/2025.toml", ["# Überschuss\n".as_bytes(), b"# \xdcberschuss\n"].concat());
    let (_, refusal) = site.run(&serve(&nats.url), 1);
    assert!(refusal.contains("mixes UTF-8") && !refusal.contains("--"), "{refusal}");
}
