//! A person's history, step by step.

use super::{reserve_chart, reserve_table, with_reserve};
use crate::base::calendar::Date;
use crate::cover::{Field, Spelt};
use crate::explain::{Explanation, Fate, Figures, Moment, Occasion, State, Story};
use crate::report::chart::{Chart, Marks};
use crate::report::document::Working;
use crate::report::{Block, Document, Value};

fn state(state: &State) -> String {
    let State { tariff, basis, interest, age, status, monthly_premium } = state;
    format!(
        "Tariff {tariff}, basis {basis} at {}, tariff age {age}, {status}; {monthly_premium} payable a month",
        Value::Percent(*interest).shown(false)
    )
}

fn step(moment: &Moment) -> Block {
    let mut notes = Vec::new();
    let what = match (&moment.event, moment.occasion) {
        (Some(event), _) => {
            let spelt =
                |field| event.fields.get(field).map(|value| Spelt(field, value).to_string()).unwrap_or_default();
            let fields: Vec<_> = event
                .fields
                .fields()
                .filter(|(field, _)| *field > Field::Effective)
                .map(|(field, _)| format!("{field} {}", spelt(field)))
                .collect();
            notes.extend((!fields.is_empty()).then(|| fields.join(", ")));
            let fate = match (event.outcome, &event.reason) {
                (Fate::Applied, _) => String::new(),
                (Fate::Later, _) => ": takes effect later".to_owned(),
                (Fate::Held, reason) => format!(": held, because {}", reason.as_deref().unwrap_or_default()),
                (Fate::Reversed, reason) => format!(": reversed {}", reason.as_deref().unwrap_or_default()),
            };
            format!("{} (event {}, log position {}){fate}", spelt(Field::Type), spelt(Field::Id), event.log_position)
        }
        (None, Occasion::NewYear) => "changes of the new year".to_owned(),
        (None, Occasion::FundsUsed) => "the funds lower the premium".to_owned(),
        (None, Occasion::Merged) => "the cover joins another one".to_owned(),
        (None, Occasion::Leaving) => "the cover ends".to_owned(),
        (None, Occasion::ExpectedYearEnd) => "expected year-end, if no further event comes".to_owned(),
        (None, Occasion::YearEnd | Occasion::Event) => "year-end".to_owned(),
    };
    notes.extend(moment.state.as_ref().map(state));
    let working = |working: &crate::explain::Working| Working {
        title: working.title.to_owned(),
        source: working.statute.to_owned(),
        symbol: working.symbol.to_owned(),
        stages: [working.formula.clone(), working.filled.clone(), working.result.to_string()],
    };
    let is_void = moment.event.as_ref().is_some_and(|event| event.outcome != Fate::Applied);
    Block::Step {
        title: format!("{}  {what}", moment.date),
        notes,
        workings: moment.workings.iter().map(working).collect(),
        is_void,
    }
}

fn accrual(number: usize, figures: &Figures, at: Date) -> Block {
    let title = format!("Reserve at {at}: cents(begin + {}/{} · (end − begin))", figures.days, figures.of_days);
    let mut table = reserve_table(&format!("accrual_{number}"), title, &["balance"], "total_reserve");
    for (name, reserve) in
        [("begin".to_owned(), figures.begin), ("end".to_owned(), figures.end), (at.to_string(), figures.reserve)]
    {
        table.push(with_reserve([name.into()], reserve), false);
    }
    table.with_strong_last_row().into()
}

fn story(document: &mut Document, number: usize, story: &Story, at: Date) {
    document.add(Block::Heading(format!("Cover {}", story.cover)));
    document.add(match &story.figures {
        Some(figures) => Block::figures([
            ("Tariff", (&figures.state.tariff).into()),
            ("Status", Value::word(figures.state.status)),
            ("Payable a month", figures.state.monthly_premium.into()),
            ("Total reserve", figures.total_reserve.into()),
        ]),
        None => Block::Text(format!("Not in force on {at}.")),
    });
    let years = story.year_ends.iter().map(|year| (year.state.age, year.state.monthly_premium, year.reserve));
    let today = story
        .figures
        .iter()
        .filter(|_| !crate::base::calendar::is_year_end(at))
        .map(|day| (day.state.age, day.state.monthly_premium, day.reserve));
    let course: Vec<_> = years.chain(today).collect();
    if !course.is_empty() {
        let premiums = course.iter().map(|(age, premium, _)| (age, [Some(premium.euros())]));
        document.add(Chart::series("Payable a month, in euros", Marks::Lines, "Tariff age", ["Premium"], premiums));
        document.add(reserve_chart(
            "Reserve, in euros",
            "Tariff age",
            course.iter().map(|(age, _, reserve)| (*age, *reserve)),
        ));
    }
    story.steps.iter().for_each(|moment| document.add(step(moment)));
    let mut table = reserve_table(
        &format!("year_ends_{number}"),
        "Balances on 31 December",
        &["year", "age", "tariff", "status", "monthly_premium"],
        "total_reserve",
    );
    for year in &story.year_ends {
        let first = [
            year.year.into(),
            year.state.age.into(),
            (&year.state.tariff).into(),
            Value::word(year.state.status),
            year.state.monthly_premium.into(),
        ];
        table.push(with_reserve(first, year.reserve), false);
    }
    document.add(table);
    story.figures.iter().for_each(|figures| document.add(accrual(number, figures, at)));
}

pub fn explanation(explanation: &Explanation) -> Document {
    let subtitle =
        format!("§ 18 KVAV, method {}; amounts in euros, and yearly unless called monthly", explanation.method);
    let mut document = Document {
        grouped: false,
        ..Document::new(format!("Person {} at {}", explanation.person, explanation.at), subtitle)
    };
    (1..).zip(&explanation.covers).for_each(|(number, cover)| story(&mut document, number, cover, explanation.at));
    document.with(Block::Text(
        "Symbols: A present value of claims, a annuity, Z net premium, b and B gross premium, Γ and c unit costs, Δ proportional \
         loadings, α Zillmer and one-off costs, V reserve at a whole age, r growth by interest and inheritance, S surcharge fund, \
         C credit fund, θ weight of the next age."
            .to_owned(),
    ))
}
