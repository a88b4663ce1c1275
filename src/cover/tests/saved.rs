//! A person who was saved on 31 December folds on as if from the start.

use chrono::Datelike;
use proptest::prelude::*;

use super::*;
use crate::base::calendar::{Year, year_end};
use crate::base::pack::Pack;
use crate::testing::{LIFECYCLE, generated, history_of, lifecycle_records, seeded};

const LAST_YEAR: Year = 2027;

/// All that the fold reports after a year, to the last digit.
struct Transcript {
    after: Year,
    lines: Vec<String>,
}

impl Observer for Transcript {
    fn years(&self) -> std::ops::RangeInclusive<Year> {
        self.after + 1..=LAST_YEAR
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        self.lines.push(format!("{} {} {} {step:?}", cover.id(), cover.today, cover.tariff().code));
    }
}

fn save(history: &History, year: Year, rules: &Rules, method: Method) -> SavedPerson {
    Life::new(history).save(year, &mut Context::silent(rules, method))
}

fn written_and_read(saved: &SavedPerson) -> SavedPerson {
    let mut packed = Vec::new();
    saved.write(&mut packed);
    SavedPerson::read(&mut &packed[..]).unwrap()
}

/// Without the events up to `year`, unless a reversal reaches across its end.
fn later_part(history: &History, year: Year) -> History {
    let is_later = |event: &Event| event.effective.year() > year;
    if history.has_reversal_across(year_end(year)) {
        return history.clone();
    }
    History::new(history.person.clone(), history.events().iter().filter(|event| is_later(event)).cloned().collect())
}

#[track_caller]
pub fn assert_every_year_end_leads_to_the_same(history: &History, rules: &Rules, method: Method) {
    let from_the_start = save(history, LAST_YEAR, rules, method);
    for year in history.events()[0].effective.year() - 1..=LAST_YEAR {
        let saved = written_and_read(&save(history, year, rules, method));
        let later = later_part(history, year);
        let resumed = Life::resume(saved, &later, rules).unwrap();
        let found = resumed.save(LAST_YEAR, &mut Context::silent(rules, method));
        assert_eq!(found, from_the_start, "{} from {year}", history.person);
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn folding_on_from_any_year_end_equals_folding_from_the_start(seed: u64, exact: bool) {
        let method = if exact { Method::Exact } else { Method::Mean };
        for records in generated(seed, 40) {
            assert_every_year_end_leads_to_the_same(&history_of(&records), &STARTER, method);
        }
    }

    #[test]
    fn an_observer_sees_the_same_steps_after_a_saved_year_end(seed: u64, year in 2001..LAST_YEAR) {
        for records in generated(seed, 100) {
            let history = history_of(&records);
            let saved = written_and_read(&save(&history, year, &STARTER, Method::Exact));
            let lives = [Life::new(&history), Life::resume(saved, &history, &STARTER).unwrap()];
            let [from_the_start, resumed] = lives.map(|mut life| {
                let mut transcript = Transcript { after: year, lines: Vec::new() };
                life.close_year(LAST_YEAR, &mut Context::observed(&STARTER, Method::Exact, &mut transcript));
                transcript.lines
            });
            prop_assert_eq!(resumed, from_the_start);
        }
    }
}

/// This case has the rarer events and states more often than generated histories do.
#[test]
fn the_lifecycle_case_folds_on_from_every_year_end() {
    for records in lifecycle_records("events.jsonl") {
        assert_every_year_end_leads_to_the_same(&history_of(&records), &LIFECYCLE, Method::Exact);
    }
}

#[test]
fn a_saved_person_names_its_basis_so_that_other_tariffs_may_come_and_go() {
    let history = history("2015-01-01 entry tariff=KOMFORT birth_date=1980-05-05");
    let saved = save(&history, 2020, &STARTER, Method::Mean);
    let with_only = |code: &str| Rules::new(vec![STARTER.tariff(&code.into()).unwrap().clone()], STARTER.years.clone());

    let alone = with_only("KOMFORT");
    let mut resumed = Life::resume(saved.clone(), &history, &alone).unwrap();
    resumed.run_to(year_end(2025), &mut Context::silent(&alone, Method::Mean));
    assert_eq!(position(&resumed, &alone).end, balance(&history, "2025-12-31"));

    let refusal = Life::resume(saved, &history, &with_only("ZAHN")).err().unwrap();
    assert_eq!(
        refusal.to_string(),
        "a saved cover is on the basis of 2014-01-01 of tariff KOMFORT, which is not configured"
    );
}
