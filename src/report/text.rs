//! A document for the terminal.

use comfy_table::{CellAlignment, ContentLineStyle, LineStyle, TableStyle};

use super::document::{Block, Document, Figure, Step, Working};
use super::table::Table;
use crate::base::language::Language;

const STYLE: TableStyle = TableStyle::new()
    .header_lines(ContentLineStyle::none().junction(' '))
    .header_separator(LineStyle::none().fill('-').junction(' '))
    .content_lines(ContentLineStyle::none().junction(' '));
/// A longer title of a column of numbers takes two lines.
const TITLE_WIDTH: usize = 10;

impl Document {
    pub fn text(&self, language: Language) -> String {
        let head = format!("{}\n{}", language.say(&self.title), language.say(&self.subtitle));
        let mut parts = vec![head.trim_end().to_owned()];
        parts.extend(self.blocks.iter().filter_map(|block| block_text(block, language)));
        let text = parts.join("\n\n") + "\n";
        // Names and reasons come from outside, and must not steer the terminal.
        text.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
    }
}

/// Absent for what the terminal does not show.
fn block_text(block: &Block, language: Language) -> Option<String> {
    match block {
        Block::Heading(text) => Some(underlined(&language.say(text))),
        Block::Finding(text) | Block::Text(text) | Block::Remark(text) | Block::Formula(text) => {
            Some(language.say(text))
        }
        Block::Code(text) | Block::Quote(text) => Some(text.clone()),
        Block::Warning(text) => Some(format!("{}: {}", language.say("Note"), language.say(text))),
        Block::Figures(figures) => figures_text(figures, language),
        Block::Table(table) | Block::Overview(table) => Some(table_text(table, language)),
        Block::Step(step) => Some(step_text(step, language)),
        Block::Chart(_) | Block::Appendix { .. } => None,
    }
}

fn underlined(text: &str) -> String {
    let line = "=".repeat(text.chars().count());
    format!("{text}\n{line}")
}

/// Names to the left, and values flush with the widest number. Absent without figures.
fn figures_text(figures: &[Figure], language: Language) -> Option<String> {
    let name_width = figures.iter().map(|figure| language.say(&figure.name).chars().count()).max()?;
    let numbers = figures.iter().filter(|figure| figure.value.is_number());
    let number_width = numbers.map(|figure| figure.value.shown(language).len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for Figure { name, value, .. } in figures {
        let name = language.say(name);
        let value = value.shown(language);
        lines.push(format!("{name:name_width$}  {value:>number_width$}"));
    }
    Some(lines.join("\n"))
}

fn table_text(table: &Table, language: Language) -> String {
    let mut grid = comfy_table::Table::new();
    let titles: Vec<_> = (0..table.columns.len()).map(|place| column_title(table, place, language)).collect();
    grid.load_style(STYLE).set_header(titles);
    for row in &table.rows {
        let cells: Vec<_> = row.cells.iter().map(|cell| cell.shown(language)).collect();
        grid.add_row(cells);
    }
    for (place, column) in grid.column_iter_mut().enumerate() {
        let left_padding = u16::from(place > 0);
        let alignment = if table.is_numeric(place) { CellAlignment::Right } else { CellAlignment::Left };
        column.set_padding((left_padding, 0));
        column.set_cell_alignment(alignment);
    }
    format!("{}\n{}", language.say(&table.title), grid.trim_fmt())
}

fn column_title(table: &Table, place: usize, language: Language) -> String {
    let title = table.column_title(place, language);
    if title.len() > TITLE_WIDTH && table.is_numeric(place) { in_two_lines(title) } else { title }
}

/// Breaks at the space nearest to the middle, if there is one.
fn in_two_lines(mut title: String) -> String {
    let middle = title.len() / 2;
    let spaces = title.match_indices(' ').map(|(place, _)| place);
    if let Some(space) = spaces.min_by_key(|space| space.abs_diff(middle)) {
        title.replace_range(space..=space, "\n");
    }
    title
}

fn step_text(step: &Step, language: Language) -> String {
    let mut lines = vec![step.heading(language)];
    for line in step.lines(language) {
        lines.push(format!("  {line}"));
    }
    for working in &step.workings {
        let Working { title, source, symbol, formula, filled, result } = working.in_language(language);
        let indent = " ".repeat(symbol.chars().count());
        lines.push(format!("  {title} ({source})"));
        lines.push(format!("    {symbol} = {formula}"));
        lines.push(format!("    {indent} = {filled}"));
        lines.push(format!("    {indent} = {result}"));
    }
    lines.join("\n")
}
