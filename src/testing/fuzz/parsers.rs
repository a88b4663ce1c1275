//! Mutated files, messages and single values.

use std::io::{Cursor, Read, Write};
use std::ops::ControlFlow;

use fastrand::Rng;
use rust_xlsxwriter::{Format, Formula, Workbook};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::mutation::{mutated, one_in, pick, rounds, with_changed_bytes};
use crate::base::keyword::Keyword;
use crate::base::partition::Partitions;
use crate::input::{
    Cell, ClaimsFile, DateOrder, DecimalMark, EventFile, Hints, IdCheck, Layout, Notation, Source, Unit, YearColumn,
    parse_date, parse_number, read_claims, read_map,
};
use crate::review::{calibrate, trigger};
use crate::stream::{Wire, decode};
use crate::testing::{STARTER, date, generated, project_path};

/// Each hint is given half of the time.
fn hints(rng: &mut Rng) -> Hints {
    Hints {
        decimal: DecimalMark::ALL.get(rng.usize(..4)).copied(),
        date_order: DateOrder::ALL.get(rng.usize(..4)).copied(),
        century_start: rng.bool().then_some(1930),
        ..Hints::default()
    }
}

fn read_events(bytes: Vec<u8>, rng: &mut Rng) -> bool {
    let source = Source::memory("file", bytes.into());
    let mut accepted = true;
    let hints = hints(rng);
    let ids = IdCheck::new(&source, &hints);
    let read = EventFile::read(&source, &hints, &mut |_, record| {
        accepted &= record.is_ok_and(|record| ids.doubts(&record).is_empty());
        ControlFlow::Continue(())
    });
    let layout = Layout::of(&source, &hints);
    assert!(layout.is_ok() || read.is_err(), "a file that is read has a layout");
    accepted && read.is_ok()
}

const CSV: &str = "Titel\nid;person;cover;Typ;Datum;Geburtsdatum;Tarif;Risikozuschlag in %;amount;from_covers\n\
                   1;Müller;\"0;1\";Zugang;31.12.2020;19800229;KT;2,5;;\n2;P;1;single_premium;2021-01-01T10:00:00Z;;;;1.234,50 €;2|3\n";

/// With all that may stand around the data.
const REPORT: &str = ",,,,,Zuschläge in %\n,Id,Person,Position,Art,Wirksam,\"Risiko-\nzuschlag\",,Betrag\n,,,,,,%,,T€\n--,--\n\
                      0,1,1001,1,Nachtrag,01MAR2020,5,\"a\nb\",\n1,2,1001.1,1,Einmalbeitrag,17052021,NA,,\"1,-\"\n\
                      2,3,Köln,1,Nachtrag,2020-03-01-00.00.00\nSumme,,,,,,5,,1\n(3 rows)\nQuelle: synthetisch";

#[test]
fn event_files() {
    let mut json = Vec::new();
    for record in generated(1, 2).concat() {
        json.extend(Wire::Json.encode(&record).unwrap());
        json.push(b'\n');
    }
    let utf16: Vec<u8> = CSV.encode_utf16().flat_map(u16::to_le_bytes).collect();
    rounds(2500, |rng| {
        let sample = pick(&[&json, CSV.as_bytes(), &utf16, REPORT.as_bytes(), REPORT.as_bytes()], rng);
        read_events(mutated(sample, rng), rng)
    });
}

const MAP: &str = r#"constants = { type = "entry", effective = 2025-01-01 }
[columns]
id = "Z-{NR}-{POS}"
person = "NR"
cover = "POS"
tariff = { column = "T", codes = { 1 = "KT", "" = "KHT", 9 = "" } }
birth_date = { column = "{TAG}.{JAHR}", empty = ["00.00.0000"] }
risk_loading = { column = "RZ", unit = "percent" }
billed_premium = { column = "SOLL", unit = "cents" }"#;
const EXTRACT: &str = "NR;POS;T;TAG;JAHR;RZ;SOLL\n007;1;1;29.02;1980;2,5;52901\nMüller;2;;01.01;1990;;\n";

#[test]
fn maps_and_extracts() {
    rounds(1000, |rng| {
        let mut files = [MAP, EXTRACT].map(|text| text.as_bytes().to_vec());
        let changed = &mut files[rng.usize(..2)];
        *changed = mutated(changed, rng);
        let [map, extract] = files.map(|bytes| Source::memory("file", bytes.into()));
        let Ok(map) = read_map(&map) else { return false };
        let hints = Hints { map: Some(map), ..hints(rng) };
        EventFile::read(&extract, &hints, &mut |_, _| ControlFlow::Continue(())).is_ok()
    });
}

const WORKBOOK_PARTS: [&str; 7] = [
    "[Content_Types].xml",
    "_rels/.rels",
    "xl/_rels/workbook.xml.rels",
    "xl/workbook.xml",
    "xl/styles.xml",
    "xl/sharedStrings.xml",
    "xl/worksheets/sheet1.xml",
];

