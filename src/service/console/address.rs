//! Where each view is. Ids stand in the query, since a browser would tidy away a path such as `..`.

use std::fmt::{self, Display};
use std::net::SocketAddr;

use crate::config::Secret;

pub const OVERVIEW: &str = "/";
pub const SIGN_IN: &str = "/sign-in";
pub const SIGN_OUT: &str = "/sign-out";
pub const STYLE: &str = "/console.css";
pub const ICON: &str = "/icon.svg";
pub const PERSONS: &str = "/persons";
pub const PERSON: &str = "/person";
pub const EXPLANATION: &str = "/person/explanation";
pub const QUOTE: &str = "/person/quote";
pub const VALUATIONS: &str = "/valuations";
pub const VALUATION: &str = "/valuation";
pub const COVER_FILE: &str = "/valuation/covers";
pub const RUN: &str = "/run";
pub const DIFFERENCE: &str = "/difference";
pub const KEPT_BACK: &str = "/kept-back";
pub const CLOSINGS: &str = "/closings";
pub const CLOSING: &str = "/closing";
pub const SEALED_FILE: &str = "/closing/file";
pub const SEALED_PACKAGE: &str = "/closing/package";
pub const REPORT: &str = "/report";
pub const EVENTS: &str = "/events";
pub const HELD: &str = "/events/held";
pub const REFUSED: &str = "/events/refused";

#[derive(Clone, Debug)]
pub struct Address {
    pub path: &'static str,
    pub query: Vec<(String, String)>,
}

impl Address {
    pub fn of(path: &'static str) -> Self {
        Self { path, query: Vec::new() }
    }

    pub fn read(path: &'static str, query: &[u8]) -> Self {
        Self { path, query: form_urlencoded::parse(query).into_owned().collect() }
    }

    pub fn of_person(id: impl Display) -> Self {
        Self::of(PERSON).with("id", id)
    }

    /// In place of any value that it has.
    pub fn with(&self, name: &str, value: impl Display) -> Self {
        let mut address = self.without(name);
        address.query.push((name.to_owned(), value.to_string()));
        address
    }

    pub fn without(&self, name: &str) -> Self {
        let others = self.query.iter().filter(|(other, _)| other != name);
        Self { path: self.path, query: others.cloned().collect() }
    }
}

impl Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.path)?;
        if self.query.is_empty() {
            return Ok(());
        }
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.query).finish();
        write!(formatter, "?{query}")
    }
}

pub fn sign_in_link(server: SocketAddr, token: &Secret) -> String {
    format!("http://{server}{}", Address::of(SIGN_IN).with("token", token.expose()))
}
