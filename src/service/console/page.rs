//! What a view shows, without the frame around it.

use std::sync::Arc;

use axum::http::StatusCode;
use axum::response::Response;
use maud::{Markup, html};

use super::address::Address;
use super::works::Outlook;
use crate::base::language::Language;
use crate::report::{Block, Document, block_html};
use crate::service::refusal::Refusal;

pub const BEHIND: &str = "Events have arrived since this was worked out. Ask for it again in a while.";

pub enum Reply {
    Page(Page),
    /// A file, or the way to another view.
    Other(Response),
}

pub type Answer = Result<Reply, Refusal>;

/// It takes English, and keeps it in its language.
pub struct Page {
    pub language: Language,
    pub status: StatusCode,
    pub title: String,
    pub subtitle: String,
    pub parts: Vec<Markup>,
    /// It loads itself again.
    pub is_pending: bool,
    /// Its result lacks the latest events.
    pub is_behind: bool,
}

pub struct Link {
    pub text: String,
    pub to: Address,
}

impl Link {
    pub fn new(text: impl Into<String>, to: Address) -> Self {
        Self { text: text.into(), to }
    }
}

impl Page {
    pub fn new(language: Language, title: &str, subtitle: &str) -> Self {
        let title = language.say(title);
        let subtitle = language.say(subtitle);
        Self {
            language,
            status: StatusCode::OK,
            title,
            subtitle,
            parts: Vec::new(),
            is_pending: false,
            is_behind: false,
        }
    }

    pub fn of_refusal(language: Language, refusal: &Refusal) -> Self {
        let mut page = Self::new(language, "This cannot be shown", "");
        page.refuse(refusal);
        page
    }

    /// Below a form, which stays so that it can be put right.
    pub fn refuse(&mut self, refusal: &Refusal) {
        self.status = refusal.status;
        self.warn(refusal.to_string());
    }

    /// Takes the document's titles, and puts its blocks after what the page has so far.
    pub fn show(&mut self, document: &Document) {
        self.title = self.language.say(&document.title);
        self.subtitle = self.language.say(&document.subtitle);
        self.add_all(&document.blocks);
    }

    pub fn add_all(&mut self, blocks: &[Block]) {
        self.parts.extend(blocks.iter().map(|block| block_html(block, self.language)));
    }

    pub fn add(&mut self, block: impl Into<Block>) {
        self.add_all(&[block.into()]);
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.add(Block::Heading(text.into()));
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.add(Block::Text(text.into()));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.add(Block::Warning(text.into()));
    }

    pub fn warn_with(&mut self, text: &str, link: Option<Link>) {
        let link = link.map(|link| self.anchor(&link));
        self.parts.push(html! { p.warning { (self.language.say(text)) @if let Some(link) = link { " " (link) } } });
    }

    /// In one line, after a label that may be empty.
    pub fn links(&mut self, label: &str, links: impl IntoIterator<Item = Link>) {
        let anchors: Vec<_> = links.into_iter().map(|link| self.anchor(&link)).collect();
        if !anchors.is_empty() {
            let label = (!label.is_empty()).then(|| self.language.say(label));
            let line = html! { p.links { @if let Some(label) = label { span { (label) } } @for a in anchors { (a) } } };
            self.parts.push(line);
        }
    }

    fn anchor(&self, link: &Link) -> Markup {
        html! { a href=(link.to) { (self.language.say(&link.text)) } }
    }

    /// The result if there is one. Until then, the page shows how far it is.
    pub fn when_ready<T>(&mut self, outlook: Outlook<T>) -> Option<Arc<T>> {
        match outlook {
            Outlook::Ready { result, is_behind } => {
                self.is_behind = is_behind;
                if is_behind {
                    self.warn(BEHIND);
                }
                Some(result)
            }
            Outlook::Pending(share) => {
                self.show_progress(share);
                None
            }
        }
    }

    fn show_progress(&mut self, share: Option<f64>) {
        let percent = share.map(|share| (share * 100.0).floor());
        let stage = match percent {
            Some(percent) => format!("This is being worked out: {percent} per cent."),
            None => "This waits for other work on the whole portfolio.".to_owned(),
        };
        let words = self.language.say(&format!("{stage} The page loads itself again."));
        self.parts.push(html! { label.progress role="status" { progress max="100" value=[percent] {} (words) } });
        self.is_pending = true;
    }

    pub fn done(self) -> Answer {
        Ok(Reply::Page(self))
    }
}
