//! The journal between valuations.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use chrono::Datelike;

use super::desk::Desk;
use super::value::{Details, Valuer};
use crate::base::calendar::{Date, day_after, is_year_end};
use crate::closing::{Journal, Movement, Standing};
use crate::system::files;
use crate::valuation::Valuation;

pub struct Accrual {
    pub journal: Journal,
    /// Of the last day whose valuation leaves covers out.
    pub warning: Option<String>,
}

/// What is known of a day with bookings.
struct BookingDay {
    valuation: Valuation,
    /// The year's movement, if the day ends a sealed year.
    sealed: Option<Movement>,
}

impl BookingDay {
    fn standing(&self) -> Standing<'_> {
        Standing { valuation: &self.valuation, sealed: self.sealed.as_ref() }
    }
}

impl Desk<'_> {
    /// The bookings from one day to a later one, at each year-end between them or at each month's end.
    pub fn journal(self, from: Date, to: Date, monthly: bool) -> Result<Accrual> {
        ensure!(from < to, "--from must lie before --to");
        let mut valuer = self.valuer()?;
        let mut earlier = self.booking_day(&mut valuer, from)?;
        let mut journal = Journal::default();
        let mut warning = earlier.valuation.warning();
        for day in booking_days(from, to, monthly) {
            let later = self.booking_day(&mut valuer, day)?;
            journal.append(Journal::of_period(earlier.standing(), later.standing(), &self.config.settings.accounts));
            warning = later.valuation.warning().or(warning);
            earlier = later;
        }
        Ok(Accrual { journal, warning })
    }

    fn booking_day(self, valuer: &mut Valuer<'_>, day: Date) -> Result<BookingDay> {
        let sealed = self.sealed_movement(day)?;
        let valuation = self.value_from(valuer, day, Details::default())?;
        Ok(BookingDay { valuation, sealed })
    }

    fn sealed_movement(self, day: Date) -> Result<Option<Movement>> {
        if !is_year_end(day) {
            return Ok(None);
        }
        self.own_seal(day.year())?.map(|seal| seal.movement()).transpose()
    }
}

/// The journals that `journal` has written for days after `from` and up to `to`, as one.
pub fn read_booked(paths: &[PathBuf], from: Date, to: Date) -> Result<Journal> {
    let mut booked = Journal::default();
    for (place, path) in paths.iter().enumerate() {
        let name = path.display();
        ensure!(!paths[..place].contains(path), "--booked names {name} twice");
        let journal: Journal = files::read_json(path).context("--booked takes the JSON files of `bestand journal`")?;
        if let Some(line) = journal.lines().iter().find(|line| line.date <= from || line.date > to) {
            bail!("{name} has a line of {}, which is outside the period from {from} to {to}", line.date);
        }
        ensure!(journal.balance(|_| true).is_zero(), "the debits and credits of {name} differ");
        booked.append(journal);
    }
    Ok(booked)
}

fn booking_days(from: Date, to: Date, monthly: bool) -> impl Iterator<Item = Date> {
    let days = day_after(from).iter_days().take_while(move |day| *day <= to);
    days.filter(move |&day| day == to || is_year_end(day) || (monthly && is_month_end(day)))
}

fn is_month_end(day: Date) -> bool {
    day_after(day).day() == 1
}
