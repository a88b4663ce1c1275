//! The HTTP routes, as `openapi.json` describes them.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::sync::Arc;

use anyhow::Context;
use axum::body::Body;
use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequestParts, Path, Query, State};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::Serialize;
use serde_json::json;
use tokio::sync::{Semaphore, watch};

use super::access::{self, Tokens};
use super::{Service, lock, metrics};
use crate::base::calendar::{Date, Year};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::base::money::Cents;
use crate::cover::Method;
use crate::input::{Hints, Notation, Source, parse_date};
use crate::jobs::close::statements;
use crate::jobs::package::Seal;
use crate::jobs::runs::Run;
use crate::jobs::{Desk, KnownAt, import};
use crate::valuation::{CoverRow, positions};

const USUAL_ROWS: usize = 1000;
const MOST_ROWS: usize = 100_000;
/// Work on the whole portfolio uses all cores, so such requests take turns.
static WHOLE_PORTFOLIO: Semaphore = Semaphore::const_new(1);

#[derive(Debug, thiserror::Error)]
#[error("{1}")]
pub struct Refusal(pub StatusCode, pub String);

impl Refusal {
    pub fn too_large() -> Self {
        Self(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("the body is larger than the limit of {} bytes", limits::BODY_BYTES),
        )
    }

    fn bad(cause: impl ToString) -> Self {
        Self(StatusCode::BAD_REQUEST, cause.to_string())
    }

    fn not_found(what: &str) -> Self {
        Self(StatusCode::NOT_FOUND, format!("there is no such {what}"))
    }
}

impl From<anyhow::Error> for Refusal {
    fn from(error: anyhow::Error) -> Self {
        error.downcast().unwrap_or_else(|error| {
            tracing::error!(error = format!("{error:#}"), "a request failed");
            Self(StatusCode::INTERNAL_SERVER_ERROR, format!("{error:#}"))
        })
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, Json(json!({ "error": self.1 }))).into_response()
    }
}

type Answer = Result<Response, Refusal>;
type Segment = Result<Path<String>, PathRejection>;

fn day(text: &str) -> Result<Date, String> {
    parse_date(text, &Notation::new(&Hints::default()))
}

/// The service, and the query's parameters.
struct Asked {
    service: Arc<Service>,
    at: Date,
    method: Option<Method>,
    known_at: Option<u64>,
    limit: usize,
}

impl FromRequestParts<Arc<Service>> for Asked {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, service: &Arc<Service>) -> Result<Self, Refusal> {
        let Query(query) = Query::<HashMap<String, String>>::try_from_uri(&parts.uri).map_err(Refusal::bad)?;
        let mut asked = Self {
            service: service.clone(),
            at: service.config().settings.today(),
            method: None,
            known_at: None,
            limit: USUAL_ROWS,
        };
        for (name, text) in query {
            let number = || text.parse::<u64>().map_err(|_| format!("{text:?} is not a whole number"));
            let read = match name.as_str() {
                "at" => day(&text).map(|at| asked.at = at),
                "method" => Method::parse(&text).map(|method| asked.method = Some(method)),
                "known_at" => number().map(|position| asked.known_at = Some(position)),
                "limit" => number().map(|limit| asked.limit = limit.min(MOST_ROWS as u64) as usize),
                _ => Err("is not known; there are at, method, known_at and limit".to_owned()),
            };
            read.map_err(|cause| Refusal::bad(format!("parameter {name}: {cause}")))?;
        }
        Ok(asked)
    }
}

impl Asked {
    /// Works on the request's own thread: under load, each change of thread costs milliseconds.
    fn answer<T: Serialize>(&self, work: impl FnOnce(Desk<'_>) -> anyhow::Result<T>) -> Answer {
        tokio::task::block_in_place(|| {
            let config = self.service.config();
            let desk = Desk::new(&self.service.store, &config);
            if self.known_at > Some(desk.store.snapshot()?.position()) {
                return Err(Refusal::bad("parameter known_at: lies beyond the log"));
            }
            let desk = Desk {
                method: self.method.unwrap_or(desk.method),
                known_at: self.known_at.map(KnownAt::Position),
                ..desk
            };
            Ok(Json(work(desk)?).into_response())
        })
    }

    async fn answer_in_turn<T: Serialize>(&self, work: impl FnOnce(Desk<'_>) -> anyhow::Result<T>) -> Answer {
        let _turn = WHOLE_PORTFOLIO.acquire().await;
        self.answer(work)
    }
}

async fn person(asked: Asked, id: Segment) -> Answer {
    let (Path(id), at) = (id.map_err(Refusal::bad)?, asked.at);
    let work = move |desk: Desk<'_>| {
        let (history, rules) = (desk.person(&id)?.ok_or(Refusal::not_found("person"))?.history, &desk.config.rules);
        let (covers, held) = positions(&history, at, rules, desk.method);
        let covers: Vec<_> = covers
            .iter()
            .map(|(cover, position)| CoverRow::new(history.person.as_str(), cover.as_str(), position, at, rules))
            .collect();
        Ok(json!({ "person": history.person, "at": at, "method": desk.method, "held": held, "covers": covers }))
    };
    asked.answer(work)
}

async fn explanation(asked: Asked, id: Segment) -> Answer {
    let (Path(id), at) = (id.map_err(Refusal::bad)?, asked.at);
    asked.answer(move |desk| Ok(desk.explain(desk.person(&id)?.ok_or(Refusal::not_found("person"))?, at)))
}

async fn runs(asked: Asked) -> Answer {
    let limit = asked.limit;
    asked.answer(move |desk| {
        Run::days(&desk.store.folder)?
            .into_iter()
            .rev()
            .take(limit)
            .map(|day| Run::load(&desk.store.folder, day))
            .collect::<anyhow::Result<Vec<_>>>()
    })
}

async fn valuation(asked: Asked, date: Segment) -> Answer {
    let at = day(&date.map_err(Refusal::bad)?).map_err(Refusal::bad)?;
    asked.answer_in_turn(move |desk| desk.value(at, None)).await
}

async fn closings(asked: Asked) -> Answer {
    let seals = |desk: Desk<'_>| {
        let years = Seal::years(&desk.store.folder).into_iter();
        years
            .filter_map(|year| Seal::find(&desk.store.folder, year).transpose())
            .map(|seal| Ok(seal?.0.manifest))
            .collect::<anyhow::Result<Vec<_>>>()
    };
    asked.answer(seals)
}

