//! HTTPS, named tokens, and the access record.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::Arc;

use serde_json::{Value, json};
use tokio_rustls::rustls::pki_types::CertificateDer;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::{ClientConfig, ClientConnection, RootCertStore, StreamOwned};

use crate::support::{Nats, READ_TOKEN, Service, Site, eventually};

const HTTPS: &str = "[http]\ncertificate_file = \"https.pem\"\nkey_file = \"https.key\"";

/// Trusts the certificate that the configuration has now, and no other.
#[expect(deprecated, reason = "the provider is the product's")]
fn get_securely(site: &Site, service: &Service, path: &str) -> std::io::Result<String> {
    let mut roots = RootCertStore::empty();
    roots.add(CertificateDer::from_pem_file(site.path("config/https.pem")).unwrap()).unwrap();
    let config = ClientConfig::builder().with_root_certificates(roots).with_no_client_auth();
    let tls = ClientConnection::new(Arc::new(config), "127.0.0.1".try_into().unwrap()).unwrap();
    let mut stream = StreamOwned::new(tls, TcpStream::connect(service.address())?);
    write!(
        stream,
        "GET {path} HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer {READ_TOKEN}\r\nConnection: close\r\n\r\n"
    )?;
    let mut answer = String::new();
    stream.read_to_string(&mut answer)?;
    Ok(answer)
}

#[test]
fn the_service_speaks_https_alone_and_takes_a_renewed_certificate() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.ok("import events.jsonl");
    site.certify("https");
    site.settings(HTTPS);
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    let _silent = TcpStream::connect(service.address()).unwrap();
    assert!(get_securely(&site, &service, "/v1/persons/P00000001?at=2024-02-29").unwrap().contains("20786.65"));
    let switched = get_securely(&site, &service, "/?lang=de").unwrap();
    assert!(switched.contains("; HttpOnly; SameSite=Lax; Secure\r\n"), "{switched}");
    let (mut plain, mut answer) = (TcpStream::connect(service.address()).unwrap(), Vec::new());
    plain.write_all(b"GET /health HTTP/1.1\r\nHost: test\r\n\r\n").unwrap();
    let _may_be_reset = plain.read_to_end(&mut answer);
    assert!(!answer.starts_with(b"HTTP"));

    site.certify("https");
    eventually("the new certificate", || get_securely(&site, &service, "/health").ok());
    service.stop();
}

#[test]
fn a_certificate_that_cannot_be_used_stops_the_start() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let serve = format!("serve --listen 127.0.0.1:0 --nats {}", nats.url);
    site.settings("[http]\ncertificate_file = \"https.pem\"");
    site.fails(&serve, "field key_file: is missing");
    site.settings(HTTPS);
    site.fails(&serve, "https.pem cannot be read");
    site.certify("https");
    let [_, other_key] = site.certify("other");
    fs::copy(other_key, site.path("config/https.key")).unwrap();
    site.fails(&serve, "do not make a pair");
    site.write("config/https.key", "secret");
    site.fails(&serve, "https.key has no private key");
}

#[test]
fn a_named_token_opens_what_its_rights_say_until_it_is_revoked() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.ok("import events.jsonl");
    let tokens =
        [("prometheus", "'monitor'"), ("books", "'totals'"), ("desk", "'persons', 'write'"), ("audit", "'read'")];
    site.name_tokens(&tokens);
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    let status = |name: &str, path: &str| {
        service.request(path, Some(&format!("secret-{name}")), (path == "/v1/events").then_some("")).0
    };
    for (path, expected) in [
        ("/metrics", [200, 403, 403, 200]),
        ("/openapi.json", [200, 200, 200, 200]),
        ("/v1/valuations", [403, 200, 403, 200]),
        ("/v1/valuations/2025-12-31", [403, 200, 403, 200]),
        ("/v1/closings", [403, 200, 403, 200]),
        ("/v1/persons/P00000001", [403, 403, 200, 200]),
        ("/v1/persons/P00000001/explanation", [403, 403, 200, 200]),
        ("/v1/held", [403, 403, 200, 200]),
        ("/v1/refused", [403, 403, 200, 200]),
        ("/v1/events", [403, 403, 200, 403]),
    ] {
        assert_eq!(tokens.map(|(name, _)| status(name, path)), expected, "{path}");
    }

    // One by its file, and one by the settings, while a tariff is broken.
    site.write("config/years/2025.toml", "broken");
    site.name_tokens(&tokens[..3]);
    fs::remove_file(site.path("config/desk.token")).unwrap();
    eventually("the revocations", || {
        ([status("desk", "/v1/held"), status("audit", "/v1/held")] == [401, 401]).then_some(())
    });
    assert_eq!(status("books", "/v1/valuations"), 200);
    service.stop();
    assert!(!service.log().contains("secret"));
}

