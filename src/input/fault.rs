//! What is wrong with an input, and where.

use std::fmt;

use serde::Serialize;

use crate::base::limits;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Fault {
    pub file: String,
    pub line: Option<u64>,
    pub field: Option<String>,
    pub cause: String,
}

impl Fault {
    pub fn new(file: &str, cause: impl fmt::Display) -> Self {
        Self { file: file.to_owned(), line: None, field: None, cause: cause.to_string() }
    }

    pub fn at(mut self, line: u64) -> Self {
        self.line = Some(line);
        self
    }

    pub fn in_field(mut self, field: impl fmt::Display) -> Self {
        self.field = Some(field.to_string());
        self
    }

    /// Such as `events.csv, line 7`.
    pub fn place(&self) -> String {
        self.line.map_or_else(|| self.file.clone(), |line| format!("{}, line {line}", self.file))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.field {
            Some(field) => write!(formatter, "{}, field {}: {}", self.place(), field.escape_debug(), self.cause),
            None => write!(formatter, "{}: {}", self.place(), self.cause),
        }
    }
}

impl std::error::Error for Fault {}

/// The faults of one run, up to a limit.
#[derive(Debug, Default, Serialize)]
pub struct Faults {
    pub listed: Vec<Fault>,
    /// There were more than are listed.
    pub cut_short: bool,
}

impl Faults {
    pub fn push(&mut self, fault: Fault) {
        if self.listed.len() >= limits::FAULTS {
            self.cut_short = true;
        } else if !self.listed.contains(&fault) {
            self.listed.push(fault);
        }
    }

    pub fn extend(&mut self, other: Self) {
        for fault in other.listed {
            self.push(fault);
        }
        self.cut_short |= other.cut_short;
    }

    /// The value, or `None` once its faults are recorded here.
    pub fn record<T>(&mut self, result: Result<T, impl Into<Self>>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(faults) => {
                self.extend(faults.into());
                None
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// `value`, if nothing was wrong.
    pub fn or<T>(mut self, value: T) -> Result<T, Self> {
        self.listed.sort_by(|left, right| left.file.cmp(&right.file).then(left.line.cmp(&right.line)));
        if self.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self { listed: vec![fault], cut_short: false }
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.listed[..] {
            return only.fmt(formatter);
        }
        if self.cut_short {
            formatter.write_str("the first ")?;
        }
        write!(formatter, "{} faults", self.listed.len())?;
        for fault in &self.listed {
            write!(formatter, "\n  {fault}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Faults {}
