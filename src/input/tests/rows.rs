//! What stands in a text file besides sound rows of data.

use super::{HEADER, assert_has, assert_refused, column, entries, entry, read, warnings};
use crate::cover::Field;

const TWO_NUMBERS: &str = ";Risikozuschlag;Einheiten";

#[test]
fn a_quote_may_hold_a_line_break_but_no_row() {
    let remarks = |remarks: &[&str]| entries(";Bemerkung", remarks);
    assert_eq!(column(remarks(&[";\"laut Antrag;\nAttest folgt\"", ";"]), Field::Id), "E1 E2");
    assert_refused(
        remarks(&[";", ";\"laut Antrag", ";", ";Attest \"alt\""]),
        "line 3: a quote opens here and closes only in line 5",
    );
    assert_refused(remarks(&[";\"", ";\""]), "line 2: a quote opens");
    assert_refused(format!("Notiz;{HEADER}\n\"a;{}\nb\";{}\n", entry(1), entry(2)), "line 2: a quote opens");
    assert_refused(format!("{HEADER}\n{}\n\"Nachtrag\n{}\nEnde\"\n", entry(1), entry(2)), "line 3: a quote opens");
    assert_refused(entries(";\"Bemerkung", &[";alt\"", ";"]), "line 1: a quote opens");
}

#[test]
fn a_title_may_have_a_line_break() {
    let file = entries(";\"Risiko-\nzuschlag\nin %\"", &[";20"]).replace("Person;", "\"Personen-\r\nnummer\";");
    assert_eq!(column(&file, Field::RiskLoading), "0.2");
    assert_eq!(column(format!("\"Stand Mai\n{file}"), Field::Person), "1001");
}

#[test]
fn a_last_row_that_lacks_cells_and_its_line_end_is_cut_off() {
    assert_refused(entries(TWO_NUMBERS, &[";0,2;1", ";0,3"]).trim_end(), "line 3, ends without its last cells");
    assert_refused(entries("", &["", ""]) + "E", "line 4, ends without its last cells");
    assert_eq!(column(entries(TWO_NUMBERS, &[";0,2;1", ";0,35;2"]).trim_end(), Field::Units), "1 2");
    let ragged = entries(TWO_NUMBERS, &[";0,2;2", "", ";0,1", ""]);
    assert_eq!(column(&ragged, Field::RiskLoading), "0.2 - 0.1 -");
    assert_eq!(warnings(&ragged), "");
    assert_has(&warnings(ragged.trim_end()), "line 5: ends without its last cells");
}

#[test]
fn an_odd_row_is_refused_if_a_value_may_have_slipped() {
    let among_full = |end| entries(TWO_NUMBERS, &[end, ";0,2;1", ";;1"]);
    assert_refused(among_full(";2"), "line 2, has fewer cells than the other rows, which have 9");
    assert_refused(among_full(";;2;"), "line 2, has more cells");
    assert_refused(among_full(";0,2;1;5"), "line 2, has more values than the header's 9 columns");
    assert_refused(entries(TWO_NUMBERS, &[";2;", ";0,2;1;", ";;1;"]), "line 2, has fewer cells");
    let split_numbers = entries(TWO_NUMBERS, &[";0,2;", ";0,1;", ";;", ";;", ";;"]).replace(';', ",");
    assert_refused(split_numbers, "line 3, has more cells");

    for harmless in ["", ";0,2;1;"] {
        assert_has(&warnings(among_full(harmless)), "line 2: has");
    }
    let trailing = entries(TWO_NUMBERS, &[";0,2;1;", ";;2;"]);
    assert_eq!(column(&trailing, Field::Units), "1 2");
    assert_eq!(warnings(&trailing), "");
    let habit = entries(TWO_NUMBERS, &[[";0,2;1"; 9].as_slice(), &[";0,1"; 4]].concat());
    assert_has(&warnings(habit), "lines 11, 12, 13, 14: has fewer cells than the other rows, which have 9, so a value");
}

