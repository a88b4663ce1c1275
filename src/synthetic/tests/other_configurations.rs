//! The generator does without what a configuration lacks.

use std::collections::BTreeMap;

use chrono::Datelike;

use crate::cover::{Context, Life, Method};
use crate::synthetic::Generator;
use crate::synthetic::running::is_ordinary;
use crate::tariff::Rules;
use crate::testing::{FIVE_AGES, LIFECYCLE, STARTER, history_of};

/// Every person has events, none of them late, held or doubted.
fn assert_sound(rules: &Rules, last_year: Option<i32>, persons: u64) {
    let generator = Generator::new(rules, 3, last_year);
    for number in 0..persons {
        let history = history_of(&generator.person(number));
        let last_day = history.events().last().unwrap().effective;
        assert!(last_day.year() <= generator.last_year(), "{history:?}");
        let life = Life::on(&history, last_day, &mut Context::silent(rules, Method::Mean));
        assert!(life.held().is_empty() && life.doubts().is_empty(), "{history:?}");
    }
}

#[test]
fn one_tariff_and_no_years_are_enough() {
    for tariff in STARTER.tariffs.iter().filter(|tariff| is_ordinary(tariff)) {
        assert_sound(&Rules::new(vec![tariff.clone()], BTreeMap::new()), None, 150);
    }
}

#[test]
fn other_tariffs_and_last_years_give_sound_histories() {
    assert_sound(&LIFECYCLE, None, 500);
    assert_sound(&FIVE_AGES, None, 100);
    for last_year in [2001, 2009, 2025, 2045] {
        assert_sound(&STARTER, Some(last_year), 500);
    }
}
