//! The program's words in a language.

use super::catalogue::{GERMAN, Place};
use super::search::Search;
use crate::base::language::Language;

impl Language {
    /// For the program's own words. What a user wrote may stand within them, and stays as it is.
    pub fn say(self, english: &str) -> String {
        self.say_at(Place::Anywhere, english)
    }

    /// A text without an entry stays English. The tests look for the line that this logs.
    pub fn say_at(self, place: Place, english: &str) -> String {
        if self.is_english() {
            return english.to_owned();
        }
        Search::german(&GERMAN, place, english).unwrap_or_else(|| {
            // Without its digits, it has no amount and no birth date.
            tracing::debug!(text = english.replace(|letter: char| letter.is_ascii_digit(), "#"), "no translation");
            english.to_owned()
        })
    }

    /// A formula with symbols or with numbers.
    pub fn formula(self, english: &str) -> String {
        match self {
            Self::English => self.figures(english),
            // Beside decimal commas, a function's arguments need another separator.
            Self::German => with_german_symbols(&self.figures(&english.replace(", ", "; "))),
        }
    }
}

/// Of the symbols that start at a word, the longest counts. One without an entry is the same in German.
fn with_german_symbols(formula: &str) -> String {
    let symbols = &GERMAN.entries[Place::Symbol].whole;
    let is_in_word = |letter: char| letter.is_ascii_alphabetic() || letter == '_';
    let mut text = String::new();
    let mut rest = formula;
    while let Some(start) = rest.find(is_in_word) {
        text += &rest[..start];
        rest = &rest[start..];
        let is_here = |symbol: &str| rest.strip_prefix(symbol).is_some_and(|after| !after.starts_with(is_in_word));
        let word = rest.split(|letter| !is_in_word(letter)).next().unwrap_or(rest);
        let english = symbols.keys().filter(|symbol| is_here(symbol)).max_by_key(|symbol| symbol.len());
        let english = english.map_or(word, String::as_str);
        text += symbols.get(english).map_or(english, String::as_str);
        rest = &rest[english.len()..];
    }
    text + rest
}
