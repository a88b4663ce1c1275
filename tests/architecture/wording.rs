//! Each sentence of the source has its German.

use std::fs;
use std::sync::LazyLock;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use regex_lite::Regex;
use toml_edit::DocumentMut;

use crate::assert_none;
use crate::tree::Tree;

const CATALOGUE: &str = "src/report/language/de";

/// What these say reaches only standard error, the log or a program, and stays English.
const UNSHOWN_CALLS: &[&str] = &[
    "anyhow",
    "assert",
    "bail",
    "context",
    "debug",
    "ensure",
    "expect",
    "info",
    "unreachable",
    "warn",
    "with_context",
];

const UNSHOWN: &str = include_str!("unshown.txt");
/// Shorter words of a formula are symbols in any language.
const SHORTEST_WORD: usize = 4;

/// Stands for a hole, in the source's notation or the catalogue's.
const HOLE: &str = "\0";

struct Literal {
    file: String,
    line: usize,
    text: String,
    /// A word of a formula.
    is_symbol: bool,
}

fn with_plain_holes(text: &str) -> String {
    static HOLES: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\{[^{}]*\}").unwrap());
    // An entry may end with a hole for whatever the code appends.
    HOLES.replace_all(text.strip_suffix("{@}").unwrap_or(text), HOLE).into_owned()
}

fn words_of(symbol: &str) -> Vec<String> {
    let words = symbol.split(|letter: char| !letter.is_ascii_alphabetic());
    words.filter(|word| word.len() >= SHORTEST_WORD && !is_capitalised(word)).map(str::to_owned).collect()
}

/// Passes over attributes, but for the messages of errors.
fn gather(file: &str, tokens: TokenStream, literals: &mut Vec<Literal>) {
    let mut before = String::new();
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let is_attribute = group.delimiter() == Delimiter::Bracket && before == "#";
                let is_unshown = UNSHOWN_CALLS.contains(&before.as_str());
                if !is_unshown && (!is_attribute || group.stream().to_string().starts_with("error")) {
                    gather(file, group.stream(), literals);
                }
            }
            TokenTree::Literal(literal) => {
                if let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) {
                    // In `formula!`: given reserve as "V"; "symbol" = …
                    let is_symbol = before == "as" || (before == ";" && file.starts_with("src/cover/rules/"));
                    let line = literal.span().start().line;
                    let found = |text| Literal { file: file.to_owned(), line, text, is_symbol };
                    let texts = if is_symbol { words_of(&text.value()) } else { vec![with_plain_holes(&text.value())] };
                    literals.extend(texts.into_iter().map(found));
                }
            }
            _ => {}
        }
        before = match token {
            TokenTree::Punct(mark) if mark.as_char() == '!' => before,
            TokenTree::Group(_) => String::new(),
            other => other.to_string(),
        };
    }
}

fn literals(tree: &Tree) -> Vec<Literal> {
    let mut literals = Vec::new();
    for file in tree.files.values() {
        for item in &file.items {
            gather(&file.path, item.to_token_stream(), &mut literals);
        }
    }
    literals
}

fn english_keys() -> Vec<String> {
    let mut keys = Vec::new();
    for file in fs::read_dir(CATALOGUE).unwrap() {
        let entries: DocumentMut = fs::read_to_string(file.unwrap().path()).unwrap().parse().unwrap();
        for (key, item) in entries.iter() {
            match item.as_table() {
                Some(table) => keys.extend(table.iter().map(|(english, _)| with_plain_holes(english))),
                None => keys.push(with_plain_holes(key)),
            }
        }
    }
    keys
}

fn is_capitalised(text: &str) -> bool {
    matches!(text.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', ..])
}

impl Literal {
    /// A single word in small letters is most often a key; the product's tests find those that are shown.
    fn is_prose(&self) -> bool {
        let is_word = |word: &str| word.len() > 1 && word.bytes().all(|letter| letter.is_ascii_lowercase());
        let has_words = self.text.contains(' ') && self.text.split([' ', ',', ';', ':']).any(is_word);
        self.is_symbol || has_words || is_capitalised(&self.text)
    }

    fn is_unshown(&self) -> bool {
        let lines = UNSHOWN.lines().filter(|line| line.starts_with("src/"));
        let mut starts = lines.map(|line| line.split_once('\t').unwrap_or((line, "")));
        starts.any(|(path, text)| self.file.starts_with(path) && self.text.starts_with(text))
    }
}

/// A text that starts a sentence must be a whole entry. Any other may be a piece of one.
fn is_in(key: &str, text: &str) -> bool {
    let mut rest = key.trim_start_matches([' ', '\0']);
    for (place, piece) in text.split(HOLE).map(|piece| piece.trim_matches([' ', ';'])).enumerate() {
        match rest.split_once(piece) {
            Some((before, _)) if place == 0 && is_capitalised(text) && !before.is_empty() => return false,
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    !is_capitalised(text) || text.ends_with([' ', '\0']) || rest.is_empty()
}

fn untranslated(tree: &Tree, keys: &[String]) -> Vec<String> {
    let mut findings = Vec::new();
    for literal in literals(tree).iter().filter(|literal| literal.is_prose() && !literal.is_unshown()) {
        let Literal { file, line, text, .. } = literal;
        if !keys.iter().any(|key| is_in(key, text)) {
            findings.push(format!("{file}:{line}: no German in {CATALOGUE} for {:?}", text.replace(HOLE, "{}")));
        }
    }
    findings
}

#[test]
fn each_sentence_has_its_german() {
    assert_none(&untranslated(&Tree::of_project(), &english_keys()));
}

#[test]
fn a_new_or_changed_sentence_is_found() {
    let code = r#"/// Not a literal.
    fn page() {
        let title = format!("Valuation at {at}");
        let changed = format!("Valuation on {at}");
        html! { p { (say("Reserve")) } }
        bail!("only standard error has it");
    }"#;
    let keys = ["Valuation at {#}", "Total of the Reserve"].map(with_plain_holes);
    assert_eq!(
        untranslated(&Tree::of_texts(&[("src/lib.rs", code)]), &keys),
        [
            format!("src/lib.rs:4: no German in {CATALOGUE} for \"Valuation on {{}}\""),
            format!("src/lib.rs:5: no German in {CATALOGUE} for \"Reserve\"")
        ]
    );
}
