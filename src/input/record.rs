//! Builds one event's record from cells, and checks it against the contract and the limits.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::table::Heading;
use super::{Cell, Notation, Problem, Unit, json, opening, within};
use crate::base::calendar::is_year_end;
use crate::base::keyword::{self, Keyword};
use crate::base::limits;
use crate::base::names::PersonId;
use crate::cover::{Event, EventType, Field, Missing, Record, Shape, Value};

pub struct Draft {
    record: Record,
    problems: Vec<Problem>,
}

impl Default for Draft {
    fn default() -> Self {
        Self { record: Record::new(), problems: Vec::new() }
    }
}

impl Draft {
    /// The members of one JSON object; `unknown` is told of keys that are no field.
    pub fn from_json(json: &[u8], notation: &Notation<'_>, mut unknown: impl FnMut(&str)) -> Self {
        let mut draft = Self::default();
        let read = json::read_object(json, |key, cell| match Field::find(key) {
            Some(field) => draft.set(field, &cell, notation),
            None => unknown(key),
        });
        if let Err(cause) = read {
            draft.refuse_record(cause);
        }
        draft
    }

    pub fn set(&mut self, field: Field, cell: &Cell<'_>, notation: &Notation<'_>) {
        self.set_under(None, field, cell, notation);
    }

    pub(super) fn set_under(
        &mut self,
        heading: Option<&Heading>,
        field: Field,
        cell: &Cell<'_>,
        notation: &Notation<'_>,
    ) {
        let is_absent = if heading.is_some() { is_absent_in_table(field, cell) } else { is_absent(field, cell) };
        if !is_absent {
            self.take(field, field_value(heading, field, cell, notation));
        }
    }

    /// Takes a field's value, or the cause for which it could not be read.
    pub(super) fn take(&mut self, field: Field, read: Result<Value, String>) {
        match read {
            Ok(_) if self.record.get(field).is_some() => self.refuse(field, "is given twice"),
            Ok(Value::Names(names)) if names.is_empty() => {}
            Ok(value) => self.record.set(field, value),
            Err(cause) => self.refuse(field, cause),
        }
    }

    /// Whom it is about, if that much could be read.
    pub fn person(&self) -> Option<&str> {
        self.record.get(Field::Person).map(|_| self.record.name(Field::Person))
    }

    pub fn refuse_record(&mut self, cause: impl Into<String>) {
        self.problems.push(Problem::of_record(cause));
    }

    fn refuse(&mut self, field: Field, cause: impl Into<String>) {
        if self.problems.iter().all(|problem| problem.field != Some(field)) {
            self.problems.push(Problem::in_field(field, cause));
        }
    }

    /// The record, without the fields that its type has no use for; `ignored` is told of each.
    pub fn finish(mut self, mut ignored: impl FnMut(EventType, Field)) -> Result<Record, Vec<Problem>> {
        if self.problems.iter().any(|problem| problem.field.is_none()) {
            self.problems.retain(|problem| problem.field.is_none());
            return Err(self.into_problems());
        }
        for field in Field::NEEDED {
            if self.record.get(field).is_none() {
                self.refuse(field, "is missing");
            }
        }
        if let Some(event_type) = self.record.word::<EventType>(Field::Type) {
            self.drop_unused(event_type, |field| ignored(event_type, field));
            if let Err(Missing(field)) = Event::try_from(&self.record) {
                self.refuse(field, format!("is missing, and {event_type} needs it"));
            }
            self.check_discounts();
            self.check_dates(event_type);
            if event_type == EventType::OpeningBalance {
                for opening::Contradiction { field, cause } in opening::contradictions(&self.record) {
                    self.refuse(field, cause);
                }
            }
        }
        if self.problems.is_empty() { Ok(self.record) } else { Err(self.into_problems()) }
    }

    fn into_problems(self) -> Vec<Problem> {
        let person = self.person().map(PersonId::from);
        self.problems.into_iter().map(|problem| Problem { person: person.clone(), ..problem }).collect()
    }

    /// Extracts fill such fields with placeholders, so it is no fault if one cannot be read.
    fn drop_unused(&mut self, event_type: EventType, mut ignored: impl FnMut(Field)) {
        let mut is_used = |field| {
            let is_used = event_type.takes(field);
            if !is_used {
                ignored(field);
            }
            is_used
        };
        self.record.retain(&mut is_used);
        self.problems.retain(|problem| problem.field.is_none_or(&mut is_used));
    }

    fn check_discounts(&mut self) {
        let group = self.record.number(Field::GroupDiscount).unwrap_or(Decimal::ZERO);
        let exclusion = self.record.number(Field::ExclusionDiscount).unwrap_or(Decimal::ZERO);
        if group + exclusion > Decimal::ONE {
            self.refuse(Field::ExclusionDiscount, "together with group_discount it exceeds the premium");
        }
    }

