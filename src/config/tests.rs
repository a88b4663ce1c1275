use rust_decimal::dec;

use super::*;
use crate::input::Faults;
use crate::testing::{config_of, terms};

const TARIFF: &str = "code = \"T\"
name = \"Test\"
line = \"full\"

[[basis]]
valid_from = 2020-01-01
interest = 0.025
table = \"t.csv\"
base_claim = 4.81
junior = { safety = 0.1, administration = 50 }
";
const TABLE: &str = "age,q,w,profile,zillmer_months\n21,0.001,0.05,1,2\n22,0.002,0.04,1.5,2\n23,0.003,0.03,2,0\n";

fn load(tariff: &str, table: &str) -> Result<Config, Faults> {
    config_of(&[("tariffs/T.toml", tariff.as_bytes()), ("tables/t.csv", table.as_bytes())])
}

fn table_of(config: &Config) -> &crate::tariff::Table {
    config.rules.tariffs[0].bases[0].spec.table.as_ref().unwrap()
}

#[test]
fn a_toml_number_is_exact() {
    let config = load(TARIFF, TABLE).unwrap();
    assert_eq!(terms(&config.rules, "T", "2020-01-01").basis.spec.base_claim.to_string(), "4.81");
}

#[test]
fn a_broken_tariff_or_table_is_refused_with_file_line_and_cause() {
    for ((old, new), expected) in [
        (("22,0.002,0.04,1.5,2\n", ""), "t.csv, line 3, field age: there is a gap in the ages: 22 is missing"),
        (("0.002,0.04", "0.7,0.4"), "t.csv, line 3, field q: q + w is 1.1 at age 22"),
        (("1.5,2", "viel,2"), "t.csv, line 3, field profile: \"viel\" is not a number"),
        (("0.025", "0.036"), "T.toml, line 7, field interest: 3.6 % is above the 3.5 %"),
        (
            ("administration", "adminstration"),
            "T.toml, line 10, field adminstration: is not a known key; the nearest known one is administration",
        ),
        (("0.05,1,2", "0.05,1,60"), "T.toml, line 8, field table: no premium is possible at age 21"),
        (("safety = 0.1", "safety = 0.04"), "T.toml, line 10, field junior: the safety loading"),
        (("\"t.csv\"", "\"u.csv\""), "T.toml, line 8, field table:"),
        (("= 4.81", "= 4,81"), "T.toml, line 9: is not valid TOML"),
    ] {
        let message = load(&TARIFF.replace(old, new), &TABLE.replace(old, new)).err().expect(new).to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn all_faults_come_in_one_go() {
    let tariff = TARIFF.replace("0.025", "0.04").replace("name =", "nmae =");
    let table = TABLE.replace("0.001", "x");
    let faults = load(&tariff, &table).err().unwrap();
    assert_eq!(faults.listed.len(), 4, "{faults}");
}

#[test]
fn a_table_and_a_tariff_saved_the_german_way_are_the_same() {
    let german = "Tafel 2020;;;;\r\n\r\n Alter ;QX;Storno;Profil;Zillmermonate;\r\n21;0,001;5 %;1;2;\r\n;;;;;\r\n22;0,002;4 %;1,5;2;\r\n23;3 ‰;3 %;2;0;\r\n";
    let tariff = TARIFF.replace('\n', "\r\n").replace("0.025", "\"2,5 %\"").replace("2020-01-01", "\"01.01.2020\"");
    let tariff = format!("\u{feff}{tariff}");
    let clean = load(TARIFF, TABLE).unwrap();
    let saved = load(&tariff, german).unwrap();
    assert_eq!(saved.rules.tariffs[0].bases[0].spec, clean.rules.tariffs[0].bases[0].spec);
}

#[test]
fn a_basis_takes_columns_from_published_tables() {
    let published = "PKV-Sterbetafel (synthetisch)\nAlter,qx,qy,\n20,0.1,0.01,\n21,0.2,0.02,\n22,0.3,0.03,\n23,1,1,\n";
    let load = |keys: &str| {
        let tariff = TARIFF.replace(
            "table = \"t.csv\"",
            &format!("w = \"t.csv\"\nprofile = {{ file = \"t.csv\", column = \"Profile\" }}\n{keys}"),
        );
        config_of(&[
            ("tariffs/T.toml", tariff.as_bytes()),
            ("tables/t.csv", TABLE.as_bytes()),
            ("tables/q.csv", published.as_bytes()),
        ])
    };
    assert_eq!(table_of(&load("q = { file = \"q.csv\", column = \"qy\" }").unwrap()).row(22).mortality, dec!(0.03));
    assert_eq!(table_of(&load("q = \"q.csv\"\nsex = \"m\"").unwrap()).row(22).mortality, dec!(0.3));
    assert!(load("q = \"q.csv\"").err().unwrap().to_string().contains("name the one to use"));
}

#[test]
fn an_actual_in_a_closed_cell_is_refused() {
    let year = b"[actuals.non_life]\nclaims = 5\npool_income = 7\n";
    let faults = config_of(&[
        ("tariffs/T.toml", TARIFF.as_bytes()),
        ("tables/t.csv", TABLE.as_bytes()),
        ("years/2025.toml", year),
    ])
    .err()
    .unwrap();
    assert!(
        faults.to_string().contains("2025.toml, line 3, field pool_income: the forms have no open cell"),
        "{faults}"
    );
}

#[test]
fn a_folder_of_years_that_cannot_be_listed_is_a_fault() {
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), starter_files().filter(|file| !file.path.starts_with("years/"))).unwrap();
    assert!(Config::load(folder.path()).is_ok());
    std::os::unix::fs::symlink("years", folder.path().join("years")).unwrap();
    let message = Config::load(folder.path()).err().unwrap().to_string();
    assert!(message.contains("years: cannot be read"), "{message}");
}

