//! Signing in and out.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderName, StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use maud::html;
use tokio::time::timeout;

use super::address::{Address, OVERVIEW, SIGN_IN};
use super::frame::{Frame, sections};
use super::page::Page;
use super::state::Console;
use crate::base::language::Language;
use crate::service::credentials::Token;
use crate::service::refusal::Refusal;
use crate::service::request::{bearer_token, header_text, peer};

const FORM_BYTES: usize = 16 * 1024;
const FORM_PATIENCE: Duration = Duration::from_secs(10);

impl Console {
    /// By the bearer token if there is one, and otherwise by the cookie.
    pub async fn visitor(&self, request: &Parts) -> Result<Option<Token>, Refusal> {
        if let Some(given) = bearer_token(request) {
            return self.service.token(given, peer(request)?).await;
        }
        let session = self.sessions.token(request, Instant::now());
        Ok(session.and_then(|token| self.service.credentials().with_fingerprint(token).cloned()))
    }

    async fn admit(&self, request: &Parts, given: &str, by_link: bool) -> Result<Admission, Refusal> {
        let wrong = || Refusal::new(StatusCode::UNAUTHORIZED, "This token is not known.");
        let token = self.service.token(given, peer(request)?).await?.ok_or_else(wrong)?;
        if by_link && !token.opens_by_link {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "This token cannot be given in a link. Enter it here."));
        }
        let no_right = || Refusal::new(StatusCode::FORBIDDEN, "This token has no right to read figures.");
        let home = sections(&token).next().ok_or_else(no_right)?.path;
        let cookie = self.sessions.begin(token.fingerprint(), self.service.config().settings.http.session)?;
        Ok(Admission { cookie, home })
    }
}

struct Admission {
    cookie: String,
    /// The first view that the token opens.
    home: &'static str,
}

/// `next` is where signing in leads.
pub fn form(language: Language, next: &str, refusal: Option<&Refusal>) -> Page {
    let mut page = Page::new(language, "Sign in", "");
    if let Some(refusal) = refusal {
        page.refuse(refusal);
    }
    page.text("Enter your read token. You get it from whoever runs this service.");
    page.parts.push(html! {
        form method="post" action=(SIGN_IN) {
            input type="hidden" name="next" value=(next);
            label {
                span { (language.say("Token")) }
                input type="password" name="token" size="32" required autofocus autocomplete="current-password";
            }
            button { (language.say("Sign in")) }
        }
    });
    page
}

/// The form, or the demo's link.
pub async fn show(State(console): State<Arc<Console>>, request: Parts) -> Response {
    let fields = Address::read(SIGN_IN, request.uri.query().unwrap_or_default().as_bytes());
    let Some(given) = fields.text("token") else { return conclude(&console, &request, &fields, None) };
    let admission = console.admit(&request, given, true).await;
    conclude(&console, &request, &fields, Some(admission))
}

pub async fn submit(State(console): State<Arc<Console>>, request: Request) -> Response {
    let (request, body) = request.into_parts();
    let fields = match read_form(&request, body).await {
        Ok(fields) => fields,
        Err(refusal) => return conclude(&console, &request, &Address::of(SIGN_IN), Some(Err(refusal))),
    };
    let admission = console.admit(&request, fields.text("token").unwrap_or_default(), false).await;
    conclude(&console, &request, &fields, Some(admission))
}

pub async fn sign_out(State(console): State<Arc<Console>>, request: Parts) -> Result<Response, Refusal> {
    ensure_own_site(&request)?;
    let cookie = console.sessions.end(&request);
    Ok(([(header::SET_COOKIE, console.guarded(&cookie, &request))], Redirect::to(SIGN_IN)).into_response())
}

async fn read_form(request: &Parts, body: Body) -> Result<Address, Refusal> {
    ensure_own_site(request)?;
    let bytes = timeout(FORM_PATIENCE, to_bytes(body, FORM_BYTES)).await;
    let Ok(Ok(bytes)) = bytes else { return Err(Refusal::bad("The form is too long, or did not arrive in time.")) };
    Ok(Address::read(SIGN_IN, &bytes))
}

/// Another site must not sign a visitor in under its own token, or out. Only browsers send that header.
fn ensure_own_site(request: &Parts) -> Result<(), Refusal> {
    match header_text(request, HeaderName::from_static("sec-fetch-site")) {
        None | Some("same-origin" | "none") => Ok(()),
        Some(_) => Err(Refusal::new(StatusCode::FORBIDDEN, "The form was sent from another site.")),
    }
}

/// `admission` is absent if no token was given yet.
fn conclude(
    console: &Console,
    request: &Parts,
    fields: &Address,
    admission: Option<Result<Admission, Refusal>>,
) -> Response {
    let next = fields.text("next").filter(|next| is_own_view(next)).unwrap_or(OVERVIEW);
    let refusal = match admission {
        Some(Ok(Admission { cookie, home })) => {
            let redirect = Redirect::to(if next == OVERVIEW { home } else { next });
            return ([(header::SET_COOKIE, console.guarded(&cookie, request))], redirect).into_response();
        }
        Some(Err(refusal)) => Some(refusal),
        None => None,
    };
    let page = form(console.language(request), next, refusal.as_ref());
    Frame { address: &Address::of(SIGN_IN).with("next", next), token: None, section: None }.around(&page)
}

/// A browser takes `//host` and `/\host` for another site.
fn is_own_view(address: &str) -> bool {
    let is_plain = address.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    is_plain && address.starts_with('/') && !address.starts_with("//")
}