#[test]
fn one_odd_row_is_found_at_the_end_of_a_long_file() {
    let ends = [vec![";0,2;1"; 12_000], vec![";2"]].concat();
    assert_refused(entries(TWO_NUMBERS, &ends), "line 12002, has fewer cells");
}

#[test]
fn titles_may_stand_above_the_header_but_no_data() {
    let titled = format!("Zugänge 2020 bis 2023;;\nErstellt;05.01.2026;Seite;1;von;2\n{}", entries("", &[""]));
    assert_eq!(warnings(titled), "file, lines 1, 2: taken for a title, and not read");
    assert_eq!(warnings(HEADER), "file: has no rows below its header");
    assert_refused(format!("{}\n{}", entry(7), entries("", &[""])), "line 1, looks like data, but stands above");
}

#[test]
fn totals_counts_rules_and_footers_are_no_data() {
    let file = entries(";Risikozuschlag", &[";0,2", ";0,1"]);
    for footer in [
        "Summe;;;;;;;0,3",
        "Total;2003;2;;;;;0,3",
        ";;;;;;Gesamt;0,3",
        ";;;;;;;0,3",
        "Anzahl Sätze: 2",
        "Datensätze;2",
        "T;2",
        "Completion time: 2026-01-05T10:00:00.1234567+01:00",
        "\n(2 rows affected)\n\nCompletion time: 2026-01-05T10:00:00",
        "Quelle: Bestandssystem, Stand 5. Januar;",
        "Stand:;05.01.2026",
        "*** Ende der Liste ***",
    ] {
        assert_eq!(read(format!("{file}{footer}\n")), read(&file), "{footer}");
        assert_eq!(read(format!("{file}{footer}")), read(&file), "{footer}");
    }
    for rule in ["--;------;---", "----+-----+---", "==;==", "1;2;3;4;5;6;7;8"] {
        assert_eq!(read(file.replacen('\n', &format!("\n{rule}\n"), 1)), read(&file), "{rule}");
    }
    assert_eq!(warnings(format!("{file}Summe;;;;;;;0,3\n")), "file, line 4: taken for a total, and not read");
    assert_refused(format!("{file}3 rows selected.\n"), "line 4, counts 3 rows, but 2 stand above it");
}

#[test]
fn what_may_be_data_is_not_taken_for_a_footer() {
    let file = entries("", &["", ""]);
    assert_eq!(column(file.replace("E2;1002", "Summe;Total"), Field::Person), "1001 Total");
    assert_refused(format!("{file}Summe-3;1003;1;Zugang;;;KV\n"), "line 4, field effective: is missing");
    assert_refused(format!("{file}{}\n", entry(3).replace(';', ",")), "line 4, has all its values in one cell");
    assert_refused(format!("{file}E3;1003\n"), "line 4, field cover: is missing");
    let commented = file.replace("E2", "#E2");
    assert_eq!(column(&commented, Field::Id), "E1 #E2");
    assert_has(&warnings(commented), "line 3: begins like a comment, but is read as data");
    assert_refused(format!("{file}E3\n"), "line 4, field person: is missing");
    assert_refused(format!("{file}Storniert:\n{}\n", entry(3)), "line 4, is no row of data, but stands among them");
}

#[test]
fn a_row_of_units_gives_them_to_its_columns() {
    let with_units = |units: &str| {
        entries(";Risikozuschlag;Übertragungswert", &[";5;12,5"]).replacen('\n', &format!("\n{units}\n"), 1)
    };
    let scaled = with_units("Nr.;;;;Datum;TT.MM.JJJJ;-;[%];Tsd. €");
    assert_eq!(column(&scaled, Field::RiskLoading), "0.05");
    assert_eq!(column(&scaled, Field::TransferValue), "12500");
    assert_eq!(column(with_units(";;;;;;;-;-"), Field::RiskLoading), "5");
    assert_refused(with_units(";;;;;;;EUR/Monat;€"), "line 3, field risk_loading: stands under a title in €");
    assert_has(
        &warnings(with_units(";;;;;;;%;€/Jahr")),
        "line 2: gives the unit \"€/Jahr\", but no value is converted",
    );
    assert_refused(with_units(";;;;;;;%;DM"), "lines 1 and 2, and \"DM\" below \"Übertragungswert\" is no known");
}

