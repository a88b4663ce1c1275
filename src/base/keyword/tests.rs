use super::{Coded, Keyword, coded_keywords, find};

coded_keywords! {
    Shuffled {
        Third(2) = "third" | "dritte",
        First(0) = "first",
        Second(1) = "second" | "zweite",
    }
}

#[test]
fn a_coded_word_keeps_its_code_wherever_it_is_listed() {
    assert_eq!(Shuffled::Third.code(), 2);
    assert_eq!(Shuffled::Third.name(), "third");
    assert_eq!(Shuffled::from_code(2), Some(Shuffled::Third));
    assert_eq!(Shuffled::from_code(3), None);
    assert_eq!(Shuffled::find("Dritte"), Some(Shuffled::Third));
    assert_eq!(find(Shuffled::VOCABULARY, "Dritte"), Some(2));
    assert_eq!(Shuffled::VOCABULARY.name_of(2), Some("third"));
}

#[test]
fn coded_words_are_ordered_by_their_codes() {
    assert_eq!(Shuffled::ALL, [Shuffled::First, Shuffled::Second, Shuffled::Third]);
    assert!(Shuffled::ALL.is_sorted());
    assert_eq!(Shuffled::parse("fourth").unwrap_err(), r#""fourth" is not one of first, second, third"#);
}
