//! Pages, workbooks and terminal tables in German.

use std::fs;

use calamine::{Data, Reader, Xlsx};

use crate::support::{SEAL, Site};

/// Returns what it prints. Fails if any text has stayed English.
#[track_caller]
fn in_german(site: &Site, command: &str) -> String {
    let (printed, log) = site.run(&format!("{command} --lang de --log debug"), 0);
    assert!(!log.contains("no translation"), "bestand {command}:\n{log}");
    printed
}

#[test]
fn every_result_is_whole_in_german_and_its_json_and_csv_stay_the_same() {
    let site = Site::empty();
    in_german(&site, "demo --persons 600 --out .");
    let mortality = "--mortality config/tables/mortality-2022.csv --column unisex";
    site.write("odd.csv", "id;person;cover;type;effective;colour\nx;X;1;standby_end;01.01.2025;red\ny;Y;1;exit;never;");
    for command in [
        "init --config other",
        "generate --persons 5 --out few.jsonl",
        "import odd.csv --skip-refused --dry-run",
        "import odd.csv --skip-refused",
        "export --at 2025-12-31 --opening opening.jsonl",
        &format!("close 2025 --out sealed {SEAL}"),
        "close 2025 --verify",
        "close 2026 --out next",
        "serve --no-stream --until-idle --nightly-from 2026-01-01 --nightly-until 2026-01-02",
        "backup backup.zip",
        "restore backup.zip --store restored",
        "verify",
    ] {
        in_german(&site, command);
    }
    let explanations = (0..600).step_by(60).map(|number| format!("explain P1-{number:07} --at 2026-05-05"));
    let results = [
        "value --at 2025-08-16",
        "check --at 2025-12-31",
        "journal --from 2025-12-31 --to 2026-03-31 --monthly",
        "runs",
        "runs 2026-01-01 2026-01-02",
        "quote KOMFORT",
        "quote KOMFORT --person P1-0000007 --standby 2 --transfer",
        &format!("trigger KOMPAKT --claims claims.csv {mortality}"),
        "calibrate small-tariff KOMPAKT --claims claims.csv --totals --at 2025-12-31",
        "calibrate unisex KLASSIK --women 0.55",
        "calibrate cost-rate --costs 770 --premiums 6000",
        "compare KOMFORT",
        "adjust KOMFORT --max-increase 30",
        "project --from 2025 --years 5",
        "report gains 2025 --claims claims",
        &format!("report trustee 2025 --claims claims --comments comments.csv {mortality}"),
        "report quarter 2026-03-31",
        "forget --through 2010",
        "access",
    ];
    for command in results.map(str::to_owned).into_iter().chain(explanations) {
        let english = site.ok(&format!("{command} --out en.json --out en.csv"));
        let german = in_german(&site, &format!("{command} --out de.json --out de.csv --out de.html --out de.xlsx"));
        assert_ne!(english, german, "{command}");
        assert_eq!(site.read("en.json"), site.read("de.json"), "{command}");
        assert_eq!(site.read("en.csv"), site.read("de.csv"), "{command}");
    }
}

/// That line is how these tests notice a missing translation.
#[test]
fn a_text_without_german_stays_english_and_is_logged_without_its_digits() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    site.ok("serve --no-stream --until-idle --nightly-from 2025-06-01 --nightly-until 2025-06-01");
    let run = site.read("data/runs/2025-06-01.json").replace("2025-06-01", "2025-06-02");
    site.write("data/runs/kept-back.json", format!(r#"{{ "objections": ["unheard of 1234"], "run": {run} }}"#));
    let (printed, log) = site.run("runs --kept-back --lang de --log debug", 0);
    assert!(printed.contains("unheard of 1234") && printed.contains("02.06.2025"), "{printed}");
    assert!(log.contains("no translation") && log.contains("unheard of ####"), "{log}");
}

#[test]
fn a_seal_remembers_its_language_whatever_is_configured_later() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    site.ok("close 2024 --out english");
    site.write("config/bestand.toml", "language = \"de\"");
    assert!(site.ok("explain P00000001 --at 2024-02-29").contains("20.786,65"));
    assert!(site.ok("explain P00000001 --at 2024-02-29 --lang en").contains("20,786.65"));
    site.ok(&format!("close 2024 --out german {SEAL}"));
    let page = site.read("german/closing.html");
    for part in ["<html lang=\"de\">", "Alterungsrückstellung", "Direktgutschrift", "Vererbung", "31.12.2024"] {
        assert!(page.contains(part), "{part}");
    }
    let mut differing = Vec::new();
    for name in fs::read_dir(site.path("german")).unwrap().map(|file| file.unwrap().file_name()) {
        let bytes = |folder| fs::read(site.path(folder).join(&name)).unwrap();
        if bytes("german") != bytes("english") {
            differing.push(name);
        }
    }
    differing.sort();
    assert_eq!(differing, ["closing.html", "closing.xlsx", "manifest.json"]);
    let numbers = |folder: &str| {
        let mut book: Xlsx<_> = calamine::open_workbook(site.path(folder).join("closing.xlsx")).unwrap();
        let sheets = book.worksheets();
        let cells = sheets.iter().flat_map(|(_, sheet)| sheet.used_cells().map(|(_, _, cell)| cell.clone()));
        Vec::from_iter(cells.filter(|cell| matches!(cell, Data::Float(_))))
    };
    assert!(numbers("german").len() > 1_000 && numbers("german") == numbers("english"));

    site.settings("");
    let verification = site.json("close 2024 --verify --lang en");
    assert!(verification["verified"] == true && verification["laid_out_anew"][0].is_null());
    assert!(site.run("close 2024 --out again", 0).1.contains("in the other language"));
    assert_eq!(site.read("again/closing.html"), page);
    site.write("config/bestand.toml", "language = \"fr\"");
    site.fails("value", "bestand.toml, line 1, field language");
}

#[test]
fn a_component_has_one_colour_and_a_premium_is_a_step_line() {
    let site = Site::empty();
    site.ok("demo --persons 300 --out .");
    site.ok("adjust KOMFORT --out adjust.html");
    site.ok("explain P1-0000007 --out person.html");
    let colour = |page: &str| {
        let page = site.read(page);
        let (before, _) = page.split_once(">Surcharge fund</text>").unwrap();
        before.rsplit("fill=\"").next().unwrap()[..7].to_owned()
    };
    assert_eq!(["closing/closing.html", "adjust.html", "person.html"].map(colour), ["#e69f00"; 3]);

    let page = site.read("person.html");
    let points = page.split("points=\"").nth(1).unwrap().split('"').next().unwrap();
    let points = Vec::from_iter(points.split(' ').map(|point| point.split_once(',').unwrap()));
    let is_level = |pair: &[(&str, &str)]| pair[0].1 == pair[1].1;
    assert!(points.windows(2).all(|pair| is_level(pair) || pair[0].0 == pair[1].0), "{points:?}");
    assert!(!points.windows(2).all(is_level));
}
