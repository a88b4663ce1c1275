//! Tables that are read through a map.

use std::ops::ControlFlow;

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::{EventFile, read_map};
use crate::cover::Record;
use crate::input::{Hints, Source};

const MAP: &str = r#"[constants]
type = "opening_balance"
Stichtag = "31.12.2024"

[columns]
id = "M-{VSNR}-{POS}"
person = "VSNR"
cover = "Pos"
tariff = { column = "T", codes = { 01 = "KV", "" = "ZAHN" } }
birth_date = "GEB"
sex = { column = "G", codes = { 1 = "m", 2 = "weiblich", 0 = "" } }
entry_date = "01.01.{JAHR}"
basis = { column = "RGL", empty = ["00.00.0000", 9999-12-31] }
monthly_premium = { column = "BEITRAG", unit = "cents" }
risk_loading = { column = "RZ", unit = "percent" }
legacy_reserve = "AR"
"#;

/// `Art` would be the type without a map, and only `12,5` settles `1.234`.
const EXTRACT: &str = "\
Bestandsabzug
VSNR;POS;T;GEB;G;JAHR;RGL;BEITRAG;RZ;AR;Art
007;1;01;29.02.1980;2;2010;00.00.0000;52901;0;1.234;x
008;2;;01.03.1975;0;2011;01.01.2018;1500;12,5;NULL;y
";

const PLAIN: &str = "\
id,person,cover,type,effective,tariff,birth_date,sex,entry_date,basis,monthly_premium,risk_loading,legacy_reserve
M-007-1,007,1,opening_balance,2024-12-31,KV,1980-02-29,f,2010-01-01,,529.01,0,1234
M-008-2,008,2,opening_balance,2024-12-31,ZAHN,1975-03-01,,2011-01-01,2018-01-01,15,0.125,
";

#[derive(Debug)]
struct Read {
    records: Vec<Record>,
    warnings: Vec<String>,
}

/// The error has every fault as a message.
fn read(map: Option<&str>, table: &[u8]) -> Result<Read, String> {
    let map = map.map(|map| read_map(&Source::memory("map", map.as_bytes().into())));
    let hints = Hints { map: map.transpose().map_err(|faults| faults.to_string())?, ..Hints::default() };
    let mut records = Vec::new();
    let mut faults = String::new();
    let warnings = EventFile::read(&Source::memory("file", table.into()), &hints, &mut |line, record| {
        match record {
            Ok(record) => records.push(record),
            Err(problems) => faults.extend(problems.iter().map(|problem| format!("line {line}, {problem}\n"))),
        }
        ControlFlow::Continue(())
    });
    let warnings = warnings.map_err(|fault| fault.to_string())?;
    if faults.is_empty() { Ok(Read { records, warnings }) } else { Err(faults) }
}

fn plain_records() -> Vec<Record> {
    read(None, PLAIN.as_bytes()).unwrap().records
}

#[test]
fn an_extract_gives_the_events_of_the_plain_file() {
    let mapped = read(Some(MAP), EXTRACT.as_bytes()).unwrap();
    assert_eq!(mapped.records, plain_records());
    assert_eq!(
        mapped.warnings,
        ["file: ignored the columns that map lacks: \"Art\"", "file, line 1: taken for a title, and not read"]
    );
}

#[test]
fn an_extract_may_have_titles_rules_totals_and_missing_values() {
    let framed = EXTRACT.replace("Bestandsabzug", "Erstellt;05.01.2026;Seite;1").replace("Art\n", "Art\n----;---\n")
        + "Summe;3;;;2;4021;;54401;;1234;\n2 Sätze\n";
    assert_eq!(read(Some(MAP), framed.replace("NULL", "NA").as_bytes()).unwrap().records, plain_records());
}

