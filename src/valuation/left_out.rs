//! How many covers a valuation lacks, and why.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::base::names::TariffCode;
use crate::cover::Omission;

/// The causes that a sentence names.
const NAMED: usize = 5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "Vec<Row>", from = "Vec<Row>")]
pub struct LeftOut(BTreeMap<Omission, u64>);

#[derive(Serialize, Deserialize)]
struct Row {
    #[serde(flatten)]
    cause: Omission,
    covers: u64,
}

impl From<LeftOut> for Vec<Row> {
    fn from(left_out: LeftOut) -> Self {
        left_out.0.into_iter().map(|(cause, covers)| Row { cause, covers }).collect()
    }
}

impl From<Vec<Row>> for LeftOut {
    fn from(rows: Vec<Row>) -> Self {
        Self(rows.into_iter().map(|row| (row.cause, row.covers)).collect())
    }
}

impl LeftOut {
    pub fn add(&mut self, cause: Omission) {
        *self.0.entry(cause).or_default() += 1;
    }

    pub fn merge(&mut self, other: &Self) {
        for (cause, covers) in &other.0 {
            *self.0.entry(cause.clone()).or_default() += covers;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn covers(&self) -> u64 {
        self.0.values().sum()
    }

    pub fn beyond_limit(&self) -> u64 {
        self.0.iter().filter(|(cause, _)| cause.is_beyond_limit()).map(|(_, covers)| covers).sum()
    }

    /// Tariff by tariff, so that one which was mended does not hide another.
    pub fn more_than(&self, earlier: &Self) -> u64 {
        let earlier = earlier.by_tariff();
        let rise = |(tariff, covers): (_, u64)| covers.saturating_sub(earlier.get(&tariff).copied().unwrap_or(0));
        self.by_tariff().into_iter().map(rise).sum()
    }

    fn by_tariff(&self) -> BTreeMap<Option<&TariffCode>, u64> {
        let mut tariffs = BTreeMap::new();
        for (cause, covers) in &self.0 {
            *tariffs.entry(cause.tariff.as_ref()).or_default() += covers;
        }
        tariffs
    }
}

/// The largest causes, such as `312 in KV1 (unknown_tariff), 1 without an entry`.
impl fmt::Display for LeftOut {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut causes: Vec<_> = self.0.iter().collect();
        causes.sort_by_key(|(_, covers)| std::cmp::Reverse(**covers));
        let name = |(cause, covers): &(&Omission, &u64)| match &cause.tariff {
            Some(tariff) => format!("{covers} in {tariff} ({})", cause.reason),
            None => format!("{covers} without an entry"),
        };
        let mut named: Vec<_> = causes.iter().take(NAMED).map(name).collect();
        if causes.len() > NAMED {
            named.push("and others".to_owned());
        }
        formatter.write_str(&named.join(", "))
    }
}
