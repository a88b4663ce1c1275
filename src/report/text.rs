//! A document for the terminal.

use comfy_table::{CellAlignment, ContentLineStyle, LineStyle, TableStyle};

use super::{Block, Document, Table, label};

const STYLE: TableStyle = TableStyle::new()
    .header_lines(ContentLineStyle::none().junction(' '))
    .header_separator(LineStyle::none().fill('-').junction(' '))
    .content_lines(ContentLineStyle::none().junction(' '));
/// A longer title of a column of numbers takes two lines.
const TITLE_WIDTH: usize = 10;

fn grid(table: &Table, grouped: bool) -> String {
    let mut grid = comfy_table::Table::new();
    let title = |(place, name): (usize, &String)| match label(name) {
        title if title.len() > TITLE_WIDTH && table.is_numeric(place) => {
            let middle =
                title.match_indices(' ').map(|(space, _)| space).min_by_key(|space| space.abs_diff(title.len() / 2));
            middle.map_or(title.clone(), |space| format!("{}\n{}", &title[..space], &title[space + 1..]))
        }
        title => title,
    };
    grid.load_style(STYLE).set_header(table.columns.iter().enumerate().map(title).collect::<Vec<_>>());
    grid.add_rows(table.rows.iter().map(|row| row.cells.iter().map(|cell| cell.shown(grouped)).collect::<Vec<_>>()));
    for (place, column) in grid.column_iter_mut().enumerate() {
        column.set_padding((u16::from(place > 0), 0));
        column.set_cell_alignment(if table.is_numeric(place) { CellAlignment::Right } else { CellAlignment::Left });
    }
    grid.trim_fmt()
}

impl Document {
    pub fn text(&self) -> String {
        let mut parts = vec![[&*self.title, &*self.subtitle].join("\n").trim_end().to_owned()];
        parts.extend(self.blocks.iter().filter_map(|block| self.block_text(block)));
        // Names and reasons come from outside, and must not steer the terminal.
        (parts.join("\n\n") + "\n").replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
    }

    fn block_text(&self, block: &Block) -> Option<String> {
        Some(match block {
            Block::Heading(text) => format!("{text}\n{}", "=".repeat(text.chars().count())),
            Block::Text(text) | Block::Code(text) => text.clone(),
            Block::Warning(text) => format!("Note: {text}"),
            Block::Figures(figures) => {
                let shown: Vec<_> =
                    figures.iter().map(|(name, value)| (name, value.shown(self.grouped), value.is_number())).collect();
                let names = shown.iter().map(|(name, ..)| name.chars().count()).max()?;
                let numbers = shown
                    .iter()
                    .filter(|(.., is_number)| *is_number)
                    .map(|(_, value, _)| value.len())
                    .max()
                    .unwrap_or(0);
                shown
                    .iter()
                    .map(|(name, value, _)| format!("{name:names$}  {value:>numbers$}"))
                    .collect::<Vec<_>>()
                    .join("\n")
            }
            Block::Table(table) => format!("{}\n{}", table.title, grid(table, self.grouped)),
            Block::Step { title, notes, workings, .. } => {
                let mut lines: Vec<_> =
                    [title.clone()].into_iter().chain(notes.iter().map(|note| format!("  {note}"))).collect();
                for working in workings {
                    let ([formula, filled, result], symbol) = (&working.stages, &working.symbol);
                    let indent = " ".repeat(symbol.chars().count());
                    lines.push(format!(
                        "  {} ({})\n    {symbol} = {formula}\n    {indent} = {filled}\n    {indent} = {result}",
                        working.title, working.source
                    ));
                }
                lines.join("\n")
            }
            Block::Chart(_) | Block::Appendix(..) => return None,
        })
    }
}
