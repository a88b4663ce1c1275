//! Numbers, dates and missing values as hosts and people write them.

use super::{assert_refused, column, entries, read, read_with, shown, warnings};
use crate::cover::Field;
use crate::input::{DateOrder, Hints};

fn opening_with_reserve(reserve: &str) -> String {
    entries(";Eintritt;Monatsbeitrag;Altrückstellung", &[&format!(";01.01.2010;1,50;{reserve}")])
        .replace("Zugang;01.03.", "Migration;31.12.")
}

#[test]
fn dashes_and_brackets_mean_what_they_do_in_accounts() {
    for (written, meant) in [
        ("205.000,-", "205000"),
        ("12.500,-- €", "12500"),
        ("€ 12.500,–", "12500"),
        ("12.500, -", "12500"),
        ("-250,-", "-250"),
        ("-,-- €", "0"),
        ("1.250,00-", "-1250"),
        ("1.250,00 €-", "-1250"),
        ("(1.250,00)", "-1250"),
        ("(1.250,00 €)", "-1250"),
        ("€ (1.250,00)", "-1250"),
        (" -   € ", "0"),
        ("€ -", "0"),
    ] {
        assert_eq!(column(opening_with_reserve(written), Field::LegacyReserve), meant, "{written}");
    }
    assert_refused(opening_with_reserve("-"), "write 0 for zero, or leave the cell empty");
    assert_refused(opening_with_reserve("(-5)"), "is not a number");
    assert_refused(entries(";Folge", &[";(1)"]), "is not a number");
}

#[test]
fn a_title_gives_its_unit() {
    let under = |title: &str, cell: &str| entries(&format!(";{title}"), &[&format!(";{cell}")]);
    for title in ["Risikozuschlag in %", "Risikozuschlag%", "Risikozuschlag (Prozent)", "risk_loading_pct"] {
        assert_eq!(column(under(title, "5"), Field::RiskLoading), "0.05", "{title}");
        assert_eq!(column(under(title, "5 %"), Field::RiskLoading), "0.05", "{title}");
    }
    for title in ["Risikozuschlag in €", "Risikozuschlag [EUR]", "Risikozuschlag in Euro"] {
        assert_refused(under(title, "8,50"), "line 2, field risk_loading: stands under a title in €");
        assert_eq!(column(under(title, "0,00"), Field::RiskLoading), "0", "{title}");
    }
    assert_refused(under("Gruppenrabatt", "0,50 €"), "has the wrong unit");
    assert_refused(under("Fester Risikozuschlag in %", "20"), "stands under a title in %");
    assert_eq!(column(under("Übertragungswert in T€", "12,5"), Field::TransferValue), "12500");
    assert_refused(under("Übertragungswert in T€", "12,5 €"), "take one of the units away");
    let both = under("Risikozuschlag;Risikozuschlag in Euro", "0,2;85,10");
    assert_eq!(column(&both, Field::RiskLoading), "0.2");
    assert_eq!(warnings(&both), "file: ignored the column \"Risikozuschlag in Euro\"");
}

#[test]
fn only_the_columns_that_are_read_settle_the_decimal_mark() {
    assert_refused(entries(";Übertragungswert;Stand", &[";12.500;12.2022"]), "\"12.500\" is ambiguous");
    assert_refused(entries(";Übertragungswert", &[";12.500"]) + "Summe;;;;;;;0.5\n", "\"12.500\" is ambiguous");
}

#[test]
fn a_placeholder_does_not_settle_the_order_of_day_and_month() {
    let beside = |date| entries(";Eintrittsdatum", &[date]).replace("01.03.2020", "01/03/2020");
    assert_refused(beside(";12/31/9999"), "\"01/03/2020\" is ambiguous");
    assert_eq!(column(beside(";12/31/2019"), Field::Effective), "2020-01-03");
}

#[test]
fn a_field_that_the_type_has_no_use_for_may_hold_anything() {
    for placeholder in ["-", "entfällt", "0", "00000000", "31.12.9999", "?", "#NV"] {
        let file = entries(";Grund;Betrag;Eintrittsdatum", &[&format!(";{placeholder}").repeat(3)]);
        assert_eq!(read(&file), read(entries("", &[""])), "{placeholder}");
        assert!(warnings(&file).contains("ignored entry_date where the type is entry"));
        assert_refused(file.replace("17.05.1985", placeholder), "line 2, field birth_date");
    }
}

#[test]
fn the_words_for_no_value_are_absent() {
    for word in ["NA", ".", "NULL", "\\N", "NaN", "None", "n/a", "k. A."] {
        let file = entries(";Risikozuschlag;Geschlecht;Beitragsfrei bis;Teil von", &[&format!(";{word}").repeat(4)]);
        assert_eq!(read(&file), read(entries("", &[""])), "{word}");
    }
    assert_eq!(column(entries("", &[""]).replace("KV", "NA"), Field::Tariff), "NA");
    assert_refused(entries(";Risikozuschlag", &[";#NV"]), "is not a number");
    let message = r#"{"id":"1","person":"P","cover":"1","type":"amendment","effective":"2020-01-01","part_of":"NA"}"#;
    assert_eq!(column(message, Field::PartOf), "NA");
}

#[test]
fn a_hosts_date_gives_its_day() {
    for written in [
        "2020-03-01-00.00.00.000000",
        "2020-03-01 23.59.59",
        "01MAR2020",
        "1Mar2020:14:30:00",
        "01-MAR-2020 12.00.00.000000 AM",
        "2020-03-01 00:00:00 CET",
        "01.03.2020 00:00 MESZ",
        "2020-03-01T00:00+01:00[Europe/Berlin]",
        "2020-03-01 10:00:00 GMT",
        "Sun Mar 01 00:00:00 CET 2020",
        "Sonntag, 1. März 2020",
        "20200301143000",
        "20200301T143000Z",
        "2020-03-01+01:00",
    ] {
        assert_eq!(
            column(entries("", &[""]).replace("01.03.2020", written), Field::Effective),
            "2020-03-01",
            "{written}"
        );
    }
    let in_utc = Hints { time_zone: Some(chrono_tz::UTC), ..Hints::default() };
    let midnight = entries("", &[""]).replace("01.03.2020", "2020-03-01 00:00:00 CET");
    assert_eq!(shown(&read_with(midnight.as_bytes(), &in_utc).unwrap().records, Field::Effective), "2020-02-29");
}

#[test]
fn digits_with_the_year_last_need_a_file_that_shows_their_order() {
    let file = |effective: &str, birth: &str| {
        entries("", &[""]).replace("01.03.2020;17.05.1985", &format!("{effective};{birth}"))
    };
    assert_eq!(column(file("01032020", "17051985"), Field::Effective), "2020-03-01");
    assert_eq!(column(file("1032020", "17051985"), Field::Effective), "2020-03-01");
    assert_eq!(column(file("01032020", "05171985"), Field::Effective), "2020-01-03");
    assert_refused(file("20200301", "17051985"), "field birth_date: \"17051985\" is not a day");
    let unsettled = file("01032020", "07051985");
    assert_refused(&unsettled, "--date-order");
    let day_first = Hints { date_order: Some(DateOrder::DayFirst), ..Hints::default() };
    assert_eq!(shown(&read_with(unsettled.as_bytes(), &day_first).unwrap().records, Field::BirthDate), "1985-05-07");
}
