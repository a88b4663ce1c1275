//! What a report consists of, whatever its format.

use super::chart::{Chart, StepChart};
use super::value::Value;

/// `surcharge_fund` as `Surcharge fund`.
pub fn label(name: &str) -> String {
    let hyphenated = name.replace("one_off", "one-off").replace("non_", "non-");
    let spaced = hyphenated.replace('_', " ").replace("rfb", "RfB");
    let mut letters = spaced.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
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

    pub fn add_row(&mut self, cells: impl IntoIterator<Item = Value>) {
        self.rows.push(Row { cells: cells.into_iter().collect(), strong: false });
    }

    pub fn add_strong_row(&mut self, cells: impl IntoIterator<Item = Value>) {
        self.rows.push(Row { cells: cells.into_iter().collect(), strong: true });
    }

    pub fn with_strong_last_row(mut self) -> Self {
        if let Some(row) = self.rows.last_mut() {
            row.strong = true;
        }
        self
    }

    pub fn column(&self, place: usize) -> impl Iterator<Item = &Value> {
        self.rows.iter().filter_map(move |row| row.cells.get(place))
    }

    pub fn is_numeric(&self, place: usize) -> bool {
        self.column(place).any(Value::is_number)
    }
}

/// `table!("name", "Title", row in rows => { column: row.value, … })`.
macro_rules! table {
    ($name:expr, $title:expr, $row:pat in $rows:expr => { $($column:ident: $value:expr),+ $(,)? }) => {{
        let columns = [$(stringify!($column).trim_start_matches("r#")),+];
        let mut table = $crate::report::Table::new($name, $title, columns);
        for $row in $rows {
            table.add_row([$($crate::report::Value::from($value)),+]);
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
    pub formula: String,
    /// The formula with numbers for its symbols.
    pub filled: String,
    pub result: String,
}

/// A value that stands alone, under its name.
#[derive(Clone, Debug)]
pub struct Figure {
    pub name: String,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Block {
    Heading(String),
    Text(String),
    Warning(String),
    /// Lines to paste into a file.
    Code(String),
    Figures(Vec<Figure>),
    Table(Table),
    /// A table that sums up later ones. Among sheets and CSV files it comes last, so that those keep their places.
    Overview(Table),
    Chart(Chart),
    Step {
        title: String,
        notes: Vec<String>,
        workings: Vec<Working>,
        is_void: bool,
    },
    /// Tables for look-up: folded in HTML, left out of the terminal, and in full in a workbook.
    Appendix {
        title: String,
        tables: Vec<Table>,
    },
}

impl Block {
    /// Empty values are left out.
    pub fn figures<'a>(figures: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        let all = figures.into_iter().map(|(name, value)| Figure { name: name.to_owned(), value });
        Self::Figures(all.filter(|figure| figure.value != Value::Empty).collect())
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

impl From<StepChart> for Block {
    fn from(chart: StepChart) -> Self {
        Self::Chart(Chart::Steps(chart))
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
            Block::Table(table) | Block::Overview(table) if table.rows.is_empty() => {}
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
            Block::Appendix { tables, .. } => tables,
            _ => &[],
        })
    }

    pub fn overviews(&self) -> impl Iterator<Item = &Table> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Overview(table) => Some(table),
            _ => None,
        })
    }
}
