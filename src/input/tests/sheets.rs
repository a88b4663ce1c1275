//! Workbooks, whose cells are read as they are shown.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{ConditionalFormatFormula, Format, Formula, Workbook, Worksheet};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::{assert_has, assert_refused, column, entries, entry, read_with, shown, warnings};
use crate::base::limits;
use crate::cover::Field;
use crate::input::Hints;
use crate::testing::project_path;

const PERSON: u16 = 1;
const LAST: u16 = 7;

pub fn sheet_of(name: &str, text: &str) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).unwrap();
    for (row, line) in (0..).zip(text.lines()) {
        sheet.write_row(row, 0, line.split(';')).unwrap();
    }
    sheet
}

pub fn saved(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut book = Workbook::new();
    sheets.into_iter().for_each(|sheet| book.push_worksheet(sheet));
    book.save_to_buffer().unwrap()
}

/// Three entries, with one more column.
fn edited(title: &str, edit: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut sheet = sheet_of("Daten", &entries(&format!(";{title}"), &["", "", ""]));
    edit(&mut sheet);
    saved([sheet])
}

fn with_number(title: &str, place: u16, number: f64, code: &str) -> Vec<u8> {
    edited(title, |sheet| {
        sheet.write_with_format(1, place, number, &Format::new().set_num_format(code)).unwrap();
    })
}

#[test]
fn a_rate_is_what_its_cell_shows() {
    for (title, number, code, rate) in [
        ("Risikozuschlag in %", 1.5, "0%", "1.5"),
        ("Risikozuschlag in %", 0.2, "0.00\\ %", "0.2"),
        ("Risikozuschlag in %", 0.5, "General", "0.005"),
        ("Risikozuschlag in %", 5.0, "0\" %\"", "0.05"),
        ("Risikozuschlag", 5.0, "0\\%", "0.05"),
        ("Risikozuschlag", 5.0, "General\" ‰\"", "0.005"),
        ("Risikozuschlag", 0.125, "0%;[Red]-0%", "0.125"),
        ("Risikozuschlag", 0.2, "0.00_%", "0.2"),
        ("Risikozuschlag", 5.0, "\"+\"0\" % p. a.\"", "0.05"),
        ("Risikozuschlag", 5.0, "[=0]\"-\";0\" %\"", "0.05"),
        ("Risikozuschlag", 5.0, "[<1]0%;0\" %\"", "0.05"),
        ("Risikozuschlag in %", 0.2, "[<1]0%;0\" %\"", "0.2"),
    ] {
        assert_eq!(column(with_number(title, LAST, number, code), Field::RiskLoading), format!("{rate} - -"), "{code}");
    }
}

#[test]
fn euros_are_no_rate_and_a_rate_is_no_amount() {
    for code in [
        "#,##0.00\\ \"€\"",
        "[$€-407]\\ 0.00",
        "0.00\\ [$EUR]",
        "0.00\" EUR/Monat\"",
        "_-* #,##0.00\\ €_-;-* #,##0.00\\ €_-",
    ] {
        assert_refused(with_number("Risikozuschlag", LAST, 8.5, code), "line 2, field risk_loading: is shown in euros");
        assert_eq!(column(with_number("Übertragungswert", LAST, 8.5, code), Field::TransferValue), "8.5 - -");
    }
    let built_in = edited("Risikozuschlag", |sheet| {
        sheet.write_with_format(1, LAST, 8.5, &Format::new().set_num_format_index(8)).unwrap();
    });
    assert_refused(built_in, "is shown in euros");
    assert_refused(with_number("Fester Risikozuschlag", LAST, 0.2, "0%"), "is shown as a rate");
    assert_refused(with_number("Übertragungswert", LAST, 100.0, "0.00\\ \"DM\""), "is shown in DM");
    for (title, number, code) in [
        ("Übertragungswert", 12.5, "0.0\" T€\""),
        ("Übertragungswert", 12500.0, "0.0,\" T€\""),
        ("Übertragungswert in T€", 12500.0, "#,##0,"),
    ] {
        assert_eq!(column(with_number(title, LAST, number, code), Field::TransferValue), "12500 - -", "{code}");
    }
}

#[test]
fn an_id_is_what_its_cell_shows() {
    for (number, code, id) in [
        (7.0, "000\\-000", "000-007"),
        (1_234_567.0, "000-000", "1234-567"),
        (7.0, "\"P\"0000", "P0007"),
        (7.0, "\"P-\"General", "P-7"),
        (7.0, "[>999]0\\-000;000", "007"),
        (1001.1, "0.00", "1001.10"),
        (1001.0, "0.00", "1001"),
        (1001.0, "#,##0", "1001"),
        (1001.0, "0_ ;[Red]-0", "1001"),
    ] {
        assert_eq!(column(with_number("Notiz", PERSON, number, code), Field::Person), format!("{id} 1002 1003"));
    }
}

