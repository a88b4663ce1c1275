//! Encodings, separators and limits.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

use super::{read, read_with};
use crate::base::limits;
use crate::cover::Field;
use crate::input::text::Text;
use crate::input::{Cell, DateOrder, DecimalMark, Hints, Source};

const CLEAN: &str = "\
id,person,cover,type,effective,birth_date,sex,tariff,risk_loading,surcharge,billed_premium
001,Müller-007,01,entry,2025-12-31,1980-02-29,f,KV1,0.025,false,1234.56
002,Müller-007,01,tariff_change,2026-01-15,,,KV2,,,529.01
";

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>) {
    assert_eq!(read(&bytes), Ok(read(CLEAN).unwrap()), "{}", String::from_utf8_lossy(bytes.as_ref()));
}

fn json_lines() -> String {
    read(CLEAN).unwrap().iter().map(|record| serde_json::to_string(record).unwrap() + "\n").collect()
}

#[test]
fn ids_keep_their_leading_zeros_and_umlauts() {
    let record = &read(CLEAN).unwrap()[0];
    assert_eq!(record.name(Field::Id), "001");
    assert_eq!(record.name(Field::Person), "Müller-007");
    assert_eq!(record.name(Field::Cover), "01");
    assert_clean(CLEAN.replace('ü', "u\u{308}"));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for text in [CLEAN.to_owned(), json_lines()] {
        for text in [text.clone(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().to_owned()] {
            let (windows, ..) = encoding_rs::WINDOWS_1252.encode(&text);
            assert_clean(windows);
            for text in [format!("\u{feff}{text}"), text] {
                assert_clean(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
                assert_clean(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
                assert_clean(text);
            }
        }
    }
}

#[test]
fn a_line_end_may_fall_on_the_border_of_a_chunk() {
    const CHUNK: usize = 64 * 1024;
    for length in CHUNK - 3..=CHUNK {
        let bytes = format!("{}\r\na\r\rb\n\r\nc\r", "x".repeat(length));
        let text = Text::open(&Source::memory("file", bytes.as_bytes().into()), encoding_rs::UTF_8).unwrap();
        assert_eq!(&std::io::read_to_string(text).unwrap()[length..], "\na\n\nb\n\nc\n");
    }
}

#[test]
fn separators_numbers_dates_and_flags_may_be_spelt_in_many_ways() {
    let spellings = [
        ("1234.56", "1.234,56"),
        ("1234.56", "1,234.56"),
        ("0.025", "2,5 %"),
        ("529.01", "529,01 €"),
        ("2025-12-31", "31.12.2025"),
        ("2025-12-31", "20251231"),
        ("2025-12-31", "2025-12-31T00:00:00+01:00"),
        ("2025-12-31", "2025-12-31 14:30:00"),
        ("2025-12-31", "31/12/2025"),
        ("false", "nein"),
        ("false", "FALSCH"),
        ("entry", "  ENTRY "),
        ("tariff_change", "Tarifwechsel"),
        ("birth_date", " GEBURTSDATUM"),
    ];
    for separator in [";", "\t"] {
        for (clean, other) in spellings {
            assert_clean(CLEAN.replace(",f,", ",w,").replace(',', separator).replace(clean, other));
        }
    }
    assert_eq!(Cell::text("ja").flag(), Ok(true));
    assert_eq!(Cell::text("WAHR").flag(), Ok(true));
}

#[test]
fn titles_empty_rows_and_extra_columns_are_passed_over() {
    let text = format!("Bestand, Stand 31.12.2025\n\n{}", CLEAN.replace('\n', ",Notiz,\n,,,\n\n"));
    let accepted = read_with(text.as_bytes(), &Hints::default()).unwrap();
    assert_eq!(accepted.records, read(CLEAN).unwrap());
    assert_eq!(
        accepted.warnings,
        ["file, line 1: taken for a title, and not read", "file: ignored the column \"Notiz\""]
    );
}

/// Writes the text as the number, date or flag that it spells, if any.
fn write_typed(sheet: &mut Worksheet, row: u32, column: u16, text: &str) {
    let format = |code: &str| Format::new().set_num_format(code);
    let may_be_date = text.len() == 10 && row > 2 && column != 1;
    if let Ok(number) = text.parse::<f64>() {
        if text.contains('.') {
            sheet.write(row, column, number).unwrap();
        } else {
            sheet.write_with_format(row, column, number, &format(&"0".repeat(text.len()))).unwrap();
        }
    } else if may_be_date && let Ok(day) = ExcelDateTime::parse_from_str(text) {
        sheet.write_with_format(row, column, day, &format("dd.mm.yyyy")).unwrap();
    } else if let Ok(flag) = text.parse::<bool>() {
        sheet.write(row, column, flag).unwrap();
    } else {
        sheet.write(row, column, text).unwrap();
    }
}

fn workbook() -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write(0, 0, "Bestand").unwrap();
    for (row, line) in (2..).zip(CLEAN.lines()) {
        for (column, text) in (0..).zip(line.split(',')) {
            write_typed(sheet, row, column, text);
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_has_real_date_and_number_cells() {
    assert_clean(workbook());
}

#[test]
fn json_lines_may_have_comments_and_empty_lines() {
    assert_clean(format!("# Export\n\n{}// Ende\n", json_lines()));
}

#[test]
fn a_json_number_is_exact() {
    let records = read(json_lines().replace("\"529.01\"", "4.81")).unwrap();
    assert_eq!(records[1].number(Field::BilledPremium).unwrap().to_string(), "4.81");
}

#[test]
fn what_is_ambiguous_names_the_flag_that_settles_it() {
    let file = |effective: &str, amount: &str| {
        format!("id;person;cover;type;effective;amount\n1;P;1;single_premium;{effective};{amount}\n")
    };
    let hints = Hints {
        decimal: Some(DecimalMark::Comma),
        date_order: Some(DateOrder::DayFirst),
        century_start: Some(1930),
        ..Hints::default()
    };
    for (text, flag) in [
        (file("2025-02-01", "1.234"), "--decimal"),
        (file("01/02/2025", "1234"), "--date-order"),
        (file("01.02.25", "1234"), "--century-start"),
    ] {
        let message = read(&text).unwrap_err();
        assert!(
            message.starts_with("line 2, field ") && message.contains("ambiguous") && message.contains(flag),
            "{message}"
        );
        assert_eq!(read_with(text.as_bytes(), &hints).unwrap().records, read(file("2025-02-01", "1234")).unwrap());
    }
    let with_evidence = file("01/02/2025", "1.234") + "2;P;1;single_premium;13/02/2025;5,50\n";
    assert_eq!(read(with_evidence).unwrap()[0], read(file("2025-02-01", "1234")).unwrap()[0]);
    assert!(read(file("2025-01-31T23:30:00Z", "1")).unwrap_err().contains("--time-zone"));
}

#[test]
fn every_fault_is_named_with_line_and_field() {
    let message = read(CLEAN.replace("1980-02-29", "1981-02-29").replace(",f,", ",x,").replace("KV2", "")).unwrap_err();
    let places: Vec<_> = message.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(places, ["line 2, field birth_date", "line 2, field sex", "line 3, field tariff"]);
}

#[test]
fn input_past_a_limit_is_refused() {
    for (text, expected) in [
        (CLEAN.replace("KV2", &"x".repeat(limits::FIELD_BYTES + 1)), "limit of 256 bytes"),
        (CLEAN.replace("KV2", &"x".repeat(4 * limits::LINE_BYTES)), "limit of 65536 bytes"),
        (json_lines().replace("KV2", &"x".repeat(limits::LINE_BYTES)), "limit of 65536 bytes"),
        (CLEAN.replace("529.01", "100000000.01"), "outside the limit"),
        (CLEAN.replace("2026-01-15", "9999-12-31"), "outside the limit"),
        (CLEAN.replace("KV2", "\"KV2"), "a quote is not closed"),
    ] {
        assert!(read(text).unwrap_err().contains(expected), "{expected}");
    }
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused() {
    let mut book = workbook();
    let directory_entry = book.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    let unpacked_size = directory_entry + 24..directory_entry + 28;
    book[unpacked_size].copy_from_slice(&0xF000_0000_u32.to_le_bytes());
    assert!(read(book).unwrap_err().contains("unpacks to more than the limit"));
}
