//! The parameters that all queries take, and the desk at which they are answered.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Context;
use axum::Json;
use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequestParts, Path, Query};
use axum::http::request::Parts;
use axum::response::IntoResponse;
use serde::Serialize;

use crate::base::calendar::Date;
use crate::base::keyword::Keyword;
use crate::base::names::PersonId;
use crate::cover::Method;
use crate::input::argument;
use crate::jobs::{Desk, KnownAt};
use crate::service::credentials::Token;
use crate::service::refusal::{Answer, Refusal};
use crate::service::request::whole_number;
use crate::service::state::{Seen, Service};

const USUAL_ROWS: usize = 1000;
const MOST_ROWS: u64 = 100_000;

/// The variable part of a path. Its rejection is kept, to be answered like every other refusal.
pub type Segment = Result<Path<String>, PathRejection>;

/// The service, and the query's parameters.
pub struct Asked {
    service: Arc<Service>,
    pub token: Token,
    pub at: Date,
    method: Option<Method>,
    known_at: Option<u64>,
    pub limit: usize,
}

impl FromRequestParts<Arc<Service>> for Asked {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, service: &Arc<Service>) -> Result<Self, Refusal> {
        let Query(query) = Query::<HashMap<String, String>>::try_from_uri(&parts.uri).map_err(Refusal::bad)?;
        let mut asked = Self {
            service: service.clone(),
            token: parts.extensions.remove().context("the request has not passed the guard")?,
            at: service.config().settings.today(),
            method: None,
            known_at: None,
            limit: USUAL_ROWS,
        };
        for (name, text) in query {
            asked.set(&name, &text).map_err(|cause| Refusal::bad(format!("parameter {name}: {cause}")))?;
        }
        Ok(asked)
    }
}

impl Asked {
    fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        match name {
            "at" => self.at = argument::date(text)?,
            "method" => self.method = Some(Method::parse(text)?),
            "known_at" => self.known_at = Some(whole_number(text)?),
            "limit" => self.limit = whole_number(text)?.min(MOST_ROWS) as usize,
            _ => return Err("is not known; there are at, method, known_at and limit".to_owned()),
        }
        Ok(())
    }

    pub fn record_look(&self, route: &str, persons: impl IntoIterator<Item = PersonId>) -> anyhow::Result<()> {
        self.service.record_look(&self.token, route, Seen::of(persons))
    }

    /// Works on the request's own thread: under load, each change of thread costs milliseconds.
    pub fn answer<T: Serialize>(&self, work: impl FnOnce(Desk<'_>) -> anyhow::Result<T>) -> Answer {
        tokio::task::block_in_place(|| {
            let store = &self.service.store;
            let config = self.service.config();
            let log_position = store.snapshot()?.position();
            if self.known_at.is_some_and(|known_at| known_at > log_position) {
                return Err(Refusal::bad("parameter known_at: lies beyond the log"));
            }
            let mut desk = Desk::new(store, &config);
            desk.method = self.method.unwrap_or(desk.method);
            desk.known_at = self.known_at.map(KnownAt::Position);
            Ok(Json(work(desk)?).into_response())
        })
    }

    pub async fn answer_in_turn<T: Serialize>(&self, work: impl FnOnce(Desk<'_>) -> anyhow::Result<T>) -> Answer {
        let _turn = self.service.turn().await?;
        self.answer(work)
    }
}
