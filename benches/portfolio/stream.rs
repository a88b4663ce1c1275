//! The other ends of the service: a NATS server, a bare pull consumer, and a client that queries persons.

use std::fmt;
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use async_nats::jetstream::consumer::{AckPolicy, pull};
use futures_util::StreamExt;

pub const TOKEN: &str = "benchmark";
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
            Ok(start.elapsed().as_secs_f64())
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// In milliseconds, sorted.
#[derive(Default)]
pub struct Times(Vec<f64>);

impl Times {
    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl fmt::Display for Times {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.count();
        let at = |share: f64| self.0.get((count as f64 * share) as usize).or(self.0.last()).unwrap_or(&f64::NAN);
        write!(
            formatter,
            "{count} answers: median {:.1} ms, 99 % {:.1} ms, slowest {:.1} ms",
            at(0.5),
            at(0.99),
            at(1.0)
        )
    }
}

/// The times of the answers that succeeded. One query goes out 20 ms after the last answer, with a random id in place of
/// the word `PERSON`.
pub fn query_until(ended: &AtomicBool, address: &str, path: &str, persons: u64) -> Times {
    let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut times = Vec::new();
    while !ended.load(Ordering::Relaxed) {
        let url = format!("http://{address}{path}").replace("PERSON", &format!("P1-{:07}", rng.u64(..persons)));
        let start = Instant::now();
        if agent
            .get(url)
            .header("Authorization", format!("Bearer {TOKEN}"))
            .call()
            .and_then(|mut answer| answer.body_mut().read_to_vec())
            .is_ok()
        {
            times.push(start.elapsed().as_secs_f64() * 1000.0);
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    times.sort_by(f64::total_cmp);
    Times(times)
}
