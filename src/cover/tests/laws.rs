//! What holds for every history.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::keyword::Keyword;
use crate::explain::Explanation;
use crate::testing::{LIFECYCLE, generated, history_of, lifecycle_records, records, seeded};
use crate::valuation::positions;

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_order_of_arrival_changes_nothing(seed: u64) {
        for mut records in generated(seed, 20) {
            let ordered = history_of(&records);
            fastrand::Rng::with_seed(seed).shuffle(&mut records);
            let (shuffled, day) = (history_of(&records), date("2025-08-16"));
            prop_assert_eq!(positions(&shuffled, day, &STARTER, Method::Exact), positions(&ordered, day, &STARTER, Method::Exact));
        }
    }

    /// Unobserved years take short cuts.
    #[test]
    fn an_observer_changes_nothing(seed: u64) {
        for history in generated(seed, 60).iter().map(|records| history_of(records)) {
            let (day, mut books) = (date("2025-08-16"), Books::default());
            let life = Life::on(&history, day, &mut Context::observed(&STARTER, Method::Mean, &mut books));
            let observed: Vec<_> = life.covers().map(|cover| (cover.id(), cover.position(&mut Context::observed(&STARTER, Method::Mean, &mut books)))).collect();
            prop_assert_eq!(observed, positions(&history, day, &STARTER, Method::Mean).0);
        }
    }

    #[test]
    fn money_moved_between_components_keeps_the_total(seed: u64) {
        let books: Vec<_> = generated(seed, 60).iter().map(|records| Books::of(&history_of(records), "2025-12-31")).collect();
        books.iter().for_each(|books| assert_same(books.sum(Item::Transfers), Decimal::ZERO));
        prop_assert!(books.iter().flat_map(|books| &books.bookings).any(|(item, ..)| *item == Item::Transfers));
    }
}

#[test]
fn generated_histories_have_every_type_of_event() {
    let types: BTreeSet<EventType> =
        generated(1, 2000).iter().flatten().filter_map(|record| record.word(Field::Type)).collect();
    assert_eq!(Vec::from_iter(types), EventType::ALL);
}

/// Works out a filled formula as a reader would.
fn evaluate(text: &mut &str, level: u8) -> Decimal {
    let take = |text: &mut &str, token: &str| text.trim_start().strip_prefix(token).map(|rest| *text = rest).is_some();
    if level < 2 {
        let mut value = evaluate(text, level + 1);
        loop {
            value = match level {
                0 if take(text, "+") => value + evaluate(text, 1),
                0 if take(text, "−") => value - evaluate(text, 1),
                1 if take(text, "·") => value * evaluate(text, 2),
                1 if take(text, "/") => value / evaluate(text, 2),
                _ => return value,
            };
        }
    }
    let Some(function) = ["min(", "max(", "cents(", "("].into_iter().find(|function| take(text, function)) else {
        let rest = text.trim_start();
        let (number, rest) = rest.split_at(rest.find([' ', ')', ',']).unwrap_or(rest.len()));
        *text = rest;
        return number.parse().unwrap();
    };
    let (first, second) = (evaluate(text, 0), take(text, ",").then(|| evaluate(text, 0)));
    assert!(take(text, ")"));
    match function {
        "min(" => first.min(second.unwrap()),
        "max(" => first.max(second.unwrap()),
        "cents(" => Cents::of(first).euros(),
        _ => first,
    }
}

#[test]
fn every_formula_that_explain_shows_gives_its_result() {
    let conventions = "conventions = { round_premium = true, cap_at_new_business = true, at_senior_age = 'keep_premium' }\nstandby = { risk_flat = 1 }";
    let toy = toy(&[("\"supplementary\"", "\"full\"")], conventions);
    let toy_lives = [
        "2020-12-31 opening_balance tariff=TOY birth_date=2018-01-01 entry_date=2020-01-01 monthly_premium=5\n2021-01-01 premium_adjustment",
        "2020-01-01 entry tariff=TOY birth_date=2019-01-01\n2021-01-01 standby_start kind=risk\n2022-05-31 exit reason=transfer",
        "2020-01-01 entry tariff=TOY birth_date=2019-01-01\n2020-01-01 entry tariff=TOY birth_date=2019-01-01 cover=2\n2021-01-01 tariff_change tariff=TOY from_covers=2",
    ];
    let cases = [
        (&*STARTER, generated(7, 900)),
        (&*LIFECYCLE, lifecycle_records("events.jsonl")),
        (&toy, toy_lives.map(records).into()),
    ];
    let mut seen = BTreeSet::new();
    for (rules, records) in
        cases.iter().flat_map(|(rules, persons)| persons.iter().map(move |records| (rules, records)))
    {
        let explanation = Explanation::new(&history_of(records), Vec::new(), date("2026-08-16"), rules, Method::Exact);
        for working in explanation.covers.iter().flat_map(|story| &story.steps).flat_map(|moment| &moment.workings) {
            // The shown inputs have ten places, which can tip a result that lies on half a cent.
            let tolerance = if working.filled.contains("cents(") { dec!(0.01) } else { dec!(0.0001) };
            assert!((evaluate(&mut &*working.filled, 0) - working.result).abs() <= tolerance, "{working:?}");
            seen.insert(working.title);
        }
    }
    assert_eq!(
        formula::ALL.iter().map(|formula| formula.title).filter(|title| !seen.contains(title)).collect::<Vec<_>>(),
        [""; 0]
    );
}