#[test]
fn only_changes_that_bear_on_a_sealed_year_are_named() {
    let sealed = load(TARIFF, TABLE).unwrap();
    let basis = &TARIFF[TARIFF.find("[[basis]]").unwrap()..];
    let later_basis = basis.replace("2020", "2026");
    let later = format!("{TARIFF}{later_basis}# a comment");
    assert_eq!(changes(&sealed, &load(&later, TABLE).unwrap(), 2025), [""; 0]);
    let edited = load(TARIFF, &TABLE.replace("1.5", "1.6")).unwrap();
    assert_eq!(changes(&sealed, &edited, 2025), ["tariff T: the basis of 2020-01-01 or its table was changed"]);
}

#[test]
fn the_starter_settings_show_the_defaults() {
    let settings = starter_files().find(|file| file.path == "bestand.toml").unwrap();
    let without_default = ["_file", "_folder", "_column", "user =", "partitions", "name =", "rights =", "max_change"];
    let is_default = |line: &&str| !without_default.iter().any(|key| line.contains(key));
    let lines = std::str::from_utf8(settings.bytes).unwrap().lines().filter(is_default);
    let active: Vec<_> =
        lines.map(|line| line.strip_prefix("# ").filter(|line| line.contains(" = ")).unwrap_or(line)).collect();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bestand.toml"), active.join("\n")).unwrap();
    assert_eq!(format!("{:?}", Settings::load(folder.path()).unwrap()), format!("{:?}", Settings::default()));
}

#[test]
fn the_starter_has_the_projects_configuration_and_nothing_else() {
    let config = Config::load(&crate::testing::project_path("config")).unwrap();
    let read: Vec<_> = config.files.contents().map(|file| (file.path, file.bytes)).collect();
    let built_in: Vec<_> = starter_files().map(|file| (file.path, file.bytes)).collect();
    assert!(built_in == read, "name each file of config/ in src/config/starter.rs, and set nothing in bestand.toml");
}

