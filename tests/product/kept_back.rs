//! Covers that a valuation leaves out, and the nights that accounting does not get for it.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Nats, Service, Site, assert_books_follow, day, eventually, published};

const TARIFF: &str = "config/tariffs/KV1.toml";

struct Nights {
    site: Site,
    nats: Nats,
}

impl Nights {
    /// The runs of 1 and 2 June are published.
    fn begun() -> Self {
        let nights = Self { site: Site::lifecycle(), nats: Nats::start() };
        nights.site.ok(&format!("publish events.jsonl --nats {}", nights.nats.url));
        nights.until(2, "");
        nights
    }

    fn arguments(&self, last: u32) -> String {
        format!("--nats {} --nightly-from 2025-06-01 --nightly-until 2025-06-{last:02}", self.nats.url)
    }

    /// Returns the day that is kept back.
    fn until(&self, last: u32, more: &str) -> Value {
        self.site.json(&format!("serve --until-idle {} {more}", self.arguments(last)))["kept_back"].clone()
    }

    fn last_published(&self) -> String {
        day(published(&self.nats).last().unwrap()).to_owned()
    }

    fn objections(&self) -> String {
        self.site.json("runs --kept-back")["objections"].to_string()
    }
}

fn take_tariff(site: &Site) {
    fs::rename(site.path(TARIFF), site.path("aside.toml")).unwrap();
}

fn return_tariff(site: &Site) {
    fs::rename(site.path("aside.toml"), site.path(TARIFF)).unwrap();
}

#[test]
fn a_valuation_says_how_many_covers_it_leaves_out() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    let days = ["2012-02-29", "2019-12-31", "2020-01-01", "2025-08-16"];
    let whole = days.map(|day| site.json(&format!("value --at {day}")));
    take_tariff(&site);
    for (day, whole) in days.iter().zip(whole) {
        let (json, warning) = site.run(&format!("value --at {day} --format json"), 0);
        let valuation: Value = serde_json::from_str(&json).unwrap();
        let missing = whole["total"]["covers"].as_u64().unwrap() - valuation["total"]["covers"].as_u64().unwrap();
        assert!(missing > 10 && whole["left_out"] == 0);
        assert_eq!(valuation["left_out"], missing, "{day}");
        assert_eq!(
            valuation["left_out_by_cause"],
            json!([{ "tariff": "KV1", "reason": "unknown_tariff", "covers": missing }])
        );
        assert!(warning.contains(&format!("warning: {missing} covers are left out")), "{warning}");
        assert_eq!(site.json(&format!("value --at {day} --known-at 1699")), valuation);
    }
    assert!(
        site.run("journal --from 2025-01-31 --to 2025-02-28", 0).1.contains("left out of the valuation at 2025-02-28")
    );
}

#[test]
fn a_cover_is_left_out_for_as_long_as_its_events_say_that_it_is_in_force() {
    let site = Site::lifecycle();
    let rows = [
        "id,person,cover,type,effective,birth_date,tariff,reason,reverses",
        "1,A,1,entry,2025-02-01,1980-01-01,NEW,,",
        "2,A,1,exit,2025-03-31,,,lapse,",
        "3,A,1,reinstatement,2025-05-01,,,,",
        "4,NO-ENTRY,1,premium_adjustment,2025-06-01,,,,",
        "5,REVERSED,1,entry,2025-01-01,1980-01-01,NEW,,",
        "6,REVERSED,1,premium_adjustment,2025-01-01,,,,",
        "7,REVERSED,1,reversal,2025-07-01,,,,5",
        "8,SAME-ID,1,entry,2020-01-01,1980-01-01,KV1,,",
        "9,SAME-ID,1,exit,2020-06-30,,,lapse,",
        "10,SAME-ID,1,entry,2025-07-01,1980-01-01,KV1,,",
    ];
    site.write("held.csv", rows.join("\n"));
    site.ok("import held.csv");
    for (day, left_out) in
        [("01-31", 0), ("02-01", 1), ("03-31", 1), ("04-01", 0), ("05-01", 1), ("06-01", 2), ("07-01", 3)]
    {
        assert_eq!(site.json(&format!("value --at 2025-{day}"))["left_out"], left_out, "{day}");
    }
}

#[test]
fn a_night_that_loses_covers_waits_until_its_cause_is_mended() {
    let nights = Nights::begun();
    let site = &nights.site;
    take_tariff(site);
    let mut service = Service::start(site, &nights.arguments(4));
    service.await_metric("kept_back_runs", 1);
    eventually("today's valuation", || service.metric("left_out_covers").filter(|covers| *covers > 0));
    let (listed, warning) = site.run("runs", 0);
    assert!(!listed.contains("2025-06-03") && warning.contains("`bestand runs --release 2025-06-03`"), "{warning}");
    assert!(
        warning.contains("have dropped out without an event of theirs") && warning.contains("KV1 (unknown_tariff)")
    );
    assert_eq!(nights.last_published(), "2025-06-02");

    return_tariff(site);
    service.await_metric("kept_back_runs", 0);
    eventually("the runs", || (nights.last_published() == "2025-06-04").then_some(()));
    let runs = published(&nights.nats);
    assert!(runs.len() == 4 && runs.iter().all(|run| run["valuation"]["left_out"] == 0));
    assert_books_follow(&runs);
}

