//! `check` sums the differences from the administration system by tariff and basis.

use serde_json::{Value, json};

use crate::support::{Site, project};

const HEADER: &str = "id,person,cover,type,effective,birth_date,sex,tariff,entry_date,monthly_premium,basis,\
                      legacy_reserve,billed_premium\n";

/// Without interest and decrements, `V(40) = 3·claims − 2·Z` and `V(41) = 2·claims − Z`. A premium of 100 a month is
/// `Z = 1080`. So on 31 December, at 40, the reserve is `2.5·claims − 1620`: 880 with claims of 1000.
fn tariff(code: &str, bases: &[&str]) -> String {
    let basis = |keys| format!("[[basis]]\n{keys}\ninterest = 0\ntable = \"t.csv\"\njunior = {{ safety = 0.1 }}\n");
    format!("code = \"{code}\"\nname = \"Synthetic\"\nline = \"supplementary\"\n")
        + &bases.iter().map(basis).collect::<String>()
}

/// The newer basis of `<A>` has claims of 1040 in the place of 1000, and so gives 980.
fn site_with(rows: &str) -> Site {
    let site = Site::empty();
    site.write("config/tables/t.csv", "age,q,w,profile\n40,0,0,1\n41,1,0,2\n");
    let unisex = ["valid_from = 2020-01-01\nbase_claim = 1000", "valid_from = 2023-01-01\nbase_claim = 1040"];
    site.write("config/tariffs/A.toml", tariff("<A>", &unisex));
    let by_sex = [
        "valid_from = 2010-01-01\nbase_claim = 1000\nsex = \"f\"",
        "valid_from = 2010-01-01\nbase_claim = 1000\nsex = \"m\"",
    ];
    site.write("config/tariffs/B.toml", tariff("B", &by_sex));
    site.settings("");
    site.write("events.csv", format!("{HEADER}{rows}"));
    site.ok("import events.csv");
    site
}

fn opening(person: &str, sex_and_tariff: &str, basis_and_figures: &str) -> String {
    format!(
        "{person},{person},1,opening_balance,2024-12-31,1984-01-01,{sex_and_tariff},2024-01-01,100,{basis_and_figures}\n"
    )
}

/// 3,000 covers on the wrong basis, 500 with rounding, and 500 of which two have a wrong figure each way.
fn portfolio() -> Site {
    let mut rows = String::new();
    for number in 0..4000 {
        let person = format!("P{number:04}");
        rows += &match number {
            8 => opening(&person, "f,B", ",910,100"),
            16 => opening(&person, "f,B", ",830,107"),
            _ if number % 8 == 0 => opening(&person, "f,B", ",880,100"),
            _ if number % 8 == 1 => opening(&person, "m,<A>", "2020-01-01,880.50,100"),
            _ => opening(&person, "m,<A>", ",880,100"),
        };
    }
    site_with(&(rows + &opening("Q", "m,B", ",880,")))
}

/// Some keys of each finding.
fn findings(report: &Value, field: &str, keys: &str) -> Value {
    let all = report["differences_by_basis"].as_array().unwrap().iter();
    let picked = |finding: &Value| keys.split(' ').map(|key| finding[key].clone()).collect::<Value>();
    all.filter(|finding| finding["field"] == field).map(picked).collect()
}