#[test]
fn a_formula_needs_its_result() {
    let with_results = |title, results: &[&str]| {
        edited(title, |sheet| {
            for (row, result) in (1..).zip(results) {
                sheet.write(row, LAST, Formula::new("=1/5").set_result(*result)).unwrap();
            }
        })
    };
    assert_refused(
        with_results("Risikozuschlag", &["0"]),
        "line 2, field risk_loading: is a formula whose result was not",
    );
    assert_eq!(column(with_results("Probe", &["0"]), Field::Id), "E1 E2 E3");
    let calculated = with_results("Risikozuschlag", &["0.2", "0"]);
    assert_eq!(column(&calculated, Field::RiskLoading), "0.2 0 -");
    assert_has(&warnings(&calculated), "the formula in H3 gives 0");
    let blank = edited("Risikozuschlag", |sheet| {
        sheet.set_formula_result_default("").write(1, LAST, Formula::new("=1/5")).unwrap();
    });
    assert_refused(blank, "was not calculated (cell H2)");
}

/// With a piece of the first sheet's XML replaced.
fn rewritten(workbook: &[u8], old: &str, new: &str) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(workbook)).unwrap();
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).unwrap();
        let name = String::from_utf8(part.name_raw().to_vec()).unwrap();
        let mut text = std::io::read_to_string(&mut part).unwrap();
        if name.ends_with("sheet1.xml") {
            assert_has(&text, old);
            text = text.replace(old, new);
        }
        copy.start_file(name, SimpleFileOptions::default()).unwrap();
        copy.write_all(text.as_bytes()).unwrap();
    }
    copy.finish().unwrap().into_inner()
}

#[test]
fn one_formula_without_a_result_is_found_however_it_is_written() {
    let workbook = edited("Risikozuschlag", |sheet| {
        sheet.write(1, LAST, Formula::new("=1/5").set_result("0.2")).unwrap();
        sheet.write(2, LAST, Formula::new("=1/4").set_result("0.25")).unwrap();
    });
    let shared = rewritten(&workbook, "<f>1/5</f>", "<f t=\"shared\" ref=\"H2:H3\" si=\"0\">1/5</f>");
    for formula in ["<f>1/4</f>", "<f t=\"shared\" si=\"0\"/>", "<f si=\"0\" t=\"shared\" />"] {
        let with_result = |result| rewritten(&shared, "<f>1/4</f><v>0.25</v>", &format!("{formula}{result}"));
        assert_eq!(column(with_result("<v>0.25</v>"), Field::RiskLoading), "0.2 0.25 -");
        assert_has(&warnings(with_result("<v>0.0</v>")), "the formula in H3 gives 0");
        for result in ["", "<v/>", "<v></v>", "\n  <v />"] {
            assert_refused(with_result(result), "was not calculated (cell H3)");
        }
    }
}

#[test]
fn a_merged_cell_holds_for_each_of_its_rows() {
    let merged = edited("Risikozuschlag", |sheet| {
        sheet.merge_range(1, LAST, 2, LAST, "20 %", &Format::new()).unwrap();
    });
    assert_eq!(column(&merged, Field::RiskLoading), "0.2 0.2 -");
    assert_has(&warnings(&merged), "line 3: a merged cell counts in each of its rows");
    let other_quotes = rewritten(&merged, "ref=\"H2:H3\"", "ref='H2:H3'");
    assert_eq!(column(other_quotes, Field::RiskLoading), "0.2 0.2 -");
}

#[test]
fn a_struck_value_is_refused_where_it_would_be_read() {
    let struck = |title, row, text| {
        edited(title, |sheet| {
            sheet.write_with_format(row, LAST, text, &Format::new().set_font_strikethrough()).unwrap();
        })
    };
    assert_refused(struck("Risikozuschlag", 2, "20 %"), "line 3, is struck through");
    assert_refused(struck("", 0, "Risikozuschlag"), "line 1: the title \"Risikozuschlag\" is struck through");
    assert_eq!(column(struck("Notiz", 2, "erledigt"), Field::Id), "E1 E2 E3");
}

#[test]
fn a_stroke_whose_cell_is_not_known_is_warned_of() {
    let stroke = Format::new().set_font_strikethrough();
    let within_text = edited("Risikozuschlag", |sheet| {
        sheet.write_rich_string(1, PERSON, &[(&stroke, "1010"), (&Format::new(), " 1001")]).unwrap();
    });
    let conditional = edited("Risikozuschlag", |sheet| {
        let rule = ConditionalFormatFormula::new().set_rule("=$H2=\"\"").set_format(&stroke);
        sheet.add_conditional_format(1, 0, 3, LAST, &rule).unwrap();
    });
    for workbook in [within_text, conditional] {
        assert_has(&warnings(workbook), "struck through within a cell or by a conditional format");
    }
    let plain = edited("Notiz", |sheet| {
        sheet.write_with_format(1, LAST, "erledigt", &stroke).unwrap();
    });
    assert_eq!(warnings(plain), "file: ignored the column \"Notiz\"");
}

