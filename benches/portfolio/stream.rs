//! Publishing and catching up, against programs that do nothing else.

use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::nats::{Server, free_address};
use crate::process::Measured;
use crate::queries::{Times, query_until};
use crate::site::Site;
use crate::table::{Tables, Target};

const ROUNDS: usize = 3;

/// On a server of its own.
struct Round {
    published: Measured,
    bare_publisher: Measured,
    bare_consumer: Measured,
    whole: Measured,
    queries: Times,
    half: Measured,
}

impl Site<'_> {
    /// `imported` is the valuation of 31 July that these events gave by `import`.
    pub fn stream(&self, events: u64, imported: &Value, tables: &mut Tables) -> Result<()> {
        tables.section("The stream");
        let rounds = (0..ROUNDS).map(|_| self.round(events, imported)).collect::<Result<Vec<_>>>()?;
        let median = |of: fn(&Round) -> &Measured| Measured::median(rounds.iter().map(of).cloned().collect());
        let rate = |measured: &Measured| format!("{:.0} events/s", events as f64 / measured.seconds);

        let published = median(|round| &round.published);
        let bare = median(|round| &round.bare_publisher);
        tables.step("`publish`", &published, rate(&published));
        tables.yardstick("a bare publisher", bare.seconds, rate(&bare));
        let ratio = bare.seconds / published.seconds;
        tables.ratio("the rate of `publish`, to a bare publisher's", ratio, Target::AtLeast(2.0 / 3.0));

        let whole = median(|round| &round.whole);
        let bare = median(|round| &round.bare_consumer);
        tables.step("catching up, while queried", &whole, rate(&whole));
        tables.yardstick("a bare pull consumer", bare.seconds, rate(&bare));
        let ratio = bare.seconds / whole.seconds;
        tables.ratio("the rate of catching up, to a bare consumer's", ratio, Target::AtLeast(0.7));

        let half = median(|round| &round.half);
        tables.step("catching up with half of the partitions", &half, "");
        let ratio = half.seconds / whole.seconds;
        tables.ratio("catching up with half of the partitions, to all", ratio, Target::AtMost(0.65));
        for round in &rounds {
            tables.remark("a person's query while catching up", &round.queries);
        }
        Ok(())
    }

    fn round(&self, events: u64, imported: &Value) -> Result<Round> {
        fs::create_dir(self.path("round"))?;
        let server = Server::start(&self.path("round"))?;
        let published = self.run(&format!("publish events.jsonl --nats {}", server.url))?;
        let bare_publisher = Measured::lasting(server.bare_publish(events)?);
        let bare_consumer = Measured::lasting(server.bare_pull(events)?);

        let address = free_address()?;
        let serve = format!("serve --until-idle --nats {} --listen {address}", server.url);
        let ended = AtomicBool::new(false);
        let (whole, queries) = std::thread::scope(|scope| {
            let path = "/v1/persons/PERSON?at=2025-08-16";
            let client = scope.spawn(|| query_until(&ended, &address, path, self.options.persons));
            let whole = self.run(&format!("{serve} --store round/whole"));
            ended.store(true, Ordering::Relaxed);
            (whole, client.join().unwrap_or_default())
        });
        let whole = whole?;
        let half = self.run(&format!("{serve} --store round/half --partitions 0-31"))?;

        let streamed = self.run("value --at 2025-07-31 --store round/whole")?.json()?;
        ensure!(streamed == *imported, "the streamed store differs from the imported one");
        drop(server);
        fs::remove_dir_all(self.path("round"))?;
        Ok(Round { published, bare_publisher, bare_consumer, whole, queries, half })
    }
}
