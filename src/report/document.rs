//! What a report consists of, whatever its format. All its texts are English, but for a [`Value::Text`] and a quote.

use super::chart::{Chart, StepChart};
use super::table::Table;
use super::value::Value;
use crate::base::calendar::Date;
use crate::base::language::Language;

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

impl Working {
    pub(super) fn in_language(&self, language: Language) -> Self {
        Self {
            title: language.say(&self.title),
            source: language.say(&self.source),
            symbol: language.formula(&self.symbol),
            formula: language.formula(&self.formula),
            filled: language.formula(&self.filled),
            result: language.figures(&self.result),
        }
    }
}

/// One moment of a cover's history.
#[derive(Clone, Debug)]
pub struct Step {
    pub date: Date,
    pub title: String,
    /// What its event says.
    pub fields: Vec<Figure>,
    pub notes: Vec<String>,
    pub workings: Vec<Working>,
    pub is_void: bool,
}

impl Step {
    pub(super) fn heading(&self, language: Language) -> String {
        format!("{}  {}", language.date(self.date), language.say(&self.title))
    }

    /// The fields, and then the notes.
    pub(super) fn lines(&self, language: Language) -> Vec<String> {
        let field = |field: &Figure| format!("{} {}", language.say(&field.name), field.value.shown(language));
        let fields = Vec::from_iter(self.fields.iter().map(field)).join(", ");
        let notes = self.notes.iter().map(|note| language.say(note));
        [fields].into_iter().filter(|fields| !fields.is_empty()).chain(notes).collect()
    }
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
    /// Lines of arithmetic.
    Formula(String),
    /// What a user wrote.
    Quote(String),
    Figures(Vec<Figure>),
    Table(Table),
    /// A table that sums up later ones. Among sheets and CSV files it comes last, so that those keep their places.
    Overview(Table),
    Chart(Chart),
    Step(Step),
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
    /// Whether its workbook starts with a list of the sheets.
    pub has_contents: bool,
}

impl Document {
    pub fn new(title: impl Into<String>, subtitle: impl Into<String>) -> Self {
        Self { title: title.into(), subtitle: subtitle.into(), blocks: Vec::new(), has_contents: false }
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

    /// They come before all that it has.
    pub fn after_warnings(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        self.blocks.splice(0..0, warnings.into_iter().map(Block::Warning));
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
