//! Reports across partitions, and of sealed years.

use std::fs;

use calamine::{Reader, Xlsx};
use serde_json::Value;

use super::add_to_year;
use crate::support::{Nats, SEAL, Site};

/// Those that add up.
const REPORTS: [&str; 8] = [
    "gains 2024",
    "quarter 2024-09-30",
    "quarter 2024-12-31",
    "notes 2024",
    "premium-increases 2024",
    "statistics 2024",
    "transfer-values 2024",
    "inbv 2024",
];
const ACTUALS_AND_BLOCK: &str = r#"
[[external]]
code = "POOL"
segment = "care_compulsory"
form_column = "care_compulsory"
closing = 8700.00
movement = { migrated = 8000.00, savings = 500.00, interest = 200.00 }
premiums = { claims = 1400.00, savings = 500.00 }
persons = 12
monthly_premiums = 170.00

[actuals.substitutive]
claims = 700000.00
investment_income = 180000.00
"#;

fn site() -> Site {
    let site = Site::lifecycle();
    add_to_year(&site, 2024, ACTUALS_AND_BLOCK);
    site.ok("import events.jsonl");
    site
}

#[test]
fn the_parts_merge_into_the_report_of_one_store() {
    let site = site();
    let nats = Nats::start();
    site.ok(&format!("publish events.jsonl --nats {}", nats.url));
    for (store, partitions) in [("low", "0-20"), ("high", "21-63")] {
        site.ok(&format!("serve --until-idle --store {store} --partitions {partitions} --nats {}", nats.url));
    }
    site.write("claims/KV1.csv", "year,age,exposure,claims\n2024,40,9,300000\n");
    for report in REPORTS {
        let claims = if report.starts_with("gains") { "--claims claims" } else { "" };
        let whole = site.json(&format!("report {report} {claims} --out whole.json --out whole.csv --out whole.html"));
        let part = site.json(&format!("report {report} --store low --out low.json"));
        assert!(part["notes"][0].as_str().unwrap().contains("part of the partitions 0-20"));
        site.ok(&format!("report {report} --store high --out high.json"));
        let merged =
            site.json(&format!("merge reports high.json low.json {claims} --out merged.csv --out merged.html"));
        assert_eq!(merged, whole, "{report}");
        assert!(
            site.read("merged.csv") == site.read("whole.csv") && site.read("merged.html") == site.read("whole.html")
        );
    }
    site.fails("merge reports low.json", "no part has the partitions 21-63");
    site.fails("merge reports low.json low.json high.json", "in more than one part");
    site.fails("merge reports whole.json", "whole.json is the whole company's report");
    site.fails("merge reports low.json high.json --claims claims", "--claims is for gains");
    site.fails("report gains 2024 --store low --claims claims", "give --claims to `bestand merge reports`");
    site.ok("report inbv 2023 --store low --out earlier.json");
    site.fails("merge reports earlier.json high.json", "one part is of 2023-12-31 and another of 2024-12-31");
    site.ok("report notes 2024 --store low --out notes.json");
    site.fails("merge reports notes.json high.json", "one is the report notes and another inbv");

    for store in ["low", "high"] {
        site.ok(&format!("close 2024 --out package-{store} --store {store} {SEAL}"));
        site.ok(&format!("report notes 2024 --store {store} --out {store}.json"));
    }
    site.fails("merge reports notes.json high.json", "2024 is sealed in only some of the parts");
    let whole = site.json("report notes 2024");
    add_to_year(&site, 2024, "taxes = 1.00\n");
    site.fails("merge reports low.json high.json", "give --config STORE/sealed/2024/config");
    assert_eq!(site.json("merge reports low.json high.json --config low/sealed/2024/config")["rows"], whole["rows"]);
}

#[test]
fn a_sealed_year_is_reported_as_it_was_sealed() {
    let site = site();
    let rows = |report: &str, flags: &str| site.json(&format!("report {report} {flags}"))["rows"].clone();
    let before = REPORTS.map(|report| rows(report, ""));
    site.ok(&format!("close 2024 --out package {SEAL}"));
    site.write(
        "late.csv",
        "id,person,cover,type,effective,birth_date,tariff\n\
         late-1,LATE,1,entry,2010-01-01,1970-01-01,KV1\n\
         late-2,LATE,1,premium_adjustment,2024-01-01,,\n",
    );
    site.ok("import late.csv");
    site.write("config/years/2024.toml", site.read("config/years/2024.toml").replace("700000.00", "1.00"));
    for (report, before) in REPORTS.into_iter().zip(before) {
        assert_eq!(rows(report, ""), before, "{report}");
        assert_ne!(rows(report, "--recompute"), before, "{report}");
    }
    let (text, warnings) = site.run("report gains 2024", 0);
    assert!(text.contains("As sealed") && text.contains("Their reserve is the sealed one"));
    assert!(warnings.contains("since 2024 was sealed, years/2024.toml was changed"));
    site.fails("report gains 2024 --method exact", "is sealed, with the method mean; add --recompute");
    site.fails("report gains 2024 --known-at 5", "add --recompute");
}

#[test]
fn against_a_seal_of_earlier_rules_a_difference_is_a_note() {
    let site = Site::empty().with_sample("rules-1.zip");
    for report in REPORTS.into_iter().filter(|report| !report.ends_with("09-30")) {
        let result = site.json(&format!("report {report}"));
        let has_failed = |check: &Value| check["outcome"] == "failed";
        assert!(result["checks"].as_array().unwrap().iter().any(has_failed), "{report}");
        assert!(result["notes"].to_string().contains("sealed under earlier rules"), "{report}");
    }
}

#[test]
fn no_report_rests_on_a_closing_that_fails_its_checks() {
    let site = site();
    site.write("config/years/2024.toml", site.read("config/years/2024.toml").replace("8700.00", "8701.00"));
    for kind in ["gains", "notes", "inbv"] {
        site.fails(&format!("report {kind} 2024 --out report.csv"), "the closing of 2024 fails its own checks");
    }
    assert!(!site.path("report.csv").exists());
}

#[test]
fn a_year_without_any_cover_gives_every_format() {
    let site = site();
    for report in REPORTS.map(|report| report.replace("2024", "1990")) {
        site.ok(&format!("report {report} --out r.csv --out r.html --out r.xlsx --out r.json"));
        assert!(site.read("r.csv").lines().count() >= 1 && !site.read("r.html").contains("NaN"), "{report}");
        let book: Xlsx<_> = calamine::open_workbook(site.path("r.xlsx")).unwrap();
        assert_eq!(book.sheet_names()[..2], ["Contents", "Summary"]);
        fs::remove_file(site.path("r.csv")).unwrap();
    }
}
