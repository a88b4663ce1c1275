//! What the routes and the console both read of a request.

use anyhow::Context;
use axum::http::request::Parts;
use axum::http::{HeaderName, header};

use super::brake::Peer;
use crate::base::calendar::Year;
use crate::base::limits;

/// In place of the person that a closing's finding names.
pub const UNSEEN_PERSON: &str = "a person whom this token may not see";

/// A header that is not text counts as absent.
pub fn header_text(request: &Parts, name: HeaderName) -> Option<&str> {
    request.headers.get(name)?.to_str().ok()
}

pub fn bearer_token(request: &Parts) -> Option<&str> {
    let (scheme, token) = header_text(request, header::AUTHORIZATION)?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then_some(token.trim())
}

pub fn peer(request: &Parts) -> anyhow::Result<Peer> {
    request.extensions.get().copied().context("the request has come without a connection")
}

pub fn year(text: &str) -> Result<Year, String> {
    match text.parse() {
        Ok(year) if limits::YEARS.contains(&year) => Ok(year),
        _ => Err("the year cannot be read".to_owned()),
    }
}

pub fn whole_number(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("{text:?} is not a whole number"))
}
