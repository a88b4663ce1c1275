use calamine::{Data, Reader, Xlsx};
use rust_decimal::dec;

use super::chart::StepChart;
use super::csv::{Dialect, unguarded};
use super::*;
use crate::base::language::Language::English;
use crate::base::money::Cents;
use crate::testing::date;

const SCRIPT: &str = "<script>alert(\"a;b\")</script>";
const NAMES: [&str; 6] = ["=1+1", "+49", "-x", "@sum", "'=quoted", SCRIPT];

fn document() -> Document {
    let table = table!("rows", SCRIPT, name in NAMES => {
        name: Value::text(name),
        amount: Cents::of(dec!(-1234567.5)),
        day: date("2025-12-31"),
    });
    let chart = StepChart::stacked(SCRIPT, "Age", [SCRIPT]).with(SCRIPT, [Some(dec!(0))]).with("other", [None]);
    Document::new(SCRIPT, SCRIPT).with(table).with(chart)
}

fn csv_text(dialect: Dialect) -> String {
    let document = document();
    let table = document.tables().next().unwrap();
    String::from_utf8(dialect.table(table)).unwrap()
}

#[test]
fn users_text_stays_text_in_csv() {
    let text = csv_text(Dialect::Plain);
    let rows: Vec<_> = ::csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap).collect();
    for row in &rows {
        assert!(!row[0].starts_with(['=', '+', '-', '@']), "{text}");
        assert_eq!(&row[1], "-1234567.50");
    }
    assert_eq!(rows.iter().map(|row| unguarded(&row[0])).collect::<Vec<_>>(), NAMES);
}

#[test]
fn german_csv_has_a_mark_semicolons_and_decimal_commas() {
    let text = csv_text(Dialect::German);
    assert!(text.starts_with("\u{feff}name;amount;day\r\n'=1+1;-1234567,50;31.12.2025\r\n"), "{text}");
}

#[test]
fn users_text_stays_text_in_html() {
    let page = document().html(English);
    assert!(!page.contains("<script"));
    assert!(page.contains("&lt;script&gt;"));
    assert!(!page.contains("NaN"));
    assert!(page.contains("-1,234,567.50"));
}

#[test]
fn a_long_table_is_whole_in_csv_and_on_several_sheets_and_a_page_says_what_it_lacks() {
    const ROWS: usize = 5_002;
    let cells = |place: usize| vec![Value::text(NAMES[place % NAMES.len()]), Cents::from_count(place as i128).into()];
    let table = Table::new("persons", "Persons", ["name", "amount"]).long(ROWS, cells);
    let csv = String::from_utf8(Dialect::Plain.table(&table)).unwrap();
    assert!(csv.lines().count() == ROWS + 1 && csv.ends_with("'@sum,50.01\n"));

    let document = Document { has_contents: true, ..Document::new("Long", "") }.with(table);
    assert!(document.html(English).contains("the first 5,000 of 5,002 rows"));
    let mut book = Xlsx::new(std::io::Cursor::new(document.workbook_with(3_000, English).unwrap())).unwrap();
    assert_eq!(book.sheet_names(), ["Contents", "Summary", "Persons", "Persons 2"]);
    let mut amounts = Vec::new();
    for name in ["Persons", "Persons 2"] {
        assert!(book.worksheet_formula(name).unwrap().is_empty());
        amounts.extend(book.worksheet_range(name).unwrap().rows().skip(2).map(|row| row[1].clone()));
    }
    assert_eq!(amounts, Vec::from_iter((0..ROWS).map(|cents| Data::Float(cents as f64 / 100.0))));
}

#[test]
fn a_workbook_has_real_numbers_and_no_formula() {
    let bytes = document().workbook(English).unwrap();
    assert_eq!(bytes, document().workbook(English).unwrap());
    let mut book = Xlsx::new(std::io::Cursor::new(bytes)).unwrap();
    assert!(book.worksheet_formula("Rows").unwrap().is_empty());
    let sheet = book.worksheet_range("Rows").unwrap();
    assert_eq!(sheet.rows().nth(2).unwrap()[..2], [Data::String("=1+1".to_owned()), Data::Float(-1_234_567.5)]);
}
