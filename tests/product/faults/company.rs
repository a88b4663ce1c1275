//! A synthetic company whose events arrive in shuffled parts, with a night after each, and what must hold for it.

use std::fs;
use std::time::{Duration, Instant};

use chrono::{Days, NaiveDate};

use super::disk::Disk;
use crate::support::{Nats, Site, assert_books_follow, day, project, published, reserve};

/// One for each fault; after them, another company begins.
pub const PARTS: usize = 40;
pub const STORE: &str = "disk/data";
/// So that the nights pass a year's end.
const FIRST_NIGHT: NaiveDate = NaiveDate::from_ymd_opt(2025, 12, 20).unwrap();

pub struct Company {
    /// First, so that it is unmounted before the site is removed.
    pub disk: Option<Disk>,
    pub site: Site,
    pub nats: Nats,
    pub rng: fastrand::Rng,
    parts: usize,
    night: NaiveDate,
    /// What one part and its night take without a fault.
    pub usual_time: Duration,
    pub backups: Vec<String>,
}

impl Company {
    pub fn found(mut rng: fastrand::Rng) -> Self {
        let site = Site::with_config(&project("tests/cases/lifecycle/config"));
        site.ok(&format!("generate --persons 1500 --seed {} --out events.jsonl", rng.u32(..)));
        let events = site.read("events.jsonl");
        let mut lines: Vec<_> = events.lines().collect();
        rng.shuffle(&mut lines);
        site.write("events.jsonl", lines.join("\n"));
        site.split_events(PARTS + 1);
        let disk = Disk::mount(&site.path("disk"));
        let nats = Nats::start();
        let mut company = Self {
            disk,
            site,
            nats,
            rng,
            parts: 0,
            night: FIRST_NIGHT,
            usual_time: Duration::ZERO,
            backups: Vec::new(),
        };
        let publish = company.next_part();
        company.site.ok(&publish);
        company.assert_sound();
        company
    }

    /// Makes another night due, and returns the command that publishes the next events.
    pub fn next_part(&mut self) -> String {
        let file = format!("part{}.jsonl", self.parts);
        self.site.ok(&format!("import {file} --store clean"));
        self.parts += 1;
        self.night = self.night + Days::new(1);
        format!("publish {file} --nats {}", self.nats.url)
    }

    /// The arguments of `serve`.
    pub fn serving(&self) -> String {
        format!("--store {STORE} --nats {} --nightly-from {FIRST_NIGHT} --nightly-until {}", self.nats.url, self.night)
    }

    pub fn catching_up(&self) -> String {
        format!("serve --until-idle {}", self.serving())
    }

    /// Returns how many of the stream's messages the store has.
    pub fn back_up(&mut self) -> u64 {
        let file = format!("backup{}.zip", self.backups.len());
        let manifest = self.site.json(&format!("backup {file} --store {STORE}"));
        self.backups.push(file);
        manifest["cursor"]["sequence"].as_u64().unwrap_or(0)
    }

    /// The service recovers by itself, and makes one more night, which therefore knows all events.
    pub fn assert_sound(&mut self) {
        self.night = self.night + Days::new(1);
        let start = Instant::now();
        let summary = self.site.json(&self.catching_up());
        self.usual_time = start.elapsed();
        assert!(summary["kept_back"].is_null() && summary["refused"] == 0, "{summary}");
        let site = &self.site;
        let at = format!("--at {}", self.night);
        assert!(site.covers(&format!("{at} --store {STORE}")) == site.covers(&format!("{at} --store clean")));
        let clean = site.json(&format!("value {at} --store clean"));
        assert_eq!(site.json(&format!("verify --store {STORE}"))["events"], clean["log_position"]);

        let runs = published(&self.nats);
        let nights = FIRST_NIGHT.iter_days().take_while(|night| *night <= self.night).map(|night| night.to_string());
        assert_eq!(runs.iter().map(day).collect::<Vec<_>>(), nights.collect::<Vec<_>>());
        assert_books_follow(&runs);
        assert_eq!(reserve(&runs[runs.len() - 1]["valuation"]), reserve(&clean));

        for entry in fs::read_dir(site.path(STORE)).unwrap().map(Result::unwrap) {
            if entry.file_name().to_str().unwrap().starts_with("replaced-") {
                fs::remove_dir_all(entry.path()).unwrap();
            }
        }
        self.back_up();
    }
}
