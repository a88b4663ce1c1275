//! Who is signed in. A restart signs everybody out.

use std::collections::HashMap;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::Result;
use axum::http::header;
use axum::http::request::Parts;

use crate::config::Secret;
use crate::service::credentials::Fingerprint;
use crate::system::locks::lock;

/// With more, the one that would end first gives way.
const MOST_SESSIONS: usize = 10_000;

struct Session {
    /// It is looked up at each request, so that a revoked token takes its sessions along.
    token: Fingerprint,
    ends: Instant,
}

pub struct Sessions {
    /// A browser does not keep the ports of a host apart, so the cookie is named after the store.
    cookie_name: String,
    /// By the cookie's value.
    open: Mutex<HashMap<Fingerprint, Session>>,
}

pub fn cookie<'a>(request: &'a Parts, name: &str) -> Option<&'a str> {
    // Another program on the host may have set a cookie that is no text.
    let headers = request.headers.get_all(header::COOKIE).into_iter();
    let cookies = headers.flat_map(|header| header.as_bytes().split(|byte| *byte == b';'));
    let mut texts = cookies.filter_map(|cookie| str::from_utf8(cookie).ok());
    texts.find_map(|cookie| cookie.trim().strip_prefix(name)?.strip_prefix('='))
}

impl Sessions {
    pub fn new(store_id: u64) -> Self {
        Self { cookie_name: format!("bestand-{store_id:016x}"), open: Mutex::default() }
    }

    /// Returns the cookie to set.
    pub fn begin(&self, token: Fingerprint, length: Duration) -> Result<String> {
        let secret = Secret::random()?;
        let mut open = lock(&self.open);
        if open.len() >= MOST_SESSIONS
            && let Some((&first, _)) = open.iter().min_by_key(|(_, session)| session.ends)
        {
            open.remove(&first);
        }
        open.insert(Fingerprint::of(secret.expose()), Session { token, ends: Instant::now() + length });
        Ok(format!("{}={}; Max-Age={}", self.cookie_name, secret.expose(), length.as_secs()))
    }

    /// The token with which the request's session began, unless that has ended.
    pub fn token(&self, request: &Parts, now: Instant) -> Option<Fingerprint> {
        let key = self.key(request)?;
        lock(&self.open).get(&key).filter(|session| now < session.ends).map(|session| session.token)
    }

    /// Returns the cookie to set.
    pub fn end(&self, request: &Parts) -> String {
        if let Some(key) = self.key(request) {
            lock(&self.open).remove(&key);
        }
        format!("{}=; Max-Age=0", self.cookie_name)
    }

    fn key(&self, request: &Parts) -> Option<Fingerprint> {
        cookie(request, &self.cookie_name).map(Fingerprint::of)
    }
}

#[test]
fn a_session_ends_on_time_although_its_cookie_is_still_sent() {
    let sessions = Sessions::new(1);
    let token = Fingerprint::of("token");
    let length = Duration::from_hours(1);
    let cookie = sessions.begin(token, length).unwrap();
    let request = axum::http::Request::builder().header(header::COOKIE, format!("other=1; {cookie}"));
    let (request, ()) = request.body(()).unwrap().into_parts();
    assert!(sessions.token(&request, Instant::now()) == Some(token));
    assert!(sessions.token(&request, Instant::now() + length).is_none());
}
