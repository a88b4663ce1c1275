//! What comes late for a sealed year. Nights book it as prior years, as the next closing does.

use anyhow::Result;
use chrono::Datelike;

use super::run::{Late, Run};
use crate::base::calendar::{Date, Year, year_end};
use crate::closing::{Journal, Movement};
use crate::cover::{Balance, Item};
use crate::jobs::desk::Desk;
use crate::jobs::seal::Seal;
use crate::jobs::value::{Details, Valuer};

/// What a night books because of seals.
#[derive(Default)]
pub struct PriorYears {
    /// For each year that has been sealed since the night before, the lines of its last day and the day after.
    pub to_seals: Journal,
    /// The part of the night's own change.
    pub late: Balance,
}

impl Desk<'_> {
    /// Absent without a sealed year before that of `day`, or if the year's end cannot be valued as it was sealed.
    pub(super) fn late(self, valuer: &mut Valuer<'_>, day: Date) -> Result<Option<Late>> {
        let Some(seal) = Seal::latest_before(&self.store.folder, day.year())? else { return Ok(None) };
        let year = seal.manifest().year;
        let is_of_these_persons = seal.manifest().provenance.partitions == valuer.snapshot().partitions();
        if !is_of_these_persons || self.erased_before(year_end(year))?.is_some() {
            return Ok(None);
        }
        let valued = self.value_from(valuer, year_end(year), Details::default())?.total.reserve;
        Ok(Some(Late { year, reserve: valued - seal.movement()?.items[Item::Closing] }))
    }

    /// After a split or join, what came late counts as booked already.
    pub(super) fn prior_years(self, run: &mut Run, earlier: &[Run]) -> Result<PriorYears> {
        let previous = match earlier {
            [previous] if previous.partitions() == run.partitions() => previous,
            _ => return Ok(PriorYears::default()),
        };
        let booked_year = previous.late.map(|late| late.year);
        let Some(late) = run.late.filter(|late| Some(late.year) >= booked_year) else {
            // A store that lacks a seal, as after a restore, leaves the books' prior years as they are.
            run.late = previous.late;
            return Ok(PriorYears::default());
        };
        let booked = previous.late.map(|late| late.reserve).unwrap_or_default();
        let mut prior_years = PriorYears { to_seals: Journal::default(), late: late.reserve - booked };
        // Release 0.1 did not note the seals. Its years are closed in the books, and get no further lines.
        if previous.made_by.is_some() {
            let is_new = |year: &Year| Some(*year) > booked_year && *year <= late.year;
            for year in Seal::years(&self.store.folder)?.into_iter().filter(is_new) {
                self.take_up_seal(year, run, &mut prior_years)?;
            }
        }
        Ok(prior_years)
    }

    /// The year's own prior years stay in the books. What the nights of that year have not booked of them goes into it.
    fn take_up_seal(self, year: Year, run: &Run, prior_years: &mut PriorYears) -> Result<()> {
        let Some(seal) = self.own_seal(year)? else { return Ok(()) };
        let sealed = seal.movement()?;
        let own = sealed.items[Item::PriorYears];
        let Some(last_night) = self.last_night_of(year, run)? else {
            prior_years.late += own;
            return Ok(());
        };
        let booked = last_night.late.filter(|late| late.year == year - 1).map(|late| late.reserve).unwrap_or_default();
        let unbooked = own - booked + self.unknown_at_opening(year, &sealed, run)?;
        let accounts = &self.config.settings.accounts;
        prior_years.to_seals.append(Journal::to_seal(&last_night.valuation, unbooked, &sealed, accounts));
        prior_years.late += booked;
        Ok(())
    }

    /// The first seal opens with all that it knows, and the books with what the last night before that year knew.
    fn unknown_at_opening(self, year: Year, sealed: &Movement, run: &Run) -> Result<Balance> {
        if self.own_seal(year - 1)?.is_some() {
            return Ok(Balance::default());
        }
        let eve = self.last_night_of(year - 1, run)?;
        Ok(eve.map_or(Balance::default(), |eve| sealed.items[Item::Opening] - eve.valuation.total.reserve))
    }

    /// Absent unless it is of the same persons as `run`.
    fn last_night_of(self, year: Year, run: &Run) -> Result<Option<Run>> {
        let night = Run::find(&self.store.folder, year_end(year))?;
        Ok(night.filter(|night| night.partitions() == run.partitions()))
    }
}
