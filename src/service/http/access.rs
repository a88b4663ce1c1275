//! Bearer tokens: one to read, and another to write.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use super::refusal::Refusal;
use crate::base::limits;
use crate::config::{Secret, Settings};

type TokenHash = [u8; 32];

/// Hashed, so that comparing takes the same time whatever the lengths.
pub struct Tokens {
    read: Option<TokenHash>,
    write: Option<TokenHash>,
}

impl Tokens {
    pub fn read(settings: &Settings) -> Result<Self> {
        let read = configured_token("BESTAND_READ_TOKEN", settings.http.read_token_file.as_deref())?;
        let write = configured_token("BESTAND_WRITE_TOKEN", settings.http.write_token_file.as_deref())?;
        ensure!(read.is_none() || read != write, "the read token and the write token must differ");
        Ok(Self { read, write })
    }

    pub fn can_read(&self) -> bool {
        self.read.is_some()
    }

    fn admit(&self, request: &Request) -> Result<(), Refusal> {
        let is_reading = matches!(*request.method(), Method::GET | Method::HEAD);
        if is_reading && request.uri().path() == "/health" {
            return Ok(());
        }
        let given = bearer_token(request).map(hash);
        let may_read = is_same(self.read, given);
        let may_write = is_same(self.write, given);
        if !may_read && !may_write {
            return Err(Refusal::new(StatusCode::UNAUTHORIZED, "a valid bearer token is needed"));
        }
        if is_reading && !may_read {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "this needs the read token"));
        }
        if !is_reading && !may_write {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "this needs the write token"));
        }
        if announced_length(request).is_some_and(|length| length > limits::BODY_BYTES as u64) {
            return Err(Refusal::too_large());
        }
        Ok(())
    }
}

fn hash(token: &str) -> TokenHash {
    Sha256::digest(token).into()
}

fn configured_token(variable: &str, file: Option<&Path>) -> Result<Option<TokenHash>> {
    let secret = Secret::find(variable, file)?;
    Ok(secret.map(|secret| hash(secret.expose())))
}

fn is_same(configured: Option<TokenHash>, given: Option<TokenHash>) -> bool {
    configured.zip(given).is_some_and(|(configured, given)| configured.ct_eq(&given[..]).into())
}

/// A header that is not text counts as absent.
fn header_text(request: &Request, name: HeaderName) -> Option<&str> {
    request.headers().get(name)?.to_str().ok()
}

fn bearer_token(request: &Request) -> Option<&str> {
    let (scheme, token) = header_text(request, header::AUTHORIZATION)?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then_some(token.trim())
}

/// A body without a readable length meets the limit while it is read.
fn announced_length(request: &Request) -> Option<u64> {
    header_text(request, header::CONTENT_LENGTH)?.parse().ok()
}

pub async fn guard(State(tokens): State<Arc<Tokens>>, request: Request, next: Next) -> Response {
    let mut response = match tokens.admit(&request) {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    if response.status() == StatusCode::UNAUTHORIZED {
        response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}