#[test]
fn a_released_night_goes_out_as_it_was_shown_and_the_books_follow() {
    let nights = Nights::begun();
    let site = &nights.site;
    site.fails("runs --release 2025-06-03", "no run is kept back");
    take_tariff(site);
    let mut service = Service::start(site, &nights.arguments(4));
    service.await_line("a run is kept back");
    let shown = site.json("runs --kept-back");
    site.fails("runs --release 2025-06-04", "is that of 2025-06-03");
    site.ok("runs --release 2025-06-03");
    eventually("the runs", || (nights.last_published() == "2025-06-04").then_some(()));
    service.stop();

    return_tariff(site);
    assert_eq!(nights.until(5, ""), Value::Null, "covers that come back are no reason");
    let runs = published(&nights.nats);
    assert_eq!((&runs[2]["journal"], &runs[2]["released_despite"]), (&shown["run"]["journal"], &shown["objections"]));
    assert_books_follow(&runs);
}

#[test]
fn covers_that_go_by_their_own_events_keep_no_night_back() {
    let nights = Nights::begun();
    let site = &nights.site;
    let before = site.json("value --at 2025-06-02")["total"]["covers"].as_u64().unwrap();
    let rows = [
        "id,person,cover,type,effective,birth_date,tariff,reason,reverses",
        "x1,P00000000,1,reversal,2025-06-03,,,,E000000001",
        "x2,P00000001,1,exit,2024-12-31,,,lapse,",
        "x3,NEW,1,entry,2025-01-01,1980-01-01,UNKNOWN,,",
    ];
    site.write("more.csv", rows.join("\n"));
    site.ok("import more.csv");
    assert!(site.json("value --at 2025-06-02")["total"]["covers"].as_u64().unwrap() < before);
    site.write("config/years/2025.toml", "net_return = 0.03");
    assert_eq!(nights.until(3, ""), Value::Null);
    assert_eq!(nights.last_published(), "2025-06-03");
}

#[test]
fn a_tariff_that_is_mended_does_not_hide_one_that_goes_missing() {
    let site = Site::lifecycle();
    take_tariff(&site);
    let nights = Nights { site, nats: Nats::start() };
    nights.site.ok("import events.jsonl");
    nights.until(1, "");
    return_tariff(&nights.site);
    fs::remove_file(nights.site.path("config/tariffs/KHT.toml")).unwrap();
    assert_eq!(nights.until(2, ""), "2025-06-02");
    assert!(nights.objections().contains("KHT"));
}

#[test]
fn a_rebuild_that_lacks_the_imported_events_is_kept_back_until_they_are_there_again() {
    let nights = Nights::begun();
    let site = &nights.site;
    site.ok("generate --persons 50 --seed 3 --out more.jsonl");
    site.ok("import more.jsonl");
    nights.until(3, "");
    site.ok(&format!("rebuild --nats {}", nights.nats.url));
    assert_eq!(nights.until(4, ""), "2025-06-04");
    assert!(nights.objections().contains("have dropped out"));
    site.ok("import more.jsonl");
    assert_eq!(nights.until(4, ""), Value::Null);
    assert_books_follow(&published(&nights.nats));
}

#[test]
fn a_new_store_is_judged_by_what_accounting_has() {
    let nights = Nights::begun();
    take_tariff(&nights.site);
    assert_eq!(nights.until(4, "--store new"), "2025-06-03");
    assert_eq!(nights.last_published(), "2025-06-02");
    nights.site.ok("runs --release 2025-06-03 --store new");
    assert_eq!(nights.until(4, "--store new"), Value::Null);
    assert_eq!(nights.last_published(), "2025-06-04");
    assert_books_follow(&published(&nights.nats));
}

#[test]
fn a_jump_beyond_max_change_is_kept_back() {
    let nights = Nights::begun();
    let site = &nights.site;
    site.settings("[nightly]\nmax_change = 500000");
    site.fails("value", "line 4, field max_change");
    site.settings("[nightly]\nmax_change = \"0.5 %\"");
    assert_eq!(nights.until(3, ""), Value::Null);
    site.write("config/years/2024.toml", "net_return = 0.15");
    assert_eq!(nights.until(5, ""), "2025-06-04");
    assert!(nights.objections().contains("nightly.max_change"));
    site.ok("runs --release 2025-06-04");
    assert_eq!(nights.until(5, ""), Value::Null);
    assert_eq!(nights.last_published(), "2025-06-05");
}
