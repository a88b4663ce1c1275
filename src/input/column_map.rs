//! Where each field of an event comes from, in a table that another system has written in its own terms.

use std::collections::BTreeMap;

use crate::base::keyword::keywords;
use crate::cover::{Field, Value};

keywords! {
    /// What a column's bare numbers count.
    ColumnUnit {
        Percent = "percent" | "prozent",
        Cents = "cents" | "cent",
    }
}

#[derive(Clone, Debug)]
pub struct ColumnMap {
    /// What messages call it.
    pub name: String,
    pub columns: Vec<MappedColumn>,
    pub constants: Vec<Constant>,
}

/// A field that is the same in every row.
#[derive(Clone, Debug)]
pub struct Constant {
    pub field: Field,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub struct MappedColumn {
    pub field: Field,
    /// One column, or a pattern of several pieces.
    pub pieces: Vec<Piece>,
    /// What each code stands for; some stand for no value. A column with codes may hold nothing else.
    pub codes: Option<BTreeMap<String, Option<Value>>>,
    /// How the system writes "no value", such as `00.00.0000`.
    pub empty: Vec<String>,
    pub unit: Option<ColumnUnit>,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    /// By its title.
    Column(String),
}

impl MappedColumn {
    pub fn titles(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Column(title) => Some(title.as_str()),
            Piece::Text(_) => None,
        })
    }
}

impl ColumnMap {
    /// Each title once.
    pub fn titles(&self) -> Vec<&str> {
        let mut titles: Vec<_> = self.columns.iter().flat_map(MappedColumn::titles).collect();
        titles.sort_unstable();
        titles.dedup();
        titles
    }
}
