//! Feeds mutated input to every parser, and what they accept to the calculation. Nothing may panic.
//!
//! Each test runs a fixed number of seeded rounds; `BESTAND_FUZZ_ROUNDS` multiplies it.

use std::io::{Cursor, Read, Write};
use std::ops::ControlFlow;

use fastrand::Rng;

use crate::base::keyword::Keyword;
use crate::base::partition::Partitions;
use crate::closing::{Accounts, Closing, Ledger};
use crate::cover::{Field, Method, Record};
use crate::input::{
    Cell, DateOrder, DecimalMark, Draft, EventFile, Hints, Notation, Source, Unit, parse_date, parse_number,
    read_claims,
};
use crate::review::{calibrate, trigger};
use crate::stream::{Wire, decode};
use crate::tariff::Rules;
use crate::testing::{STARTER, config_of, date, generated, history_of, project_path};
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

fn rounds(usual: u64, mut round: impl FnMut(&mut Rng) -> bool) {
    let count = usual * std::env::var("BESTAND_FUZZ_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    let accepted = (0..count).filter(|&seed| round(&mut Rng::with_seed(seed))).count() as u64;
    assert!(0 < accepted && accepted < count, "{accepted} of {count} were accepted, so the mutations miss the point");
}

fn mutated(sample: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..12)).min(bytes.len());
        let digits = start + bytes[start..].iter().position(u8::is_ascii_digit).unwrap_or(0);
        let number = digits..digits + bytes[digits..].iter().take_while(|byte| b"0123456789.".contains(byte)).count();
        let (range, new) = match rng.u8(..9) {
            0 => (start..end, Vec::new()),
            1 => (start..start, bytes[start..end].repeat(rng.usize(..5))),
            2 => (start..end.min(start + 1), vec![rng.u8(..)]),
            3 | 4 => (start..start, TOKENS[rng.usize(..TOKENS.len())].into()),
            5 if rng.bool() => (start..bytes.len(), Vec::new()),
            _ => (number, NUMBERS[rng.usize(..NUMBERS.len())].into()),
        };
        bytes.splice(range, new);
    }
    bytes
}

fn hints(rng: &mut Rng) -> Hints {
    let (decimal, date_order) =
        (DecimalMark::ALL.get(rng.usize(..4)).copied(), DateOrder::ALL.get(rng.usize(..4)).copied());
    Hints { decimal, date_order, century_start: rng.bool().then_some(1930), ..Hints::default() }
}

/// Values, closes and explains one history.
fn calculate(records: &[Record], rules: &Rules, rng: &mut Rng) {
    let (history, year) = (history_of(records), [2003, 2021, 2025, 2200][rng.usize(..4)]);
    let provenance = Provenance {
        method: Method::ALL[rng.usize(..2)],
        log_position: 0,
        partitions: Partitions::ALL,
        configuration: String::new(),
    };
    let mut ledger = Ledger::new(year, provenance, rules);
    ledger.record(&history, rules, |_| {});
    assert_eq!(ledger.unbalanced, [""; 0], "{year}: {}", serde_json::to_string(records).unwrap());
    Timeline::of(&history, year, rules, Method::Mean);
    if rng.u8(..20) == 0 {
        assert_eq!(
            Closing::new(&ledger, None, rules, &Accounts::default()).failures(),
            [""; 0],
            "{year}: {}",
            serde_json::to_string(records).unwrap()
        );
        crate::report::pages::explanation(&crate::explain::Explanation::new(
            &history,
            Vec::new(),
            date("2026-01-01"),
            rules,
            Method::Mean,
        ))
        .html();
    }
}

fn read_events(bytes: Vec<u8>, rng: &mut Rng) -> bool {
    let mut accepted = true;
    let read = EventFile::read(&Source::memory("file", bytes.into()), &hints(rng), &mut |(_, record)| {
        accepted &= record.is_ok();
        ControlFlow::Continue(())
    });
    accepted && read.is_ok()
}

