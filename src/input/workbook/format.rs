//! What a cell's number format shows besides the number: a unit, or the pattern of an id.

use crate::input::measure::Measure;

const OTHER_CURRENCIES: [&str; 8] = ["DM", "TDM", "CHF", "Fr.", "USD", "GBP", "£", "¥"];

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    /// A place that shows 0 if the number has no digit for it.
    Zero,
    OptionalDigit,
    Letter(char),
    Point,
    Comma,
    PerCent,
    /// An exponent, a fraction, a condition or the general format.
    Other,
}

/// Of a format's parts only the first counts, which is that of positive numbers.
#[derive(Clone, Default)]
pub struct NumberFormat {
    pieces: Vec<Piece>,
    pub measure: Option<Measure>,
    pub other_currency: Option<&'static str>,
}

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
        let pieces = pieces(code);
        let letters = pieces.iter().filter_map(|piece| match piece {
            Piece::Letter(letter) => Some(*letter),
            _ => None,
        });
        let text: String = letters.collect();
        let other_currency = OTHER_CURRENCIES.into_iter().find(|currency| text.trim() == *currency);
        Self { measure: measure(&pieces, &text), other_currency, pieces }
    }

    /// How these digits are shown, if that differs from them: `000-007` for 7, or `1001.10` for 1001.1.
    pub fn label(&self, digits: &str) -> Option<String> {
        let has_pattern = self.pieces.iter().any(|piece| matches!(piece, Piece::Zero | Piece::OptionalDigit));
        let is_amount = self.measure.is_some() || self.pieces.contains(&Piece::Comma) || digits.starts_with('-');
        if !has_pattern || is_amount || self.pieces.contains(&Piece::Other) {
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
    let shows_money = text.contains(['€', '$']).then_some(Measure::EUROS);
    let named = Measure::named(text).or(shows_money);
    // A comma after the last digit shows thousands, of a number that is held in full.
    let mut after_digits = pieces.iter().rev().take_while(|piece| !matches!(piece, Piece::Zero | Piece::OptionalDigit));
    if after_digits.any(|piece| *piece == Piece::Comma) {
        return Some(Measure { unit: named.unwrap_or(Measure::PLAIN).unit, ..Measure::PLAIN });
    }
    named
}

fn pieces(code: &str) -> Vec<Piece> {
    const LONGEST_CODE: usize = 255;
    let code = code.replace("General", "@").replace("GENERAL", "@");
    let mut letters = code.chars().take(LONGEST_CODE);
    let mut pieces = Vec::new();
    while let Some(letter) = letters.next() {
        match letter {
            ';' => break,
            '"' => pieces.extend(letters.by_ref().take_while(|&letter| letter != '"').map(Piece::Letter)),
            '\\' => pieces.extend(letters.next().map(Piece::Letter)),
            // The next letter only pads the cell.
            '_' | '*' => drop(letters.next()),
            '[' => pieces.extend(bracketed(&letters.by_ref().take_while(|&letter| letter != ']').collect::<String>())),
            '0' => pieces.push(Piece::Zero),
            '#' | '?' => pieces.push(Piece::OptionalDigit),
            '.' => pieces.push(Piece::Point),
            ',' => pieces.push(Piece::Comma),
            '%' => pieces.push(Piece::PerCent),
            'E' | 'e' | '/' | '@' => pieces.push(Piece::Other),
            _ => pieces.push(Piece::Letter(letter)),
        }
    }
    pieces
}

/// `$€-407` is a currency with its locale, `>100` a condition, and anything else a colour.
fn bracketed(text: &str) -> Vec<Piece> {
    match text.strip_prefix('$') {
        Some(currency) => currency.chars().take_while(|&letter| letter != '-').map(Piece::Letter).collect(),
        None if text.starts_with(['<', '>', '=']) => vec![Piece::Other],
        None => Vec::new(),
    }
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
