//! Valuing the portfolio on a day.

use std::sync::Arc;

use anyhow::Result;

use super::cover_file::{CoverFile, CoverRows};
use super::desk::Desk;
use crate::base::calendar::Date;
use crate::cover::{CoverPosition, History, Method, Position};
use crate::store::{Day, Snapshot, Views};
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
    fn add_from_view(&mut self, day: Day<'_>) -> Result<()> {
        self.totals.add_person(day.is_insured(), day.held);
        for cover in day.covers() {
            let cover = cover?;
            self.add_cover(day.person, cover.id, &cover.position);
        }
        for omission in day.left_out() {
            self.totals.left_out.add(omission?);
        }
        Ok(())
    }

    fn add_from_history(&mut self, history: &History, method: Method) {
        let Positions { covers, held, left_out } = Positions::on(history, self.at, self.rules, method);
        for CoverPosition { cover, position } in &covers {
            self.add_cover(history.person.as_str(), cover.as_str(), position);
        }
        for omission in left_out {
            self.totals.left_out.add(omission);
        }
        self.totals.add_person(!covers.is_empty(), held);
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
    Views(Box<Views<'a>>),
    /// A past state has no view, so there every history is folded.
    Histories(Arc<Snapshot>),
}

impl Valuer<'_> {
    pub fn snapshot(&self) -> &Snapshot {
        match self {
            Self::Views(views) => &views.snapshot,
            Self::Histories(snapshot) => snapshot,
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
        if self.known_at.is_none()
            && let Some(views) = self.store.views(self.book())?
        {
            return Ok(Valuer::Views(Box::new(views)));
        }
        self.snapshot().map(Valuer::Histories)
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
            Valuer::Histories(snapshot) => {
                let add = |share: &mut Share<'_>, history: &History| share.add_from_history(history, self.method);
                snapshot.walk(self.progress, start, add, merge)?;
            }
        }
        let snapshot = valuer.snapshot();
        let valuation = Valuation::new(at, self.provenance(snapshot), &totals, rules);
        Ok(Valuation { stream_sequence: snapshot.sequence_of_part(), ..valuation })
    }
}