#[test]
fn a_workbooks_numbers_and_dates_serve_as_codes_and_parts() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, "VSNR T GEB RGL POS G JAHR BEITRAG RZ AR".split(' ')).unwrap();
    sheet.write_row(1, 0, ["007", "01", "29.02.1980"]).unwrap();
    let never = ExcelDateTime::from_ymd(9999, 12, 31).unwrap();
    sheet.write_datetime_with_format(1, 3, never, &Format::new().set_num_format("dd.mm.yyyy")).unwrap();
    sheet.write_row(1, 4, [1, 2, 2010, 52901, 0, 1234]).unwrap();
    assert_eq!(read(Some(MAP), &book.save_to_buffer().unwrap()).unwrap().records, plain_records()[..1]);
}

#[test]
fn a_fault_of_the_map_has_its_line_and_key() {
    let faults = [
        (
            "birth_date =",
            "birth_day =",
            "line 10, field birth_day: is not a field of events; the nearest one is birth_date",
        ),
        ("cover = \"Pos\"", "", "field cover: is in neither [columns] nor [constants]"),
        ("legacy_reserve =", "effective =", "field Stichtag: names effective a second time"),
        ("type = ", "person = \"1\"\ntype = ", "line 2, field person: names person a second time"),
        ("[columns]\nid = \"M-{VSNR}-{POS}\"", "id = \"1\"\n[columns]", "line 5, field id: differs from row to row"),
        ("31.12.2024", "STICHTAG", "line 3, field Stichtag: \"STICHTAG\""),
        ("{POS}", "{POS", "line 6, field id: \"M-{VSNR}-{POS\" needs one title in each pair of braces"),
        ("{POS}", "POS}", "needs one title in each pair of braces"),
        ("{POS}", "{}", "needs one title in each pair of braces"),
        ("\"m\"", "\"x\"", "line 11, field 1: \"x\" is not one of f, m, d"),
        ("\"cents\"", "\"percent\"", "line 14, field unit: percent is for rates"),
        ("\"percent\"", "\"cents\"", "line 15, field unit: cents are for amounts"),
        ("\"percent\"", "\"percent\", codes = {}", "line 15, field unit: has no use beside codes"),
        ("column = \"RZ\"", "colum = \"RZ\"", "line 15, field column: is missing"),
    ];
    for (right, wrong, expected) in faults {
        let message = read(Some(&MAP.replace(right, wrong)), EXTRACT.as_bytes()).unwrap_err();
        assert!(message.contains(expected), "{expected}: {message}");
    }
}

#[test]
fn a_fault_of_the_extract_has_its_line_field_and_column() {
    let faults = [
        (";GEB;", ";GEBOREN;", "file, line 2, field birth_date: the header has no column \"GEB\", which map names"),
        (";Art", ";AR", "line 2, field legacy_reserve: the header has the column \"AR\" more than once"),
        ("VSNR;POS;T;GEB;G;JAHR;", "", "has no header with the columns of map (\"AR\", \"BEITRAG\""),
        ("1980;2;", "1980;3;", "line 3, field sex: \"3\" is none of the codes \"0\", \"1\", \"2\" (from \"G\")"),
        ("007;1;", "007;;", "line 3, field id: its part \"POS\" is empty"),
        ("007;1;", "007;1.0;", "line 3, field id: its part \"1.0\" is a whole number to which"),
        ("Bestandsabzug", "006;1;01;01.01.1980;2;2010;;100;0;0;x", "line 1, looks like data, but stands above"),
        ("007;1;", ";;", "line 3, field id: is missing"),
        ("52901", "529,01", "line 3, field monthly_premium: 529.01 is not a whole number of cents"),
        ("12,5", "12", "line 3, field legacy_reserve: \"1.234\""),
        (";y", ";y;z", "line 4, has more values than the header's 11 columns"),
        ("Bestandsabzug", "{}", "is JSON Lines, but --map reads"),
    ];
    for (right, wrong, expected) in faults {
        let message = read(Some(MAP), EXTRACT.replace(right, wrong).as_bytes()).unwrap_err();
        assert!(message.contains(expected), "{expected}: {message}");
    }
}
