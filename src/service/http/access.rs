//! Which right each request needs, and whether its bearer token has it.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::refusal::Refusal;
use crate::base::limits;
use crate::config::Right;
use crate::service::credentials::Credentials;
use crate::service::state::Service;

/// Any one of them will do. A route that is not named here may show persons.
fn rights_for(request: &Request) -> &'static [Right] {
    if !matches!(*request.method(), Method::GET | Method::HEAD) {
        return &[Right::Write];
    }
    let segments: Vec<_> = request.uri().path().split('/').collect();
    match segments[..] {
        ["", "health"] => &[],
        ["", "ready" | "metrics"] => &[Right::Monitor],
        ["", "openapi.json"] => &[Right::Monitor, Right::Totals, Right::Persons],
        ["", "v1", "valuations" | "closings", ..] => &[Right::Totals],
        _ => &[Right::Persons],
    }
}

fn admit(request: &mut Request, credentials: &Credentials) -> Result<(), Refusal> {
    let rights = rights_for(request);
    let Some(first) = rights.first() else { return Ok(()) };
    let Some(token) = bearer_token(request).and_then(|given| credentials.find(given)) else {
        return Err(Refusal::new(StatusCode::UNAUTHORIZED, "a valid bearer token is needed"));
    };
    if !rights.iter().any(|right| token.has(*right)) {
        let unnamed = if *first == Right::Write { Right::Write } else { Right::Read };
        let cause = format!("this needs the {unnamed} token, or one with the right {first}");
        return Err(Refusal::new(StatusCode::FORBIDDEN, cause));
    }
    if announced_length(request).is_some_and(|length| length > limits::BODY_BYTES as u64) {
        return Err(Refusal::too_large());
    }
    request.extensions_mut().insert(token.clone());
    Ok(())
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

pub async fn guard(State(service): State<Arc<Service>>, mut request: Request, next: Next) -> Response {
    let mut response = match admit(&mut request, &service.credentials()) {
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