#[test]
fn a_wrong_basis_is_one_finding_and_hides_no_wrong_row() {
    let site = portfolio();
    let report = site.json("check --limit 5");
    assert_eq!(report["difference_count"], 3000 + 500 + 2 + 1);
    assert_eq!(
        findings(&report, "legacy_reserve", "tariff basis sex suspect compared differing"),
        json!([
            ["<A>", "2023-01-01", null, "basis", 3000, 3000],
            ["<A>", "2020-01-01", null, "rounding", 500, 500],
            ["B", "2010-01-01", "f", "covers", 500, 2],
            ["B", "2010-01-01", "m", null, 1, 0],
        ])
    );
    assert_eq!(
        findings(&report, "legacy_reserve", "theirs ours difference deviation mean largest relative"),
        json!([
            ["2640000.00", "2940000.00", "-300000.00", "300000.00", "100.00", "-100.00", "0.102041"],
            ["440250.00", "440000.00", "250.00", "250.00", "0.50", "0.50", "0.000568"],
            ["439980.00", "440000.00", "-20.00", "80.00", "40.00", "-50.00", "0.000182"],
            ["880.00", "880.00", "0.00", "0.00", null, null, "0"],
        ])
    );
    assert_eq!(findings(&report, "billed_premium", "tariff differing largest")[0], json!(["B", 1, "7.00"]));
    let examples = |place: usize| -> Vec<_> {
        let rows = report["differences_by_basis"][place]["examples"].as_array().unwrap();
        rows.iter().map(|row| row["person"].as_str().unwrap()).collect()
    };
    assert_eq!(examples(0), ["P0002", "P0003", "P0004"]);
    assert_eq!(examples(2), ["P0016", "P0008"]);

    let text = site.ok("check --out check.html");
    assert_eq!(text.matches("differs by more than rounding").count(), 1, "{text}");
    assert!(text.contains("basis <A> 2023-01-01: legacy_reserve differs by more than rounding for 3,000 of 3,000"));
    let page = site.read("check.html");
    assert_eq!(page.matches("<svg").count(), 2);
    assert!(page.contains("&lt;A&gt; 2023-01-01</text>") && !page.contains("<A>"));
}

#[test]
fn reserves_may_have_a_tolerance_of_their_own() {
    let site = site_with(&(opening("P", "f,B", ",881.50,100") + &opening("Q", "f,B", ",880,101")));
    let differing = |flags: &str| site.json(&format!("check {flags}"))["differences"].as_array().unwrap().len();
    assert_eq!(["", "--reserve-tolerance 1.50", "--tolerance 1.50"].map(differing), [2, 1, 0]);
}

/// The adjustment at 41 raises `Z` by the claims, `2 · 40`, and the monthly premium to `1160 / 0.9 / 12 = 107.41`.
#[test]
fn a_cover_counts_once_on_each_basis_that_it_has_had() {
    let later = "E2,P,1,premium_adjustment,2025-01-01,,,,,,,,110\nE3,P,1,amendment,2025-02-01,,,,,,,,108\n";
    let report = site_with(&(opening("P", "m,<A>", "2020-01-01,,100") + later)).json("check");
    assert_eq!(report["compared_count"], 1);
    assert_eq!(
        findings(&report, "billed_premium", "basis compared largest"),
        json!([["2023-01-01", 1, "2.59"], ["2020-01-01", 1, null]])
    );
}

#[test]
fn the_sums_never_take_the_place_of_a_list_in_csv() {
    let site = site_with(&opening("P", "f,B", ",900,100"));
    site.ok("check --out check.csv");
    assert!(site.read("check.csv").starts_with("person,cover,id,effective,field,theirs,ours,difference\n"));
    assert!(site.read("check-reserve_sums.csv").ends_with("total,,,1,900.00,880.00,20.00\n"));
    site.ok("check --out clean.csv --tolerance 20");
    assert_eq!(site.read("clean.csv"), "");
}

/// The starter's emergency premium is `(1240 + 174) / 0.95 / 12 = 124.04`, of which the reserve pays 31.01.
#[test]
fn an_emergency_premium_counts_on_that_tariffs_basis_and_the_dormant_basis_is_not_superseded() {
    let site = Site::with_config(&project("config"));
    site.write(
        "events.csv",
        "id,person,cover,type,effective,birth_date,tariff,kind,billed_premium\n\
         E1,P,1,entry,2010-01-01,1970-01-01,KOMFORT,,\n\
         E2,P,1,standby_start,2025-03-01,,NLT,emergency,100\n",
    );
    site.ok("import events.csv");
    let report = site.json("check --at 2025-03-01");
    assert_eq!(findings(&report, "billed_premium", "tariff basis ours"), json!([["NLT", "2024-07-01", "93.03"]]));
    assert_eq!(report["superseded_count"], 0);
    assert_eq!(site.json("check --at 2025-02-28")["superseded_count"], 1);
}