const CSV: &str = "Titel\nid;person;cover;Typ;Datum;Geburtsdatum;Tarif;Risikozuschlag in %;amount;from_covers\n\
                   1;Müller;\"0;1\";Zugang;31.12.2020;19800229;KT;2,5;;\n2;P;1;single_premium;2021-01-01T10:00:00Z;;;;1.234,50 €;2|3\n";

#[test]
fn event_files() {
    let json: Vec<u8> = generated(1, 2)
        .concat()
        .iter()
        .flat_map(|record| [Wire::Json.encode(record), b"\n".to_vec()].concat())
        .collect();
    let utf16: Vec<u8> = CSV.encode_utf16().flat_map(u16::to_le_bytes).collect();
    rounds(1500, |rng| read_events(mutated([&json, CSV.as_bytes(), &utf16][rng.usize(..3)], rng), rng));
}

#[test]
fn workbooks() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet
        .write_row(0, 0, ["id", "person", "cover", "type", "effective", "amount"])
        .unwrap()
        .write_row(1, 0, ["1", "P", "1", "single_premium"])
        .unwrap();
    sheet
        .write_with_format(1, 4, 45000, &rust_xlsxwriter::Format::new().set_num_format("dd.mm.yyyy"))
        .unwrap()
        .write(1, 5, 4.81)
        .unwrap();
    let whole = book.save_to_buffer().unwrap();
    let mut archive = zip::ZipArchive::new(Cursor::new(&whole)).unwrap();
    let names = [
        "[Content_Types].xml",
        "_rels/.rels",
        "xl/_rels/workbook.xml.rels",
        "xl/workbook.xml",
        "xl/styles.xml",
        "xl/sharedStrings.xml",
        "xl/worksheets/sheet1.xml",
    ];
    let parts = names.map(|name| {
        let mut bytes = Vec::new();
        archive.by_name(name).unwrap().read_to_end(&mut bytes).unwrap();
        bytes
    });
    rounds(400, |rng| {
        let (mut zip, chosen) = (zip::ZipWriter::new(Cursor::new(Vec::new())), rng.usize(..14).min(7));
        for (place, (name, bytes)) in (1..).zip(names.iter().zip(&parts)) {
            zip.start_file(
                *name,
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
            )
            .unwrap();
            zip.write_all(&if place == chosen { mutated(bytes, rng) } else { bytes.clone() }).unwrap();
        }
        read_events(if chosen == 0 { mutated(&whole, rng) } else { zip.finish().unwrap().into_inner() }, rng)
    });
}

#[test]
fn messages() {
    let bodies: Vec<_> =
        generated(2, 20).concat().iter().flat_map(|record| Wire::ALL.iter().map(|wire| wire.encode(record))).collect();
    rounds(5000, |rng| decode(None, &mutated(&bodies[rng.usize(..bodies.len())], rng), |_| {}).is_ok());
}

#[test]
fn numbers_dates_and_partitions() {
    let samples = ["-1.234,56 €", "2,5 %", "1e-3", "31.12.2025", "1. Mai 25", "2025-12-31T23:30:00.5-01:00", "0-15,32"];
    rounds(20_000, |rng| {
        let (text, hints) = (
            String::from_utf8_lossy(&mutated(samples[rng.usize(..samples.len())].as_bytes(), rng)).into_owned(),
            hints(rng),
        );
        let (notation, unit) = (Notation::new(&hints), [Unit::Euros, Unit::Rate, Unit::Plain][rng.usize(..3)]);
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
        let Ok((rows, _)) =
            read_claims(&Source::memory("file", mutated(sample.as_bytes(), rng).into()), &hints(rng), true)
        else {
            return false;
        };
        trigger::claims(tariff, date("2026-01-01"), &rows, 0).is_ok()
            | calibrate::graduate(&rows, 31, (None, None)).is_ok()
            | calibrate::small_tariff(&tariff.bases[0], &rows).is_ok()
    });
}