#[test]
fn tokens_must_be_told_apart() {
    let site = Site::lifecycle();
    let serve = format!("serve --listen 127.0.0.1:0 --nats nats://127.0.0.1:{}", crate::support::free_port());
    for (tokens, fault) in [
        ([("a", "'totals'"), ("a", "'read'")], "line 8, field name"),
        ([("a", "'totals'"), ("read", "'read'")], "is the name of another token"),
        ([("a", "'totals'"), ("b", "'everything'")], "line 10, field rights"),
        ([("a", "'totals'"), ("b", "")], "must name a right"),
    ] {
        site.name_tokens(&tokens);
        site.fails(&serve, fault);
    }
    site.name_tokens(&[("a", "'totals'")]);
    site.write("config/a.token", READ_TOKEN);
    site.fails(&serve, "must differ from the token \"read\"");
    site.write("config/a.token", "");
    site.fails(&serve, "a.token is empty");
}

#[test]
fn the_access_record_says_who_looked_at_whom_and_the_log_does_not() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.write("held.csv", "id,person,cover,type,effective\nheld,=HELD,1,standby_end,2021-05-01\n");
    site.ok("import events.jsonl held.csv");
    site.name_tokens(&[("desk", "'persons'"), ("books", "'totals'")]);
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_line("consuming");
    nats.send("bestand.events.a", r#"{"person":"REFUSED"}"#);
    service.await_metric("refused_messages", 1);
    for path in ["persons/P00000001", "persons/unknown", "held", "refused"] {
        service.request(&format!("/v1/{path}"), Some("secret-desk"), None);
    }
    service.request("/v1/persons/P00000002", Some("secret-books"), None);
    let month = fs::read_dir(site.path("data/access")).unwrap().next().unwrap().unwrap().path();
    fs::OpenOptions::new().append(true).open(&month).unwrap().write_all(b"{\"time\":").unwrap();
    service.get("/v1/persons/P00000001/explanation");

    let looks = |filter: &str| -> Vec<Value> {
        let looks = site.json(&format!("access {filter}"));
        looks.as_array().unwrap().iter().map(|look| json!([look["name"], look["route"], look["persons"]])).collect()
    };
    let all = [
        json!(["desk", "/v1/persons/{person}", ["P00000001"]]),
        json!(["desk", "/v1/held", ["=HELD"]]),
        json!(["desk", "/v1/refused", ["REFUSED"]]),
        json!(["read", "/v1/persons/{person}/explanation", ["P00000001"]]),
    ];
    assert_eq!(looks(""), all);
    assert_eq!(looks("--person P00000001 --name desk --since 2020-01-01"), all[..1]);
    assert!(site.run("access --out looks.csv", 0).1.contains("1 lines of the access record were cut short"));
    assert!(site.read("looks.csv").contains(",'=HELD") && !service.log().contains("P0000000"));
    site.ok("backup backup.zip");
    service.get("/v1/persons/P00000003");

    fs::rename(&month, site.path("aside")).unwrap();
    fs::create_dir(&month).unwrap();
    let (status, body) = service.request("/v1/persons/P00000001", Some(READ_TOKEN), None);
    assert!(status == 500 && body.contains("the access record cannot be written"), "{body}");
    fs::remove_dir(&month).unwrap();
    fs::rename(site.path("aside"), &month).unwrap();
    service.stop();
    site.ok("import events.jsonl --store other");
    let mut other = Service::start(&site, &format!("--store other --nats {}", nats.url));
    other.get("/v1/persons/P00000004");
    other.stop();
    for (store, count) in [("data", 5), ("new", 4), ("other", 5)] {
        site.ok(&format!("restore backup.zip --store {store}"));
        assert_eq!(looks(&format!("--store {store}")).len(), count);
    }
}

#[test]
fn a_closing_names_its_person_only_to_a_token_that_may_see_persons() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let header = "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,legacy_reserve";
    site.write(
        "opening.csv",
        format!("{header}\n1,NAMED,1,opening_balance,2020-12-31,1975-03-02,KV1,2014-01-01,380.00,1\n"),
    );
    site.ok("import opening.csv");
    site.ok("close 2020 --out package --seal --accept-shortfall --accept-findings");
    site.name_tokens(&[("books", "'totals'")]);
    let service = Service::start(&site, &format!("--nats {}", nats.url));
    let (status, body) = service.request("/v1/closings/2020", Some("secret-books"), None);
    assert!(status == 200 && body.contains("The largest difference") && !body.contains("NAMED"), "{body}");
    assert_eq!(site.json("access"), json!([]));
    assert!(service.get("/v1/closings/2020").to_string().contains("for person NAMED"));
    assert_eq!(site.json("access --person NAMED")[0]["route"], "/v1/closings/{year}");
}
