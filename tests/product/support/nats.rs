//! A real `nats-server` on loopback.

use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};

use async_nats::jetstream;
use async_nats::jetstream::stream::{Config, State};
use futures_util::StreamExt;

use super::eventually;

const LISTEN: &str = "127.0.0.1:4222";
const STORE: &str = "/var/lib/nats";

/// Below the ports that the system hands out, so that a server can have its port again after a restart.
pub fn free_port() -> u16 {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    let candidate = || (10_000 + (std::process::id() * 211 + NEXT.fetch_add(1, Ordering::Relaxed)) % 20_000) as u16;
    std::iter::repeat_with(candidate).find(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok()).unwrap()
}

pub struct Nats {
    pub url: String,
    port: u16,
    process: Option<Child>,
    folder: tempfile::TempDir,
}

impl Nats {
    pub fn start() -> Self {
        Self::with("")
    }

    /// With further lines of configuration.
    pub fn with(more: &str) -> Self {
        Self::configured(&format!("listen: {LISTEN}\njetstream {{ store_dir: {STORE} }}\n{more}\n"))
    }

    /// With a whole configuration, whose address and folder are those of `deploy/nats.conf`.
    pub fn configured(config: &str) -> Self {
        let (folder, port) = (tempfile::tempdir().unwrap(), free_port());
        let config =
            config.replace(LISTEN, &format!("127.0.0.1:{port}")).replace(STORE, &format!("{:?}", folder.path()));
        assert!(config.contains(&format!("listen: 127.0.0.1:{port}")));
        std::fs::write(folder.path().join("nats.conf"), config).unwrap();
        let mut nats = Self { url: format!("nats://127.0.0.1:{port}"), port, process: None, folder };
        nats.resume();
        nats
    }

    pub fn is_at_least(minor: u32) -> bool {
        let version = String::from_utf8(Command::new("nats-server").arg("-v").output().unwrap().stdout).unwrap();
        version.split('.').nth(1).unwrap().parse::<u32>().unwrap() >= minor
    }

    /// Where the server keeps the events.
    pub fn message_folder(&self) -> PathBuf {
        self.folder.path().join("jetstream/$G/streams/BESTAND/msgs")
    }

    pub fn create_stream(&self, name: &str, subjects: &[&str], rest: Config) {
        let subjects = subjects.iter().map(|subject| subject.to_string()).collect();
        let config = Config { name: name.to_owned(), subjects, ..rest };
        self.with_jetstream(async |jetstream| jetstream.create_stream(config).await.map(drop).unwrap());
    }

    pub fn state(&self) -> State {
        self.with_jetstream(async |jetstream| {
            jetstream.get_stream("BESTAND").await.unwrap().cached_info().state.clone()
        })
    }

    pub fn resume(&mut self) {
        let started = Command::new("nats-server")
            .arg("-c")
            .arg(self.folder.path().join("nats.conf"))
            .stderr(Stdio::null())
            .spawn();
        let process =
            self.process.insert(started.expect("these tests need nats-server on the PATH; tests/run installs one"));
        eventually("nats-server to listen", || {
            assert_eq!(process.try_wait().unwrap(), None, "nats-server has exited");
            TcpStream::connect(("127.0.0.1", self.port)).ok()
        });
    }

    pub fn kill(&mut self) {
        if let Some(mut process) = self.process.take() {
            process.kill().unwrap();
            process.wait().unwrap();
        }
    }

    pub fn with_jetstream<T>(&self, work: impl AsyncFnOnce(jetstream::Context) -> T) -> T {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        runtime.block_on(async { work(jetstream::new(async_nats::connect(&self.url).await.unwrap())).await })
    }

    /// Sends a body without a header, as another program would.
    pub fn send(&self, subject: &str, body: impl Into<Vec<u8>>) {
        self.with_jetstream(async |jetstream| {
            jetstream.publish(subject.to_owned(), body.into().into()).await.unwrap().await.unwrap()
        });
    }

    /// The highest message that any consumer has acknowledged.
    pub fn acknowledged(&self) -> u64 {
        self.with_jetstream(async |jetstream| {
            let stream = jetstream.get_stream("BESTAND").await.unwrap();
            stream
                .consumers()
                .fold(0, async |most, consumer| most.max(consumer.unwrap().ack_floor.stream_sequence))
                .await
        })
    }
}

impl Drop for Nats {
    fn drop(&mut self) {
        self.kill();
    }
}
