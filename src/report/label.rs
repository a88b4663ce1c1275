//! The names of columns and keywords, for people.

/// `surcharge_fund` as `Surcharge fund`.
pub fn label(name: &str) -> String {
    let hyphenated = name.replace("one_off", "one-off").replace("non_", "non-");
    let spaced = hyphenated.replace('_', " ").replace("rfb", "RfB");
    let mut letters = spaced.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}
