//! Whose a refused message is.

use crate::cover::Field;
use crate::store::Refusal;
use crate::stream::person_in;

/// By the person that it names. If none can be read, it may be anybody's whose id is one of its words.
pub fn is_of_any(refusal: &Refusal, is_chosen: impl Fn(&str) -> bool) -> bool {
    if let Some(person) = person_in(&refusal.content) {
        return is_chosen(person.as_str());
    }
    let content = String::from_utf8_lossy(&refusal.content);
    let about_person = refusal.reason.split_once(&format!("field {}:", Field::Person)).map(|(_, cause)| cause);
    about_person.into_iter().chain([&*content]).any(|text| {
        let words = text.split(|letter| ends_text(letter) || " ,;:=".contains(letter));
        text.split(ends_text).chain(words).any(&is_chosen)
    })
}

/// In JSON a quote, and in a protobuf the bytes between its fields.
fn ends_text(letter: char) -> bool {
    letter == '"' || letter.is_control() || letter == char::REPLACEMENT_CHARACTER
}

#[test]
fn a_refusal_is_its_persons_and_a_broken_one_anybodys_that_it_mentions() {
    let is_theirs = |content: &str| {
        let refusal = Refusal { source: String::new(), reason: String::new(), content: content.into() };
        is_of_any(&refusal, |id| ["1", "A 7"].contains(&id))
    };
    assert!(is_theirs(r#"{"person":"A 7","cover":"2","effective":"never"}"#));
    assert!(!is_theirs(r#"{"person":"2","cover":"1"}"#));
    assert!(is_theirs(r#"{"id":"x",,"person":"A 7""#));
    assert!(is_theirs("e9;1;entry;1980-03-04"));
    assert!(!is_theirs("e9;11;entry"));
}
