//! One request of somebody who is signed in.

use std::sync::Arc;

use anyhow::Result;
use axum::http::StatusCode;

use super::address::Address;
use super::state::Console;
use crate::base::calendar::Date;
use crate::base::language::Language;
use crate::config::{Config, Right};
use crate::input::argument;
use crate::jobs::Desk;
use crate::service::credentials::Token;
use crate::service::refusal::Refusal;
use crate::service::state::{Seen, Service};
use crate::store::Folder;

pub struct Visit<'a> {
    pub console: &'a Console,
    pub config: Arc<Config>,
    pub token: &'a Token,
    pub language: Language,
    pub address: &'a Address,
}

impl Visit<'_> {
    pub fn service(&self) -> &Arc<Service> {
        &self.console.service
    }

    pub fn desk(&self) -> Desk<'_> {
        Desk::new(&self.service().store, &self.config)
    }

    pub fn folder(&self) -> &Folder {
        &self.service().store.folder
    }

    pub fn today(&self) -> Date {
        self.config.settings.today()
    }

    /// The day that is asked for, or else today.
    pub fn at(&self) -> Result<Date, Refusal> {
        Ok(self.address.optional("at", argument::date)?.unwrap_or(self.today()))
    }

    pub fn may_see_persons(&self) -> bool {
        self.token.has(Right::Persons)
    }

    pub fn require(&self, right: Right) -> Result<(), Refusal> {
        if self.token.has(right) {
            return Ok(());
        }
        Err(Refusal::new(StatusCode::FORBIDDEN, format!("this needs the read token, or one with the right {right}")))
    }

    /// Comes before anything of a person is shown.
    pub fn look_at(&self, seen: Seen) -> Result<(), Refusal> {
        self.require(Right::Persons)?;
        Ok(self.service().record_look(self.token, self.address.path, seen)?)
    }
}