#[test]
fn configurations() {
    let read = |path: &str| std::fs::read_to_string(project_path("tests/cases/five-ages").join(path)).unwrap();
    let more = "change_cost_months = 2\nadjustment_cost_months = 1\nbands = [{ to_age = 0, claim = 5 }]\nconventions = { discount_places = 6, present_value_places = 4 }\n\
                standby = { full_rate = 0.3, risk_rate = 0.1, safety = 0.05 }\n\
                options = { trend = 1.1, choices = [{ after_years = 2, tariff = 'TOY', probability = 0.1, extra_monthly = 1 }] }\n";
    let basis = read("tariffs/TOY.toml").replace("supplementary\"", "full\"\nsurcharge_from_age = 1") + more;
    let tariff = basis.clone() + &basis[basis.find("[[basis]]").unwrap()..].replace("2000-01-01", "2021-01-01");
    let year = "net_return = 0.04\ncredit_factor = { \"0.025\" = 1.02 }\n[actuals.substitutive]\nclaims = 5.00\n";
    let files = [
        ("tariffs/TOY.toml", tariff),
        ("tables/toy.csv", read("tables/toy.csv")),
        ("years/2021.toml", year.to_owned()),
        ("bestand.toml", "[nightly]\nat = '01:00'\n".to_owned()),
    ];
    let life = crate::testing::records(
        "2019-06-01 entry tariff=TOY birth_date=2019-01-01 units=3\n2021-01-01 premium_adjustment max_increase=0\n2021-05-01 standby_start kind=risk
         2022-05-01 standby_end\n2023-05-01 tariff_change tariff=TOY\n2025-05-31 exit reason=transfer",
    );
    rounds(400, |rng| {
        let chosen = [0, 0, 0, 1, 1, 2, 3][rng.usize(..7)];
        let changed = mutated(files[chosen].1.as_bytes(), rng);
        let files: Vec<_> = files
            .iter()
            .enumerate()
            .map(|(place, (path, text))| (*path, if place == chosen { &changed } else { text.as_bytes() }))
            .collect();
        config_of(&files).inspect(|config| calculate(&life[..rng.usize(1..=life.len())], &config.rules, rng)).is_ok()
    });
}

/// Events of any type with extreme values, in any order.
#[test]
fn histories() {
    let events: Vec<_> = generated(3, 1500).concat();
    let (entries, others): (Vec<_>, Vec<_>) = events.iter().partition(|record| record.get(Field::BirthDate).is_some());
    let rare: Vec<_> = others.iter().filter(|record| record.fields().count() > 5).collect();
    rounds(1500, |rng| {
        let (hints, mut history) = (Hints::default(), Vec::new());
        let count = rng.usize(1..9);
        for place in 0..count {
            let sample = if place < 2 {
                entries[rng.usize(..entries.len())]
            } else if rng.bool() {
                others[rng.usize(..others.len())]
            } else {
                rare[rng.usize(..rare.len())]
            };
            let mut record =
                sample.clone().with(Field::Id, &*place.to_string()).with(Field::Cover, ["1", "1", "2"][rng.usize(..3)]);
            if rng.u8(..3) == 0 {
                record.set(Field::Effective, date(["2020-12-31", "2021-01-01", "2021-12-31"][rng.usize(..3)]));
            }
            if rng.u8(..3) == 0 {
                record.set(Field::FromCovers, crate::cover::Value::Names(vec![["1", "2"][rng.usize(..2)].into()]));
            }
            let field = Field::ALL[rng.usize(Field::Seq.index()..Field::ALL.len())];
            record.retain(|known| known != field);
            let mut draft = Draft::from_json(&Wire::Json.encode(&record), &Notation::new(&hints).for_json(), |_| {});
            draft.set(field, &Cell::text(NUMBERS[rng.usize(..NUMBERS.len())]), &Notation::new(&hints).for_json());
            history.extend(draft.finish(|_, _| {}));
        }
        if !history.is_empty() {
            calculate(&history, &STARTER, rng);
        }
        history.len() == count
    });
}
