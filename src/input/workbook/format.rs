//! What a cell's number format shows besides the number: a unit, or the pattern of an id.

use super::format_code::{Condition, Piece, Section, sections};
use crate::input::measure::Measure;

const OTHER_CURRENCIES: [&str; 8] = ["DM", "TDM", "CHF", "Fr.", "USD", "GBP", "£", "¥"];

#[derive(Clone, Default)]
pub struct NumberFormat(Vec<Pattern>);

impl NumberFormat {
    /// One of the formats that a workbook names by number, without giving its code.
    pub fn built_in(id: u32) -> Self {
        match id {
            2 => Self::parse("0.00"),
            9 | 10 => Self::parse("0%"),
            // These show the currency of the reader's computer.
            5..=8 | 42 | 44 => Self::parse("€"),
            _ => Self::default(),
        }
    }

    pub fn parse(code: &str) -> Self {
        Self(sections(code).into_iter().map(Pattern::of).collect())
    }

    /// Without conditions it is the first, since those for zero and negative numbers only show them in another way.
    pub fn pattern_for(&self, number: f64) -> Option<&Pattern> {
        self.0.iter().find(|pattern| pattern.condition.is_none_or(|condition| condition.holds_for(number)))
    }
}

/// One section of a format.
#[derive(Clone)]
pub struct Pattern {
    condition: Option<Condition>,
    pieces: Vec<Piece>,
    pub measure: Option<Measure>,
    pub other_currency: Option<&'static str>,
}

impl Pattern {
    fn of(Section { condition, pieces }: Section) -> Self {
        let letter = |piece: &Piece| if let Piece::Letter(letter) = piece { *letter } else { ' ' };
        let text: String = pieces.iter().map(letter).collect();
        let other_currency =
            OTHER_CURRENCIES.into_iter().find(|currency| text.split([' ', '/']).any(|word| word == *currency));
        Self { condition, measure: measure(&pieces, &text), other_currency, pieces }
    }

    /// How these digits are shown, if that differs from them: `000-007` for 7, or `1001.10` for 1001.1.
    pub fn label(&self, digits: &str) -> Option<String> {
        let has_pattern = self.pieces.iter().any(|piece| is_digit(piece) || *piece == Piece::General);
        let is_plain = self.pieces == [Piece::General];
        let is_amount = self.measure.is_some() || self.pieces.contains(&Piece::Comma) || digits.starts_with('-');
        if !has_pattern || is_plain || is_amount || self.pieces.contains(&Piece::Other) {
            return None;
        }
        let point = self.pieces.iter().position(|piece| *piece == Piece::Point);
        let label = match (digits.split_once('.'), point) {
            (None, None) => filled_from_right(&self.pieces, digits),
            (Some((whole, fraction)), Some(point)) => {
                let places = self.pieces[point..].iter().filter(|piece| **piece == Piece::Zero).count();
                format!("{}.{fraction:0<places$}", filled_from_right(&self.pieces[..point], whole))
            }
            _ => return None,
        };
        (label != digits).then_some(label)
    }
}

fn measure(pieces: &[Piece], text: &str) -> Option<Measure> {
    // A true per cent sign shows the number a hundredfold. One in quotes is a mere letter.
    if pieces.contains(&Piece::PerCent) {
        return Some(Measure::SHARE);
    }
    let named = Measure::within(text).or(text.contains('$').then_some(Measure::EUROS));
    // A comma after the last digit shows thousands, of a number that is held in full.
    let mut after_digits = pieces.iter().rev().take_while(|piece| !is_digit(piece));
    if after_digits.any(|piece| *piece == Piece::Comma) {
        return Some(Measure { unit: named.unwrap_or(Measure::PLAIN).unit, ..Measure::PLAIN });
    }
    named
}

fn is_digit(piece: &Piece) -> bool {
    matches!(piece, Piece::Zero | Piece::OptionalDigit)
}

/// The leftmost place takes all digits that are left over.
fn filled_from_right(pieces: &[Piece], digits: &str) -> String {
    let leftmost = pieces.iter().position(|piece| !matches!(piece, Piece::Letter(_)));
    let mut digits = digits.chars().rev();
    let mut reversed = String::new();
    for (place, piece) in pieces.iter().enumerate().rev() {
        match piece {
            Piece::Letter(letter) => reversed.push(*letter),
            Piece::Zero => reversed.push(digits.next().unwrap_or('0')),
            _ => reversed.extend(digits.next()),
        }
        if Some(place) == leftmost {
            reversed.extend(digits.by_ref());
        }
    }
    reversed.extend(digits);
    reversed.trim().chars().rev().collect()
}
