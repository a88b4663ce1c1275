//! The external blocks that bear on one year's closing.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::block::ExternalBlock;
use crate::base::calendar::Year;
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::tariff::{FormColumn, Segment};

/// What the years' files declare.
#[derive(Clone, Debug, Default)]
pub struct BlocksByYear(BTreeMap<Year, Vec<ExternalBlock>>);

impl BlocksByYear {
    pub fn insert(&mut self, year: Year, blocks: Vec<ExternalBlock>) {
        self.0.insert(year, blocks);
    }

    /// A year without a file has none.
    pub fn of(&self, year: Year) -> &[ExternalBlock] {
        self.0.get(&year).map_or(&[], Vec::as_slice)
    }

    pub fn for_closing(&self, year: Year) -> External {
        External {
            declared: self.of(year).to_vec(),
            last_year: self.of(year - 1).to_vec(),
            dropped: self.dropped_until(year),
            ..External::default()
        }
    }

    fn dropped_until(&self, last: Year) -> Vec<Dropped> {
        let mut dropped = Vec::new();
        for (&year, blocks) in self.0.range(..last) {
            let missed = blocks.iter().filter(|block| block.is_dropped_by(self.of(year + 1)));
            dropped.extend(missed.map(|block| Dropped { code: block.code.clone(), year, closing: block.closing }));
        }
        dropped
    }
}

/// A balance at the end of `year` that the next year's file does not take on.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Dropped {
    pub code: TariffCode,
    pub year: Year,
    pub closing: Cents,
}

/// They are the whole company's. So the ledger of each partition holds all of them, apart from its sums.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct External {
    pub declared: Vec<ExternalBlock>,
    /// As last year's file has them today.
    pub last_year: Vec<ExternalBlock>,
    /// As last year's seal has them, if there is one.
    pub sealed: Vec<ExternalBlock>,
    /// The partitions sealed last year with different blocks, so that year's file stands in for `sealed`.
    pub seals_differ: bool,
    /// A closing with any fails, so no written ledger has them.
    #[serde(skip)]
    pub(super) dropped: Vec<Dropped>,
}

/// A block in the statements.
#[derive(Debug, Serialize)]
pub struct BlockSummary {
    pub code: TariffCode,
    pub segment: Segment,
    pub form_column: FormColumn,
    pub closing: Cents,
    pub persons: i64,
    pub monthly_premiums: Cents,
}

impl External {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn follow(&mut self, sealed: &Self) {
        self.sealed.clone_from(&sealed.declared);
    }

    /// Joins that of other partitions. They have the same configuration, so only their seals can differ.
    pub fn merge(&mut self, other: &Self) {
        self.seals_differ |= other.seals_differ || self.sealed != other.sealed;
        if self.seals_differ {
            self.sealed.clone_from(&self.last_year);
        }
    }

    pub fn summaries(&self) -> Vec<BlockSummary> {
        let summary = |block: &ExternalBlock| BlockSummary {
            code: block.code.clone(),
            segment: block.segment,
            form_column: block.form_column,
            closing: block.closing,
            persons: block.persons,
            monthly_premiums: block.monthly_premiums,
        };
        self.declared.iter().map(summary).collect()
    }
}