#[test]
fn hidden_rows_count_with_a_warning() {
    let filtered = edited("Risikozuschlag", |sheet| {
        sheet.set_row_hidden(2).unwrap();
    });
    assert_eq!(column(&filtered, Field::Id), "E1 E2 E3");
    assert_has(&warnings(filtered), "has hidden or filtered rows");

    let of_old = |bytes: &[u8]| {
        read_with(bytes, &Hints { sheet: Some("Daten".to_owned()), ..Hints::default() }).unwrap().warnings.concat()
    };
    let mut old = old_workbook();
    assert!(!of_old(&old).contains("hidden"));
    let first_row = old.windows(4).position(|record| record == b"\x08\x02\x10\x00").unwrap();
    let row_flags = first_row + 16;
    old[row_flags] |= 0x20;
    assert_has(&of_old(&old), "has hidden or filtered rows");
}

#[test]
fn right_of_a_sheets_header_text_is_a_remark_but_a_figure_is_refused() {
    let beside = |text| saved([sheet_of("Daten", &entries("", &[text]))]);
    assert_eq!(warnings(beside(";;geprüft")), "file: ignored column 9 (I), which has no title");
    assert_refused(beside(";0,2"), "line 2, has a figure in column 8 (H), which has no title");
}

#[test]
fn no_sheet_with_more_of_the_table_is_passed_over() {
    let beside = |text: &str, is_hidden| {
        let mut other = sheet_of("Mehr", text);
        other.set_hidden(is_hidden);
        saved([sheet_of("Daten", &entries("", &[""])), other])
    };
    let chosen = Hints { sheet: Some("Daten".to_owned()), ..Hints::default() };
    let hidden = beside(&entries("", &["", ""]), true);
    assert_refused(&hidden, "the hidden sheet \"Mehr\" has such a table too");
    assert_eq!(shown(&read_with(&hidden, &chosen).unwrap().records, Field::Id), "E1");
    for is_hidden in [false, true] {
        let continued = beside(&format!("Fortsetzung\n{}", entry(2)), is_hidden);
        assert_refused(&continued, "the sheet \"Mehr\" seems to continue the table");
        assert_has(&read_with(&continued, &chosen).unwrap().warnings[0], "\"Mehr\" seems to continue");
        assert_eq!(
            warnings(beside("Tarife\nKV\nZAHN", is_hidden)),
            "file: read the sheet \"Daten\", and ignored [\"Mehr\"]"
        );
    }
    assert_eq!(warnings(beside(&entries("", &[]), true)), "");
}

/// Synthetic events, written by the Python library xlwt.
fn old_workbook() -> Vec<u8> {
    std::fs::read(project_path("tests/cases/files/events.xls")).unwrap()
}

#[test]
fn an_xls_workbook_is_read_like_an_xlsx_one() {
    let on_sheet = |name: &str| read_with(&old_workbook(), &Hints { sheet: Some(name.to_owned()), ..Hints::default() });
    let records = on_sheet("Daten").unwrap().records;
    assert_eq!(shown(&records, Field::Person), "Köln-001 Köln-002 Köln-003 Köln-004");
    assert_eq!(shown(&records[..1], Field::BirthDate), "1985-05-17");
    assert_eq!(shown(&records, Field::RiskLoading), "0.2 0.2 0.05 0.0025");
    assert_eq!(shown(&records, Field::Units), "- - 2 -");
    assert_refused(old_workbook(), "the hidden sheet \"Fehler\"");
    let faults = on_sheet("Fehler").unwrap_err();
    assert_has(&faults, "line 2, field risk_loading: is shown in euros");
    assert_has(&faults, "line 3, field risk_loading: is a formula whose result was not calculated");
    assert_has(&faults, "line 4, is struck through");
}

#[test]
fn an_xls_workbook_past_a_limit_is_refused() {
    let mut large = old_workbook();
    large.resize(limits::XLS_BYTES as usize + 1, 0);
    assert_refused(large, "above the limit of 64 MiB");

    let mut sparse = old_workbook();
    let shared_text = sparse.windows(4).position(|record| record == b"\xfd\x00\x0a\x00").unwrap();
    let row_and_column = shared_text + 4..shared_text + 8;
    sparse[row_and_column].copy_from_slice(b"\xff\xff\xff\x00");
    assert_refused(sparse, &limits::XLS_CELLS.to_string());
}

#[test]
fn another_archive_is_named_for_what_it_is() {
    for (parts, expected) in [
        (["events.csv", "readme.txt"], "is a zip archive; unpack it"),
        (["mimetype", "content.xml"], "is an OpenDocument file (ods)"),
        (["_rels/.rels", "xl/workbook.bin"], "is a binary workbook (xlsb)"),
    ] {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for name in parts {
            archive.start_file(name, SimpleFileOptions::default()).unwrap();
            archive.write_all(b"text").unwrap();
        }
        assert_refused(archive.finish().unwrap().into_inner(), expected);
    }
}
