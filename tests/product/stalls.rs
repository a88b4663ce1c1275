//! Nothing that a command or a client does holds the service up.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use crate::support::{Nats, READ_TOKEN, Service, Site, WRITE_TOKEN, eventually, signal};

/// A command whose reader has taken one byte, and takes no more.
fn into_pager(site: &Site, arguments: &str) -> Child {
    let mut command = site.command(arguments).stdout(Stdio::piped()).spawn().unwrap();
    command.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    command
}

#[test]
fn a_pager_holds_up_neither_the_service_nor_another_command() {
    let (site, nats) = (Site::generated(3000), Nats::start());
    let covers = site.covers("--at 2025-12-31 --store clean");
    assert!(covers.len() > 100_000, "a pipe would take all of it");
    let paging = "value --at 2025-12-31 --store clean --covers /dev/stdout";
    let before_the_start =
        [paging, "project --years 60 --store clean --format json"].map(|command| into_pager(&site, command));
    let mut service = Service::start(&site, &format!("--store clean --nats {}", nats.url));
    let through_the_service = into_pager(&site, paging);
    assert_eq!(service.get("/v1/valuations/2025-12-31")["total"]["covers"], covers.lines().count() - 1);
    service.await_line("valued");
    assert!(!service.log().contains("keeps the views"));

    let output = through_the_service.wait_with_output().unwrap();
    assert!(output.status.success() && output.stdout.starts_with(&covers.as_bytes()[1..]));
    for command in before_the_start {
        assert!(command.wait_with_output().unwrap().status.success());
    }
}

/// Suspends a command once it has written to the store, and so has the right to write.
fn suspended_while_writing(site: &Site, arguments: &str) -> Child {
    let changed = || site.path("data/sled/db").metadata().unwrap().modified().unwrap();
    let before = changed();
    let mut command = site.command(arguments).stdout(Stdio::null()).spawn().unwrap();
    eventually("the first write", || (changed() > before).then_some(()));
    signal(&command, "STOP");
    assert_eq!(command.try_wait().unwrap(), None, "it was too quick");
    command
}

fn resume(mut command: Child) {
    signal(&command, "CONT");
    assert!(command.wait().unwrap().success());
}

#[test]
fn the_lag_shows_while_an_import_pauses_the_consumer() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    site.ok("generate --persons 20000 --seed 5 --out more.jsonl");
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_metric("stream_lag_messages", 0);
    let import = suspended_while_writing(&site, "import more.jsonl");
    site.ok(&format!("publish events.jsonl --nats {}", nats.url));
    service.await_metric("stream_lag_messages", 1699);
    assert_eq!(service.metric("log_position"), Some(0));

    resume(import);
    service.await_metric("stream_lag_messages", 0);
    assert_eq!(service.metric("log_position"), Some(1699 + site.read("more.jsonl").lines().count() as u64));
}

#[test]
fn a_suspended_valuation_does_not_keep_the_service_from_valuing() {
    let site = Site::lifecycle();
    site.ok("generate --persons 20000 --seed 5 --out more.jsonl");
    site.ok("import more.jsonl");
    let mut service = Service::start(&site, &format!("--nats nats://127.0.0.1:{}", crate::support::free_port()));
    service.await_line("trying again from the store's cursor");
    let valuing = suspended_while_writing(&site, "value --at 2012-12-31 --out value.json");
    let without_views = service.get("/v1/valuations/2012-12-31");
    assert!(service.log().contains("keeps the views"));
    resume(valuing);
    assert_eq!(without_views, serde_json::from_str::<serde_json::Value>(&site.read("value.json")).unwrap());
}

#[test]
fn idle_connections_give_way_and_time_out() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let mut service =
        Service::start_by(&site, &format!("--nats {}", nats.url), |arguments| site.limited("-n 256", arguments));
    let address = service.address();
    let connect = |place: usize| {
        let mut connection = TcpStream::connect(&address).unwrap();
        let said = ["", "GET /health HTTP/1.1\r\n", "GET /health HTTP/1.1\r\nHost: test\r\n\r\n"][place % 3];
        connection.write_all(said.as_bytes()).unwrap();
        connection
    };
    let idle: Vec<_> = (0..300).map(connect).collect();
    site.ok(&format!("publish events.jsonl --nats {}", nats.url));
    service.await_metric("log_position", 1699);
    assert_eq!(service.request("/v1/persons/P00000001", Some(READ_TOKEN), None).0, 200);
    for mut connection in idle {
        connection.set_read_timeout(Some(std::time::Duration::from_secs(180))).unwrap();
        let ended = connection.read_to_end(&mut Vec::new());
        assert!(ended.is_ok() || ended.is_err_and(|error| error.kind() == std::io::ErrorKind::ConnectionReset));
    }
    service.stop();
}

#[test]
fn a_body_is_too_large_only_if_it_is() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let service = Service::start(&site, &format!("--nats {}", nats.url));
    let oversized = format!("100001\r\n{}", "x".repeat(0x100001));
    for (chunks, expected) in [("not a length\r\n", b"HTTP/1.1 400"), (&oversized, b"HTTP/1.1 413")] {
        let (mut connection, mut status) = (TcpStream::connect(service.address()).unwrap(), [0; 12]);
        let head = format!("Host: test\r\nAuthorization: Bearer {WRITE_TOKEN}\r\nTransfer-Encoding: chunked");
        write!(connection, "POST /v1/events HTTP/1.1\r\n{head}\r\n\r\n{chunks}").unwrap();
        connection.read_exact(&mut status).unwrap();
        assert_eq!(&status, expected);
    }
}
