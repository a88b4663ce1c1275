//! Valuations, and the journal between them.

use anyhow::{Result, ensure};
use chrono::Datelike;

use super::Desk;
use super::package::Seal;
use crate::base::calendar::{Date, day_after, is_year_end};
use crate::closing::{Journal, Movements};
use crate::cover::{History, Position};
use crate::report::csv::Dialect;
use crate::store::{Day, Views};
use crate::system::files::NewFile;
use crate::valuation::{CoverRow, Totals, Valuation, positions};

impl Desk<'_> {
    /// Values from the nightly view. A past state of the log has none, so there every history is folded.
    pub fn value(self, at: Date, covers: Option<(&mut NewFile, Dialect)>) -> Result<Valuation> {
        self.value_from(self.views()?.as_mut(), at, covers)
    }

    fn views(&self) -> Result<Option<Views<'_>>> {
        self.known_at.is_none().then(|| self.store.views(self.book())).transpose()
    }

    fn value_from(
        self,
        views: Option<&mut Views<'_>>,
        at: Date,
        mut covers: Option<(&mut NewFile, Dialect)>,
    ) -> Result<Valuation> {
        let (rules, dialect) = (&self.config.rules, covers.as_ref().map(|(_, dialect)| *dialect));
        covers.iter_mut().try_for_each(|(file, dialect)| file.write(&dialect.covers_header()))?;
        let mut totals = Totals::new(rules);
        let start = || (Totals::new(rules), Vec::new());
        let add = |(totals, text): &mut (Totals, Vec<u8>), person: &str, cover: &str, position: &Position| {
            let row = CoverRow::new(person, cover, position, at, rules);
            totals.add_cover(position, &row);
            if let Some(dialect) = dialect {
                dialect.cover(text, &row);
            }
        };
        let sink = |(part, text): (Totals, Vec<u8>)| {
            totals.merge(&part);
            covers.as_mut().map_or(Ok(()), |(file, _)| file.write(&text))
        };
        let snapshot = if let Some(views) = views {
            let read = |part: &mut (Totals, _), day: Day<'_>| {
                part.0.add_person(day.is_insured(), day.held);
                day.covers()
                    .try_for_each(|cover| cover.map(|(cover, position)| add(part, day.person, cover, &position)))
            };
            views.scan((at, self.method), self.progress, start, read, sink).map(|()| views.snapshot.clone())?
        } else {
            let fold = |part: &mut (Totals, _), history: &History| {
                let (covers, held) = positions(history, at, rules, self.method);
                covers
                    .iter()
                    .for_each(|(cover, position)| add(part, history.person.as_str(), cover.as_str(), position));
                part.0.add_person(!covers.is_empty(), held);
            };
            let snapshot = self.snapshot()?;
            snapshot.walk(self.progress, start, fold, sink).map(|()| snapshot)?
        };
        Ok(Valuation::new(at, self.provenance(&snapshot), &totals, rules))
    }

    /// The bookings from one day to a later one, at each year-end between them or at each month's end.
    pub fn journal(self, from: Date, to: Date, monthly: bool) -> Result<Journal> {
        ensure!(from < to, "--from must lie before --to");
        let is_break = |day: &Date| *day == to || is_year_end(*day) || (monthly && day_after(*day).day() == 1);
        // The views keep one log position for all the days.
        let mut views = self.views()?;
        let mut standing = |day: Date| {
            let seal = if is_year_end(day) { Seal::find(&self.store.folder, day.year())? } else { None };
            let sealed = seal.map(|seal| seal.ledger()).transpose()?.map(|ledger| Movements::of(&ledger).total);
            anyhow::Ok((self.value_from(views.as_mut(), day, None)?, sealed))
        };
        let (mut earlier, mut journal) = (standing(from)?, Journal::default());
        for day in day_after(from).iter_days().take_while(|day| *day <= to).filter(is_break) {
            let later = standing(day)?;
            let ends = [&earlier, &later].map(|(valuation, sealed)| (valuation, sealed.as_ref()));
            journal.0.extend(Journal::of_period(ends, &self.config.settings.accounts).0);
            earlier = later;
        }
        Ok(journal)
    }
}
