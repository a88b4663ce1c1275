//! Feeds mutated input to every parser, and what they accept to the calculation. Nothing may panic.
//!
//! Each test runs a fixed number of seeded rounds; `BESTAND_FUZZ_ROUNDS` multiplies it.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};
use std::ops::{ControlFlow, Range};

use fastrand::Rng;
use rust_xlsxwriter::{Format, Workbook};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::base::keyword::Keyword;
use crate::base::partition::Partitions;
use crate::closing::{Accounts, Closing, Ledger};
use crate::cover::{Field, Method, Record, Value};
use crate::explain::Explanation;
use crate::input::{
    Cell, ClaimsFile, DateOrder, DecimalMark, Draft, EventFile, Hints, Notation, Source, Unit, YearColumn, parse_date,
    parse_number, read_claims, read_map,
};
use crate::report::pages;
use crate::review::{calibrate, trigger};
use crate::stream::{Wire, decode};
use crate::tariff::Rules;
use crate::testing::{STARTER, config_of, date, generated, history_of, project_path, records};
use crate::valuation::{Provenance, Timeline};

const TOKENS: &[&str] = &[
    "\"", "\"\"", ",", ";", "\t", "\n", "\r", "{", "}", "[", "]", "\\", "\\ud800", "=", "-", ".", "%", "‰", "€", "ä",
    "\u{feff}", "\0", " ", "T", ":", "Z", "+01:00", "e99", "E-99", "null", "true", "1.234", "01/02/25", "Mai",
];
const NUMBERS: &[&str] = &[
    "0",
    "1",
    "-1",
    "2",
    "0.5",
    "0.99",
    "0.999999",
    "0.0001",
    "0.00000000000000000001",
    "10",
    "60",
    "120",
    "130",
    "10000",
    "999999",
    "100000000",
    "1000000000000",
    "79228162514264337593543950335",
    "1880",
    "2200",
];

/// `round` says whether its input was accepted.
fn rounds(usual: u64, mut round: impl FnMut(&mut Rng) -> bool) {
    let factor = std::env::var("BESTAND_FUZZ_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    let count = usual * factor;
    let accepted = (0..count).filter(|&seed| round(&mut Rng::with_seed(seed))).count() as u64;
    assert!(0 < accepted && accepted < count, "{accepted} of {count} were accepted, so the mutations miss the point");
}

fn pick<T: Copy>(choices: &[T], rng: &mut Rng) -> T {
    choices[rng.usize(..choices.len())]
}

fn one_in(cases: u8, rng: &mut Rng) -> bool {
    rng.u8(..cases) == 0
}

struct Mutation {
    replaced: Range<usize>,
    new: Vec<u8>,
}

impl Mutation {
    fn random(bytes: &[u8], rng: &mut Rng) -> Self {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..12)).min(bytes.len());
        match rng.u8(..9) {
            0 => Self { replaced: start..end, new: Vec::new() },
            1 => Self { replaced: start..start, new: bytes[start..end].repeat(rng.usize(..5)) },
            2 => Self { replaced: start..end.min(start + 1), new: vec![rng.u8(..)] },
            3 | 4 => Self { replaced: start..start, new: pick(TOKENS, rng).into() },
            5 if rng.bool() => Self { replaced: start..bytes.len(), new: Vec::new() },
            _ => Self { replaced: next_number(bytes, start), new: pick(NUMBERS, rng).into() },
        }
    }
}

fn next_number(bytes: &[u8], from: usize) -> Range<usize> {
    let start = from + bytes[from..].iter().position(u8::is_ascii_digit).unwrap_or(0);
    let length = bytes[start..].iter().take_while(|byte| b"0123456789.".contains(byte)).count();
    start..start + length
}

fn mutated(sample: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..4) {
        let mutation = Mutation::random(&bytes, rng);
        bytes.splice(mutation.replaced, mutation.new);
    }
    bytes
}

/// Each hint is given half of the time.
fn hints(rng: &mut Rng) -> Hints {
    Hints {
        decimal: DecimalMark::ALL.get(rng.usize(..4)).copied(),
        date_order: DateOrder::ALL.get(rng.usize(..4)).copied(),
        century_start: rng.bool().then_some(1930),
        ..Hints::default()
    }
}

