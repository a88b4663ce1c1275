//! Mutated configurations and histories, calculated to the end.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::mutation::{NUMBERS, mutated, one_in, pick, rounds};
use crate::base::keyword::Keyword;
use crate::base::language::Language;
use crate::base::partition::Partitions;
use crate::closing::Outset;
use crate::closing::{Accounts, Closing, Ledger};
use crate::cover::Life;
use crate::cover::{Field, Method, Record, Value};
use crate::explain::Explanation;
use crate::input::{Cell, Draft, Hints, Notation};
use crate::report::pages;
use crate::stream::Wire;
use crate::tariff::Rules;
use crate::testing::{STARTER, config_of, date, generated, history_of, project_path, records};
use crate::valuation::{Provenance, Timeline};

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
    ledger.record(Outset::before(&history), rules, |_| {});
    assert_eq!(ledger.unbalanced, [""; 0], "{}", case());
    Timeline::of(Life::new(&history), year, rules, Method::Mean);
    if one_in(20, rng) {
        let closing = Closing::new(&ledger, None, rules, &Accounts::default());
        assert_eq!(closing.failures(), [""; 0], "{}", case());
        let explanation = Explanation::new(&history, Vec::new(), date("2026-01-01"), rules, Method::Mean);
        pages::explanation(&explanation).html(Language::German);
    }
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
