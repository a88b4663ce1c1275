//! A document for the terminal.

use comfy_table::{CellAlignment, ContentLineStyle, LineStyle, TableStyle};

use super::document::{Block, Document, Figure, Table, Working, label};

const STYLE: TableStyle = TableStyle::new()
    .header_lines(ContentLineStyle::none().junction(' '))
    .header_separator(LineStyle::none().fill('-').junction(' '))
    .content_lines(ContentLineStyle::none().junction(' '));
/// A longer title of a column of numbers takes two lines.
const TITLE_WIDTH: usize = 10;

impl Document {
    pub fn text(&self) -> String {
        let head = format!("{}\n{}", self.title, self.subtitle);
        let mut parts = vec![head.trim_end().to_owned()];
        parts.extend(self.blocks.iter().filter_map(|block| self.block_text(block)));
        let text = parts.join("\n\n") + "\n";
        // Names and reasons come from outside, and must not steer the terminal.
        text.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
    }

    /// Absent for what the terminal does not show.
    fn block_text(&self, block: &Block) -> Option<String> {
        match block {
            Block::Heading(text) => Some(underlined(text)),
            Block::Finding(text) | Block::Text(text) | Block::Remark(text) | Block::Code(text) => Some(text.clone()),
            Block::Warning(text) => Some(format!("Note: {text}")),
            Block::Figures(figures) => figures_text(figures, self.grouped),
            Block::Table(table) | Block::Overview(table) => Some(table_text(table, self.grouped)),
            Block::Step { title, notes, workings, .. } => Some(step_text(title, notes, workings)),
            Block::Chart(_) | Block::Appendix { .. } => None,
        }
    }
}

fn underlined(text: &str) -> String {
    let line = "=".repeat(text.chars().count());
    format!("{text}\n{line}")
}

/// Names to the left, and values flush with the widest number. Absent without figures.
fn figures_text(figures: &[Figure], grouped: bool) -> Option<String> {
    let name_width = figures.iter().map(|figure| figure.name.chars().count()).max()?;
    let numbers = figures.iter().filter(|figure| figure.value.is_number());
    let number_width = numbers.map(|figure| figure.value.shown(grouped).len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for Figure { name, value, .. } in figures {
        let value = value.shown(grouped);
        lines.push(format!("{name:name_width$}  {value:>number_width$}"));
    }
    Some(lines.join("\n"))
}

fn table_text(table: &Table, grouped: bool) -> String {
    let mut grid = comfy_table::Table::new();
    let titles: Vec<_> = (0..table.columns.len()).map(|place| column_title(table, place)).collect();
    grid.load_style(STYLE).set_header(titles);
    for row in &table.rows {
        let cells: Vec<_> = row.cells.iter().map(|cell| cell.shown(grouped)).collect();
        grid.add_row(cells);
    }
    for (place, column) in grid.column_iter_mut().enumerate() {
        let left_padding = u16::from(place > 0);
        let alignment = if table.is_numeric(place) { CellAlignment::Right } else { CellAlignment::Left };
        column.set_padding((left_padding, 0));
        column.set_cell_alignment(alignment);
    }
    format!("{}\n{}", table.title, grid.trim_fmt())
}

fn column_title(table: &Table, place: usize) -> String {
    let title = label(&table.columns[place]);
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

fn step_text(title: &str, notes: &[String], workings: &[Working]) -> String {
    let mut lines = vec![title.to_owned()];
    for note in notes {
        lines.push(format!("  {note}"));
    }
    for Working { title, source, symbol, formula, filled, result } in workings {
        let indent = " ".repeat(symbol.chars().count());
        lines.push(format!("  {title} ({source})"));
        lines.push(format!("    {symbol} = {formula}"));
        lines.push(format!("    {indent} = {filled}"));
        lines.push(format!("    {indent} = {result}"));
    }
    lines.join("\n")
}
