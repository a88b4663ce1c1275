//! The last age of a table, where it stands for all higher ones too.

use crate::base::calendar::Age;
use crate::base::keyword::fold;

const BEFORE: [&str; 5] = ["ab", "from", "≥", ">=", "=>"];
/// As [`fold`] leaves them.
const AFTER: [&str; 12] = [
    "undaelter",
    "oderaelter",
    "undmehr",
    "odermehr",
    "undhoeher",
    "uaelter",
    "uae",
    "andover",
    "andolder",
    "orolder",
    "ormore",
    "plus",
];

/// The 100 of `100+`, `ab 100` or `100 Jahre und älter`.
pub fn open_age(text: &str) -> Option<Age> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let (before, rest) = text.split_at(text.find(is_digit)?);
    let (digits, after) = rest.split_at(rest.find(|letter| !is_digit(letter)).unwrap_or(rest.len()));
    let words = fold(after);
    let words = ["jahren", "jahre", "years"].iter().find_map(|years| words.strip_prefix(years)).unwrap_or(&words);
    let is_open = match before.trim() {
        "" => after.trim() == "+" || AFTER.contains(&words),
        before => BEFORE.contains(&before.to_lowercase().as_str()) && words.is_empty(),
    };
    digits.parse().ok().filter(|_| is_open)
}
