//! An English text with holes, and its German.

use anyhow::{Result, ensure};

/// What may stand in a hole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filling {
    /// `{}`: an id, a code or what a user wrote, which stays as it is.
    Verbatim,
    /// `{#}`: a number or a date.
    Figure,
    /// `{@}`: the program's own words, or nothing.
    Phrase,
}

const MARKS: [(&str, Filling); 3] = [("{}", Filling::Verbatim), ("{#}", Filling::Figure), ("{@}", Filling::Phrase)];

#[derive(Debug)]
pub struct Hole {
    pub filling: Filling,
    /// The fixed text up to the next hole.
    pub after: String,
}

#[derive(Debug)]
pub struct Pattern {
    /// The fixed text before the first hole.
    pub start: String,
    pub holes: Vec<Hole>,
    /// It names the holes `{1}`, `{2}` and so on.
    german: String,
}

fn name_of(place: usize) -> String {
    format!("{{{}}}", place + 1)
}

impl Pattern {
    pub fn new(english: &str, german: &str) -> Result<Self> {
        let mut pattern = Self { start: String::new(), holes: Vec::new(), german: german.to_owned() };
        let mut rest = english;
        while let Some(letter) = rest.chars().next() {
            if let Some(&(mark, filling)) = MARKS.iter().find(|(mark, _)| rest.starts_with(mark)) {
                pattern.holes.push(Hole { filling, after: String::new() });
                rest = &rest[mark.len()..];
            } else {
                pattern.holes.last_mut().map_or(&mut pattern.start, |hole| &mut hole.after).push(letter);
                rest = &rest[letter.len_utf8()..];
            }
        }
        let has_each_hole = (0..pattern.holes.len()).all(|place| german.contains(&name_of(place)));
        let has_further_hole = german.contains(&name_of(pattern.holes.len()));
        ensure!(has_each_hole && !has_further_hole, "the German of {english:?} has other holes");
        Ok(pattern)
    }

    pub fn fixed_length(&self) -> usize {
        self.start.len() + self.holes.iter().map(|hole| hole.after.len()).sum::<usize>()
    }

    /// A quick test, which looks at the fixed text alone.
    pub fn may_fit(&self, text: &str) -> bool {
        text.starts_with(&self.start)
            && self.holes.last().is_none_or(|last| text.ends_with(&last.after))
            && self.holes.iter().all(|hole| text.contains(&hole.after))
    }

    /// In one pass, so that a user's `{2}` is not taken for a hole.
    pub fn filled(&self, fillings: &[String]) -> String {
        let mut text = String::new();
        let mut rest = self.german.as_str();
        while let Some(letter) = rest.chars().next() {
            let is_named = |place: &usize| letter == '{' && rest.starts_with(&name_of(*place));
            if let Some(place) = (0..fillings.len()).find(is_named) {
                text += &fillings[place];
                rest = &rest[name_of(place).len()..];
            } else {
                text.push(letter);
                rest = &rest[letter.len_utf8()..];
            }
        }
        text
    }
}
