//! Valuing the portfolio on a day.

use std::sync::Arc;

use anyhow::Result;
use chrono::Datelike;

use super::cover_file::{CoverFile, CoverRows};
use super::desk::Desk;
use crate::base::calendar::Date;
use crate::closing::Outset;
use crate::cover::{CoverPosition, Life, Method, Position};
use crate::store::{Day, Derived, Scope, Snapshot, Source};
use crate::tariff::Rules;
use crate::valuation::{ByPartition, CoverRow, Positions, Totals, Valuation};

/// What is wanted of each cover, besides the sums.
#[derive(Default)]
pub(super) struct Details<'a> {
    pub covers: Option<CoverFile<'a>>,
    pub by_partition: Option<&'a mut ByPartition>,
}

/// The valuation of the persons that one thread takes at a time.
struct Share<'a> {
    at: Date,
    rules: &'a Rules,
    totals: Totals,
    rows: CoverRows,
    by_partition: Option<ByPartition>,
}

impl Share<'_> {
    fn add_from_view(&mut self, mut day: Day<'_>) -> Result<()> {
        self.totals.add_person(day.is_insured(), day.held);
        while let Some(cover) = day.take_cover()? {
            self.add_cover(day.person, cover.id, &cover.position);
        }
        for omission in day.left_out {
            self.totals.left_out.add(omission);
        }
        Ok(())
    }

    fn add_from_fold(&mut self, life: Life<'_>, source: &Source<'_>, method: Method) -> Result<()> {
        let person = &life.history().person;
        let Positions { covers, held, left_out } =
            source.with_past(life, |life| Positions::after(life, self.at, self.rules, method))?;
        for CoverPosition { cover, position } in &covers {
            self.add_cover(person.as_str(), cover.as_str(), position);
        }
        for omission in left_out {
            self.totals.left_out.add(omission);
        }
        self.totals.add_person(!covers.is_empty(), held);
        Ok(())
    }

    fn add_cover(&mut self, person: &str, cover: &str, position: &Position) {
        let row = CoverRow::new(person, cover, position, self.at, self.rules);
        self.totals.add_cover(position, &row);
        self.rows.add(&row);
        if let Some(by_partition) = &mut self.by_partition {
            by_partition.add(&row);
        }
    }
}

/// One state of the log, on which several days can be valued.
pub(super) enum Valuer<'a> {
    Views(Box<Derived<'a>>),
    /// A past state has no view, so there every person is folded.
    Folds(Arc<Snapshot>),
}

impl Valuer<'_> {
    pub fn snapshot(&self) -> &Snapshot {
        match self {
            Self::Views(views) => &views.snapshot,
            Self::Folds(snapshot) => snapshot,
        }
    }
}

impl<'a> Desk<'a> {
    pub fn value(self, at: Date, mut covers: Option<CoverFile<'_>>) -> Result<Valuation> {
        if let Some(file) = &mut covers {
            file.write_header()?;
        }
        self.value_from(&mut self.valuer()?, at, Details { covers, by_partition: None })
    }

    pub(super) fn valuer(self) -> Result<Valuer<'a>> {
        match self.derived(&self.config.rules)? {
            Some(derived) => Ok(Valuer::Views(Box::new(derived))),
            None => self.snapshot().map(Valuer::Folds),
        }
    }

    pub(super) fn value_from(self, valuer: &mut Valuer<'_>, at: Date, mut details: Details<'_>) -> Result<Valuation> {
        self.ensure_nobody_erased(at)?;
        let rules = &self.config.rules;
        let dialect = details.covers.as_ref().map(CoverFile::dialect);
        let is_split = details.by_partition.is_some();
        let mut totals = Totals::new(rules);
        let start = || Share {
            at,
            rules,
            totals: Totals::new(rules),
            rows: CoverRows::new(dialect),
            by_partition: is_split.then(ByPartition::default),
        };
        let merge = |share: Share<'_>| {
            totals.merge(&share.totals);
            if let Some((whole, part)) = details.by_partition.as_mut().zip(share.by_partition) {
                whole.merge(&part);
            }
            details.covers.as_mut().map_or(Ok(()), |file| file.append(&share.rows))
        };
        match valuer {
            Valuer::Views(views) => views.scan(at, self.method, self.progress, start, Share::add_from_view, merge)?,
            Valuer::Folds(snapshot) => {
                let source = self.stored_source(at.year() - 1, snapshot.clone(), rules)?;
                let add =
                    |share: &mut Share<'_>, outset: Outset<'_>| share.add_from_fold(outset.life, &source, self.method);
                source.walk(Scope::Everybody, self.progress, start, add, merge)?;
            }
        }
        let snapshot = valuer.snapshot();
        let valuation = Valuation::new(at, self.provenance(snapshot), &totals, rules);
        Ok(Valuation { stream_sequence: snapshot.sequence_of_part(), ..valuation })
    }
}
