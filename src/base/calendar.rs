//! Ages and day counts.

use chrono::{Datelike, NaiveDate};

use super::money::Fraction;

pub type Date = NaiveDate;
pub type Year = i32;
/// A whole number of years of age.
pub type Age = i32;

/// The first of a month. Years are bounded on input, far inside the calendar's range.
pub fn first_of(year: Year, month: u32) -> Date {
    Date::from_ymd_opt(year, month, 1).unwrap_or(Date::MAX)
}

pub fn new_year(year: Year) -> Date {
    first_of(year, 1)
}

pub fn year_end(year: Year) -> Date {
    Date::from_ymd_opt(year, 12, 31).unwrap_or(Date::MAX)
}

pub fn is_year_end(day: Date) -> bool {
    day.month() == 12 && day.day() == 31
}

pub fn day_after(day: Date) -> Date {
    day.succ_opt().unwrap_or(day)
}

pub fn day_before(day: Date) -> Date {
    day.pred_opt().unwrap_or(day)
}

pub fn days_in(year: Year) -> u32 {
    let is_leap_year = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    365 + u32::from(is_leap_year)
}

/// The day in `year` on which a full number of years since `start` is completed; 1 March for 29 February in a common year.
pub fn anniversary(start: Date, year: Year) -> Date {
    start.with_year(year).unwrap_or_else(|| first_of(year, 3))
}

/// Completed years (vollendete Lebensjahre, if `start` is a birth date).
pub fn completed_years(start: Date, day: Date) -> Age {
    day.year() - start.year() - Age::from(day < anniversary(start, day.year()))
}

/// Tariff age (tarifliches Alter): calendar year less year of birth.
pub fn tariff_age(birth: Date, year: Year) -> Age {
    year - birth.year()
}

/// The days from that year's birthday to 31 December, over the days of the year (§ 18 sentence 1 KVAV).
pub fn year_since_birthday(birth: Date, year: Year) -> Fraction {
    Fraction { part: days_in(year) - anniversary(birth, year).ordinal(), whole: days_in(year) }
}

/// The days from the `first_day` of the year to the end of `day`, over those to the end of the year.
pub fn accrued(first_day: u32, day: Date) -> Fraction {
    let skipped = first_day - 1;
    Fraction { part: day.ordinal() - skipped, whole: days_in(day.year()) - skipped }
}

/// The first month that begins on `day` or later in its year; 13 if none does.
pub fn first_month_from(day: Date) -> u32 {
    day.month() + u32::from(day.day() > 1)
}

/// How many firsts of a month lie in `start..first_of(year, month)`: the premiums due before that one.
pub fn premiums_before(start: Date, year: Year, month: u32) -> i32 {
    (year - start.year()) * 12 + month as i32 - first_month_from(start) as i32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::date;

    #[test]
    fn someone_born_on_29_february_ages_on_1_march_in_a_common_year() {
        let birth = date("1960-02-29");
        for (day, age) in [("2025-02-28", 64), ("2025-03-01", 65), ("2024-02-28", 63), ("2024-02-29", 64)] {
            assert_eq!(completed_years(birth, date(day)), age, "{day}");
        }
        assert_eq!(year_since_birthday(birth, 2025), Fraction { part: 305, whole: 365 });
        assert_eq!(year_since_birthday(birth, 2024), Fraction { part: 306, whole: 366 });
    }

    #[test]
    fn the_first_premium_after_an_entry_in_mid_month_is_next_months() {
        assert_eq!(premiums_before(date("2024-03-16"), 2024, 4), 0);
        assert_eq!(premiums_before(date("2024-03-01"), 2025, 3), 12);
    }
}
