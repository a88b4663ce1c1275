//! The routes, and what each answers.

use std::sync::Arc;

use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde_json::json;

use super::asked::{Asked, Segment};
use super::closings::{CLOSING, closing, closings};
use super::posting;
use crate::input::argument;
use crate::jobs::{Desk, Refused, Run};
use crate::service::metrics;
use crate::service::refusal::{Answer, Refusal};
use crate::service::state::Service;
use crate::store::Person;
use crate::stream::person_in;
use crate::valuation::{Positions, Tolerance};

/// The routes that show persons, as the access record names them.
const PERSON: &str = "/v1/persons/{person}";
const EXPLANATION: &str = "/v1/persons/{person}/explanation";
const HELD: &str = "/v1/held";
const REFUSED: &str = "/v1/refused";

pub fn router() -> Router<Arc<Service>> {
    Router::new()
        .route("/health", get(Json(json!({ "status": "ok" }))))
        .route("/ready", get(ready))
        .route("/metrics", get(prometheus))
        .route("/openapi.json", get(openapi))
        .route(PERSON, get(person))
        .route(EXPLANATION, get(explanation))
        .route("/v1/valuations", get(runs))
        .route("/v1/valuations/{date}", get(valuation))
        .route("/v1/closings", get(closings))
        .route(CLOSING, get(closing))
        .route(HELD, get(held))
        .route(REFUSED, get(refused))
        .route("/v1/events", post(posting::events))
        .fallback(async || Refusal::not_found("route"))
}

async fn ready(State(service): State<Arc<Service>>) -> Response {
    let is_ready = service.status().is_ready();
    let status = if is_ready { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE };
    (status, Json(json!({ "ready": is_ready }))).into_response()
}

async fn prometheus(State(service): State<Arc<Service>>) -> Answer {
    let text = service.work(|service, _| metrics::render(service)).await?;
    Ok(with_content_type("text/plain; version=0.0.4", text))
}

async fn openapi() -> Response {
    with_content_type("application/json", include_str!("../openapi.json"))
}

fn with_content_type(content_type: &'static str, body: impl IntoResponse) -> Response {
    ([(header::CONTENT_TYPE, content_type)], body).into_response()
}

async fn person(asked: Asked, id: Segment) -> Answer {
    let Path(id) = id.map_err(Refusal::bad)?;
    asked.answer(|desk| {
        let history = look_at(&asked, PERSON, desk, &id)?.history;
        let rules = &desk.config.rules;
        let positions = Positions::on(&history, asked.at, rules, desk.method);
        let rows = positions.rows(&history.person, asked.at, rules);
        let held = positions.held;
        Ok(json!({ "person": history.person, "at": asked.at, "method": desk.method, "held": held, "covers": rows }))
    })
}

async fn explanation(asked: Asked, id: Segment) -> Answer {
    let Path(id) = id.map_err(Refusal::bad)?;
    asked.answer(|desk| {
        let person = look_at(&asked, EXPLANATION, desk, &id)?;
        Ok(desk.explain(person, asked.at))
    })
}

/// An id that the store does not have is not recorded, since it may be an erased person's.
fn look_at(asked: &Asked, route: &str, desk: Desk<'_>, id: &str) -> anyhow::Result<Person> {
    let person = desk.person(id)?.ok_or_else(|| Refusal::not_found("person"))?;
    asked.record_look(route, [person.history.person.clone()])?;
    Ok(person)
}

async fn runs(asked: Asked) -> Answer {
    asked.answer(|desk| {
        let folder = &desk.store.folder;
        let latest_days = Vec::from_iter(Run::days(folder)?.into_iter().rev().take(asked.limit));
        Run::of_days(folder, &latest_days)
    })
}

async fn valuation(asked: Asked, date: Segment) -> Answer {
    let Path(date) = date.map_err(Refusal::bad)?;
    let at = argument::date(&date).map_err(Refusal::bad)?;
    asked.answer_in_turn(|desk| desk.value(at, None)).await
}

async fn held(asked: Asked) -> Answer {
    let list = |desk: Desk<'_>| {
        let findings = desk.findings(asked.at, Tolerance::ROUNDING, asked.limit)?;
        asked.record_look(HELD, findings.held.iter().map(|row| row.person.clone()))?;
        Ok(json!({ "count": findings.held_count, "held": findings.held }))
    };
    asked.answer_in_turn(list).await
}

async fn refused(asked: Asked) -> Answer {
    asked.answer(|desk| {
        let snapshot = desk.snapshot()?;
        let refusals = snapshot.refusals(asked.limit).collect::<anyhow::Result<Vec<_>>>()?;
        asked.record_look(REFUSED, refusals.iter().filter_map(|refusal| person_in(&refusal.content)))?;
        let refused: Vec<_> = refusals.into_iter().map(Refused::from).collect();
        Ok(json!({ "count": snapshot.refused_count(), "refused": refused }))
    })
}
