//! Finds the entries that a finished English text is made of.

use std::collections::HashMap;

use super::catalogue::{Catalogue, Place};
use super::notation::is_figure;
use super::pattern::{Filling, Hole, Pattern};
use crate::base::language::Language;
use crate::report::label::label;

/// A user's text can have many places to split at. Beyond these limits, the text stays English.
const MOST_TRIALS: usize = 50_000;
const DEEPEST: usize = 100;

/// What a hole for verbatim text may take.
#[derive(Clone, Copy)]
enum Verbatim {
    /// Nothing that joins phrases, so that it does not swallow one of them. This is tried first.
    Plain,
    AnyLine,
}

impl Verbatim {
    fn takes(self, text: &str) -> bool {
        let is_line = !text.is_empty() && !text.contains('\n');
        match self {
            Self::Plain => is_line && ![": ", "; ", ". "].iter().any(|joint| text.contains(joint)),
            Self::AnyLine => is_line,
        }
    }
}

pub struct Search<'a> {
    catalogue: &'a Catalogue,
    verbatim: Verbatim,
    /// The parts of the text that have been tried as phrases.
    tried: HashMap<&'a str, Option<String>>,
    trials: usize,
    depth: usize,
}

impl<'a> Search<'a> {
    /// Absent unless all of the program's words in it have an entry.
    pub fn german(catalogue: &'a Catalogue, place: Place, text: &'a str) -> Option<String> {
        let attempt =
            |verbatim| Self { catalogue, verbatim, tried: HashMap::new(), trials: 0, depth: 0 }.at(place, text);
        attempt(Verbatim::Plain).or_else(|| attempt(Verbatim::AnyLine))
    }

    fn at(mut self, place: Place, text: &'a str) -> Option<String> {
        if place != Place::Anywhere
            && let Some(german) = self.entry(place, text)
        {
            return Some(german);
        }
        self.phrase(text)
    }

    fn phrase(&mut self, text: &'a str) -> Option<String> {
        if !text.contains(char::is_alphabetic) {
            return Some(Language::German.figures(text));
        }
        if let Some(outcome) = self.tried.get(text) {
            return outcome.clone();
        }
        if self.depth == DEEPEST {
            return None;
        }
        self.depth += 1;
        let german = self.entry(Place::Anywhere, text).or_else(|| self.indented(text)).or_else(|| self.sentences(text));
        self.depth -= 1;
        self.tried.insert(text, german.clone());
        german
    }

    fn entry(&mut self, place: Place, text: &'a str) -> Option<String> {
        let entries = &self.catalogue.entries[place];
        let is_keyword = text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
        let by_label = || is_keyword.then(|| entries.whole.get(&label(text))).flatten();
        if let Some(german) = entries.whole.get(text).or_else(by_label) {
            return Some(german.clone());
        }
        entries.patterns.iter().filter(|pattern| pattern.may_fit(text)).find_map(|pattern| self.fit(pattern, text))
    }

    fn fit(&mut self, pattern: &Pattern, text: &'a str) -> Option<String> {
        let fillings = self.fillings(&pattern.holes, text.strip_prefix(&pattern.start)?)?;
        Some(pattern.filled(&fillings))
    }

    /// The German for each hole. The first starts where the text does.
    fn fillings(&mut self, holes: &[Hole], text: &'a str) -> Option<Vec<String>> {
        let Some((hole, later_holes)) = holes.split_first() else { return text.is_empty().then(Vec::new) };
        for end in 0..=text.len() {
            let Some(rest) = text.get(end..).and_then(|rest| rest.strip_prefix(&hole.after)) else { continue };
            if later_holes.is_empty() && !rest.is_empty() {
                continue;
            }
            self.count_trial()?;
            if let Some(filling) = self.filling(hole.filling, &text[..end])
                && let Some(later) = self.fillings(later_holes, rest)
            {
                return Some([filling].into_iter().chain(later).collect());
            }
        }
        None
    }

    fn filling(&mut self, filling: Filling, text: &'a str) -> Option<String> {
        match filling {
            Filling::Verbatim => self.verbatim.takes(text).then(|| text.to_owned()),
            Filling::Figure => is_figure(text).then(|| Language::German.figures(text)),
            Filling::Phrase => self.phrase(text),
        }
    }

    fn indented(&mut self, text: &'a str) -> Option<String> {
        Some(format!("  {}", self.phrase(text.strip_prefix("  ")?)?))
    }

    /// Several sentences or lines, each with its own entry.
    fn sentences(&mut self, text: &'a str) -> Option<String> {
        for (place, gap) in text.match_indices([' ', '\n']) {
            let first = &text[..place];
            if gap == " " && !first.ends_with('.') {
                continue;
            }
            self.count_trial()?;
            if let Some(first) = self.phrase(first)
                && let Some(others) = self.phrase(&text[place + gap.len()..])
            {
                return Some(format!("{first}{gap}{others}"));
            }
        }
        None
    }

    /// Absent once the trials are used up.
    fn count_trial(&mut self) -> Option<()> {
        self.trials += 1;
        (self.trials <= MOST_TRIALS).then_some(())
    }
}
