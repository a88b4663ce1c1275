//! What a report consists of, whatever its format.

use std::borrow::Cow;
use std::sync::Arc;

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

/// The rows that a page has of a long table.
const SHOWN_ROWS: usize = 5_000;

/// The end of a table with a row for each person. Such a row is made only when it is written.
#[derive(Clone)]
struct Rest {
    /// That of the whole table.
    length: usize,
    cells_at: Arc<dyn Fn(usize) -> Vec<Value> + Send + Sync>,
}

#[derive(Clone)]
pub struct Table {
    /// Names its sheet and its CSV file.
    pub name: String,
    pub title: String,
    /// As CSV has them; people see their [`label`].
    pub columns: Vec<String>,
    /// Of a [long](Self::long) table, only the first.
    pub rows: Vec<Row>,
    rest: Option<Rest>,
}

impl Table {
    pub fn new(name: &str, title: impl Into<String>, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            name: name.to_owned(),
            title: title.into(),
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            rest: None,
        }
    }

    /// Fills an empty table with so many rows. A page shows the first, and CSV and workbook have all.
    pub fn long(mut self, length: usize, cells_at: impl Fn(usize) -> Vec<Value> + Send + Sync + 'static) -> Self {
        for place in 0..length.min(SHOWN_ROWS) {
            self.add_row(cells_at(place));
        }
        Self { rest: Some(Rest { length, cells_at: Arc::new(cells_at) }), ..self }
    }

    pub fn renamed(self, name: &str, title: impl Into<String>) -> Self {
        Self { name: name.to_owned(), title: title.into(), ..self }
    }

    pub fn length(&self) -> usize {
        self.rest.as_ref().map_or(self.rows.len(), |rest| rest.length)
    }

    /// `place` lies below the length.
    pub fn row(&self, place: usize) -> Cow<'_, Row> {
        match &self.rest {
            Some(rest) if place >= self.rows.len() => Cow::Owned(Row { cells: (rest.cells_at)(place), strong: false }),
            _ => Cow::Borrowed(&self.rows[place]),
        }
    }

    /// Gives each row a further cell, in their order.
    pub fn with_column(mut self, name: &str, cells: impl IntoIterator<Item = Value>) -> Self {
        self.columns.push(name.to_owned());
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            row.cells.push(cell);
        }
        self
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
    pub last_year: Value,
}

impl Figure {
    pub fn new(name: &str, value: impl Into<Value>) -> Self {
        Self { name: name.to_owned(), value: value.into(), last_year: Value::Empty }
    }
}

#[derive(Clone)]
pub enum Block {
    Heading(String),
    /// What the reader is to take away.
    Finding(String),
    /// It speaks of the page, so a workbook does not have it.
    Text(String),
    /// How the figures are meant.
    Remark(String),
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
        Self::of_figures(figures.into_iter().map(|(name, value)| Figure::new(name, value)))
    }

    /// Those that are empty in both years are left out.
    pub fn of_figures(figures: impl IntoIterator<Item = Figure>) -> Self {
        let is_filled = |figure: &Figure| figure.value != Value::Empty || figure.last_year != Value::Empty;
        Self::Figures(figures.into_iter().filter(is_filled).collect())
    }

    pub fn appendix(title: &str, tables: Vec<Table>) -> Self {
        Self::Appendix { title: title.to_owned(), tables }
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

#[derive(Clone)]
pub struct Document {
    pub title: String,
    pub subtitle: String,
    pub blocks: Vec<Block>,
    /// Off where amounts stand beside formulas, which have no separators either.
    pub grouped: bool,
    /// Whether its workbook starts with a list of the sheets.
    pub has_contents: bool,
}

impl Document {
    pub fn new(title: impl Into<String>, subtitle: impl Into<String>) -> Self {
        Self { title: title.into(), subtitle: subtitle.into(), blocks: Vec::new(), grouped: true, has_contents: false }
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
