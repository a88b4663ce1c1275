//! `GET /v1/closings`, and a year's statements.

use axum::extract::Path;
use serde_json::{Value, json};

use super::asked::{Asked, Segment};
use crate::base::calendar::Year;
use crate::closing::Forms;
use crate::config::Right;
use crate::jobs::{Desk, Seal};
use crate::service::refusal::{Answer, Refusal};
use crate::service::request::{self, UNSEEN_PERSON};

pub const CLOSING: &str = "/v1/closings/{year}";

pub async fn closings(asked: Asked) -> Answer {
    asked.answer(|desk| {
        let seals = Seal::all(&desk.store.folder)?;
        Ok(Vec::from_iter(seals.into_iter().map(|seal| seal.package.manifest)))
    })
}

pub async fn closing(asked: Asked, year: Segment) -> Answer {
    let Path(year) = year.map_err(Refusal::bad)?;
    let year = request::year(&year).map_err(Refusal::bad)?;
    asked.answer_in_turn(|desk| closing_with_forms(&asked, desk, year)).await
}

fn closing_with_forms(asked: &Asked, desk: Desk<'_>, year: Year) -> anyhow::Result<Value> {
    let seal = Seal::find(&desk.store.folder, year)?;
    let closing = match &seal {
        Some(seal) => seal.closing(&seal.config()?)?,
        None => desk.closing(year)?,
    };
    let mut statements = match &seal {
        Some(seal) => seal.package.statements()?,
        None => serde_json::to_value(&closing)?,
    };
    if let Some(named) = &closing.named {
        if asked.token.has(Right::Persons) {
            asked.record_look(CLOSING, [named.person.clone()])?;
        } else {
            replace_in_texts(&mut statements, &named.whose(), UNSEEN_PERSON);
        }
    }
    let forms = form_cells(&closing.forms);
    Ok(json!({
        "sealed": seal.is_some(),
        "closing": statements,
        "forms": forms,
        "journal": closing.journal,
        "reversal": closing.reversal,
    }))
}

fn form_cells(forms: &Forms) -> Vec<Value> {
    let cells = forms.cells().map(|cell| {
        json!({
            "table": cell.table,
            "row": cell.row.to_string(),
            "column": cell.column.to_string(),
            "amount": cell.figure.number(),
        })
    });
    cells.collect()
}

fn replace_in_texts(json: &mut Value, old: &str, new: &str) {
    match json {
        Value::String(text) => *text = text.replace(old, new),
        Value::Array(items) => items.iter_mut().for_each(|item| replace_in_texts(item, old, new)),
        Value::Object(members) => members.values_mut().for_each(|member| replace_in_texts(member, old, new)),
        _ => {}
    }
}
