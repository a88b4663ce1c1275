//! The nightly runs, and what accounting gets of them.

use std::fs;

use chrono::{Days, NaiveDate, TimeDelta, Utc};
use rust_decimal::Decimal;
use serde_json::Value;

use crate::support::{Nats, Service, Site, amount, assert_books_follow, day, eventually, published};

/// Has half of its events published. The next run is due in twelve hours, so no night passes during a test.
fn site(nats: &Nats) -> Site {
    let (site, at) = (Site::generated(300), Utc::now() + TimeDelta::hours(12));
    site.settings(&format!("[nightly]\nat = \"{}\"\ntime_zone = \"UTC\"", at.format("%H:%M")));
    site.split_events(2);
    site.ok(&format!("publish part0.jsonl --nats {}", nats.url));
    site
}

fn days_ago(days: u64) -> NaiveDate {
    Utc::now().date_naive() - Days::new(days)
}

fn runs(site: &Site, store: &str) -> Vec<Value> {
    site.json(&format!("runs --store {store}")).as_array().unwrap().clone()
}

/// Takes the last runs out of the stream, as if their nights had not come yet.
fn unpublish(nats: &Nats, runs: u64) {
    nats.with_jetstream(async |jetstream| {
        let stream = jetstream.get_stream("BESTAND_RESULTS").await.unwrap();
        for back in 0..runs {
            stream.delete_message(stream.cached_info().state.last_sequence - back).await.unwrap();
        }
    });
}

#[test]
fn missed_nights_are_caught_up_and_each_is_published_once() {
    let nats = Nats::start();
    let (site, first) = (site(&nats), days_ago(6));
    site.ok(&format!("serve --until-idle --nightly-from {first} --nats {}", nats.url));
    let before = runs(&site, "data");
    let (nights, last) = (before.len(), day(before.last().unwrap()));
    assert!((5..=7).contains(&nights) && published(&nats) == before);

    // As after a crash between publishing and noting it, followed by three nights without the service.
    fs::remove_file(site.path("data/runs/published")).unwrap();
    before[nights - 3..]
        .iter()
        .for_each(|run| fs::remove_file(site.path(format!("data/runs/{}.json", day(run)))).unwrap());
    unpublish(&nats, 3);
    site.ok(&format!("publish part1.jsonl --nats {}", nats.url));
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    eventually("the runs", || {
        fs::read_to_string(site.path("data/runs/published")).ok().filter(|day| day.trim() == last)
    });
    service.await_metric("unpublished_runs", 0);
    let after = runs(&site, "data");
    assert!(after.len() == nights && after[..nights - 3] == before[..nights - 3]);
    assert_eq!(published(&nats), after);

    let (booked, difference) = (assert_books_follow(&after), site.json(&format!("runs {first} {last}")));
    let [configuration, accrual, events] =
        ["configuration", "accrual", "events"].map(|cause| amount(&difference[cause]["total_reserve"]));
    assert!(
        configuration.is_zero() && accrual > Decimal::ZERO && !events.is_zero() && accrual + events == booked,
        "{difference}"
    );
}

#[test]
fn another_store_goes_on_from_the_last_journal_that_accounting_got() {
    // Its own runs begin before the published ones, among them, or after them.
    for start in [10, 7, 2] {
        let nats = Nats::start();
        let site = site(&nats);
        site.ok(&format!("serve --until-idle --nightly-from {} --nats {}", days_ago(9), nats.url));
        unpublish(&nats, 5);
        let before = published(&nats);
        site.ok(&format!("publish part1.jsonl --nats {}", nats.url));
        site.ok(&format!("serve --until-idle --store other --nightly-from {} --nats {}", days_ago(start), nats.url));

        let (after, own) = (published(&nats), runs(&site, "other"));
        assert!(after.starts_with(&before) && after.is_sorted_by_key(day) && after.last() == own.last());
        assert!(after.last().unwrap()["valuation"]["log_position"] != before[0]["valuation"]["log_position"]);
        assert!(own.iter().filter(|run| day(run) >= day(&before[0])).all(|run| after.contains(run)));
        assert_books_follow(&after);
    }
}

#[test]
fn the_server_refuses_a_second_run_of_a_day() {
    let nats = Nats::start();
    let (site, first) = (site(&nats), days_ago(4));
    site.ok(&format!("serve --until-idle --nightly-from {first} --nats {}", nats.url));
    let before = published(&nats);
    // It hides the last run, so the other store tries to publish each of its own.
    nats.send("bestand.results.nightly.all.stray", "no run");
    site.ok(&format!("publish part1.jsonl --nats {}", nats.url));
    site.ok(&format!("serve --until-idle --store other --nightly-from {first} --nats {}", nats.url));

    unpublish(&nats, 1);
    assert_eq!(published(&nats), before);
    assert_eq!(runs(&site, "other"), before);
}
