//! Rows under named columns.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::label::label;
use super::language::Place;
use super::value::Value;
use crate::base::language::Language;

#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<Value>,
    /// A sum or a heading.
    pub strong: bool,
    /// In the console, where its first cell leads.
    pub link: Option<String>,
}

impl Row {
    fn of(cells: impl IntoIterator<Item = Value>) -> Self {
        Self { cells: cells.into_iter().collect(), strong: false, link: None }
    }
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
    /// The columns have a form's own titles, which are German in any language.
    is_form: bool,
}

impl Table {
    pub fn new(name: &str, title: impl Into<String>, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            name: name.to_owned(),
            title: title.into(),
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            rest: None,
            is_form: false,
        }
    }

    /// For a supervisory form, whose rows begin with their code and label.
    pub fn form(name: &str, title: String, columns: impl IntoIterator<Item = String>) -> Self {
        let titles = ["Zeile".to_owned(), "Posten".to_owned()].into_iter().chain(columns);
        Self { is_form: true, ..Self::new(name, title, titles) }
    }

    pub fn column_title(&self, place: usize, language: Language) -> String {
        let name = &self.columns[place];
        if self.is_form { name.clone() } else { language.say_at(Place::Column, &label(name)) }
    }

    pub fn sheet_name(&self, language: Language) -> String {
        if self.is_form { label(&self.name) } else { language.say_at(Place::Sheet, &label(&self.name)) }
    }

    /// Fills an empty table with so many rows. A page shows the first, and CSV and workbook have all.
    pub fn long(mut self, length: usize, cells_at: impl Fn(usize) -> Vec<Value> + Send + Sync + 'static) -> Self {
        for place in 0..length.min(SHOWN_ROWS) {
            self.add_row(cells_at(place));
        }
        Self { rest: Some(Rest { length, cells_at: Arc::new(cells_at) }), ..self }
    }

    /// A table of its own, with those of these rows that there are.
    pub fn part(&self, places: Range<usize>) -> Self {
        let rows = places.take_while(|place| *place < self.length()).map(|place| self.row(place).into_owned());
        Self { rows: rows.collect(), is_form: self.is_form, ..Self::new(&self.name, &self.title, &self.columns) }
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
            Some(rest) if place >= self.rows.len() => Cow::Owned(Row::of((rest.cells_at)(place))),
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
        self.rows.push(Row::of(cells));
    }

    pub fn add_strong_row(&mut self, cells: impl IntoIterator<Item = Value>) {
        self.rows.push(Row { strong: true, ..Row::of(cells) });
    }

    /// Gives each row its link, in their order.
    pub fn with_links(mut self, links: impl IntoIterator<Item: Into<Option<String>>>) -> Self {
        for (row, link) in self.rows.iter_mut().zip(links) {
            row.link = link.into();
        }
        self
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
