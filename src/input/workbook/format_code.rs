//! The code of a number format, such as `[=0]"-";0.0" %"`, taken apart.

use std::cmp::Ordering;

const LONGEST_CODE: usize = 255;

#[derive(Clone, Copy, PartialEq)]
pub enum Piece {
    /// A place that shows 0 if the number has no digit for it.
    Zero,
    OptionalDigit,
    /// The number as it is.
    General,
    Letter(char),
    Point,
    Comma,
    PerCent,
    /// An exponent or a fraction.
    Other,
}

/// Such as `[>=100]`.
#[derive(Clone, Copy)]
pub struct Condition {
    admitted: &'static [Ordering],
    bound: f64,
}

impl Condition {
    fn parse(text: &str) -> Option<Self> {
        use Ordering::{Equal, Greater, Less};
        let bound = text.trim_start_matches(['<', '>', '=']);
        let admitted: &[Ordering] = match text.strip_suffix(bound)? {
            "<" => &[Less],
            "<=" => &[Less, Equal],
            "=" => &[Equal],
            ">=" => &[Equal, Greater],
            ">" => &[Greater],
            "<>" => &[Less, Greater],
            _ => return None,
        };
        Some(Self { admitted, bound: bound.trim().parse().ok()? })
    }

    pub fn holds_for(self, number: f64) -> bool {
        number.partial_cmp(&self.bound).is_some_and(|order| self.admitted.contains(&order))
    }
}

/// What stands between two semicolons.
#[derive(Default)]
pub struct Section {
    pub condition: Option<Condition>,
    pub pieces: Vec<Piece>,
}

impl Section {
    /// `$€-407` is a currency with its locale. What is neither that nor a condition is a colour.
    fn take_bracketed(&mut self, text: &str) {
        match text.strip_prefix('$') {
            Some(currency) => self.take_letters(currency.chars().take_while(|&letter| letter != '-')),
            None => self.condition = self.condition.or(Condition::parse(text)),
        }
    }

    fn take_letters(&mut self, letters: impl IntoIterator<Item = char>) {
        self.pieces.extend(letters.into_iter().map(Piece::Letter));
    }
}

pub fn sections(code: &str) -> Vec<Section> {
    let code = code.replace("General", "@").replace("GENERAL", "@");
    let mut letters = code.chars().take(LONGEST_CODE);
    let mut sections = Vec::new();
    let mut section = Section::default();
    while let Some(letter) = letters.next() {
        match letter {
            ';' => sections.push(std::mem::take(&mut section)),
            '"' => section.take_letters(letters.by_ref().take_while(|&letter| letter != '"')),
            '\\' => section.take_letters(letters.next()),
            // The next letter only pads the cell.
            '_' | '*' => drop(letters.next()),
            '[' => section.take_bracketed(&letters.by_ref().take_while(|&letter| letter != ']').collect::<String>()),
            _ => section.pieces.push(piece(letter)),
        }
    }
    sections.push(section);
    sections
}

fn piece(letter: char) -> Piece {
    match letter {
        '0' => Piece::Zero,
        '#' | '?' => Piece::OptionalDigit,
        '@' => Piece::General,
        '.' => Piece::Point,
        ',' => Piece::Comma,
        '%' => Piece::PerCent,
        'E' | 'e' | '/' => Piece::Other,
        _ => Piece::Letter(letter),
    }
}
