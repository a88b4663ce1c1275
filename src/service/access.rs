//! Bearer tokens: one to read, and another to write.

use std::sync::Arc;

use anyhow::{Result, ensure};
use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use super::http::Refusal;
use crate::base::limits;
use crate::config::{Secret, Settings};

/// Hashed, so that comparing takes the same time whatever the lengths.
pub struct Tokens {
    read: Option<[u8; 32]>,
    write: Option<[u8; 32]>,
}

impl Tokens {
    pub fn read(settings: &Settings) -> Result<Self> {
        let find = |variable, file: &Option<std::path::PathBuf>| {
            Ok::<_, anyhow::Error>(
                Secret::find(variable, file.as_deref())?.map(|token| Sha256::digest(token.expose()).into()),
            )
        };
        let (read, write) = (
            find("BESTAND_READ_TOKEN", &settings.http.read_token_file)?,
            find("BESTAND_WRITE_TOKEN", &settings.http.write_token_file)?,
        );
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
        let text = |name| request.headers().get(name).and_then(|value| value.to_str().ok());
        let bearer = text(header::AUTHORIZATION)
            .and_then(|value| value.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
        let given = bearer.map(|(_, token)| Sha256::digest(token.trim()));
        let is =
            |token: Option<[u8; 32]>| token.zip(given).is_some_and(|(token, given)| token.ct_eq(&given[..]).into());
        match (is(self.read), is(self.write)) {
            (false, false) => Err(Refusal(StatusCode::UNAUTHORIZED, "a valid bearer token is needed".to_owned())),
            (reads, _) if reads != is_reading => Err(Refusal(
                StatusCode::FORBIDDEN,
                format!("this needs the {} token", if reads { "write" } else { "read" }),
            )),
            _ if text(header::CONTENT_LENGTH).and_then(|length| length.parse::<u64>().ok())
                > Some(limits::BODY_BYTES as u64) =>
            {
                Err(Refusal::too_large())
            }
            _ => Ok(()),
        }
    }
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
