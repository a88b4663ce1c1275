//! The spaces that come into a TOML file when it is pasted from a letter or a web page.

use toml_parser::Source;

fn is_odd_space(letter: char) -> bool {
    !letter.is_ascii() && (letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{feff}'))
}

/// The text with a plain space for each no-break space or the like, except within quotes.
pub fn with_plain_spaces(text: &str) -> String {
    // As many spaces as the letter has bytes, so that each token lies where it does in `text`.
    let mut plain = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_odd_space(letter) { plain.push_str(&" ".repeat(letter.len_utf8())) } else { plain.push(letter) }
    }
    let mut restored = plain.clone();
    for token in Source::new(&plain).lex() {
        let is_quoted = token.kind().encoding().is_some();
        let span = token.span().start()..token.span().end();
        if is_quoted && let Some(written) = text.get(span.clone()) {
            restored.replace_range(span, written);
        }
    }
    restored
}
