//! The surplus by tariff.

use rust_decimal::{Decimal, dec};

use super::portfolio::{Portfolio, YEAR};
use super::{Row, add_to_year, number, report, rows};
use crate::support::{Site, last_cell};

const COLUMNS: &str = "tariff,source,calculated,actual,result";
const ACTUALS: &str = "
[actuals.substitutive]
claims = 600000.00
claims_run_off = 900.00
administration = 21000.00
direct_acquisition = 30000.00
indirect_acquisition = 9000.00
claims_handling = 8000.00
investment_income = 90000.00
taxes = 4000.00
earned_premiums = 1100000.00
[actuals.care_compulsory]
claims = 30000.00
administration = 3000.00
direct_acquisition = 0
indirect_acquisition = 0
claims_handling = 0
investment_income = 9000.00
[actuals.non_substitutive]
claims = 20000.00
claims_handling = 2000.00
direct_acquisition = 0
indirect_acquisition = 0
administration = 0
investment_income = 1000.00
[actuals.non_life]
claims = 5000.00
administration = 100.00
direct_acquisition = 0
indirect_acquisition = 0
claims_handling = 0
investment_income = 10.00
";

#[track_caller]
fn row<'a>(gains: &'a [Row], tariff: &str, source: &str) -> &'a Row {
    gains.iter().find(|row| row["tariff"] == tariff && row["source"] == source).unwrap()
}

fn total(gains: &[Row], source: &str, column: &str) -> Decimal {
    gains.iter().filter(|row| row["source"] == source).map(|row| number(row, column)).sum()
}

fn cell(site: &Site, table_and_row: &str) -> Decimal {
    last_cell(site, "package/forms.csv", &format!("{table_and_row},SP0010"))
}

fn moved(site: &Site, folder: &str, tariff: &str, item: &str) -> Decimal {
    let movement = rows(site, &format!("{folder}/movement_by_tariff.csv"));
    number(movement.iter().find(|row| row["tariff"] == tariff && row["item"] == item).unwrap(), "total")
}

#[test]
fn deaths_are_what_a_store_with_only_the_deaths_releases_and_all_adds_up_to_the_surplus() {
    let portfolio = Portfolio::new();
    let site = &portfolio.site;
    add_to_year(site, YEAR, ACTUALS);
    let gains = report(site, &format!("gains {YEAR}"), COLUMNS);
    site.ok(&format!("close {YEAR} --out package"));
    portfolio.import("deaths", |event| !event.starts_with("exit") || event.contains("death"));
    site.ok(&format!("close {YEAR} --out deaths-package --store deaths"));
    // Neither has funds that could pass between a person's covers, and the movement rounds each component.
    for tariff in ["KT", "PPV", "KHT"] {
        let released = -moved(site, "deaths-package", tariff, "released");
        assert!((number(row(&gains, tariff, "deaths"), "actual") - released).abs() <= dec!(0.01), "{tariff}");
        let inherited: Decimal =
            ["deaths", "lapses"].iter().map(|source| number(row(&gains, tariff, source), "calculated")).sum();
        assert_eq!(inherited, moved(site, "package", tariff, "inheritance"));
        assert_eq!(
            number(row(&gains, tariff, "claims"), "calculated"),
            last_cell(site, "package/premium_split.csv", &format!("{tariff},claims"))
        );
    }
    let left = -last_cell(site, "package/movement.csv", "released") - cell(site, "F.233.01.01,ZE0130");
    assert_eq!(total(&gains, "deaths", "actual") + total(&gains, "lapses", "actual"), left);
    let costs = ["ZE0040", "ZE0050", "ZE0060", "ZE0070"].map(|row| cell(site, &format!("F.231.01.01,{row}")));
    assert_eq!(total(&gains, "costs", "result"), costs.iter().sum());
    assert_eq!(total(&gains, "interest", "result"), cell(site, "F.231.01.01,ZE0120"));
    assert_eq!(total(&gains, "safety", "result"), cell(site, "F.231.01.01,ZE0090"));
    assert_eq!(total(&gains, "claims", "actual"), dec!(655000));
    let beyond = dec!(1100000)
        - ["KOMPAKT", "KT"]
            .iter()
            .map(|code| last_cell(site, "package/premium_split.csv", &format!("{code},premiums")))
            .sum::<Decimal>();
    assert_eq!(number(row(&gains, "unallocated", "other"), "result"), beyond + dec!(900) - dec!(4000));
    assert_eq!(gains.iter().map(|row| number(row, "result")).sum::<Decimal>(), cell(site, "F.231.01.01,ZE0170"));
}

