//! Instances with some of the partitions: their books across a split, and parts that do not make a whole.

use std::fs;

use serde_json::Value;

use crate::support::{Nats, Service, Site, WRITE_TOKEN, booked, day, published, reserve};

struct Company {
    site: Site,
    nats: Nats,
}

impl Company {
    /// The first of three parts of its events is published.
    fn new() -> Self {
        let company = Self { site: Site::generated(900), nats: Nats::start() };
        company.site.split_events(3);
        company.publish(0);
        company
    }

    fn publish(&self, part: u32) {
        self.site.ok(&format!("publish part{part}.jsonl --nats {}", self.nats.url));
    }

    fn with_nats(&self, command: &str) -> String {
        format!("{command} --nats {}", self.nats.url)
    }

    fn nights(&self, instance: &str, first: u32, last: u32) -> String {
        self.with_nats(&format!(
            "serve --until-idle {instance} --nightly-from 2025-06-0{first} --nightly-until 2025-06-0{last}"
        ))
    }

    fn catch_up(&self, store: &str, partitions: &str) {
        self.site.ok(&self.with_nats(&format!("serve --until-idle --store {store} --partitions {partitions}")));
    }

    /// All journals together take the first run to the whole portfolio's reserve.
    #[track_caller]
    fn assert_books_reach(&self, last: u32) {
        let runs = published(&self.nats);
        let whole = self.site.json(&format!("value --store clean --at 2025-06-0{last}"));
        assert_eq!(reserve(&runs[0]["valuation"]) + booked(&runs), reserve(&whole));
    }
}

#[test]
fn journals_add_up_across_a_split_and_a_join() {
    let company = Company::new();
    let site = &company.site;
    site.ok(&company.nights("", 1, 2));
    company.publish(1);
    site.ok(&company.with_nats("rebuild --partitions 0-31"));
    site.ok(&company.nights("", 1, 4));
    site.ok(&company.nights("--store other --partitions 32-63", 2, 3));
    let halves = published(&company.nats);
    let days: Vec<_> = halves.iter().map(|run| &day(run)[8..]).collect();
    assert_eq!(days, ["01", "02", "03", "04", "03"]);
    assert!(booked(&halves[2..3]) > rust_decimal::Decimal::ZERO, "the other half is not booked away");
    site.fails("runs 2025-06-02 2025-06-03", "is of the partitions 0-63");

    company.publish(2);
    site.ok(&company.with_nats("rebuild --partitions 0-63"));
    site.ok(&company.nights("", 1, 5));
    company.assert_books_reach(5);
}

#[test]
fn a_whole_instance_that_goes_on_beside_its_halves_books_nothing_twice() {
    let company = Company::new();
    let [whole, low, high] = ["", "--store low --partitions 0-31", "--store high --partitions 32-63"];
    company.site.ok(&company.nights(whole, 1, 1));
    company.publish(1);
    company.publish(2);
    for (last, order) in
        [(2, [low, whole, high]), (3, [whole, high, low]), (4, [high, whole, whole]), (5, [whole, low, high])]
    {
        for instance in order {
            company.site.ok(&company.nights(instance, 1, last));
        }
    }
    company.assert_books_reach(5);
}

#[test]
fn a_split_that_loses_imported_events_is_kept_back_although_messages_keep_coming() {
    let company = Company::new();
    let site = &company.site;
    company.publish(1);
    site.ok("import part2.jsonl");
    site.ok(&company.nights("", 1, 1));
    company.publish(0);
    site.ok(&company.with_nats("rebuild --partitions 0-31"));
    assert_eq!(site.json(&company.nights("", 1, 2))["kept_back"], "2025-06-02");
    site.ok("import part2.jsonl");
    site.ok(&company.nights("", 1, 2));
    site.ok(&company.with_nats("serve --until-idle --store other --partitions 32-63"));
    site.ok("import part2.jsonl --store other");
    site.ok(&company.nights("--store other", 2, 2));
    company.assert_books_reach(2);
}

