//! A person's history, step by step.

use super::reserve::{reserve_chart, reserve_table, with_reserve};
use crate::base::calendar::{Date, is_year_end};
use crate::base::keyword::Keyword;
use crate::cover::{self, Balance, Field, Record, Spelt};
use crate::explain::{self, Explanation, Fate, Figures, Happening, Moment, Occasion, State, Story};
use crate::report::chart::StepChart;
use crate::report::document::{Step, Working};
use crate::report::value::in_percent;
use crate::report::{Block, Document, Figure, Table, Value, grouped};

const SYMBOLS: &str = "Symbols: A present value of claims, a annuity, Z net premium, b and B gross premium, \
                       Γ and c unit costs, Δ proportional loadings, α Zillmer and one-off costs, \
                       V reserve at a whole age, r growth by interest and inheritance, S surcharge fund, \
                       C credit fund, θ weight of the next age, K claims, X a lump sum, E deterioration reserve, \
                       T tariff reserve on 31 December or transfer value, L locked reserve, S′ portable part of S, \
                       x₀ original entry age, s insured share, f part of the year, d temporary discount, T(u) its value.";

pub fn explanation(explanation: &Explanation) -> Document {
    let Explanation { person, at, method, covers } = explanation;
    let title = format!("Person {person} at {at}");
    let subtitle = format!("§ 18 KVAV, method {method}; amounts in euros, and yearly unless called monthly");
    let mut document = Document::new(title, subtitle);
    for (number, story) in (1..).zip(covers) {
        add_story(&mut document, number, story, *at);
    }
    document.with(Block::Text(SYMBOLS.to_owned()))
}

/// `number` keeps the names of the covers' tables apart.
fn add_story(document: &mut Document, number: usize, story: &Story, at: Date) {
    document.add(Block::Heading(format!("Cover {}", story.cover)));
    document.add(headline(story, at));
    add_charts(document, &course(story, at));
    for moment in &story.steps {
        document.add(step(moment));
    }
    document.add(year_ends(number, story));
    if let Some(figures) = &story.figures {
        document.add(accrual(number, figures, at));
    }
}

fn headline(story: &Story, at: Date) -> Block {
    let Some(figures) = &story.figures else { return Block::Text(format!("Not in force on {at}.")) };
    Block::figures([
        ("Tariff", Value::text(&figures.state.tariff)),
        ("Status", Value::word(figures.state.status)),
        ("Payable a month", figures.state.monthly_premium.into()),
        ("Total reserve", figures.total_reserve.into()),
    ])
}

/// The cover on one of the days that its charts show.
struct Point<'a> {
    state: &'a State,
    reserve: Balance,
}

/// Each year-end, and the day asked for unless it is one.
fn course(story: &Story, at: Date) -> Vec<Point<'_>> {
    let year_ends = story.year_ends.iter();
    let mut course: Vec<_> = year_ends.map(|year| Point { state: &year.state, reserve: year.reserve }).collect();
    if let Some(figures) = &story.figures
        && !is_year_end(at)
    {
        course.push(Point { state: &figures.state, reserve: figures.reserve });
    }
    course
}

