//! Streams, servers and users as others set them up: bestand works with them, or says why not and loses nothing.

use std::fs;
use std::sync::Arc;

use async_nats::jetstream::consumer::pull;
use async_nats::jetstream::stream::{Config, DiscardPolicy, RetentionPolicy};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::support::{Nats, READ_TOKEN, Service, Site, WRITE_TOKEN, eventually, files_below, project};

const EVENTS: &[&str] = &["bestand.events.>"];

fn entry(number: u32) -> String {
    format!(
        r#"{{"id":"{number}","person":"A{number}","cover":"1","type":"entry","effective":"2020-01-01","birth_date":"1980-03-04","tariff":"KV1"}}"#
    )
}

fn send_entries(nats: &Nats, subject: &str, numbers: std::ops::Range<u32>) {
    for number in numbers {
        nats.send(subject, entry(number));
    }
}

fn serve(url: &str) -> String {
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

/// `deploy/nats.conf` with its sender, and without one permission. Returns the URL for bestand too.
fn least_rights(lacking: &str) -> (Nats, String) {
    let shipped = fs::read_to_string(project("deploy/nats.conf")).unwrap();
    let config = shipped
        .replace("# { user: sender", "{ user: sender")
        .replace("$SENDER_NATS_PASSWORD", "other")
        .replace("$BESTAND_NATS_PASSWORD", "secret")
        .replacen(&format!("{lacking:?}"), "\"nothing\"", 1);
    let nats = Nats::configured(&config);
    let url = nats.url.replace("//", "//bestand:secret@");
    (nats, url)
}

/// All that bestand does with NATS: a night, and then another one by a store that finds the first.
fn everything(url: &str) -> [String; 4] {
    let nights = format!("{} --nightly-from 2025-06-01 --nightly-until", serve(url));
    let publish = format!("publish events.jsonl --nats {url}");
    [publish.clone(), format!("{nights} 2025-06-01"), publish, format!("{nights} 2025-06-02 --store other")]
}

#[test]
fn the_shipped_users_can_do_their_work_and_no_more() {
    let (site, (nats, url)) = (Site::lifecycle(), least_rights("no permission"));
    for command in everything(&url) {
        site.ok(&command);
    }
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let log_in = async |user: &str, password: &str, inbox: &str| {
            let options = async_nats::ConnectOptions::with_user_and_password(user.into(), password.into());
            let client = options.custom_inbox_prefix(inbox).connect(&nats.url).await.unwrap();
            let mut jetstream = async_nats::jetstream::new(client);
            jetstream.set_timeout(std::time::Duration::from_secs(2));
            jetstream
        };
        let sender = log_in("sender", "other", "_INBOX_sender").await;
        sender.publish("bestand.events.a", entry(1).into()).await.unwrap().await.unwrap();
        assert!(sender.get_stream("BESTAND").await.is_err());
        assert!(log_in("bestand", "secret", "_INBOX").await.delete_stream("BESTAND").await.is_err());
    });
    assert_eq!(site.json(&format!("{} --nightly-until 2025-06-02", serve(&url)))["stored"], 1);
}

#[test]
fn each_shipped_permission_is_needed_and_named_when_it_is_missing() {
    let shipped = fs::read_to_string(project("deploy/nats.conf")).unwrap();
    let lines = shipped.lines().filter(|line| !line.trim_start().starts_with('#'));
    let permissions: Vec<_> = lines.flat_map(|line| line.split('"').skip(1).step_by(2)).collect();
    assert!(permissions.len() > 10);
    for permission in permissions {
        let (site, (_nats, url)) = (Site::lifecycle(), least_rights(permission));
        site.write("events.jsonl", entry(1));
        let mut outputs = everything(&url).into_iter().map(|command| site.command(&command).output().unwrap());
        let failure =
            outputs.find(|output| !output.status.success()).unwrap_or_else(|| panic!("{permission} is not needed"));
        let log = String::from_utf8(failure.stderr).unwrap();
        let subject = permission.trim_end_matches(['>', '*']);
        assert!(log.contains("lacks a permission") && log.contains(subject), "{permission}: {log}");
        assert!(!log.contains("trying again"), "{permission}: {log}");
    }
}

#[test]
fn a_password_in_the_url_is_percent_encoded_or_as_it_stands() {
    let site = Site::lifecycle();
    for (password, in_url) in [("s@cret/,:ü %", "s%40cret%2F%2C%3A%C3%BC%20%25"), ("secret%41", "secret%41")] {
        let nats = Nats::with(&format!("authorization {{ user: bestand, password: {password:?} }}"));
        let url = nats.url.replace("//", &format!("//bestand:{in_url}@"));
        assert_eq!(site.json(&format!("publish events.jsonl --nats {url}"))["published"], 1699);
    }
}

/// A server before 2.10 cannot do that itself, so there a proxy does the handshake.
#[test]
fn tls_may_begin_before_the_server_has_spoken() {
    let site = Site::lifecycle();
    let [certificate, key] = site.certify("server");
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let tls = format!("tls {{ cert_file: {certificate:?}, key_file: {key:?}, handshake_first: true }}");
    let nats = Nats::with(if Nats::is_at_least(10) { &tls } else { "" });
    let url = if Nats::is_at_least(10) {
        nats.url.clone()
    } else {
        runtime.block_on(tls_proxy(&nats.url, [certificate, key]))
    };
    site.settings("[nats]\nca_file = \"server.pem\"");
    site.fails(&format!("publish events.jsonl --nats {url}"), "needs nats.handshake_first");
    site.settings("[nats]\nca_file = \"server.pem\"\nhandshake_first = true");
    site.ok(&format!("publish events.jsonl --nats {url}"));
    assert_eq!(site.json(&serve(&url))["stored"], 1699);
}

/// Returns its URL.
#[expect(deprecated, reason = "the provider is the product's")]
async fn tls_proxy(server: &str, [certificate, key]: [std::path::PathBuf; 2]) -> String {
    let chain = vec![CertificateDer::from_pem_file(certificate).unwrap()];
    let key = PrivateKeyDer::from_pem_file(key).unwrap();
    let acceptor = TlsAcceptor::from(Arc::new(
        ServerConfig::builder().with_no_client_auth().with_single_cert(chain, key).unwrap(),
    ));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("nats://{}", listener.local_addr().unwrap());
    let server = server.trim_start_matches("nats://").to_owned();
    tokio::spawn(async move {
        while let Ok((socket, _)) = listener.accept().await {
            let (acceptor, server) = (acceptor.clone(), server.clone());
            tokio::spawn(async move {
                let mut client = acceptor.accept(socket).await?;
                tokio::io::copy_bidirectional(&mut client, &mut tokio::net::TcpStream::connect(server).await?).await
            });
        }
    });
    url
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