#[test]
fn a_split_whose_books_would_not_add_up_is_refused() {
    let company = Company::new();
    let site = &company.site;
    let split = company.with_nats("rebuild --partitions 0-31");
    site.settings("[nightly]\npublish = false");
    site.ok(&company.nights("", 1, 1));
    site.ok(&company.nights("--store half --partitions 0-31", 1, 1));
    site.fails(
        &company.with_nats("rebuild --store half --partitions 0-63"),
        "what was booked for the partitions 32-63",
    );

    let path = "data/runs/2025-06-01.json";
    let mut of_first_release: Value = serde_json::from_str(&site.read(path)).unwrap();
    of_first_release.as_object_mut().unwrap().remove("by_partition").unwrap();
    site.write(path, of_first_release.to_string());
    site.fails(&split, "let this release make one night");
    site.ok(&company.nights("", 1, 2));

    site.ok("backup whole.zip");
    let mut moved = -reserve(&site.json("value --at 2025-06-02"));
    let mut journals = Vec::new();
    for (store, partitions) in [("low", "0-31"), ("high", "32-63")] {
        site.ok(&format!("restore whole.zip --store {store}"));
        let (_, warning) =
            site.run(&company.with_nats(&format!("rebuild --store {store} --partitions {partitions}")), 0);
        assert!(warning.contains("only if their store has this one's runs"));
        site.ok(&company.nights(&format!("--store {store}"), 1, 3));
        journals.push(site.json(&format!("runs --store {store}"))[2].clone());
        moved += reserve(&journals[journals.len() - 1]["valuation"]);
    }
    assert_eq!(booked(&journals), moved);

    site.ok("close 2023 --out package --seal --accept-held --accept-shortfall");
    site.fails(&split, "2023 is sealed for the partitions 0-63");
    site.ok("backup half.zip --store half");
    site.ok("restore half.zip");
    for command in ["close 2024 --out package", "journal --from 2023-12-31 --to 2024-01-31"] {
        site.fails(command, "2023 was sealed for the partitions 0-63");
    }
}

fn make_parts(site: &Site, store: &str, more: &str) {
    site.ok(&format!("value --at 2025-08-16 --covers {store}.csv --out {store}.json --store {store} {more}"));
    site.ok(&format!("close 2025 --out package-{store} --store {store} {more}"));
}

const MERGES: [&str; 3] = [
    "merge valuations a.json b.json",
    "merge covers a.csv b.csv --out merged.csv",
    "merge closings package-a package-b --out merged",
];

#[test]
fn a_part_that_has_not_caught_up_is_refused() {
    let company = Company::new();
    let site = &company.site;
    company.catch_up("a", "0-31");
    company.catch_up("b", "32-63");
    let quiet_moment = chrono::Utc::now().format("%FT%T%.3fZ");
    company.publish(1);
    company.catch_up("a", "0-31");
    make_parts(site, "a", "");
    make_parts(site, "b", "");
    for merge in MERGES {
        site.fails(merge, "had not caught up");
    }
    assert!(!site.path("merged.csv").exists() && !site.path("merged").exists());
    for merge in MERGES {
        assert!(site.run(&format!("{merge} --accept-lag"), 0).1.contains("had not caught up"));
    }
    make_parts(site, "a", &format!("--known-at {quiet_moment}"));
    for merge in MERGES {
        assert_eq!(site.run(merge, 0).1, "");
    }
}

#[test]
fn per_cover_files_must_be_whole_and_of_one_day() {
    let company = Company::new();
    let site = &company.site;
    for (store, partitions) in [("a", "0-31"), ("b", "32-63")] {
        company.catch_up(store, partitions);
        site.ok(&format!("value --at 2025-08-16 --covers {store}.csv --store {store}"));
    }
    let alone = "merge covers a.csv --out merged.csv";
    site.fails(alone, "no part has the partitions 32-63");
    let whole = site.read("b.csv");
    site.write("b.csv", &whole[..whole.trim_end().rfind('\n').unwrap() + 1]);
    site.fails(MERGES[1], "b.csv is not the file that b.csv.part.json describes");
    site.ok("value --at 2025-08-17 --covers b.csv --store b");
    site.fails(MERGES[1], "another at 2025-08-17");

    fs::remove_file(site.path("a.csv.part.json")).unwrap();
    site.fails(alone, "32-63");
    assert!(!site.path("merged.csv").exists());
    assert!(site.run(MERGES[1], 0).1.contains("nothing shows that they are of one day"));
}

#[test]
fn a_post_for_another_partitions_person_is_refused_whole() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let service = Service::start(&site, &format!("--partitions 0-31 --nats {}", nats.url));
    let post = |query: &str| {
        let (status, body) =
            service.request(&format!("/v1/events{query}"), Some(WRITE_TOKEN), Some(&site.read("events.jsonl")));
        (status, serde_json::from_str::<Value>(&body).unwrap())
    };
    let (status, answer) = post("");
    let fault = &answer["faults"]["listed"][0];
    assert_eq!((status, &answer["accepted"], &fault["field"]), (422, &false.into(), &"person".into()));
    assert!(
        fault["cause"].as_str().unwrap().contains("this instance owns 0-31")
            && service.metric("log_position") == Some(0)
    );

    let (status, answer) = post("?skip_foreign=true");
    assert_eq!((status, answer["stored"].as_u64().unwrap() + answer["foreign"].as_u64().unwrap()), (200, 1699));
}
