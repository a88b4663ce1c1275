//! A document as one page that needs no other file. maud escapes every text.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::document::{Block, Document, Figure, Row, Table, Working, label};
use super::value::Value;

/// A longer text is prose, which wraps first.
const LONGEST_NAME: usize = 30;

impl Document {
    pub fn html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (self.title) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    header { h1 { (self.title) } p { (self.subtitle) } }
                    main { @for block in &self.blocks { (self.block_html(block)) "\n" } }
                }
            }
        };
        page.into_string()
    }

    fn block_html(&self, block: &Block) -> Markup {
        html! {
            @match block {
                Block::Heading(text) => h2 { (text) },
                Block::Finding(text) => p.finding { (text) },
                Block::Text(text) | Block::Remark(text) => p { (text) },
                Block::Warning(text) => p.warning { (text) },
                Block::Code(text) => pre { (text) },
                Block::Figures(figures) => dl.figures {
                    @for figure in figures { (self.figure_html(figure)) }
                },
                Block::Table(table) | Block::Overview(table) => (self.table_html(table)),
                Block::Chart(chart) => (chart.html()),
                Block::Appendix { title, tables } => details {
                    summary { (title) }
                    @for table in tables { (self.table_html(table)) }
                },
                Block::Step { title, notes, workings, is_void } => section.step.void[*is_void] {
                    h3 { (title) }
                    @for note in notes { p { (note) } }
                    @if !workings.is_empty() {
                        table { @for working in workings { (working_html(working)) } }
                    }
                },
            }
        }
    }

    fn figure_html(&self, figure: &Figure) -> Markup {
        let with_unit = |value: &Value| match value {
            Value::Empty => "–".to_owned(),
            Value::Money(_) => format!("{}\u{a0}€", value.shown(self.grouped)),
            _ => value.shown(self.grouped),
        };
        html! {
            div {
                dt { (figure.name) }
                dd { (with_unit(&figure.value)) }
                @if figure.last_year != Value::Empty {
                    dd.earlier { "Last year: " (with_unit(&figure.last_year)) }
                }
            }
        }
    }

    fn table_html(&self, table: &Table) -> Markup {
        html! {
            h3 { (table.title) }
            div.scroll {
                table {
                    thead { (header_html(table)) }
                    tbody { @for row in &table.rows { (self.row_html(row)) } }
                }
            }
            @if table.length() > table.rows.len() {
                @let shown = Value::from(table.rows.len()).shown(true);
                @let all = Value::from(table.length()).shown(true);
                p.warning { "These are the first " (shown) " of " (all) " rows. CSV, JSON and the workbook have all." }
            }
        }
    }

    fn row_html(&self, row: &Row) -> Markup {
        html! {
            tr.strong[row.strong] {
                @for cell in &row.cells {
                    @let is_date = matches!(cell, Value::Date(_));
                    @let text = cell.shown(self.grouped);
                    td.number[cell.is_number()].date[is_date].prose[is_prose(&text)] { (text) }
                }
            }
        }
    }
}

fn is_prose(text: &str) -> bool {
    text.chars().count() > LONGEST_NAME
}

fn header_html(table: &Table) -> Markup {
    html! {
        tr {
            @for (place, name) in table.columns.iter().enumerate() {
                th.number[table.is_numeric(place)].prose[is_prose(name)] { (label(name)) }
            }
        }
    }
}

fn working_html(working: &Working) -> Markup {
    html! {
        tr {
            td { (working.title) small { (working.source) } }
            td {
                code {
                    (working.symbol) " = " (working.formula)
                    br;
                    "= " (working.filled) " = " b { (working.result) }
                }
            }
        }
    }
}
