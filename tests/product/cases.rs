//! Worked examples with expected figures.

use std::fs;

use rust_decimal::{Decimal, dec};

use crate::support::{Nats, Site, amount, project};

/// Premiums must agree within 0.01, and reserves within 0.02.
#[track_caller]
fn assert_expected(site: &Site, case: &str, store: &str, days: &[(&str, &str)]) {
    for (day, method) in days {
        let expected =
            fs::read_to_string(project(&format!("tests/cases/lifecycle/expected/{case}-{day}-{method}.csv"))).unwrap();
        let found = site.covers(&format!("--at {day} --method {method} --store {store}"));
        assert_eq!(
            (found.lines().count(), found.lines().next()),
            (expected.lines().count(), expected.lines().next()),
            "{day}"
        );
        for (found, expected) in found.lines().zip(expected.lines()).skip(1) {
            let agrees = |(column, (found, expected)): (usize, (&str, &str))| match column {
                0..5 => found == expected,
                _ => {
                    (found.parse::<Decimal>().unwrap() - expected.parse::<Decimal>().unwrap()).abs()
                        <= if column < 7 { dec!(0.01) } else { dec!(0.02) }
                }
            };
            assert!(
                found.split(',').zip(expected.split(',')).enumerate().all(agrees),
                "{day} {method}:\n{found}\n{expected}"
            );
        }
    }
}

#[test]
fn the_basic_histories_are_met_by_import_and_through_nats() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    fs::remove_dir_all(site.path("config/years")).unwrap();
    site.write("basic.jsonl", fs::read(project("tests/cases/lifecycle/basic.jsonl")).unwrap());
    site.ok("import basic.jsonl --store imported");
    site.ok(&format!("publish basic.jsonl --nats {}", nats.url));
    assert_eq!(site.json(&format!("serve --until-idle --store streamed --nats {}", nats.url))["stored"], 471);
    assert_eq!(nats.acknowledged(), 471);
    for store in ["imported", "streamed"] {
        assert_expected(
            &site,
            "basic",
            store,
            &[("2025-12-31", "mean"), ("2025-12-31", "exact"), ("2026-08-16", "mean")],
        );
    }
}

#[test]
fn whole_lives_are_met_in_any_order_of_arrival() {
    let (site, nats) = (Site::lifecycle(), Nats::start());
    let text = site.read("events.jsonl");
    let mut lines: Vec<_> = text.lines().rev().collect();
    site.write("reversed.jsonl", lines.join("\n"));
    fastrand::Rng::with_seed(1).shuffle(&mut lines);
    site.write("shuffled.jsonl", lines.join("\n"));
    site.ok("import events.jsonl --store ordered");
    site.ok("import reversed.jsonl --store reversed");
    site.ok(&format!("publish shuffled.jsonl --wire json --nats {}", nats.url));
    site.ok(&format!("serve --until-idle --store shuffled --nats {}", nats.url));
    let days = [
        ("2021-12-31", "mean"),
        ("2024-02-29", "mean"),
        ("2025-12-31", "mean"),
        ("2025-12-31", "exact"),
        ("2026-08-16", "mean"),
    ];
    for store in ["ordered", "reversed", "shuffled"] {
        assert_expected(&site, "events", store, &days);
    }
}

/// The tariff is the German actuarial association's (working group AI and Modern Methods in Health, MIT licence), and
/// is not part of this project. `tests/run` includes the test where it lies beside the checkout, and the test leaves a
/// mark for `.ci/run`.
#[test]
#[ignore = "needs the VitalPlus tariff, which is not part of the project"]
fn the_published_vitalplus_premiums_and_reserves_are_met_to_the_cent() {
    let case = project("../shared/cases/dav-vitalplus");
    assert!(case.exists(), "the VitalPlus tariff is not at {}", case.display());
    let (site, nats) = (Site::with_config(&case), Nats::start());
    let published = site.read("config/published-premiums.csv");
    let published: Vec<(i32, &str)> = published
        .lines()
        .skip(1)
        .map(|line| line.split_once(',').map(|(age, premium)| (age.parse().unwrap(), premium)).unwrap())
        .collect();
    let entries: String = published
        .iter()
        .map(|(age, _)| format!("{age},{age:03},1,entry,2025-01-01,{}-01-01,m,VITAL,false\n", 2025 - age))
        .collect();
    site.write("entries.csv", format!("id,person,cover,type,effective,birth_date,sex,tariff,surcharge\n{entries}"));
    site.ok(&format!("publish entries.csv --nats {}", nats.url));
    site.ok(&format!("serve --until-idle --nats {}", nats.url));

    let expected: Vec<_> = published.iter().map(|(_, premium)| premium.parse::<Decimal>().unwrap()).collect();
    let valued: Vec<Decimal> = site
        .covers("--at 2025-01-01")
        .lines()
        .skip(1)
        .map(|line| line.split(',').nth(5).unwrap().parse().unwrap())
        .collect();
    let table = site.json("quote VITAL");
    assert_eq!((expected.len(), &valued), (90, &expected));
    assert_eq!(
        table["ages"].as_array().unwrap().iter().map(|row| amount(&row["monthly_premium"])).collect::<Vec<_>>(),
        expected
    );
    assert_eq!(table["ages"][43 - 21]["annuity"], "17.9953");
    let base_claim: Decimal = site
        .read("config/tariffs/VITAL.toml")
        .lines()
        .find_map(|line| line.strip_prefix("base_claim = ")?.parse().ok())
        .unwrap();
    assert_eq!((amount(&table["ages"][43 - 21]["claims_value"]) / base_claim).round_dp(4).to_string(), "44.1833");
    for (years, reserve) in [(0, "-1852.15"), (5, "13534.18"), (10, "31909.47"), (20, "62058.75")] {
        assert_eq!(
            site.json(&format!("quote --person 043 --at {}-01-01", 2025 + years))["cases"][0]["holdings"]["tariff_reserve"],
            reserve
        );
    }
    crate::support::mark_as_run("vitalplus");
}

