//! The answer to a request that is not served.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::base::limits;
use crate::jobs::WouldLackErased;

pub type Answer = Result<Response, Refusal>;

#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Refusal {
    pub status: StatusCode,
    cause: String,
}

impl Refusal {
    pub fn new(status: StatusCode, cause: impl ToString) -> Self {
        Self { status, cause: cause.to_string() }
    }

    pub fn bad(cause: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, cause)
    }

    pub fn not_found(what: &str) -> Self {
        Self::new(StatusCode::NOT_FOUND, format!("there is no such {what}"))
    }

    pub fn too_large() -> Self {
        let cause = format!("the body is larger than the limit of {} bytes", limits::BODY_BYTES);
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, cause)
    }
}

/// A refusal that was passed on as an error keeps its status; any other error is the service's own.
impl From<anyhow::Error> for Refusal {
    fn from(error: anyhow::Error) -> Self {
        if error.is::<WouldLackErased>() {
            return Self::new(StatusCode::GONE, error);
        }
        error.downcast().unwrap_or_else(|error| {
            let cause = format!("{error:#}");
            tracing::error!(error = cause, "a request failed");
            Self::new(StatusCode::INTERNAL_SERVER_ERROR, cause)
        })
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let body = Json(json!({ "error": self.cause }));
        (self.status, body).into_response()
    }
}
