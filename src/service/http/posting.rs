//! `POST /v1/events`.

use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::body::Body;
use axum::extract::rejection::QueryRejection;
use axum::extract::{Query, State};
use axum::http::StatusCode;
use axum::response::IntoResponse;
use futures_util::StreamExt;
use serde::Deserialize;

use crate::base::limits;
use crate::input::{Hints, Source};
use crate::jobs::{Skipping, import};
use crate::service::refusal::{Answer, Refusal};
use crate::service::state::Service;

/// For the whole body.
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Reading {
    ids_as_written: bool,
    /// For a sender who gives each instance the same body.
    skip_foreign: bool,
}

pub async fn events(
    State(service): State<Arc<Service>>,
    reading: Result<Query<Reading>, QueryRejection>,
    body: Body,
) -> Answer {
    let Query(reading) = reading.map_err(Refusal::bad)?;
    let hints = Hints { ids_as_written: reading.ids_as_written, ..Hints::none() };
    let skipping = Skipping { refused: false, foreign: reading.skip_foreign };
    let too_slow = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "the body did not arrive in time");
    let source = tokio::time::timeout(PATIENCE, read_body(body)).await.map_err(too_slow)??;
    let importing =
        service.work(move |service, desk| import(&mut service.writer(), &source, &hints, skipping, desk.progress));
    let imported = importing.await?;
    service.status().counts.add(&imported.counts);
    let status = if imported.accepted { StatusCode::OK } else { StatusCode::UNPROCESSABLE_ENTITY };
    Ok((status, Json(imported)).into_response())
}

async fn read_body(body: Body) -> Result<Source, Refusal> {
    let mut bytes = Vec::new();
    let mut chunks = body.into_data_stream();
    while let Some(chunk) = chunks.next().await {
        bytes.extend(chunk.map_err(|error| Refusal::bad(format_args!("the body cannot be read: {error}")))?);
        if bytes.len() > limits::BODY_BYTES {
            return Err(Refusal::too_large());
        }
    }
    Ok(Source::memory("body", bytes.into()))
}