fn sample_workbook() -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["id", "person", "cover", "type", "effective", "amount"]).unwrap();
    sheet.write_row(1, 0, ["1", "P", "1", "single_premium"]).unwrap();
    sheet.write_with_format(1, 4, 45000, &Format::new().set_num_format("dd.mm.yyyy")).unwrap();
    let format = |code| Format::new().set_num_format(code);
    sheet.merge_range(1, 5, 2, 5, "", &Format::new()).unwrap();
    sheet.write_with_format(1, 5, 4.81, &format("#,##0.00\\ [$€-407]")).unwrap();
    sheet.write_row(2, 0, ["2", "P", "1", "single_premium", "2023-01-01"]).unwrap();
    sheet.write_with_format(2, 1, 7, &format("[>=1000]General;\"P\"000\\-000")).unwrap();
    sheet.write(2, 2, Formula::new("=1").set_result("1")).unwrap();
    sheet.write_with_format(3, 0, "Entwurf", &Format::new().set_font_strikethrough()).unwrap();
    book.save_to_buffer().unwrap()
}

/// A sound archive of the workbook's parts, of which one is mutated.
fn with_mutated_part(workbook: &[u8], chosen: &str, rng: &mut Rng) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(workbook)).unwrap();
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for name in WORKBOOK_PARTS {
        let mut part = Vec::new();
        archive.by_name(name).unwrap().read_to_end(&mut part).unwrap();
        if name == chosen {
            part = mutated(&part, rng);
        }
        copy.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        copy.write_all(&part).unwrap();
    }
    copy.finish().unwrap().into_inner()
}

#[test]
fn workbooks() {
    let workbook = sample_workbook();
    rounds(400, |rng| {
        // Half of the rounds go to the last part, the sheet.
        let bytes = match rng.usize(..14).min(WORKBOOK_PARTS.len()) {
            0 => mutated(&workbook, rng),
            number => with_mutated_part(&workbook, WORKBOOK_PARTS[number - 1], rng),
        };
        read_events(bytes, rng)
    });
}

#[test]
fn old_workbooks() {
    let workbook = std::fs::read(project_path("tests/cases/files/events.xls")).unwrap();
    rounds(1500, |rng| {
        let bytes = if one_in(10, rng) { mutated(&workbook, rng) } else { with_changed_bytes(&workbook, rng) };
        let hints = Hints { sheet: rng.bool().then(|| "Daten".to_owned()), ..Hints::default() };
        EventFile::read(&Source::memory("file", bytes.into()), &hints, &mut |_, _| ControlFlow::Continue(())).is_ok()
    });
}

#[test]
fn messages() {
    let mut bodies = Vec::new();
    for record in generated(2, 20).concat() {
        bodies.extend(Wire::ALL.iter().map(|wire| wire.encode(&record).unwrap()));
    }
    rounds(5000, |rng| {
        let body = &bodies[rng.usize(..bodies.len())];
        decode(None, &mutated(body, rng), |_| {}).is_ok()
    });
}

#[test]
fn numbers_dates_and_partitions() {
    let samples = [
        "-1.234,56 €",
        "2,5 %",
        "1e-3",
        "31.12.2025",
        "1. Mai 25",
        "2025-12-31T23:30:00.5-01:00",
        "0-15,32",
        "(1.250,-) €",
        "2020-03-01-00.00.00.0",
        "01MAR2020:00:00",
        "Sun Mar 01 00:00:00 CET 2020",
        "20200301T143000",
        "1705198",
    ];
    rounds(20_000, |rng| {
        let sample = pick(&samples, rng);
        let bytes = mutated(sample.as_bytes(), rng);
        let text = String::from_utf8_lossy(&bytes);
        let hints = hints(rng);
        let notation = Notation::new(&hints);
        let unit = pick(&[Unit::Euros, Unit::Rate, Unit::Plain], rng);
        parse_number(&text, unit, &notation).is_ok()
            | parse_date(&text, &notation).is_ok()
            | text.parse::<Partitions>().is_ok()
            | Cell::text(&*text).names().is_err()
    });
}

#[test]
fn claims() {
    let sample = "year,age,sex,exposure,claims,tariff\n,,,,T€,\n2023,30,f,10,9,A\n2024,31,m,12.5,9.5,A\n2025,32,w,11,9.9,A\n2025,90+,w,1,-,A\nTotal,,,1,1\n";
    let code = "A".into();
    let tariff = STARTER.tariff(&"KOMFORT".into()).unwrap();
    rounds(2000, |rng| {
        let source = Source::memory("file", mutated(sample.as_bytes(), rng).into());
        let Ok(ClaimsFile { rows, .. }) =
            read_claims(&source, &hints(rng), YearColumn::Needed, rng.bool().then_some(&code))
        else {
            return false;
        };
        trigger::claims(tariff, date("2026-01-01"), &rows, 0).is_ok()
            | calibrate::graduate(&rows, 31, None, None).is_ok()
            | calibrate::small_tariff(&tariff.bases[0], &rows).is_ok()
    });
}
