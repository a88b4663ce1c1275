//! The last age of a table, where it stands for all higher ones too.

use crate::base::calendar::Age;
use crate::base::keyword::{fold, is_among};

const FROM: [&str; 5] = ["ab", "from", "≥", ">=", "=>"];
const ABOVE: [&str; 4] = ["über", "over", "above", ">"];
/// As [`fold`] leaves them, with spaces between.
const AFTER: &str = "undaelter oderaelter uaelter uae undmehr odermehr umehr um undhoeher unddarueber ff \
                     andover andolder andabove orolder ormore plus";

/// The 100 of `100+`, `ab 100`, `über 99` or `100 Jahre und älter`.
pub fn open_age(text: &str) -> Option<Age> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let (before, rest) = text.split_at(text.find(is_digit)?);
    let (digits, after) = rest.split_at(rest.find(|letter| !is_digit(letter)).unwrap_or(rest.len()));
    let words = fold(after);
    let words = ["jahren", "jahre", "years"].iter().find_map(|years| words.strip_prefix(years)).unwrap_or(&words);
    let age: Age = digits.parse().ok()?;
    match before.trim().to_lowercase().as_str() {
        "" if words.is_empty() => after.ends_with('+').then_some(age),
        "" => is_among(AFTER, words).then_some(age),
        before if words.is_empty() && FROM.contains(&before) => Some(age),
        before if words.is_empty() && ABOVE.contains(&before) => age.checked_add(1),
        _ => None,
    }
}
