//! Faults that other systems have had.

use super::*;

#[test]
fn a_leap_day_birth_and_entry_lose_no_year() {
    let leaper = history("2020-02-29 entry tariff=KOMFORT birth_date=1980-02-29");
    for (day, tariff_age, real_age) in [
        ("2023-02-28", 43, 42),
        ("2023-03-01", 43, 43),
        ("2024-02-28", 44, 43),
        ("2024-02-29", 44, 44),
        ("2024-03-01", 44, 44),
    ] {
        let cover = cover(&leaper, day);
        assert_eq!((cover.age(), cover.real_age()), (tariff_age, real_age), "{day}");
    }
    let begin = balance(&leaper, "2023-12-31").tariff_reserve.euros();
    let end = balance(&leaper, "2024-12-31").tariff_reserve.euros();
    for (day, ordinal) in [("2024-02-28", 59), ("2024-02-29", 60), ("2024-03-01", 61)] {
        assert_eq!(
            balance(&leaper, day).tariff_reserve,
            Cents::of(begin + (end - begin) * Decimal::from(ordinal) / dec!(366))
        );
    }
}

#[test]
fn an_exit_names_the_last_insured_day() {
    for (last, next) in [("2023-12-31", "2024-01-01"), ("2023-06-30", "2023-07-01"), ("2021-03-01", "2021-03-02")] {
        let leaver =
            history(&format!("2021-03-01 entry tariff=KOMFORT birth_date=1980-05-05\n{last} exit reason=lapse"));
        assert_eq!([last, next].map(|day| life_in(&STARTER, &leaver, day).covers().count()), [1, 0], "{last}");
        let books = Books::of(&leaver, "2026-01-01");
        assert_eq!(
            books
                .bookings
                .iter()
                .filter(|(item, component, _)| (*item, *component) == (Item::Released, Component::Tariff))
                .count(),
            1
        );
    }
}

#[test]
fn an_entry_after_the_valuation_day_is_left_out() {
    let later = history("2026-01-01 entry tariff=KOMFORT birth_date=1980-05-05");
    let life = life_in(&STARTER, &later, "2025-12-31");
    assert_eq!((life.covers().count(), life.held().len()), (0, 0));
}

#[test]
fn a_person_of_106_is_valued_at_the_last_age() {
    let old = history(
        "2024-12-31 opening_balance tariff=KOMFORT birth_date=1919-01-01 entry_date=1960-01-01 monthly_premium=700",
    );
    let terms = terms(&STARTER, "KOMFORT", "2024-12-31");
    assert_eq!((terms.basis.last_age(), cover(&old, "2025-12-31").age()), (102, 106));
    let net = dec!(8400) * terms.at(102).retained() - terms.costs(102);
    assert_eq!(balance(&old, "2025-12-31").tariff_reserve, Cents::of(terms.claim(102) - net));
}

#[test]
fn a_back_dated_event_holds_a_later_one_until_it_is_reversed() {
    let rows = "2015-01-01 entry tariff=KOMFORT birth_date=1980-05-05
                2020-01-01 premium_adjustment
                2018-06-30 exit reason=lapse";
    assert_eq!(held(rows), [Held::Ended(date("2018-06-30"))]);
    let mended = history(&format!("{rows}\n2024-01-01 reversal reverses=E3"));
    assert_eq!(cover(&mended, "2021-01-01").plan.terms.basis.spec.valid_from, date("2020-01-01"));
}