/// Values, closes and explains one history.
fn calculate(records: &[Record], rules: &Rules, rng: &mut Rng) {
    let history = history_of(records);
    let year = pick(&[2003, 2021, 2025, 2200], rng);
    let case = || format!("{year}: {}", serde_json::to_string(records).unwrap());
    let provenance = Provenance {
        method: pick(Method::ALL, rng),
        log_position: 0,
        partitions: Partitions::ALL,
        configuration: String::new(),
    };
    let mut ledger = Ledger::new(year, provenance, rules);
    ledger.record(&history, rules, |_| {});
    assert_eq!(ledger.unbalanced, [""; 0], "{}", case());
    Timeline::of(&history, year, rules, Method::Mean);
    if one_in(20, rng) {
        let closing = Closing::new(&ledger, None, rules, &Accounts::default());
        assert_eq!(closing.failures(), [""; 0], "{}", case());
        let explanation = Explanation::new(&history, Vec::new(), date("2026-01-01"), rules, Method::Mean);
        pages::explanation(&explanation).html();
    }
}

fn read_events(bytes: Vec<u8>, rng: &mut Rng) -> bool {
    let source = Source::memory("file", bytes.into());
    let mut accepted = true;
    let read = EventFile::read(&source, &hints(rng), &mut |_, record| {
        accepted &= record.is_ok();
        ControlFlow::Continue(())
    });
    accepted && read.is_ok()
}

const CSV: &str = "Titel\nid;person;cover;Typ;Datum;Geburtsdatum;Tarif;Risikozuschlag in %;amount;from_covers\n\
                   1;Müller;\"0;1\";Zugang;31.12.2020;19800229;KT;2,5;;\n2;P;1;single_premium;2021-01-01T10:00:00Z;;;;1.234,50 €;2|3\n";