#[test]
fn a_file_gives_its_tariffs_claims_and_the_others_share_the_rest() {
    let Portfolio { site, .. } = Portfolio::new();
    add_to_year(&site, YEAR, ACTUALS);
    let shared = report(&site, &format!("gains {YEAR} --out page.html"), COLUMNS);
    let [dental, hospital] = ["ZAHN", "KHT"].map(|tariff| number(row(&shared, tariff, "claims"), "calculated"));
    let share = number(row(&shared, "ZAHN", "claims"), "actual");
    assert_eq!(share, (dec!(20000) * dental / (dental + hospital)).round_dp(2));
    assert!(site.read("page.html").contains("≈\u{a0}") && site.read("page.html").contains("marks a share"));

    site.write(
        "claims/zahn.csv",
        "Jahr;Alter;Bestand;Leistungen;Risikozuschläge\n2023;40;1;5,00;0\n2024;40;9;7.000,50;100\n2024;41;9;500,00;0\n",
    );
    site.write("claims/PPV.csv", "year,age,exposure,claims\n2024,40,9,29000\n2025,40,9,1\n");
    site.write("claims/KOMPACT.csv", "");
    let arguments = format!("gains {YEAR} --claims claims");
    let gains = report(&site, &arguments, COLUMNS);
    for (tariff, actual) in
        [("ZAHN", dec!(7500.50)), ("KHT", dec!(12499.50)), ("PPV", dec!(29000)), ("unallocated", dec!(1000))]
    {
        assert_eq!(number(row(&gains, tariff, "claims"), "actual"), actual, "{tariff}");
    }
    assert!(site.ok(&format!("report {arguments}")).contains("KOMPACT.csv is not read"));
    site.write("claims/KOMPAKT.csv", "year,age,exposure,claims\n2024,40,9,100\n");
    assert!(site.ok(&format!("report {arguments}")).contains("claims of KOMPAKT and KT are far from the calculated"));
    site.write("claims/KT.csv", "year,age,exposure,claims\n2023,40,9,100\n");
    site.fails(&format!("report {arguments}"), "claims/KT.csv: has no rows of 2024");
    site.fails(&format!("report gains {YEAR} --claims nowhere"), "nowhere is no folder");
}

#[test]
fn a_missing_actual_is_named_and_stays_empty() {
    let Portfolio { site, .. } = Portfolio::new();
    let gains = report(&site, &format!("gains {YEAR}"), COLUMNS);
    for row in &gains {
        let needs_actuals = ["claims", "costs", "interest"].contains(&row["source"].as_str());
        assert_eq!([row["actual"].is_empty(), row["result"].is_empty()], [needs_actuals; 2], "{row:?}");
    }
    assert!(site.ok(&format!("report gains {YEAR}")).contains("has no [actuals]"));

    add_to_year(&site, YEAR, &ACTUALS.replace("claims = 30000.00\n", "").replace("claims_handling = 8000.00\n", ""));
    let gains = report(&site, &format!("gains {YEAR}"), COLUMNS);
    assert!(row(&gains, "PPV", "claims")["actual"].is_empty() && !row(&gains, "PPV", "costs")["actual"].is_empty());
    assert!(row(&gains, "KOMPAKT", "costs")["actual"].is_empty());
    let result = site.json(&format!("report gains {YEAR}"));
    assert!(result["notes"].to_string().contains("lacks claims_handling for substitutive"));
    assert!(result["notes"].to_string().contains("lacks claims for care_compulsory"), "{}", result["notes"]);
    assert_eq!(result["checks"][0]["outcome"], "passed");
}
