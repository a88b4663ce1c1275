//! A form that asks for a view. It is sent by GET, so that the view has an address.

use std::fmt::Display;

use maud::{Markup, html};

use super::page::Page;
use crate::base::calendar::{Date, Year};
use crate::base::language::Language;
use crate::base::limits;

pub struct Form<'a> {
    page: &'a mut Page,
    action: &'static str,
    fields: Vec<Markup>,
}

pub struct Choice {
    pub value: String,
    /// As it is shown.
    pub text: String,
}

impl Page {
    pub fn form(&mut self, action: &'static str) -> Form<'_> {
        Form { page: self, action, fields: Vec::new() }
    }
}

impl Form<'_> {
    fn language(&self) -> Language {
        self.page.language
    }

    fn labelled(mut self, label: &str, control: Markup) -> Self {
        self.fields.push(html! { label { span { (self.language().say(label)) } (control) } });
        self
    }

    /// Starts a new line of fields.
    pub fn further(mut self, title: &str) -> Self {
        self.fields.push(html! { p { (self.language().say(title)) } });
        self
    }

    pub fn hidden(mut self, name: &str, value: impl Display) -> Self {
        self.fields.push(html! { input type="hidden" name=(name) value=(value); });
        self
    }

    pub fn search(self, label: &str, name: &str, value: Option<&str>) -> Self {
        self.labelled(
            label,
            html! { input type="search" name=(name) value=[value] required autofocus autocomplete="off"; },
        )
    }

    pub fn amount(self, label: &str, name: &str, value: Option<&str>) -> Self {
        self.labelled(label, html! { input name=(name) value=[value] inputmode="decimal" size="9" autocomplete="off"; })
    }

    /// A browser's own field for dates would write them in the browser's notation, and not in the page's.
    pub fn day(self, label: &str, name: &str, value: Date) -> Self {
        let value = self.language().date(value);
        self.labelled(label, html! { input name=(name) value=(value) size="10" required autocomplete="off"; })
    }

    pub fn year(self, value: Year) -> Self {
        let years = limits::YEARS;
        let input =
            html! { input type="number" name="year" value=(value) min=(years.start()) max=(years.end()) required; };
        self.labelled("Year", input)
    }

    pub fn choice(self, label: &str, name: &str, chosen: Option<&str>, choices: impl Iterator<Item = Choice>) -> Self {
        let select = html! {
            select name=(name) {
                @for Choice { value, text } in choices {
                    option value=(value) selected[chosen == Some(value.as_str())] { (text) }
                }
            }
        };
        self.labelled(label, select)
    }

    pub fn tick(mut self, label: &str, name: &str, is_ticked: bool) -> Self {
        let label = self.language().say(label);
        self.fields
            .push(html! { label.tick { input type="checkbox" name=(name) value="yes" checked[is_ticked]; (label) } });
        self
    }

    /// Puts the form on its page.
    pub fn button(self, text: &str) {
        let text = self.language().say(text);
        let form = html! { form action=(self.action) { @for field in &self.fields { (field) } button { (text) } } };
        self.page.parts.push(form);
    }
}
