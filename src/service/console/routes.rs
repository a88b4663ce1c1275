//! The views, the right that each needs, and the headers that all carry.

use std::sync::Arc;

use anyhow::Result;
use axum::Router;
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{AppendHeaders, IntoResponse, Response};
use axum::routing::{get, post};

use super::address::{self, Address};
use super::frame::{CLOSINGS, EVENTS, Frame, OVERVIEW, PERSONS, Section, VALUATIONS};
use super::page::{Answer, Page, Reply};
use super::preference::choice_to_remember;
use super::sign_in;
use super::state::Console;
use super::views::{closings, events, overview, persons, quote, reports, sealed, valuations};
use super::visit::Visit;
use crate::report::STYLE;
use crate::service::state::Service;

/// No script at all, and nothing from elsewhere.
const POLICY: &str = "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; \
                      frame-ancestors 'none'";

struct View {
    path: &'static str,
    /// Its right is the view's.
    section: Section,
    parameters: &'static [&'static str],
    answer: fn(&Visit<'_>) -> Answer,
}

const fn view(
    path: &'static str,
    section: Section,
    parameters: &'static [&'static str],
    answer: fn(&Visit<'_>) -> Answer,
) -> View {
    View { path, section, parameters, answer }
}

const VIEWS: &[View] = &[
    view(address::OVERVIEW, OVERVIEW, &[], overview::show),
    view(address::PERSONS, PERSONS, &["id", "from"], persons::search),
    view(address::PERSON, PERSONS, &["id", "at"], persons::covers),
    view(address::EXPLANATION, PERSONS, &["id", "at", "as"], persons::explanation),
    view(address::QUOTE, PERSONS, quote::PARAMETERS, quote::show),
    view(address::VALUATIONS, VALUATIONS, &["page"], valuations::list),
    view(address::VALUATION, VALUATIONS, &["at", "as"], valuations::of_day),
    view(address::COVER_FILE, VALUATIONS, &["at", "as"], valuations::cover_file),
    view(address::RUN, VALUATIONS, &["at", "as"], valuations::run),
    view(address::DIFFERENCE, VALUATIONS, &["from", "to", "as"], valuations::difference),
    view(address::KEPT_BACK, VALUATIONS, &[], valuations::kept_back),
    view(address::CLOSINGS, CLOSINGS, &[], closings::list),
    view(address::CLOSING, CLOSINGS, &["year", "as"], closings::of_year),
    view(address::SEALED_FILE, CLOSINGS, &["year", "name"], sealed::file),
    view(address::SEALED_PACKAGE, CLOSINGS, &["year"], sealed::package),
    view(address::REPORT, CLOSINGS, &["kind", "year", "quarter", "shares", "page", "as"], reports::show),
    view(address::EVENTS, EVENTS, &["page"], events::groups),
    view(address::HELD, EVENTS, &["code", "page"], events::held),
    view(address::REFUSED, EVENTS, &["reason", "page"], events::refused),
];

pub fn router(service: &Arc<Service>) -> Result<Router> {
    let console = Arc::new(Console::new(service)?);
    let style = ([(header::CONTENT_TYPE, "text/css; charset=utf-8")], [STYLE, include_str!("console.css")].concat());
    let icon = ([(header::CONTENT_TYPE, "image/svg+xml")], include_str!("icon.svg"));
    let mut router = Router::new()
        .route(address::STYLE, get(style))
        .route(address::ICON, get(icon))
        .route(address::SIGN_IN, get(sign_in::show).post(sign_in::submit))
        .route(address::SIGN_OUT, post(sign_in::sign_out));
    for view in VIEWS {
        let handler =
            async move |State(console): State<Arc<Console>>, request: Parts| view.serve(&console, &request).await;
        router = router.route(view.path, get(handler));
    }
    Ok(router.route_layer(middleware::from_fn_with_state(console.clone(), with_headers)).with_state(console))
}

impl View {
    async fn serve(&self, console: &Console, request: &Parts) -> Response {
        let language = console.language(request);
        let address = &Address::read(self.path, request.uri.query().unwrap_or_default().as_bytes()).without("lang");
        let token = match console.visitor(request).await {
            Ok(Some(token)) => token,
            unknown => {
                let form = sign_in::form(language, &address.to_string(), unknown.as_ref().err());
                let status = unknown.err().map_or(StatusCode::UNAUTHORIZED, |refusal| refusal.status);
                return Frame { address, token: None, section: None }.around(&Page { status, ..form });
            }
        };
        let visit = Visit { console, config: console.service.config(), token: &token, language, address };
        let frame = Frame { address, token: Some(&token), section: Some(&self.section) };
        // On the request's own thread: under load, each change of thread costs milliseconds.
        tokio::task::block_in_place(|| match self.attempt(&visit) {
            Ok(Reply::Page(page)) => frame.around(&page),
            Ok(Reply::Other(response)) => response,
            Err(refusal) => frame.around(&Page::of_refusal(language, &refusal)),
        })
    }

    fn attempt(&self, visit: &Visit<'_>) -> Answer {
        visit.require(self.section.right)?;
        visit.address.ensure_only(self.parameters)?;
        (self.answer)(visit)
    }
}

async fn with_headers(State(console): State<Arc<Console>>, request: Request, next: Next) -> Response {
    let (head, body) = request.into_parts();
    let choice = choice_to_remember(&head).map(|cookie| (header::SET_COOKIE, console.guarded(&cookie, &head)));
    // An address may have a person's id in it.
    let headers = [(header::CONTENT_SECURITY_POLICY, POLICY), (header::REFERRER_POLICY, "no-referrer")];
    (headers, AppendHeaders(choice), next.run(Request::from_parts(head, body)).await).into_response()
}