async fn closing(asked: Asked, year: Segment) -> Answer {
    let year: Year = year
        .map_err(Refusal::bad)?
        .parse()
        .ok()
        .filter(|year| limits::YEARS.contains(year))
        .ok_or(Refusal::bad("the year cannot be read"))?;
    let work = move |desk: Desk<'_>| {
        let seal = Seal::find(&desk.store.folder, year)?;
        let closing =
            seal.as_ref().map_or_else(|| Ok(statements(&desk.ledger(year, None)?, desk.config)), Seal::closing)?;
        let cell = |(table, row, column, figure): (
            _,
            crate::closing::layout::RowCode,
            crate::closing::layout::ColumnCode,
            crate::closing::Figure,
        )| {
            json!({ "table": table, "row": row.to_string(), "column": column.to_string(), "amount": figure.number() })
        };
        Ok(
            json!({ "sealed": seal.is_some(), "closing": closing, "forms": closing.forms.cells().map(cell).collect::<Vec<_>>(), "journal": closing.journal }),
        )
    };
    asked.answer_in_turn(work).await
}

async fn held(asked: Asked) -> Answer {
    let (at, limit) = (asked.at, asked.limit);
    asked
        .answer_in_turn(move |desk| {
            desk.findings(at, Cents::ZERO, limit)
                .map(|findings| json!({ "count": findings.held_count, "held": findings.held }))
        })
        .await
}

async fn refused(asked: Asked) -> Answer {
    let limit = asked.limit;
    asked.answer(move |desk| Ok(json!({ "count": desk.snapshot()?.refused_count(), "refused": desk.refusals(limit)? })))
}

async fn events(State(service): State<Arc<Service>>, body: Body) -> Answer {
    let source = Source::memory(
        "body",
        axum::body::to_bytes(body, limits::BODY_BYTES).await.map_err(|_| Refusal::too_large())?[..].into(),
    );
    let imported = service
        .work(move |service, desk| {
            import::import(&mut lock(&service.writer), &source, &Hints::default(), false, desk.progress)
        })
        .await?;
    lock(&service.status).counts.add(&imported.counts);
    Ok((if imported.accepted { StatusCode::OK } else { StatusCode::UNPROCESSABLE_ENTITY }, Json(imported))
        .into_response())
}

async fn ready(State(service): State<Arc<Service>>) -> Response {
    let ready = lock(&service.status).is_ready();
    (if ready { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE }, Json(json!({ "ready": ready })))
        .into_response()
}

async fn prometheus(State(service): State<Arc<Service>>) -> Answer {
    Ok((
        [(header::CONTENT_TYPE, "text/plain; version=0.0.4")],
        service.work(|service, _| metrics::render(service)).await?,
    )
        .into_response())
}

pub async fn listen(
    service: Arc<Service>,
    address: SocketAddr,
    tokens: Tokens,
    mut stopping: watch::Receiver<bool>,
) -> anyhow::Result<tokio::task::JoinHandle<()>> {
    let listener =
        tokio::net::TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}"))?;
    tracing::info!(address = %listener.local_addr()?, "listening");
    if !address.ip().is_loopback() {
        tracing::warn!(
            "this address is not loopback, and the service speaks plain HTTP; put a proxy with TLS before it"
        );
    }
    if !tokens.can_read() {
        tracing::warn!("no read token is set (BESTAND_READ_TOKEN or http.read_token_file), so only /health answers");
    }
    let router = Router::new()
        .route("/health", get(Json(json!({ "status": "ok" }))))
        .route("/ready", get(ready))
        .route("/metrics", get(prometheus))
        .route("/openapi.json", get(([(header::CONTENT_TYPE, "application/json")], include_str!("openapi.json"))))
        .route("/v1/persons/{person}", get(person))
        .route("/v1/persons/{person}/explanation", get(explanation))
        .route("/v1/valuations", get(runs))
        .route("/v1/valuations/{date}", get(valuation))
        .route("/v1/closings", get(closings))
        .route("/v1/closings/{year}", get(closing))
        .route("/v1/held", get(held))
        .route("/v1/refused", get(refused))
        .route("/v1/events", post(events))
        .fallback(async || Refusal::not_found("route"))
        .layer(axum::middleware::from_fn_with_state(Arc::new(tokens), access::guard))
        .with_state(service);
    let server = axum::serve(listener, router)
        .with_graceful_shutdown(async move { drop(stopping.wait_for(|stop| *stop).await) });
    Ok(tokio::spawn(async {
        server.await.unwrap_or_else(|error| tracing::error!(%error, "the HTTP server has ended"))
    }))
}
