//! Who gets in: HTTP tokens, and the ways of logging in to NATS.

use std::io::{Read, Write};
use std::net::TcpStream;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use nkeys::KeyPair;
use serde_json::{Value, json};

use crate::support::{Nats, READ_TOKEN, Service, Site, WRITE_TOKEN, free_port};

#[test]
fn everything_but_health_needs_the_right_token() {
    let site = Site::lifecycle();
    let service = Service::start(&site, &format!("--nats nats://127.0.0.1:{}", free_port()));
    let paths: Vec<_> = service.get("/openapi.json")["paths"]
        .as_object()
        .unwrap()
        .keys()
        .filter(|path| *path != "/health")
        .cloned()
        .collect();
    assert_eq!(service.request("/health", None, None).0, 200);
    for path in paths.iter().map(|path| path.replace(['{', '}'], "")).chain(["/unknown".to_owned()]) {
        let (body, other) = if path == "/v1/events" { (Some(""), READ_TOKEN) } else { (None, WRITE_TOKEN) };
        let statuses = [None, Some("wrong"), Some(&READ_TOKEN[..10]), Some(other)]
            .map(|token| service.request(&path, token, body).0);
        assert_eq!(statuses, [401, 401, 401, 403], "{path}");
    }
    assert_eq!(service.request("/ready", Some(READ_TOKEN), None).0, 503, "no NATS server is there");
    assert!(!service.log().contains("secret"));
}

#[test]
fn an_oversized_body_is_refused_before_it_is_sent_and_a_faulty_one_whole() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let service = Service::start(&site, &format!("--nats {}", nats.url));
    let (mut connection, mut status) = (TcpStream::connect(service.address()).unwrap(), [0; 12]);
    write!(connection, "POST /v1/events HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer {WRITE_TOKEN}\r\nContent-Length: 1048577\r\n\r\n").unwrap();
    connection.read_exact(&mut status).unwrap();
    assert_eq!(&status, b"HTTP/1.1 413");

    let (status, answer) = service.request("/v1/events", Some(WRITE_TOKEN), Some(&(site.read("events.jsonl") + "{}")));
    assert!(status == 422 && answer.contains("\"line\":1700") && service.metric("log_position") == Some(0), "{answer}");
}

fn assert_gets_in(site: &Site, url: &str) {
    let (_, publishing) = site.run(&format!("publish events.jsonl --log debug --nats {url}"), 0);
    let (result, serving) = site.run(&format!("serve --until-idle --log debug --nats {url}"), 0);
    assert!(result.contains("log position is 1699") && !(publishing + &serving).contains("secret"));
}

#[test]
fn nats_takes_user_and_password_over_tls() {
    let site = Site::lifecycle();
    let [certificate, key] = site.certify("server");
    site.write("config/password", "secret-password\n");
    let tls = format!("tls {{ cert_file: {certificate:?}, key_file: {key:?} }}");
    let nats = Nats::with(&format!("{tls}\nauthorization {{ user: bestand, password: secret-password }}"));
    let with_login = |password: &str| nats.url.replace("//", &format!("//bestand:{password}@"));

    site.fails(&format!("serve --until-idle --nats {}", with_login("secret-password")), "cannot be reached");
    site.settings("[nats]\nca_file = \"server.pem\"");
    let (_, refusal) = site.run(&format!("serve --nats {} --listen 127.0.0.1:0", with_login("secret-but-wrong")), 1);
    assert!(refusal.contains("authorization") && !refusal.contains("secret"), "{refusal}");
    assert_gets_in(&site, &with_login("secret-password"));
    site.settings("[nats]\nca_file = \"server.pem\"\nuser = \"bestand\"\npassword_file = \"password\"");
    assert_gets_in(&site, &nats.url);
}

#[test]
fn nats_takes_a_client_certificate() {
    let site = Site::lifecycle();
    let ([certificate, key], [trusted, _]) = (site.certify("server"), site.certify("client"));
    let nats = Nats::with(&format!(
        "tls {{ cert_file: {certificate:?}, key_file: {key:?}, ca_file: {trusted:?}, verify: true }}"
    ));
    site.settings("[nats]\nca_file = \"server.pem\"");
    site.fails(&format!("publish events.jsonl --nats {}", nats.url), "cannot be reached");
    site.settings("[nats]\nca_file = \"server.pem\"\ncertificate_file = \"client.pem\"\nkey_file = \"client.key\"");
    assert_gets_in(&site, &nats.url);
}

fn token(issuer: &KeyPair, subject: &KeyPair, mut claims: Value) -> String {
    claims["version"] = 2.into();
    let parts = [
        json!({ "typ": "JWT", "alg": "ed25519-nkey" }),
        json!({ "jti": "1", "iat": 1, "iss": issuer.public_key(), "sub": subject.public_key(), "name": "test", "nats": claims }),
    ];
    let signed = parts.map(|part| BASE64_URL_SAFE_NO_PAD.encode(part.to_string())).join(".");
    format!("{signed}.{}", BASE64_URL_SAFE_NO_PAD.encode(issuer.sign(signed.as_bytes()).unwrap()))
}

#[test]
fn nats_takes_a_credentials_file() {
    let (site, operator, system, account, user) = (
        Site::lifecycle(),
        KeyPair::new_operator(),
        KeyPair::new_account(),
        KeyPair::new_account(),
        KeyPair::new_user(),
    );
    let limits =
        json!({ "subs": -1, "data": -1, "payload": -1, "conn": -1, "disk_storage": -1, "streams": -1, "consumer": -1 });
    let nats = Nats::with(&format!(
        "operator: {:?}\nsystem_account: {system_key}\nresolver: MEMORY\nresolver_preload {{ {system_key}: {:?}, {}: {:?} }}",
        token(&operator, &operator, json!({ "type": "operator" })),
        token(&operator, &system, json!({ "type": "account" })),
        account.public_key(),
        token(&operator, &account, json!({ "type": "account", "limits": limits })),
        system_key = system.public_key(),
    ));
    let block = |name: &str, content: &str| format!("-----BEGIN {name}-----\n{content}\n------END {name}------\n\n");
    let user_token = token(&account, &user, json!({ "type": "user", "subs": -1, "data": -1, "payload": -1 }));
    site.write(
        "config/nats.creds",
        block("NATS USER JWT", &user_token) + &block("USER NKEY SEED", &user.seed().unwrap()),
    );
    site.fails(&format!("publish events.jsonl --nats {}", nats.url), "authorization");
    site.settings("[nats]\ncredentials_file = \"nats.creds\"");
    assert_gets_in(&site, &nats.url);
}
