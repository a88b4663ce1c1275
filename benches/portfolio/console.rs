//! The console's pages on the whole portfolio, while the events of further persons flow in.

use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};

use crate::nats::{Server, free_address};
use crate::queries::query_until;
use crate::site::Site;
use crate::table::Tables;

const NIGHTS: &str = "--nightly-from 2025-08-01 --nightly-until 2025-08-31";
/// One further person for so many.
const SHARE_OF_NEW: u64 = 4;

impl Site<'_> {
    /// The first look at the overview also starts to explain the last night, which keeps all cores busy.
    pub fn console(&self, tables: &mut Tables) -> Result<()> {
        tables.section("The console");
        tables.step("31 nightly runs", &self.run(&format!("serve --no-stream --until-idle {NIGHTS}"))?, "");
        let folder = self.path("further");
        fs::create_dir(&folder)?;
        let server = Server::start(&folder)?;
        self.run(&format!("generate --persons {} --seed 2 --out further.jsonl", self.options.persons / SHARE_OF_NEW))?;
        self.run(&format!("publish further.jsonl --nats {}", server.url))?;

        let address = free_address()?;
        let ended = AtomicBool::new(false);
        let pages = [
            ("the overview", "/?lang=de"),
            ("a person's covers", "/person?id=PERSON&lang=de"),
            ("a person's explanation", "/person/explanation?id=PERSON&lang=de"),
            ("a search for a person", "/persons?id=P1-0&from=PERSON&lang=de"),
        ];
        let (served, all_times) = std::thread::scope(|scope| {
            let clients =
                pages.map(|(_, path)| scope.spawn(|| query_until(&ended, &address, path, self.options.persons)));
            let served = self.run(&format!("serve --until-idle {NIGHTS} --nats {} --listen {address}", server.url));
            ended.store(true, Ordering::Relaxed);
            (served, clients.map(|client| client.join().unwrap_or_default()))
        });
        tables.step("taking in a quarter more persons, while the console is read", &served?, "");
        for ((page, _), times) in pages.iter().zip(all_times) {
            ensure!(times.count() > 0, "{page} never answered");
            tables.remark(format_args!("{page} meanwhile, in German"), times);
        }
        Ok(())
    }
}
