//! The other ends of the service: a NATS server, a bare publisher and a bare pull consumer.

use std::collections::VecDeque;
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use async_nats::jetstream::consumer::{AckPolicy, pull};
use async_nats::jetstream::stream::Config;
use futures_util::{StreamExt, TryStreamExt};

/// Messages sent and not yet confirmed, as for `publish`.
const WINDOW: usize = 2000;
/// The bare publisher sends so many real messages over and over.
const SAMPLES: usize = 100_000;
const PULL_MESSAGES: usize = 4096;

pub fn free_address() -> Result<String> {
    Ok(TcpListener::bind("127.0.0.1:0")?.local_addr()?.to_string())
}

pub struct Server {
    pub url: String,
    process: Child,
}

impl Server {
    pub fn start(folder: &Path) -> Result<Self> {
        let address = free_address()?;
        let config = folder.join("nats.conf");
        std::fs::write(&config, format!("listen: {address}\njetstream {{ store_dir: {folder:?} }}\n"))?;
        let process = Command::new("nats-server")
            .arg("-c")
            .arg(config)
            .stderr(Stdio::null())
            .spawn()
            .context("nats-server is not on the PATH")?;
        let server = Self { url: format!("nats://{address}"), process };
        let listens =
            |_| TcpStream::connect(&address).inspect_err(|_| std::thread::sleep(Duration::from_millis(50))).is_ok();
        (0..200).any(listens).then_some(server).context("nats-server does not listen")
    }

    /// The seconds that sending so many ready-made messages to another stream takes, until all are confirmed.
    pub fn bare_publish(&self, count: u64) -> Result<f64> {
        tokio::runtime::Runtime::new()?.block_on(async {
            let jetstream = async_nats::jetstream::new(async_nats::connect(&self.url).await?);
            let reader = jetstream.get_stream("BESTAND").await?.create_consumer(pull::OrderedConfig::default()).await?;
            let samples: Vec<_> = reader.messages().await?.take(SAMPLES.min(count as usize)).try_collect().await?;
            let subjects = vec!["bare.>".to_owned()];
            jetstream.create_stream(Config { name: "BARE".to_owned(), subjects, ..Config::default() }).await?;

            let start = Instant::now();
            let mut unconfirmed = VecDeque::new();
            for sample in samples.iter().cycle().take(count as usize) {
                let subject = sample.subject.replacen("bestand", "bare", 1);
                let headers = sample.headers.clone().unwrap_or_default();
                unconfirmed.push_back(jetstream.publish_with_headers(subject, headers, sample.payload.clone()).await?);
                if unconfirmed.len() > WINDOW {
                    unconfirmed.pop_front().context("no message")?.await?;
                }
            }
            for confirmation in unconfirmed {
                confirmation.await?;
            }
            let seconds = start.elapsed().as_secs_f64();
            jetstream.delete_stream("BARE").await?;
            Ok(seconds)
        })
    }

    /// The seconds that reading and acknowledging so many messages takes, with nothing done to them.
    pub fn bare_pull(&self, count: u64) -> Result<f64> {
        tokio::runtime::Runtime::new()?.block_on(async {
            let start = Instant::now();
            let stream =
                async_nats::jetstream::new(async_nats::connect(&self.url).await?).get_stream("BESTAND").await?;
            let config = pull::Config {
                durable_name: Some("bare".to_owned()),
                ack_policy: AckPolicy::All,
                max_ack_pending: 20_000,
                ..Default::default()
            };
            let mut messages =
                stream.create_consumer(config).await?.stream().max_messages_per_batch(PULL_MESSAGES).messages().await?;
            for number in 1..=count {
                let message = messages.next().await.context("the stream ended early")??;
                if number.is_multiple_of(PULL_MESSAGES as u64) {
                    message.ack().await.map_err(|error| anyhow!(error))?;
                }
            }
            let seconds = start.elapsed().as_secs_f64();
            stream.delete_consumer("bare").await?;
            Ok(seconds)
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
