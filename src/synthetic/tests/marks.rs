//! A step of an explanation as a list of short texts, which a test can look for.

use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::cover::{Field, LoggedRecord, Method, Record, Spelt};
use crate::explain::{Explanation, Moment, Occasion, Story, Working};
use crate::testing::{STARTER, history_of};

/// Such as `compulsory=true`.
pub fn of_record(record: &Record) -> impl Iterator<Item = String> {
    record.fields().map(|(field, value)| format!("{field}={}", Spelt { field, value }))
}

/// Of one step.
pub type Marks = Vec<String>;

/// The steps of each of the person's covers.
pub fn of_person(records: &[Record], day: Date) -> Vec<Vec<Marks>> {
    let logged = records.iter().map(|record| LoggedRecord { log_position: 0, record: record.clone() }).collect();
    let explanation = Explanation::new(&history_of(records), logged, day, &STARTER, Method::Mean);
    let of_story = |story: &Story| story.steps.iter().map(|moment| of_moment(moment, story, &explanation)).collect();
    explanation.covers.iter().map(of_story).collect()
}

/// A formula counts only if it gives more than zero.
fn of_moment(moment: &Moment, story: &Story, explanation: &Explanation) -> Marks {
    let mut marks: Vec<_> = moment.remarks.iter().map(|remark| remark.text.clone()).collect();
    marks.extend(moment.event.iter().flat_map(|event| of_record(&event.fields)));
    marks.push(format!("on the occasion {}", moment.occasion));
    marks.extend(moment.state.iter().map(|state| format!("now {}", state.status)));
    marks.extend(moment.state.iter().map(|state| format!("now in {}", state.tariff)));
    for working in moment.workings.iter().filter(|working| working.result > Decimal::ZERO) {
        let with_input = |(symbol, value)| format!("{}, with {symbol} of {value};", working.title);
        marks.extend(working.inputs.iter().map(with_input));
        if working.symbol == "x₀" {
            marks.extend(source_of_original_age(working, story, explanation).map(String::from));
        }
    }
    marks
}

/// Absent if the age is the cover's own, or may have come with a merger.
fn source_of_original_age(working: &Working, story: &Story, explanation: &Explanation) -> Option<&'static str> {
    let first = story.steps.first()?;
    let entry = &first.event.as_ref()?.fields;
    if entry.get(Field::EntryDate).is_some() {
        return (entry.number(Field::FirstEntryAge)? == working.result).then_some("x₀ is the migrated one");
    }
    let entry_age = |story: &Story| Some(Decimal::from(story.steps.first()?.state.as_ref()?.age));
    if working.result >= entry_age(story)? {
        return None;
    }
    let earlier = explanation.covers.iter().find(|other| entry_age(other) == Some(working.result))?;
    if earlier.steps.iter().any(|moment| moment.occasion == Occasion::Merged) {
        return None;
    }
    if earlier.figures.is_some() {
        return Some("x₀ is that of a cover in force");
    }
    (earlier.steps.last()?.date < first.date).then_some("x₀ is that of an ended cover")
}