fn add_charts(document: &mut Document, course: &[Point<'_>]) {
    if course.is_empty() {
        return;
    }
    let ages = course.iter().map(|point| point.state.age);
    let premiums = course.iter().map(|point| Some(point.state.monthly_premium.euros()));
    document.add(StepChart::stairs("Payable a month, in euros", "Tariff age", ages).with("Premium", premiums));
    let reserves = course.iter().map(|point| (point.state.age, point.reserve));
    document.add(reserve_chart("Reserve, in euros", "Tariff age", reserves));
}

fn step(moment: &Moment) -> Block {
    let mut notes = Vec::new();
    if let Some(state) = &moment.state {
        notes.push(state_note(state));
    }
    for remark in &moment.remarks {
        notes.push(format!("{} ({})", remark.text, remark.statute));
    }
    let title = match &moment.event {
        Some(event) => event_title(event),
        None => occasion_title(moment.occasion).to_owned(),
    };
    Block::Step(Step {
        date: moment.date,
        title,
        fields: moment.event.iter().flat_map(|event| further_fields(&event.fields)).collect(),
        notes,
        workings: moment.workings.iter().map(working).collect(),
        is_void: moment.event.as_ref().is_some_and(|event| event.outcome != Fate::Applied),
    })
}

/// Empty if the record lacks the field.
fn spelt(record: &Record, field: Field) -> String {
    record.get(field).map_or_else(String::new, |value| Spelt { field, value }.to_string())
}

fn event_title(event: &Happening) -> String {
    let event_type = spelt(&event.fields, Field::Type);
    let id = spelt(&event.fields, Field::Id);
    let reason = event.reason.as_deref().unwrap_or("");
    let fate = match event.outcome {
        Fate::Applied => String::new(),
        Fate::Later => ": takes effect later".to_owned(),
        Fate::Held => format!(": held, because {reason}"),
        Fate::Reversed => format!(": reversed {reason}"),
    };
    format!("{event_type} (event {id}, log position {}){fate}", event.log_position)
}

fn occasion_title(occasion: Occasion) -> &'static str {
    match occasion {
        Occasion::NewYear => "changes of the new year",
        Occasion::FundsUsed => "the funds lower the premium",
        Occasion::FundsJoined => "the funds of an ended cover join",
        Occasion::WithOtherCover => "the cover follows an event of another one",
        Occasion::Graduation => "the cover has outgrown its tariff, and goes on in the next",
        Occasion::StartsPaying => "the free cover has ended",
        Occasion::Draw => "the reserve pays its part of the emergency premium",
        Occasion::NewPrice => "the cap or the emergency premium changes",
        Occasion::Merged => "the cover joins another one",
        Occasion::Leaving => "the cover ends",
        Occasion::ExpectedYearEnd => "expected year-end, if no further event comes",
        Occasion::YearEnd | Occasion::Event => "year-end",
    }
}

/// The fields beyond those that every event has.
fn further_fields(record: &Record) -> impl Iterator<Item = Figure> {
    let further = record.fields().filter(|(field, _)| !field.is_needed());
    further.map(|(field, value)| Figure::new(field.name(), field_value(field, value)))
}

/// In English, it is spelt as in the event.
pub fn field_value(field: Field, value: &cover::Value) -> Value {
    let spelt = Spelt { field, value }.to_string();
    match value {
        cover::Value::Name(_) | cover::Value::Names(_) => Value::Text(spelt),
        cover::Value::Word(_) | cover::Value::Flag(_) => Value::Phrase(spelt),
        cover::Value::Date(date) => Value::Date(*date),
        cover::Value::Number(number) => Value::Number(*number),
    }
}

fn state_note(state: &State) -> String {
    let State { tariff, basis, interest, age, status, monthly_premium } = state;
    let interest = in_percent(*interest);
    let monthly_premium = grouped(*monthly_premium);
    format!(
        "Tariff {tariff}, basis {basis} at {interest}, tariff age {age}, {status}; {monthly_premium} payable a month"
    )
}

fn working(working: &explain::Working) -> Working {
    Working {
        title: working.title.to_owned(),
        source: working.statute.to_owned(),
        symbol: working.symbol.to_owned(),
        formula: working.formula.clone(),
        filled: working.filled.clone(),
        result: working.result.to_string(),
    }
}

fn year_ends(number: usize, story: &Story) -> Table {
    let name = format!("year_ends_{number}");
    let columns = ["year", "age", "tariff", "status", "monthly_premium"];
    let mut table = reserve_table(&name, "Balances on 31 December", &columns, "total_reserve");
    for year in &story.year_ends {
        let cells = [
            year.year.into(),
            year.state.age.into(),
            Value::text(&year.state.tariff),
            Value::word(year.state.status),
            year.state.monthly_premium.into(),
        ];
        table.add_row(with_reserve(cells, year.reserve));
    }
    table
}

fn accrual(number: usize, figures: &Figures, at: Date) -> Table {
    let name = format!("accrual_{number}");
    let title = format!("Reserve at {at}: cents(begin + {}/{} · (end − begin))", figures.days, figures.of_days);
    let mut table = reserve_table(&name, title, &["balance"], "total_reserve");
    table.add_row(with_reserve(["begin".into()], figures.begin));
    table.add_row(with_reserve(["end".into()], figures.end));
    table.add_strong_row(with_reserve([at.into()], figures.reserve));
    table
}
