//! Finds a word however a file spells it.

/// The spellings of each word of a set; the first is the canonical one.
pub type Spellings = &'static [&'static [&'static str]];

/// Reduces a word to its letters and digits in lower case, with umlauts spelt out.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for letter in text.chars().flat_map(char::to_lowercase) {
        match letter {
            'ä' => folded.push_str("ae"),
            'ö' => folded.push_str("oe"),
            'ü' => folded.push_str("ue"),
            'ß' => folded.push_str("ss"),
            '\u{308}' => folded.push('e'),
            _ if letter.is_alphanumeric() => folded.push(letter),
            _ => {}
        }
    }
    folded
}

/// Whether the word is in a list that has spaces between its words.
pub fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The place of the word that has this spelling.
pub fn find(spellings: Spellings, text: &str) -> Option<usize> {
    if let Some(place) = spellings.iter().position(|word| word[0] == text) {
        return Some(place);
    }
    let folded = fold(text);
    spellings.iter().position(|word| word.iter().any(|spelling| folds_to(spelling, &folded)))
}

/// A declared spelling is folded already, but for the underscores of a canonical one.
fn folds_to(spelling: &str, folded: &str) -> bool {
    spelling.bytes().filter(|&byte| byte != b'_').eq(folded.bytes())
}

pub fn unknown(spellings: Spellings, text: &str) -> String {
    let names: Vec<_> = spellings.iter().map(|word| word[0]).collect();
    format!("{text:?} is not one of {}", names.join(", "))
}

/// The known name that is closest to a misspelt one.
pub fn nearest<'a>(text: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let text: String = text.to_lowercase().chars().take(64).collect();
    let likeness = |name: &str| strsim::jaro_winkler(&text, &name.to_lowercase());
    known.into_iter().max_by(|left, right| likeness(left).total_cmp(&likeness(right)))
}
