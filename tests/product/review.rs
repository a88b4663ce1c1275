//! The actuary's round, and the manual's walk through it.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, dec};

use crate::support::{Site, amount, project};

fn portfolio() -> Site {
    let site = Site::with_config(&project("config"));
    site.ok("generate --persons 1500 --seed 2 --out events.jsonl");
    site.ok("import events.jsonl");
    site
}

/// Each cover's monthly premium.
fn premiums(site: &Site) -> BTreeMap<String, Decimal> {
    let row = |line: &str| {
        (line.split(',').take(2).collect::<Vec<_>>().join(","), line.split(',').nth(5).unwrap().parse().unwrap())
    };
    site.covers("--at 2027-01-01").lines().skip(1).map(row).collect()
}

#[test]
fn importing_what_adjust_wrote_gives_what_it_previewed() {
    let site = portfolio();
    let preview =
        site.json("adjust KOMPAKT --at 2027-01-01 --max-increase 60 --max-increase-rate 0.2 --events first.jsonl");
    site.ok("adjust KOMPAKT --at 2027-01-01 --max-increase 60 --max-increase-rate 0.2 --events second.jsonl");
    assert_eq!(site.read("first.jsonl"), site.read("second.jsonl"));

    let (before, total) = (premiums(&site), &preview["total"]);
    assert_eq!(site.json("import first.jsonl")["stored"], total["covers"]);
    let after = premiums(&site);
    let cover = |line: &str| {
        serde_json::from_str::<serde_json::Value>(line)
            .map(|event| format!("{},{}", event["person"].as_str().unwrap(), event["cover"].as_str().unwrap()))
    };
    let adjusted: Vec<_> = site.read("first.jsonl").lines().map(|line| cover(line).unwrap()).collect();
    let sum = |premiums: &BTreeMap<String, Decimal>| adjusted.iter().map(|cover| premiums[cover]).sum::<Decimal>();
    assert_eq!([sum(&before), sum(&after)], [amount(&total["premiums_before"]), amount(&total["premiums_after"])]);

    let movement = site.json("close 2027 --out package")["movement"]["total"].clone();
    let limit_funds = movement.as_array().unwrap().iter().find(|row| row["item"] == "limit_funds").unwrap();
    assert!(
        limit_funds["total"] == total["rfb_cost"]
            && amount(&total["rfb_cost"]) > Decimal::ZERO
            && amount(&total["from_surcharge_fund"]) > Decimal::ZERO
    );
    assert_eq!(site.json("adjust KOMPAKT --at 2027-01-01")["total"]["covers"], 0);

    let reversal = |line: &str| {
        line.replace("\"id\"", &format!("\"id\":\"{}\",\"reverses\"", fastrand::u64(..)))
            .replace("premium_adjustment", "reversal")
            + "\n"
    };
    site.write("undo.jsonl", site.read("first.jsonl").lines().map(reversal).collect::<String>());
    site.ok("import undo.jsonl");
    site.ok("adjust KOMPAKT --at 2027-01-01 --max-increase 90 --events redo.jsonl");
    assert_eq!(site.json("import redo.jsonl")["stored"], total["covers"]);
}

#[test]
fn a_budget_gives_the_tightest_limit_that_it_pays_for() {
    let site = portfolio();
    for (kind, flag, step) in [("euros", "max_increase", dec!(0.01)), ("rate", "max_increase_rate", dec!(0.0001))] {
        let found = site.json(&format!("adjust KOMPAKT --at 2027-01-01 --budget 50000 --budget-sets {kind}"));
        let tighter = site.json(&format!(
            "adjust KOMPAKT --at 2027-01-01 --{} {}",
            flag.replace('_', "-"),
            amount(&found["limit"][flag]) - step
        ));
        assert!(
            amount(&found["total"]["rfb_cost"]) <= dec!(50000) && amount(&tighter["total"]["rfb_cost"]) > dec!(50000),
            "{kind}"
        );
    }
}

#[test]
fn trigger_reads_claims_as_german_excel_saves_them() {
    let site = Site::with_config(&project("tests/cases/five-ages"));
    site.write("claims.csv", "Schäden\r\nJahr;Alter;Bestand;Leistungen\r\n2016;1;1000;11.000,00 €\r\n2017;1;1000;9.200,00 €\r\n2018;1;1000;10.200,00 €\r\n");
    let result = site.json("trigger TOY --claims claims.csv");
    assert_eq!((amount(&result["factor"]).round_dp(3), &result["review_due"]), (dec!(0.893), &true.into()));
    site.write("claims.csv", "year,age,exposure,claims\n2018,0,10,5\n");
    site.fails("trigger TOY --claims claims.csv", "claims.csv, line 2, field age");
}

