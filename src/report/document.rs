//! What a report consists of, whatever its format.

use rust_decimal::Decimal;

use super::chart::Chart;
use crate::base::calendar::Date;
use crate::base::keyword::Keyword;
use crate::base::money::{Cents, round};
use crate::base::names::{CoverId, EventId, PersonId, TariffCode};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Empty,
    Text(String),
    Money(Cents),
    Count(i64),
    /// Shown with the digits that it has: an age, a year, a factor.
    Number(Decimal),
    Percent(Decimal),
    Date(Date),
}

macro_rules! values {
    ($($from:ty => $convert:expr),+ $(,)?) => {
        $(impl From<$from> for Value {
            fn from(value: $from) -> Self {
                $convert(value)
            }
        })+
    };
}

values! {
    String => Value::Text,
    Cents => Value::Money,
    Decimal => Value::Number,
    Date => Value::Date,
    i64 => Value::Count,
    u64 => |count: u64| Value::Count(count as i64),
    usize => |count: usize| Value::Count(count as i64),
    i32 => |number: i32| Value::Number(number.into()),
    bool => |flag| Value::from(if flag { "yes" } else { "no" }),
    &str => Value::text,
    &String => Value::text,
    &PersonId => Value::text,
    &CoverId => Value::text,
    &EventId => Value::text,
    &TariffCode => Value::text,
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Value {
    pub fn text(text: impl std::fmt::Display) -> Self {
        Self::Text(text.to_string())
    }

    pub fn word(word: impl Keyword) -> Self {
        word.name().into()
    }

    pub fn percent(rate: impl Into<Option<Decimal>>) -> Self {
        rate.into().map_or(Self::Empty, Self::Percent)
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Money(_) | Self::Count(_) | Self::Number(_) | Self::Percent(_))
    }

    /// As people read it; `grouped` sets thousands apart.
    pub fn shown(&self, grouped: bool) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text.clone(),
            Self::Money(amount) if grouped => in_groups(&amount.to_string()),
            Self::Money(amount) => amount.to_string(),
            Self::Count(count) => in_groups(&count.to_string()),
            Self::Number(number) => number.to_string(),
            Self::Percent(rate) => format!("{:.2} %", round(rate.saturating_mul(Decimal::ONE_HUNDRED), 2)),
            Self::Date(date) => date.to_string(),
        }
    }
}

fn in_groups(number: &str) -> String {
    let (mut text, first) = (number.to_owned(), usize::from(number.starts_with('-')));
    (first + 1..=number.find('.').unwrap_or(number.len()))
        .rev()
        .skip(3)
        .step_by(3)
        .for_each(|place| text.insert(place, ','));
    text
}

/// `surcharge_fund` as `Surcharge fund`.
pub fn label(name: &str) -> String {
    let spaced = name.replace("one_off", "one-off").replace("non_", "non-").replace('_', " ").replace("rfb", "RfB");
    let mut letters = spaced.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<Value>,
    /// A sum or a heading.
    pub strong: bool,
}

#[derive(Clone, Debug)]
pub struct Table {
    /// Names its sheet and its CSV file.
    pub name: String,
    pub title: String,
    /// As CSV has them; people see their [`label`].
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn new(name: &str, title: impl Into<String>, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            name: name.to_owned(),
            title: title.into(),
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
        }
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = Value>, strong: bool) {
        self.rows.push(Row { cells: cells.into_iter().collect(), strong });
    }

    pub fn with_strong_last_row(mut self) -> Self {
        self.rows.last_mut().into_iter().for_each(|row| row.strong = true);
        self
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row.cells.get(column).is_some_and(Value::is_number))
    }
}

/// `table!("name", "Title", row in rows => { column: row.value, … })`.
macro_rules! table {
    ($name:expr, $title:expr, $row:pat in $rows:expr => { $($column:ident: $value:expr),+ $(,)? }) => {{
        let mut table = $crate::report::Table::new($name, $title, [$(stringify!($column).trim_start_matches("r#")),+]);
        for $row in $rows {
            table.push([$($crate::report::Value::from($value)),+], false);
        }
        table
    }};
}
pub(crate) use table;

/// One formula of a step, worked out.
#[derive(Clone, Debug)]
pub struct Working {
    pub title: String,
    pub source: String,
    pub symbol: String,
    /// The formula, the same with numbers, and the result.
    pub stages: [String; 3],
}

#[derive(Clone, Debug)]
pub enum Block {
    Heading(String),
    Text(String),
    Warning(String),
    /// Lines to paste into a file.
    Code(String),
    Figures(Vec<(String, Value)>),
    Table(Table),
    Chart(Chart),
    Step {
        title: String,
        notes: Vec<String>,
        workings: Vec<Working>,
        is_void: bool,
    },
    /// Tables for look-up: folded in HTML, left out of the terminal, and in full in a workbook.
    Appendix(String, Vec<Table>),
}

impl Block {
    pub fn figures<'a>(figures: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        Self::Figures(
            figures
                .into_iter()
                .filter(|(_, value)| *value != Value::Empty)
                .map(|(name, value)| (name.to_owned(), value))
                .collect(),
        )
    }
}

impl From<Table> for Block {
    fn from(table: Table) -> Self {
        Self::Table(table)
    }
}

impl From<Chart> for Block {
    fn from(chart: Chart) -> Self {
        Self::Chart(chart)
    }
}

#[derive(Clone, Debug)]
pub struct Document {
    pub title: String,
    pub subtitle: String,
    pub blocks: Vec<Block>,
    /// Off where amounts stand beside formulas, which have no separators either.
    pub grouped: bool,
}

impl Document {
    pub fn new(title: impl Into<String>, subtitle: impl Into<String>) -> Self {
        Self { title: title.into(), subtitle: subtitle.into(), blocks: Vec::new(), grouped: true }
    }

    /// A table without rows is left out.
    pub fn add(&mut self, block: impl Into<Block>) {
        match block.into() {
            Block::Table(table) if table.rows.is_empty() => {}
            block => self.blocks.push(block),
        }
    }

    pub fn with(mut self, block: impl Into<Block>) -> Self {
        self.add(block);
        self
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.blocks.iter().flat_map(|block| match block {
            Block::Table(table) => std::slice::from_ref(table),
            Block::Appendix(_, tables) => tables,
            _ => &[],
        })
    }
}
