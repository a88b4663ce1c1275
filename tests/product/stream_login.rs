//! NATS users with the least rights, passwords in the URL, and TLS before the server's first word.

use std::fs;
use std::sync::Arc;

use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::stream_setup::{entry, serve};
use crate::support::{Nats, Site, project};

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
