//! Passwords and tokens, and where they come from.

use std::env::{self, VarError};
use std::path::Path;
use std::{fmt, fs};

use anyhow::{Result, anyhow, bail};

use crate::system::ownership::unreadable;

/// A password or token. It cannot be printed.
#[derive(Clone)]
pub struct Secret {
    text: String,
}

impl Secret {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned() }
    }

    /// 256 bits from the system's generator, in hex.
    pub fn random() -> Result<Self> {
        let mut bytes = [0; 32];
        getrandom::fill(&mut bytes).map_err(|error| anyhow!("the system gives no random numbers: {error}"))?;
        Ok(Self { text: hex::encode(bytes) })
    }

    /// From the environment variable if that is set, otherwise from the file. An empty one is none.
    pub fn find(variable: &str, file: Option<&Path>) -> Result<Option<Self>> {
        match env::var(variable) {
            Ok(text) => Ok(Self::unless_empty(&text)),
            // The error's own message would show the value.
            Err(VarError::NotUnicode(_)) => bail!("{variable} is not UTF-8"),
            Err(VarError::NotPresent) => file.map_or(Ok(None), Self::read),
        }
    }

    /// An empty file has none.
    pub fn read(file: &Path) -> Result<Option<Self>> {
        let text = fs::read_to_string(file).map_err(|error| unreadable(file, error))?;
        Ok(Self::unless_empty(&text))
    }

    fn unless_empty(text: &str) -> Option<Self> {
        let text = text.trim();
        (!text.is_empty()).then(|| Self::new(text))
    }

    pub fn expose(&self) -> &str {
        &self.text
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("(secret)")
    }
}
