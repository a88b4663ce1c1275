//! Which right each request needs, and whether its bearer token has it.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use crate::base::limits;
use crate::config::Right;
use crate::service::refusal::Refusal;
use crate::service::request::{bearer_token, header_text, peer};
use crate::service::state::Service;

/// Any one of them will do. A route that is not named here may show persons.
fn rights_for(request: &Parts) -> &'static [Right] {
    if !matches!(request.method, Method::GET | Method::HEAD) {
        return &[Right::Write];
    }
    let segments: Vec<_> = request.uri.path().split('/').collect();
    match segments[..] {
        ["", "health"] => &[],
        ["", "ready" | "metrics"] => &[Right::Monitor],
        ["", "openapi.json"] => &[Right::Monitor, Right::Totals, Right::Persons],
        ["", "v1", "valuations" | "closings", ..] => &[Right::Totals],
        _ => &[Right::Persons],
    }
}

async fn admit(request: &mut Parts, service: &Service) -> Result<(), Refusal> {
    let rights = rights_for(request);
    let Some(first) = rights.first() else { return Ok(()) };
    let unknown = || Refusal::new(StatusCode::UNAUTHORIZED, "a valid bearer token is needed");
    let given = bearer_token(request).ok_or_else(unknown)?;
    let token = service.token(given, peer(request)?).await?.ok_or_else(unknown)?;
    if !rights.iter().any(|right| token.has(*right)) {
        let unnamed = if *first == Right::Write { Right::Write } else { Right::Read };
        let cause = format!("this needs the {unnamed} token, or one with the right {first}");
        return Err(Refusal::new(StatusCode::FORBIDDEN, cause));
    }
    if announced_length(request).is_some_and(|length| length > limits::BODY_BYTES as u64) {
        return Err(Refusal::too_large());
    }
    request.extensions.insert(token);
    Ok(())
}

/// A body without a readable length meets the limit while it is read.
fn announced_length(request: &Parts) -> Option<u64> {
    header_text(request, header::CONTENT_LENGTH)?.parse().ok()
}

pub async fn guard(State(service): State<Arc<Service>>, request: Request, next: Next) -> Response {
    let (mut head, body) = request.into_parts();
    match admit(&mut head, &service).await {
        Ok(()) => next.run(Request::from_parts(head, body)).await,
        Err(refusal) => refusal.into_response(),
    }
}

/// For every answer, also the console's.
pub async fn with_common_headers(mut response: Response) -> Response {
    if response.status() == StatusCode::UNAUTHORIZED {
        response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}