#[test]
fn event_files() {
    let mut json = Vec::new();
    for record in generated(1, 2).concat() {
        json.extend(Wire::Json.encode(&record).unwrap());
        json.push(b'\n');
    }
    let utf16: Vec<u8> = CSV.encode_utf16().flat_map(u16::to_le_bytes).collect();
    rounds(1500, |rng| {
        let sample = pick(&[&json, CSV.as_bytes(), &utf16], rng);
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
    sheet.write(1, 5, 4.81).unwrap();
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
    let samples = ["-1.234,56 €", "2,5 %", "1e-3", "31.12.2025", "1. Mai 25", "2025-12-31T23:30:00.5-01:00", "0-15,32"];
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
    let sample =
        "year,age,sex,exposure,claims\n2023,30,f,10,9000\n2024,31,m,12.5,9500\n2025,32,w,11,9900\n2025,90,w,1,500\n";
    let tariff = STARTER.tariff(&"KOMFORT".into()).unwrap();
    rounds(2000, |rng| {
        let source = Source::memory("file", mutated(sample.as_bytes(), rng).into());
        let Ok(ClaimsFile { rows, .. }) = read_claims(&source, &hints(rng), YearColumn::Needed) else { return false };
        trigger::claims(tariff, date("2026-01-01"), &rows, 0).is_ok()
            | calibrate::graduate(&rows, 31, None, None).is_ok()
            | calibrate::small_tariff(&tariff.bases[0], &rows).is_ok()
    });
}

const TARIFF_FILE: &str = "tariffs/TOY.toml";
const TABLE_FILE: &str = "tables/toy.csv";
const YEAR_FILE: &str = "years/2021.toml";
const SETTINGS_FILE: &str = "bestand.toml";

/// The five-age example with two bases and most optional keys, by path.
fn sample_configuration() -> BTreeMap<&'static str, Vec<u8>> {
    let read = |path: &str| std::fs::read_to_string(project_path("tests/cases/five-ages").join(path)).unwrap();
    let more = "change_cost_months = 2\nadjustment_cost_months = 1\nbands = [{ to_age = 0, claim = 5 }]\nconventions = { discount_places = 6, present_value_places = 4 }\n\
                standby = { full_rate = 0.3, risk_rate = 0.1, safety = 0.05 }\n\
                options = { trend = 1.1, choices = [{ after_years = 2, tariff = 'TOY', probability = 0.1, extra_monthly = 1 }] }\n";
    let mut tariff = read(TARIFF_FILE).replace("supplementary\"", "full\"\nsurcharge_from_age = 1") + more;
    let basis_start = tariff.find("[[basis]]").unwrap();
    let second_basis = tariff[basis_start..].replace("2000-01-01", "2021-01-01");
    tariff.push_str(&second_basis);
    let year = "net_return = 0.04\ncredit_factor = { \"0.025\" = 1.02 }\n[actuals.substitutive]\nclaims = 5.00\n";
    BTreeMap::from([
        (TARIFF_FILE, tariff.into()),
        (TABLE_FILE, read(TABLE_FILE).into()),
        (YEAR_FILE, year.into()),
        (SETTINGS_FILE, "[nightly]\nat = '01:00'\n".into()),
    ])
}

#[test]
fn configurations() {
    let sample = sample_configuration();
    let life = records(
        "2019-06-01 entry tariff=TOY birth_date=2019-01-01 units=3
         2021-01-01 premium_adjustment max_increase=0
         2021-05-01 standby_start kind=risk
         2022-05-01 standby_end
         2023-05-01 tariff_change tariff=TOY
         2025-05-31 exit reason=transfer",
    );
    rounds(400, |rng| {
        let chosen =
            pick(&[TARIFF_FILE, TARIFF_FILE, TARIFF_FILE, TABLE_FILE, TABLE_FILE, YEAR_FILE, SETTINGS_FILE], rng);
        let mut contents = sample.clone();
        contents.insert(chosen, mutated(&sample[chosen], rng));
        let files: Vec<_> = contents.iter().map(|(path, bytes)| (*path, bytes.as_slice())).collect();
        let Ok(config) = config_of(&files) else { return false };
        let length = rng.usize(1..=life.len());
        calculate(&life[..length], &config.rules, rng);
        true
    });
}

/// The sample under another id and cover, perhaps on another day, and with an extreme value in one field.
/// `None` if it is refused on reading.
fn distorted(sample: &Record, id: usize, rng: &mut Rng) -> Option<Record> {
    let cover = pick(&["1", "1", "2"], rng);
    let mut record = sample.clone().with(Field::Id, &*id.to_string()).with(Field::Cover, cover);
    if one_in(3, rng) {
        let day = pick(&["2020-12-31", "2021-01-01", "2021-12-31"], rng);
        record.set(Field::Effective, date(day));
    }
    if one_in(3, rng) {
        let merged = pick(&["1", "2"], rng);
        record.set(Field::FromCovers, Value::Names(vec![merged.into()]));
    }
    let further_fields: Vec<_> = Field::ALL.iter().copied().filter(|field| !field.is_needed()).collect();
    let field = pick(&further_fields, rng);
    record.retain(|known| known != field);
    let hints = Hints::default();
    let notation = Notation::new(&hints).for_json();
    let mut draft = Draft::from_json(&Wire::Json.encode(&record).unwrap(), &notation, |_| {});
    draft.set(field, &Cell::text(pick(NUMBERS, rng)), &notation);
    draft.finish(|_, _| {}).ok()
}

/// Events of any type with extreme values, in any order.
#[test]
fn histories() {
    let events: Vec<_> = generated(3, 1500).concat();
    let (entries, others): (Vec<_>, Vec<_>) = events.iter().partition(|record| record.get(Field::BirthDate).is_some());
    let has_further_fields = |record: &&Record| record.fields().any(|(field, _)| !field.is_needed());
    let rare: Vec<_> = others.iter().copied().filter(has_further_fields).collect();
    rounds(1500, |rng| {
        let count = rng.usize(1..9);
        let mut history = Vec::new();
        for place in 0..count {
            let samples = if place < 2 {
                &entries
            } else if rng.bool() {
                &others
            } else {
                &rare
            };
            let sample = pick(samples, rng);
            history.extend(distorted(sample, place, rng));
        }
        if !history.is_empty() {
            calculate(&history, &STARTER, rng);
        }
        history.len() == count
    });
}
