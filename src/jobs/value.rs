//! Valuing the portfolio on a day.

use anyhow::Result;

use super::cover_file::{CoverFile, CoverRows};
use super::desk::Desk;
use crate::base::calendar::Date;
use crate::cover::{CoverPosition, History, Method, Position};
use crate::store::{Day, Views};
use crate::tariff::Rules;
use crate::valuation::{CoverRow, Positions, Totals, Valuation};

/// The valuation of the persons that one thread takes at a time.
struct Share<'a> {
    at: Date,
    rules: &'a Rules,
    totals: Totals,
    rows: CoverRows,
}

impl Share<'_> {
    fn add_from_view(&mut self, day: Day<'_>) -> Result<()> {
        self.totals.add_person(day.is_insured(), day.held);
        for cover in day.covers() {
            let cover = cover?;
            self.add_cover(day.person, cover.id, &cover.position);
        }
        Ok(())
    }

    fn add_from_history(&mut self, history: &History, method: Method) {
        let Positions { covers, held } = Positions::on(history, self.at, self.rules, method);
        for CoverPosition { cover, position } in &covers {
            self.add_cover(history.person.as_str(), cover.as_str(), position);
        }
        self.totals.add_person(!covers.is_empty(), held);
    }

    fn add_cover(&mut self, person: &str, cover: &str, position: &Position) {
        let row = CoverRow::new(person, cover, position, self.at, self.rules);
        self.totals.add_cover(position, &row);
        self.rows.add(&row);
    }
}

impl Desk<'_> {
    /// Values from the nightly view. A past state of the log has none, so there every history is folded.
    pub fn value(self, at: Date, mut covers: Option<CoverFile<'_>>) -> Result<Valuation> {
        let mut views = self.views()?;
        if let Some(file) = &mut covers {
            file.write_header()?;
        }
        self.value_from(views.as_mut(), at, covers)
    }

    pub(super) fn views(&self) -> Result<Option<Views<'_>>> {
        match self.known_at {
            Some(_) => Ok(None),
            None => self.store.views(self.book()).map(Some),
        }
    }

    pub(super) fn value_from(
        self,
        views: Option<&mut Views<'_>>,
        at: Date,
        mut covers: Option<CoverFile<'_>>,
    ) -> Result<Valuation> {
        let rules = &self.config.rules;
        let dialect = covers.as_ref().map(CoverFile::dialect);
        let mut totals = Totals::new(rules);
        let start = || Share { at, rules, totals: Totals::new(rules), rows: CoverRows::new(dialect) };
        let merge = |share: Share<'_>| {
            totals.merge(&share.totals);
            covers.as_mut().map_or(Ok(()), |file| file.append(&share.rows))
        };
        let provenance = if let Some(views) = views {
            views.scan(at, self.method, self.progress, start, Share::add_from_view, merge)?;
            self.provenance(&views.snapshot)
        } else {
            let snapshot = self.snapshot()?;
            snapshot.walk(
                self.progress,
                start,
                |share, history| share.add_from_history(history, self.method),
                merge,
            )?;
            self.provenance(&snapshot)
        };
        Ok(Valuation::new(at, provenance, &totals, rules))
    }
}