    fn check_dates(&mut self, event_type: EventType) {
        let Some(effective) = self.record.date(Field::Effective) else { return };
        if self.record.number(Field::DiscountUntil).is_some_and(|last_year| last_year < effective.year().into()) {
            self.refuse(Field::DiscountUntil, "lies before the year of the effective date");
        }
        let Some(birth) = self.record.date(Field::BirthDate) else { return };
        if birth > effective {
            self.refuse(Field::BirthDate, "lies after the effective date");
        } else if effective.year() - birth.year() > limits::AGE {
            self.refuse(Field::BirthDate, format!("makes the person older than the limit of {} years", limits::AGE));
        }
        if event_type == EventType::OpeningBalance && !is_year_end(effective) {
            self.refuse(Field::Effective, "an opening balance is dated 31 December");
        }
    }
}

/// Whether a field of this shape may have decimals.
pub fn is_number(shape: Shape) -> bool {
    matches!(shape, Shape::Amount(_) | Shape::Rate(_) | Shape::Units)
}

/// A stored id may be any text, even `NULL`, and any other name may be `NA`.
fn is_absent(field: Field, cell: &Cell<'_>) -> bool {
    let Cell::Text(_) = cell else { return cell.is_empty() };
    match field.shape() {
        _ if matches!(field, Field::Id | Field::Person | Field::Cover) => false,
        Shape::Name | Shape::Names => cell.is_null_word(),
        _ => cell.is_missing_word(),
    }
}

/// A table has no `null`, so there `NA` is absent among names too. Only the tariff's code may be that word.
pub fn is_absent_in_table(field: Field, cell: &Cell<'_>) -> bool {
    match field {
        Field::Id | Field::Person | Field::Cover => cell.is_empty(),
        Field::Tariff if cell.as_text() == Some("NA") => false,
        _ => cell.is_empty() || cell.is_missing_word(),
    }
}

pub fn field_value(
    heading: Option<&Heading>,
    field: Field,
    cell: &Cell<'_>,
    notation: &Notation<'_>,
) -> Result<Value, String> {
    let number = |unit, range| {
        let number = match heading {
            Some(heading) => heading.number(cell, unit, notation)?,
            None => cell.number(unit, notation)?,
        };
        within(number, &range).map_err(|cause| with_advice(cause, unit))
    };
    Ok(match field.shape() {
        Shape::Name => Value::Name(cell.name()?),
        Shape::Names => covers(cell)?,
        Shape::Date => Value::Date(cell.date(notation)?),
        Shape::Flag => Value::Flag(cell.flag()?),
        Shape::Word(words) => {
            let text = cell.as_str()?;
            Value::Word(keyword::find(words, text).ok_or_else(|| unknown_word(field, text))? as u8)
        }
        Shape::Integer => integer(number(Unit::Plain, i64::MIN.into()..=i64::MAX.into())?)?,
        Shape::Age => integer(number(Unit::Plain, Decimal::ZERO..=limits::AGE.into())?)?,
        Shape::Year => integer(number(Unit::Plain, (*limits::YEARS.start()).into()..=(*limits::YEARS.end()).into())?)?,
        Shape::Amount(least) => number(Unit::Euros, least..=limits::AMOUNT)?.into(),
        Shape::Rate(most) => number(Unit::Rate, Decimal::ZERO..=most)?.into(),
        Shape::Units => number(Unit::Plain, limits::UNITS)?.into(),
    })
}

/// A rate that is out of range is most often a percentage without its sign.
fn with_advice(cause: String, unit: Unit) -> String {
    if unit == Unit::Rate { format!("{cause}; write a fifth as 0.2 or 20 %") } else { cause }
}

fn covers(cell: &Cell<'_>) -> Result<Value, String> {
    let names = cell.names()?;
    if names.len() > limits::MERGED_COVERS {
        return Err(format!("names more than the limit of {} covers", limits::MERGED_COVERS));
    }
    Ok(Value::Names(names))
}

fn integer(number: Decimal) -> Result<Value, String> {
    if number.is_integer() { Ok(number.into()) } else { Err(format!("{number} is not a whole number")) }
}

fn unknown_word(field: Field, text: &str) -> String {
    match field.shape() {
        _ if field == Field::Type && keyword::fold(text) == "storno" => {
            format!(
                "{text:?} is ambiguous: write exit (Abgang) for a lapse, or reversal (Stornierung) to take an event back"
            )
        }
        Shape::Word(words) => keyword::unknown(words, text),
        _ => keyword::unknown(EventType::SPELLINGS, text),
    }
}