#[test]
fn explain_shows_every_event_and_ends_at_the_valuations_figure() {
    let site = Site::lifecycle();
    site.write(
        "life.csv",
        "id,person,cover,type,effective,birth_date,tariff,reverses,reason
         a,<script>,1,entry,2015-01-01,1980-05-05,KV1,,
         b,<script>,1,standby_end,2016-01-01,,,,
         c,<script>,1,exit,2017-06-30,,,,lapse
         d,<script>,1,reversal,2017-08-01,,,c,
         e,<script>,1,tariff_change,2020-03-01,,KV2,,
         f,<script>,1,premium_adjustment,2030-01-01,,,,",
    );
    site.ok("import life.csv");
    let story = &site.json("explain <script> --at 2025-08-16 --out page.html")["covers"][0];
    let outcomes: Vec<_> =
        story["steps"].as_array().unwrap().iter().filter_map(|step| step["event"]["outcome"].as_str()).collect();
    assert_eq!(outcomes, ["applied", "held", "reversed", "applied", "applied", "later"]);
    assert!(site.covers("--at 2025-08-16").trim_end().ends_with(story["figures"]["total_reserve"].as_str().unwrap()));
    assert!(
        site.covers("--at 2024-12-31").trim_end().ends_with(story["year_ends"][9]["total_reserve"].as_str().unwrap())
    );
    let (page, text) = (site.read("page.html"), site.ok("explain <script> --at 2025-08-16"));
    assert!(page.contains("<svg") && !page.contains("<script") && !page.contains("http://") && !page.contains("src="));
    assert!(
        text.contains("held, because the cover is not on standby") && text.contains("§§ 11, 13 KVAV, Anlage 1 B"),
        "{text}"
    );
    site.fails("explain nobody", "no event of the person");
}

#[test]
fn check_reconciles_with_the_administration_system() {
    let site = Site::lifecycle();
    let events = |billed: [&str; 3], legacy: &str| {
        let entries: String =
            (0..3).map(|n| format!("{n},P{n},1,entry,2025-01-01,1980-05-05,KV1,{},,,\n", billed[n])).collect();
        format!(
            "id,person,cover,type,effective,birth_date,tariff,billed_premium,entry_date,monthly_premium,legacy_reserve\n{entries}m,P9,1,opening_balance,2024-12-31,1960-05-05,KV1,,1990-01-01,400,{legacy}\n"
        )
    };
    site.write("plain.csv", events([""; 3], ""));
    site.ok("import plain.csv --store plain");
    let premium =
        amount(&site.json("explain P0 --at 2025-01-01 --store plain")["covers"][0]["figures"]["monthly_premium"]);
    let reserve = amount(&site.json("value --at 2024-12-31 --store plain")["total"]["tariff_reserve"]);
    let billed = [dec!(0.01), dec!(-2), dec!(30)].map(|difference| (premium + difference).to_string());
    site.write("billed.csv", events(billed.each_ref().map(String::as_str), &(reserve + dec!(5)).to_string()));
    site.ok("import billed.csv");

    let report = site.json("check --at 2025-06-01");
    let differences: Vec<_> = report["differences"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| (row["person"].as_str().unwrap(), amount(&row["difference"])))
        .collect();
    assert_eq!(differences, [("P2", dec!(30)), ("P9", dec!(5)), ("P1", dec!(-2))]);
    assert_eq!((&report["superseded_count"], &report["superseded"][0]["person"]), (&1.into(), &"P9".into()));
    assert_eq!(site.json("check --tolerance 10")["difference_count"], 1);
    site.fails("check --strict", "findings");
}
