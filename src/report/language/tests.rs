use proptest::prelude::*;

use super::catalogue::{Catalogue, FILES, GERMAN, Place};
use super::pattern::{Filling, Pattern};
use super::search::Search;
use crate::base::keyword::Keyword;
use crate::base::language::Language::{English, German};
use crate::cover::{Component, EventType, ExitReason, Field, Item, Method, StandbyKind, Status};
use crate::tariff::{Line, Segment, Sex};

fn german(text: &str) -> Option<String> {
    Search::german(&GERMAN, Place::Anywhere, text)
}

#[test]
fn the_catalogue_has_every_file_and_refuses_faulty_entries() {
    assert_eq!(FILES.len(), std::fs::read_dir("src/report/language/de").unwrap().count());
    Catalogue::read(FILES).unwrap();
    for faulty in [r#""a {}" = "b""#, r#""a" = "b {1}""#, r#""{@}" = "{1}""#, "a = 1", "[nowhere]\na = 'b'"] {
        assert!(Catalogue::read(&[faulty]).is_err(), "{faulty}");
    }
    assert!(Catalogue::read(&["a = 'b'", "a = 'c'"]).is_err());
}

#[test]
fn each_keyword_that_pages_show_has_its_german() {
    fn names<K: Keyword>() -> Vec<&'static str> {
        K::ALL.iter().map(|word| word.name()).collect()
    }
    let all = [
        names::<Component>(),
        names::<EventType>(),
        names::<ExitReason>(),
        names::<Field>(),
        names::<Item>(),
        names::<Line>(),
        names::<Method>(),
        names::<Segment>(),
        names::<Sex>(),
        names::<StandbyKind>(),
        names::<Status>(),
    ];
    assert_eq!(Vec::from_iter(all.concat().into_iter().filter(|name| german(name).is_none())), [""; 0]);
}

/// The English with a sample in each hole, and what the samples are in German.
fn sample_of(pattern: &Pattern) -> (String, Vec<String>) {
    let mut english = pattern.start.clone();
    let mut fillings = Vec::new();
    for hole in &pattern.holes {
        let (sample, in_german) = match hole.filling {
            Filling::Verbatim => ("X1", "X1"),
            Filling::Figure => ("1,234.50", "1.234,50"),
            Filling::Phrase => ("inheritance", "Vererbung"),
        };
        english += &format!("{sample}{}", hole.after);
        fillings.push(in_german.to_owned());
    }
    (english, fillings)
}

#[test]
fn no_entry_takes_the_sentences_of_another() {
    let mut taken = Vec::new();
    for pattern in &GERMAN.entries[Place::Anywhere].patterns {
        let (english, fillings) = sample_of(pattern);
        if german(&english) != Some(pattern.filled(&fillings)) {
            taken.push(format!("{english:?} gives {:?}", german(&english)));
        }
    }
    assert!(taken.is_empty(), "{}", taken.join("\n"));
}

#[test]
fn figures_are_rewritten_and_years_and_ids_are_not() {
    assert_eq!(German.in_groups("-297104575.62"), "-297.104.575,62");
    assert_eq!(
        German.figures("2025-12-31, 2025, 12345.60, 1,000 and 2.50 %"),
        "31.12.2025, 2025, 12.345,60, 1.000 and 2,50 %"
    );
    assert_eq!(German.say("Person 1234.50 at 2025-12-31"), "Person 1234.50 zum 31.12.2025");
    assert_eq!(English.formula("max(12345.6, 0) · (-1000.25)"), "max(12,345.6, 0) · (-1,000.25)");
    assert_eq!(German.formula("cents(max(12345.6, Z′)) + risk loading"), "Cent(max(12.345,6; Z′)) + Risikozuschlag");
}

#[test]
fn each_line_of_a_list_is_translated_and_keeps_its_indent() {
    assert_eq!(
        German.say("Valuation at 2025-12-31\n  inheritance\n  savings"),
        "Bewertung zum 31.12.2025\n  Vererbung\n  Sparprämie"
    );
}

#[test]
fn a_text_with_an_unknown_part_stays_english_as_a_whole() {
    let text = "Valuation at 2025-12-31; a sentence that nobody has translated";
    assert_eq!(German.say(text), text);
}

#[test]
fn the_search_gives_up_on_endless_joints() {
    for joint in ["total, ", "x; ", "a. ", "total (", "1 and "] {
        assert_eq!(german(&format!("{}unheard", joint.repeat(3_000))), None, "{joint}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn an_id_stays_as_it_is_whatever_it_looks_like(id in r"(total|active| at |\{2\}|; |, |: |\. |1\.5|2020-01-01|ä|\(|\)){1,6}") {
        prop_assert_eq!(German.say(&format!("Person {id} at 2025-12-31")), format!("Person {id} zum 31.12.2025"));
    }
}
