//! Observed claims, as an example of a table of numbers.

use rust_xlsxwriter::Format;

use super::assert_has;
use super::sheets::{saved, sheet_of};
use crate::input::{ClaimsFile, Hints, Source, YearColumn, read_claims};
use crate::review::trigger::Observation;

const CLEAN: &str = "Jahr;Alter;Bestand;Schaden\n2023;30;120;201000\n2023;45;150;0\n2024;80;90;345000\n";
const ROWS: &str = "2023/30/120/201000 2023/45/150/0 2024/80/90/345000";

fn read_for(tariff: Option<&str>, bytes: impl AsRef<[u8]>) -> Result<ClaimsFile, String> {
    let source = Source::memory("file", bytes.as_ref().into());
    let tariff = tariff.map(Into::into);
    read_claims(&source, &Hints::default(), YearColumn::Needed, tariff.as_ref()).map_err(|faults| faults.to_string())
}

#[track_caller]
fn rows(bytes: impl AsRef<[u8]>) -> String {
    let shown = |row: &Observation| format!("{}/{}/{}/{}", row.year, row.age, row.exposure, row.claims);
    read_for(Some("KV"), bytes).unwrap().rows.iter().map(shown).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, expected: &str) {
    assert_has(&read_for(Some("KV"), bytes).err().expect(expected), expected);
}

#[test]
fn reports_and_statistics_give_the_rows_of_the_clean_file() {
    for (clean, other) in [
        ("201000", "201.000,-"),
        ("150;0", "150;-"),
        ("150;0", "150; -   € "),
        (";80;", ";80+;"),
        (";80;", ";ab 80;"),
        (";80;", ";über 79;"),
        (";80;", ";80 u. mehr;"),
        ("345000\n", "345000\n2024;insg.;90;345000\n"),
        (";80;", ";80 Jahre und älter;"),
        ("\n2024", "\n2023;Summe;270;201000\n2024"),
        ("345000\n", "345000\nInsgesamt;;360;546000\nQuelle: synthetisch\n"),
        ("345000\n", "345000\n;;360;546000\n"),
        ("Bestand;Schaden\n", "Beobachtung;\n;;Bestand;Schaden\n"),
        ("Schaden\n", "Schaden\n;Jahre;Personen;EUR\n(1);(2);(3);(4)\n"),
    ] {
        assert_eq!(rows(CLEAN.replace(clean, other)), ROWS, "{other}");
    }
    assert_eq!(rows(CLEAN.replace("Schaden", "Schaden in Tsd. €").replace("000", "")), ROWS);
}

#[test]
fn a_damaged_file_is_refused() {
    assert_refused(CLEAN.replace(";45;", ";45+;"), "line 3, field Alter: stands for all higher ages too");
    assert_refused(CLEAN.replace(";80;", ";80 bis 90;"), "line 4, field Alter");
    assert_refused(CLEAN.replace(";80;", ";;"), "line 4, field Alter: is empty");
    assert_refused(CLEAN.replace("345000", "NA"), "line 4, field Schaden: is empty");
    assert_refused(format!("2022;30;100;150000\n{CLEAN}"), "line 1: looks like data, but stands above the header");
    assert_refused(CLEAN.replace("\n2024", "\nFrauen\n2024"), "line 4: is no row of data");
    let dated = "Jahr;Alter;Bestand;Schaden;Stand\n2023;30;120;201.000;12.2023\n";
    assert_refused(dated, "line 2, field Schaden: \"201.000\" is ambiguous");
}

#[test]
fn a_unit_outside_the_header_is_warned_of() {
    let warnings = read_for(None, format!("Schäden der Jahre 2023 und 2024, in T€\n{CLEAN}")).unwrap().warnings;
    assert_has(&warnings.join("\n"), "line 1: gives the unit 1000 €, which counts only in a column's own title");
}

#[test]
fn of_several_tariffs_only_one_counts() {
    let own = CLEAN.replace('\n', ";KV\n").replacen("KV", "Tarif", 1);
    let mixed = format!("{own}2024;85;10;5000;ZAHN\n2024;30;10;5000;KV+\n");
    assert_eq!(rows(&mixed), ROWS);
    assert_eq!(rows(mixed.replacen("KV", "kv", 1)), ROWS);
    assert_eq!(read_for(Some("KV"), &mixed).unwrap().warnings, ["file: left out the 2 rows of other tariffs"]);
    assert_eq!(rows(mixed.replace("Tarif", "Produkt")), ROWS);
    assert_eq!(rows(CLEAN.replacen('\n', ";Notiz\n", 1).replace("201000", "201000;KV")), ROWS);
    assert_refused(mixed.replacen(";KV", ";", 1), "line 2, field Tarif: names no tariff");
    assert_refused(mixed.replace("KV\n", "KT\n"), "but not KV");
    assert_has(&read_for(None, &mixed).err().unwrap(), "choose with --tariff CODE");
    assert_has(&read_for(Some("ZAHN"), &own).unwrap().warnings[0], "says [\"KV\"], but the rows are taken for ZAHN");
}

#[test]
fn rows_that_are_added_up_are_warned_of() {
    assert!(read_for(None, CLEAN).unwrap().warnings.is_empty());
    let warnings = read_for(None, CLEAN.repeat(2)).unwrap().warnings;
    assert_has(&warnings[0], "line 6: is for the same year and age as line 2; such rows are added up (3 in all)");
}

#[test]
fn a_sheet_with_years_and_ages_alone_does_not_continue_the_claims() {
    let beside = |text| saved([sheet_of("Schäden", CLEAN), sheet_of("Mehr", text)]);
    assert_eq!(rows(beside("2023;3")), ROWS);
    assert_refused(beside("2023;3;10;500"), "the sheet \"Mehr\" seems to continue the table");
}

#[test]
fn a_year_may_be_merged_over_several_rows_but_no_sum() {
    let merged = |column, text| {
        let mut sheet = sheet_of("Schäden", CLEAN);
        sheet.merge_range(1, column, 2, column, text, &Format::new()).unwrap();
        saved([sheet])
    };
    assert_eq!(rows(merged(0, "2023")), ROWS);
    assert_refused(merged(3, "201000"), "line 3, field Schaden: is merged with the cell above");
}
