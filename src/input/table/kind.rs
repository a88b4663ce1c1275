//! The rows that people and programs put among a table's data: rules, totals, counts and notes.

use super::columns::Columns;
use super::delimited::SEPARATORS;
use super::{Content, Role};
use crate::base::keyword::{fold, is_among};
use crate::input::Cell;
use crate::input::row::filled;

/// These lists hold words as [`fold`] leaves them, with spaces between.
const TOTALS: &str = "summe summen gesamt gesamtsumme gesamtergebnis insgesamt zusammen zwischensumme endsumme \
                      teilergebnis ergebnis kontrollsumme insg ges sa alle mittelwert durchschnitt \
                      total totals subtotal sum σ all average";
const NOTES: &str = "quelle quellen stand hinweis anmerkung fussnote erstellt gedruckt exportiert seite anzahl ende \
                     source note notes created printed exported page end eof trailer copyright completion elapsed";
const COUNTED: &str = "anzahl saetze satz satzanzahl datensaetze datensatz zeilen zeile ereignisse \
                       count rows row records record events";
const BESIDE_COUNTS: &str = "der betroffen ausgewaehlt exportiert gesamt insgesamt n \
                             number of total affected selected fetched returned exported s";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Also what is neither of the others, so that its faults are named.
    Data,
    /// Empty, a comment, or a line of dashes.
    Blank,
    Total,
    /// Sums without a label, or a text. Either is harmless only below the data.
    Note,
    /// How many rows the file says it has.
    Count(u64),
    /// A code and a number, such as `T;4`. It is a count only if the number is that of the rows.
    Trailer(u64),
}

impl Kind {
    pub fn of(cells: &[Cell<'_>], columns: &Columns) -> Self {
        if is_blank(cells) {
            return Self::Blank;
        }
        if columns.has_sign_of_data(cells) {
            return Self::Data;
        }
        if let Some(count) = stated_count(cells) {
            return Self::Count(count);
        }
        if has_total_label(cells, columns) {
            return Self::Total;
        }
        let is_note = !columns.resembles_data(cells) && (is_text(cells) || is_bare_sums(cells, columns));
        if is_note { Self::Note } else { trailer_count(cells, columns).map_or(Self::Data, Self::Trailer) }
    }
}

pub fn is_blank(cells: &[Cell<'_>]) -> bool {
    let mut texts = filled(cells).map(|(_, cell)| cell.as_text());
    match (texts.next(), texts.next()) {
        (None, _) => true,
        (Some(Some(text)), None) if text.starts_with('#') || text.starts_with("sep=") => true,
        _ => is_rule(cells),
    }
}

/// Scripts take such a row for a comment, but an id may begin so too.
pub fn has_comment_sign(cells: &[Cell<'_>]) -> bool {
    cells.first().and_then(Cell::as_text).is_some_and(|text| text.starts_with('#') || text.starts_with("//"))
}

/// As query tools and Markdown draw below a header.
fn is_rule(cells: &[Cell<'_>]) -> bool {
    let is_line = |text: &str| text.chars().all(|letter| "-=_+|: ─═┼".contains(letter));
    let mut texts = filled(cells).map(|(_, cell)| cell.as_text());
    texts.clone().all(|text| text.is_some_and(is_line)) && texts.any(|text| text.is_some_and(|text| text.len() > 1))
}

/// A number such as `1.234` is one word.
fn words(text: &str) -> impl Iterator<Item = String> {
    text.split([' ', '\u{a0}', '\n', ':', '=', '(', ')']).map(fold).filter(|word| !word.is_empty())
}

/// `Anzahl Sätze: 4` or `(4 rows affected)`, in one cell or several.
fn stated_count(cells: &[Cell<'_>]) -> Option<u64> {
    let texts: Option<Vec<_>> = filled(cells).map(|(_, cell)| cell.as_str().ok()).collect();
    let (numbers, others): (Vec<_>, Vec<_>) =
        texts?.into_iter().flat_map(words).partition(|word| word.parse::<u64>().is_ok());
    let counts_rows = others.iter().any(|word| is_among(COUNTED, word))
        && others.iter().all(|word| is_among(COUNTED, word) || is_among(BESIDE_COUNTS, word));
    match &numbers[..] {
        [number] if counts_rows => number.parse().ok(),
        _ => None,
    }
}

/// In a table with two keys or fewer, such a row may be data.
fn trailer_count(cells: &[Cell<'_>], columns: &Columns) -> Option<u64> {
    match filled(cells).collect::<Vec<_>>()[..] {
        [_code, (_, count)] if columns.keys().len() > 2 => count.as_str().ok()?.parse().ok(),
        _ => None,
    }
}

/// The label comes first, or stands in place of a key, as in `2024;Summe`.
fn has_total_label(cells: &[Cell<'_>], columns: &Columns) -> bool {
    let is_label = |cell: &Cell<'_>| cell.as_text().is_some_and(|text| words(text).any(|word| is_among(TOTALS, &word)));
    let mut keys = columns.keys().iter().filter_map(|&place| cells.get(place));
    let is_first = filled(cells).next().is_some_and(|(_, cell)| is_label(cell)) && !columns.resembles_data(cells);
    filled(cells).count() > 1 && (is_first || keys.any(is_label))
}

/// With one key alone, such a row may as well have lost that key.
fn is_bare_sums(cells: &[Cell<'_>], columns: &Columns) -> bool {
    let is_sum = |(place, cell): (usize, &Cell<'_>)| {
        let is_key = matches!(columns.role(place), Some(Role { is_key: true, .. }));
        !is_key && (Content::Number.fits(cell) || matches!(cell, Cell::Unusable(_)))
    };
    columns.keys().len() > 1 && filled(cells).all(is_sum)
}

fn is_text(cells: &[Cell<'_>]) -> bool {
    let mut texts = filled(cells).map(|(_, cell)| cell.as_text());
    let first = texts.clone().next().flatten().unwrap_or("");
    let has_known_label = words(first).next().is_some_and(|word| is_among(NOTES, &word) || is_among(TOTALS, &word));
    has_known_label || first.ends_with(':') || texts.all(|text| text.is_some_and(is_prose))
}

/// Unlike a row that has another separator than its file, or the stump of an id.
fn is_prose(text: &str) -> bool {
    const LETTERS_OF_A_WORD: usize = 4;
    let is_separator = |pair: &[u8]| SEPARATORS.contains(&pair[0]) && pair[1] != b' ';
    let has_separators = text.as_bytes().windows(2).filter(|pair| is_separator(pair)).count() > 1;
    let letters = text.chars().filter(|letter| letter.is_alphabetic()).count();
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let has_word = words(text).any(|word| word.len() >= LETTERS_OF_A_WORD && word.chars().all(char::is_alphabetic));
    !has_separators && has_word && letters >= digits
}
