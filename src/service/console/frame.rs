//! What stands around every page: the sections, the switch of languages, and the sign-out.

use axum::response::{Html, IntoResponse, Response};
use maud::{DOCTYPE, Markup, html};

use super::address::{self, Address};
use super::page::Page;
use crate::base::keyword::Keyword;
use crate::base::language::Language;
use crate::config::Right;
use crate::service::credentials::Token;

const RELOAD_SECONDS: u32 = 2;

#[derive(PartialEq)]
pub struct Section {
    name: &'static str,
    pub path: &'static str,
    pub right: Right,
}

pub const OVERVIEW: Section = Section { name: "Overview", path: address::OVERVIEW, right: Right::Totals };
pub const PERSONS: Section = Section { name: "Persons", path: address::PERSONS, right: Right::Persons };
pub const VALUATIONS: Section = Section { name: "Valuations", path: address::VALUATIONS, right: Right::Totals };
pub const CLOSINGS: Section = Section { name: "Closings and reports", path: address::CLOSINGS, right: Right::Totals };
pub const EVENTS: Section = Section { name: "Held and refused", path: address::EVENTS, right: Right::Persons };

/// Those that the token opens.
pub fn sections(token: &Token) -> impl Iterator<Item = &'static Section> {
    [&OVERVIEW, &PERSONS, &VALUATIONS, &CLOSINGS, &EVENTS].into_iter().filter(|section| token.has(section.right))
}

pub struct Frame<'a> {
    pub address: &'a Address,
    /// Absent before signing in.
    pub token: Option<&'a Token>,
    pub section: Option<&'a Section>,
}

impl Frame<'_> {
    pub fn around(&self, page: &Page) -> Response {
        let language = page.language;
        let markup = html! {
            (DOCTYPE)
            html lang=(language) {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    @if page.is_pending { meta http-equiv="refresh" content=(RELOAD_SECONDS); }
                    title { (page.title) " · bestand" }
                    link rel="stylesheet" href=(address::STYLE);
                    link rel="icon" href=(address::ICON);
                }
                body.console {
                    a.skip href="#content" { (language.say("Skip to the content")) }
                    (self.bar(language))
                    main #content {
                        header { h1 { (page.title) } p { (page.subtitle) } }
                        @for part in &page.parts { (part) "\n" }
                    }
                }
            }
        };
        (page.status, Html(markup.into_string())).into_response()
    }

    fn bar(&self, language: Language) -> Markup {
        html! {
            div.bar {
                b { "bestand" }
                nav {
                    @for section in self.token.into_iter().flat_map(sections) {
                        @let current = (self.section == Some(section)).then_some("page");
                        a href=(section.path) aria-current=[current] { (language.say(section.name)) }
                    }
                }
                @for &other in Language::ALL.iter().filter(|other| **other != language) {
                    a href=(self.address.with("lang", other)) lang=(other) { (other.own_name()) }
                }
                @if let Some(token) = self.token {
                    form method="post" action=(address::SIGN_OUT) {
                        span { (token.name) }
                        button { (language.say("Sign out")) }
                    }
                }
            }
        }
    }
}