#[test]
fn each_night_is_due_once_when_the_clocks_change() {
    let nightly = settings::NightlySettings { at: "02:30".parse().unwrap(), ..Settings::default().nightly };
    for (now, due) in [
        ("2026-03-29T00:59:00Z", "2026-03-27"),
        ("2026-03-29T01:00:00Z", "2026-03-28"),
        ("2026-07-01T00:29:00Z", "2026-06-29"),
        ("2026-07-01T00:30:00Z", "2026-06-30"),
        ("2026-10-25T00:30:00Z", "2026-10-24"),
        ("2026-10-25T01:30:00Z", "2026-10-24"),
        ("2026-12-01T01:29:00Z", "2026-11-29"),
    ] {
        assert_eq!(nightly.due(now.parse().unwrap()).to_string(), due, "{now}");
    }
    let evening = settings::NightlySettings { at: "22:00".parse().unwrap(), ..nightly };
    assert_eq!(evening.due("2026-07-01T20:00:00Z".parse().unwrap()).to_string(), "2026-07-01");
}

const RISK_TARIFF: &str = "code = 'R'
name = 'Risk'
line = 'full'
calculation = 'risk'
KEYS
[[basis]]
valid_from = 2020-01-01
junior = { safety = 0.1 }
bands = [{ to_age = 25, claim = 500 }, { to_age = 40, claim = 700 }]
";

#[test]
fn a_special_tariff_that_cannot_be_right_is_refused_with_line_and_cause() {
    for (keys, expected) in [
        ("role = 'emergency'", "line 9, field bands: the premium of an emergency tariff is uniform"),
        ("role = 'emergency'\nreserve_share = 0.26", "line 6, field reserve_share: § 153(2) VAG"),
        ("reserve_share = 0.2", "line 5, field reserve_share: only a tariff with role"),
        ("role = 'relief'", "line 5, field role: a relief is paid from a reserve"),
        ("successor = 'T'", "line 9, field bands: a training tariff may not go beyond age 39"),
        ("successor = 'NONE'", "line 5, field successor: there is no tariff \"NONE\""),
        ("successor = 'R'", "line 5, field successor: R is a training tariff itself"),
    ] {
        let special = RISK_TARIFF.replace("KEYS", keys);
        let files = [("tariffs/T.toml", TARIFF), ("tables/t.csv", TABLE), ("tariffs/R.toml", &special)];
        let message = config_of(&files.map(|(path, text)| (path, text.as_bytes()))).err().expect(keys).to_string();
        assert!(message.contains(&format!("R.toml, {expected}")), "{message}");
    }
}

#[test]
fn only_compulsory_care_has_a_levy_and_a_cost_rate_for_adults() {
    let tariff = TARIFF.replace("administration = 50", "cost_rate = 0.03, pool_levy = 96");
    let message = load(&tariff, TABLE).err().unwrap().to_string();
    assert!(message.contains("only compulsory care has a pool_levy") && message.contains("cost_rate"), "{message}");

    let config = load(&tariff.replace("full", "care_compulsory"), TABLE).unwrap();
    let values = terms(&config.rules, "T", "2020-01-01").at(22);
    assert_eq!([values.loadings, values.costs], [dec!(0.13), dec!(96)]);
}

#[test]
fn a_care_maximum_by_day_needs_days_and_the_first_of_january() {
    for (maximum, expected) in [
        ("{ '07-01' = 165 }", "field care_maximum: needs an amount from \"01-01\""),
        ("{ '01-01' = 150, '02-29' = 165 }", "field 02-29: must be a month and a day"),
    ] {
        let year = format!("care_maximum = {maximum}");
        let files = [("tariffs/T.toml", TARIFF), ("tables/t.csv", TABLE), ("years/2025.toml", &year)];
        let message = config_of(&files.map(|(path, text)| (path, text.as_bytes()))).err().expect(maximum).to_string();
        assert!(message.contains(&format!("2025.toml, line 1, {expected}")), "{message}");
    }
}