#[test]
fn what_calibrate_writes_is_a_basis() {
    let site = Site::with_config(&project("tests/cases/five-ages"));
    site.write("raw.csv", "age,exposure,claims\n1,385,10\n3,510,21\n5,465,29\n");
    let claims =
        site.json("calibrate graduation --claims raw.csv --per-person --reference-age 3 --out config/tables/line.csv");
    let costs =
        site.json("calibrate unit-costs TOY --age 2 --juniors 210 --seniors 200 --costs 1630 --junior-costs 110");
    assert_eq!([&costs["rounds"][2]["share"], &costs["rounds"][2]["junior_share"]], ["0.14", "0.03"]);
    let [base_claim, loadings] = [&claims, &costs].map(|result| result["basis"].as_str().unwrap());
    let basis = format!(
        "[[basis]]\nvalid_from = 2020-01-01\ninterest = 0.02\ntable = \"toy.csv\"\nprofile = \"line.csv\"\n{base_claim}\n{loadings}\n"
    );
    site.write("config/tariffs/TOY.toml", site.read("config/tariffs/TOY.toml") + &basis);
    assert_eq!(site.json("quote TOY")["ages"][4]["claims"], claims["ages"][4]["calculated"]);
}

#[test]
fn every_command_of_the_round_writes_every_format() {
    let site = portfolio();
    for (command, has_charts) in [
        ("quote KOMFORT", false),
        ("quote --person P2-0000000 --at 2025-12-31 --standby 3 --transfer", false),
        ("trigger KLASSIK --mortality config/tables/mortality-2001.csv", false),
        ("calibrate selection KOMFORT --limit-age 30 --span 10 --factor 1.2", false),
        ("calibrate unisex KLASSIK --women 0.55", false),
        ("calibrate cost-rate --costs 770 --premiums 6000", false),
        ("calibrate standby KOMFORT --years 3 --at 2025-12-31", false),
        ("compare KOMFORT", true),
        ("compare KLASSIK --sex f --steepen 0.005", true),
        ("adjust KOMFORT", true),
        ("project --from 2025 --years 5 --claims-inflation 3% --net-return 0.03", true),
    ] {
        let text = site.ok(&format!("{command} --out r.json --out r.csv --out r.xlsx --out r.html"));
        assert!(text.contains("---") && site.read("r.csv").lines().count() > 1, "{command}: {text}");
        assert_eq!(serde_json::from_str::<serde_json::Value>(&site.read("r.json")).unwrap(), site.json(command));
        assert!(calamine::open_workbook_auto(site.path("r.xlsx")).is_ok());
        assert_eq!(site.read("r.html").contains("<svg"), has_charts, "{command}");
    }
}

#[test]
fn the_manuals_year_runs_as_it_is_written() {
    let (site, manual) = (Site::empty(), std::fs::read_to_string(project("docs/a-year.md")).unwrap());
    let commands: Vec<_> = manual.lines().filter_map(|line| line.strip_prefix("bestand ")).collect();
    let run = |command: &&str| match command.strip_prefix("demo") {
        Some(_) => site.json("demo --out . --persons 2000"),
        None => site.json(command),
    };
    let results: Vec<_> = commands.iter().map(run).collect();
    let of = |name: &str| {
        commands
            .iter()
            .zip(&results)
            .filter(|(command, _)| command.starts_with(name))
            .map(|(_, result)| result)
            .collect::<Vec<_>>()
    };
    assert!(site.path(of("demo")[0]["report"].as_str().unwrap()).exists());
    let reports = of("report");
    assert_eq!(reports.len(), 8);
    for report in reports {
        let kind = report["report"].as_str().unwrap();
        let checks = report["checks"].as_array().unwrap();
        assert!(checks.iter().all(|check| check["outcome"] != "not_run") && report["sealed"] == true, "{kind}");
        for format in ["html", "xlsx", "csv"] {
            assert!(site.path(format!("reports/{kind}.{format}")).exists(), "the demo has no {kind}.{format}");
        }
        let of_demo: serde_json::Value = serde_json::from_str(&site.read(&format!("reports/{kind}.json"))).unwrap();
        assert_eq!(report["rows"], of_demo["rows"], "{kind}");
    }
    let with_pool =
        amount(&of("value")[0]["balance_sheet_reserve"]) + amount(&of("close")[0]["external"][0]["closing"]);
    assert_eq!(amount(&of("close")[0]["balance_sheet_reserve"]), with_pool);
    assert!(of("close")[0]["notes"].as_array().unwrap().is_empty() && of("trigger")[0]["review_due"] == true);
    let (adjusted, [.., before, after]) = (&of("adjust").pop().unwrap()["total"], &of("value")[..]) else {
        panic!("the manual values twice")
    };
    let increase = amount(&adjusted["premiums_after"]) - amount(&adjusted["premiums_before"]);
    assert!(increase > Decimal::ZERO);
    assert_eq!(amount(&after["total"]["monthly_premium"]) - amount(&before["total"]["monthly_premium"]), increase);
}
