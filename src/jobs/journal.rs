//! The journal between valuations.

use anyhow::{Result, ensure};
use chrono::Datelike;

use super::desk::Desk;
use super::seal::Seal;
use crate::base::calendar::{Date, day_after, is_year_end};
use crate::closing::{Journal, Movement, Movements};
use crate::store::Views;
use crate::valuation::Valuation;

/// How the reserve stands on a day with bookings.
struct Standing {
    valuation: Valuation,
    /// The year's movement, if the day ends a sealed year.
    sealed: Option<Movement>,
}

impl Desk<'_> {
    /// The bookings from one day to a later one, at each year-end between them or at each month's end.
    pub fn journal(self, from: Date, to: Date, monthly: bool) -> Result<Journal> {
        ensure!(from < to, "--from must lie before --to");
        // The views keep one log position for all the days.
        let mut views = self.views()?;
        let mut earlier = self.standing(views.as_mut(), from)?;
        let mut lines = Vec::new();
        for day in booking_days(from, to, monthly) {
            let later = self.standing(views.as_mut(), day)?;
            let ends = [(&earlier.valuation, earlier.sealed.as_ref()), (&later.valuation, later.sealed.as_ref())];
            let Journal(booked) = Journal::of_period(ends, &self.config.settings.accounts);
            lines.extend(booked);
            earlier = later;
        }
        Ok(Journal(lines))
    }

    fn standing(self, views: Option<&mut Views<'_>>, day: Date) -> Result<Standing> {
        let sealed = self.sealed_movement(day)?;
        let valuation = self.value_from(views, day, None)?;
        Ok(Standing { valuation, sealed })
    }

    fn sealed_movement(self, day: Date) -> Result<Option<Movement>> {
        if !is_year_end(day) {
            return Ok(None);
        }
        let Some(seal) = Seal::find(&self.store.folder, day.year())? else { return Ok(None) };
        Ok(Some(Movements::of(&seal.ledger()?).total))
    }
}

fn booking_days(from: Date, to: Date, monthly: bool) -> impl Iterator<Item = Date> {
    let days = day_after(from).iter_days().take_while(move |day| *day <= to);
    days.filter(move |&day| day == to || is_year_end(day) || (monthly && is_month_end(day)))
}

fn is_month_end(day: Date) -> bool {
    day_after(day).day() == 1
}