#[test]
fn a_header_may_have_two_rows() {
    let row = format!("{};5\n", entry(1));
    for header in [
        "Id;Person;Position;Vorgangsdaten;;Geburtsdatum;Tarif;Risiko\n;;;Art;Wirksam;;;zuschlag in %",
        "Id;Person;Vertrag;;;;;\n;;Position;Art;Wirksam;Geburtsdatum;Tarif;Risikozuschlag in %",
    ] {
        assert_eq!(read(format!("{header}\n{row}")), read(entries(";Risikozuschlag", &[";0,05"])), "{header}");
    }
    let grouped = format!(";;;;;;;Zuschläge in %\n{}", entries(";Risikozuschlag;Einheiten", &[";5;2"]));
    assert_refused(&grouped, "line 3, field risk_loading: is ambiguous: the header has two rows");
    assert_eq!(column(grouped.replace(";5;", ";5 %;"), Field::RiskLoading), "0.05");
}

#[test]
fn a_column_without_a_title_is_named() {
    assert_refused(entries(";;Einheiten", &[";0,2;1"]), "line 2, has a figure in column 8 (H), which has no title");
    assert_eq!(warnings(entries(";;Einheiten", &[";Makler;1"])), "file: ignored column 8 (H), which has no title");
    assert_eq!(column(format!(";{HEADER}\n0;{}\n", entry(1)), Field::Id), "E1");
    assert_refused(entries(";", &[";0,2"]), "and column 8 (H) has no title");
}

#[test]
fn a_title_that_is_nearly_known_is_read_or_pointed_out() {
    assert_eq!(column(entries(";Ãœbertragungswert", &[";500"]), Field::TransferValue), "500");
    for title in ["Risikozuschlag EUR/Monat", "Risikozuschlag¹", "risk_loadng"] {
        assert_has(&warnings(entries(&format!(";{title}"), &[";5"])), "is it risk_loading?");
    }
}

#[test]
fn joined_files_must_agree_on_their_row_of_units() {
    let shares = entries(";Risikozuschlag", &[";0,2"]);
    let per_cent = shares.replacen('\n', "\n;;;;;;;%\n", 1).replace("0,2", "5");
    assert_eq!(column(per_cent.repeat(2), Field::RiskLoading), "0.05 0.05");
    assert_refused(format!("{per_cent}{shares}"), "file, line 5: follows a repeated header that lacks");
    assert_refused(format!("{shares}{per_cent}"), "file, line 4: gives other units than the header");
}

#[test]
fn joined_files_may_repeat_their_header_but_not_change_it() {
    let quoted = format!("\u{feff}\"{}\"", HEADER.replace(';', "\";\""));
    let joined = format!("{quoted}\n{}\n1 Satz\n{quoted}\n{}\n1 Satz\n", entry(1), entry(2));
    assert_eq!(column(joined, Field::Id), "E1 E2");
    let first = entries(";Risikozuschlag;Gruppenrabatt", &[";0,2;"]);
    for titles in [";Gruppenrabatt;Risikozuschlag", ";Risikozuschlag in %;Gruppenrabatt", ""] {
        let message = read(format!("{first}{}", entries(titles, &[";0,1;0,2"]))).unwrap_err();
        assert_has(&message, "file, line 3: is another header than that in line 1");
    }
}

#[test]
fn a_file_that_is_not_read_is_named_for_what_it_is() {
    let in_quotes: String = entries("", &[""]).replace(';', ",").lines().map(|line| format!("\"{line}\"\n")).collect();
    assert_refused(in_quotes, "line 1: has its whole header in one cell or one pair of quotes");
    let page = "\u{feff}\n<HTML><body><table><tr><td>Id</td></tr></table>";
    assert_refused(page, "is a web page (HTML)");
    assert_refused(page.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "is a web page (HTML)");
    assert_refused("<?xml version=\"1.0\"?><Workbook>", "is an XML document");
    assert_refused(b"7z\xbc\xaf\x27\x1c\0\x04", "is a 7z archive");
}
