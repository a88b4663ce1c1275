//! What the console's requests share.

use std::sync::Arc;

use anyhow::Result;
use axum::http::HeaderName;
use axum::http::request::Parts;
use chrono::{DateTime, Utc};

use super::sessions::Sessions;
use super::works::Works;
use crate::base::calendar::{Date, Year};
use crate::closing::{Closing, LastYear};
use crate::filings::Kind;
use crate::report::Document;
use crate::service::request::header_text;
use crate::service::state::Service;
use crate::valuation::{Difference, HeldEvents, Valuation};

pub struct Console {
    pub service: Arc<Service>,
    pub sessions: Sessions,
    pub valuations: Works<Date, Valuation>,
    pub differences: Works<[RunKey; 2], Difference>,
    pub previews: Works<YearKey, Statements>,
    pub reports: Works<ReportKey, Document>,
    /// By the day on which they were looked for.
    pub held: Works<Date, HeldEvents>,
}

/// A day's run can be replaced by the one that accounting really has.
#[derive(PartialEq)]
pub struct RunKey {
    pub day: Date,
    pub ran_at: DateTime<Utc>,
}

/// A year's figures go on from the seal before it, or are its own seal's.
#[derive(PartialEq)]
pub struct YearKey {
    pub year: Year,
    pub sealed_years: Vec<Year>,
}

#[derive(PartialEq)]
pub struct ReportKey {
    pub kind: Kind,
    pub at: Date,
    pub year: YearKey,
    /// The settings and hashes of the files that it reads.
    pub inputs: String,
}

pub struct Statements {
    pub closing: Closing,
    pub last_year: Option<LastYear>,
}

impl Console {
    pub fn new(service: &Arc<Service>) -> Result<Self> {
        Ok(Self {
            service: service.clone(),
            sessions: Sessions::new(service.store.snapshot()?.store_id()),
            valuations: Works::default(),
            differences: Works::default(),
            previews: Works::default(),
            reports: Works::default(),
            held: Works::default(),
        })
    }

    /// A cookie with what keeps it from scripts, other sites and plain HTTP. `Lax` lets a link in a mail lead to a view.
    pub fn guarded(&self, cookie: &str, request: &Parts) -> String {
        let is_behind_https = header_text(request, HeaderName::from_static("x-forwarded-proto")) == Some("https");
        let secure = if is_behind_https || self.service.credentials().tls.is_some() { "; Secure" } else { "" };
        format!("{cookie}; Path=/; HttpOnly; SameSite=Lax{secure}")
    }
}
