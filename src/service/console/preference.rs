//! The language that a visitor wants.

use axum::http::header;
use axum::http::request::Parts;

use super::sessions::cookie;
use super::state::Console;
use crate::base::keyword::Keyword;
use crate::base::language::Language;
use crate::service::request::header_text;

const COOKIE: &str = "bestand-language";
const SECONDS_OF_A_YEAR: u64 = 365 * 24 * 60 * 60;

impl Console {
    /// What was chosen with the switch, now or earlier; or what the browser asks for; or the service's own.
    pub fn language(&self, request: &Parts) -> Language {
        let chosen = switched_to(request).or_else(|| cookie(request, COOKIE).and_then(named));
        let preferred = chosen.or_else(|| accepted(header_text(request, header::ACCEPT_LANGUAGE)?));
        preferred.or(self.service.options.language).unwrap_or(self.service.config().settings.language)
    }
}

/// The cookie to set if the switch was used.
pub fn choice_to_remember(request: &Parts) -> Option<String> {
    switched_to(request).map(|language| format!("{COOKIE}={language}; Max-Age={SECONDS_OF_A_YEAR}"))
}

fn switched_to(request: &Parts) -> Option<Language> {
    let mut parameters = form_urlencoded::parse(request.uri.query()?.as_bytes());
    parameters.find(|(name, _)| name == "lang").and_then(|(_, tag)| named(&tag))
}

fn named(tag: &str) -> Option<Language> {
    let primary = tag.trim().split('-').next()?;
    Language::ALL.iter().copied().find(|language| language.name().eq_ignore_ascii_case(primary))
}

/// Of `fr, de-CH;q=0.9, en;q=0.8`, German. An entry that cannot be read asks for nothing.
fn accepted(list: &str) -> Option<Language> {
    let mut best = None;
    let mut best_weight = 0.0;
    for entry in list.split(',') {
        let (tag, weight) = entry.split_once(';').unwrap_or((entry, "q=1"));
        if let Some(language) = named(tag)
            && let Some(Ok(weight)) = weight.trim().strip_prefix("q=").map(str::parse::<f32>)
            && weight > best_weight
        {
            best = Some(language);
            best_weight = weight;
        }
    }
    best
}

#[test]
fn the_language_with_the_highest_weight_wins_and_the_first_among_equals() {
    for (list, wanted) in [
        ("fr, de-CH;q=0.9, en;q=0.8", Some(Language::German)),
        ("de;q=0.5, EN-us", Some(Language::English)),
        ("de,en", Some(Language::German)),
        ("de;q=0, en;q=x, *", None),
    ] {
        assert_eq!(accepted(list), wanted, "{list}");
    }
}
