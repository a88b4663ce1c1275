//! A document as one page that needs no other file. maud escapes every text.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::document::{Block, Document, Figure, Step, Working};
use super::table::{Row, Table};
use super::value::{Value, grouped};
use crate::base::language::Language;

pub const STYLE: &str = include_str!("style.css");
/// A longer text is prose, which wraps first.
const LONGEST_NAME: usize = 30;

impl Document {
    pub fn html(&self, language: Language) -> String {
        let title = language.say(&self.title);
        let page = html! {
            (DOCTYPE)
            html lang=(language) {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (title) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    header { h1 { (title) } p { (language.say(&self.subtitle)) } }
                    main { @for block in &self.blocks { (block_html(block, language)) "\n" } }
                }
            }
        };
        page.into_string()
    }
}

pub fn block_html(block: &Block, language: Language) -> Markup {
    html! {
        @match block {
            Block::Heading(text) => h2 { (language.say(text)) },
            Block::Finding(text) => p.finding { (language.say(text)) },
            Block::Text(text) | Block::Remark(text) => p { (language.say(text)) },
            Block::Warning(text) => p.warning { (language.say(text)) },
            Block::Code(text) => pre { (text) },
            Block::Formula(text) => pre { (language.say(text)) },
            Block::Quote(text) => blockquote { (text) },
            Block::Figures(figures) => dl.figures {
                @for figure in figures { (figure_html(figure, language)) }
            },
            Block::Table(table) | Block::Overview(table) => (table_html(table, language)),
            Block::Chart(chart) => (chart.html(language)),
            Block::Appendix { title, tables } => details {
                summary { (language.say(title)) }
                @for table in tables { (table_html(table, language)) }
            },
            Block::Step(step) => (step_html(step, language)),
        }
    }
}

fn figure_html(figure: &Figure, language: Language) -> Markup {
    let with_unit = |value: &Value| match value {
        Value::Empty => "–".to_owned(),
        Value::Money(_) => format!("{}\u{a0}€", value.shown(language)),
        _ => value.shown(language),
    };
    html! {
        div {
            dt { (language.say(&figure.name)) }
            dd { (with_unit(&figure.value)) }
            @if figure.last_year != Value::Empty {
                dd.earlier { (language.say("Last year")) ": " (with_unit(&figure.last_year)) }
            }
        }
    }
}

fn table_html(table: &Table, language: Language) -> Markup {
    html! {
        h3 { (language.say(&table.title)) }
        div.scroll {
            table {
                thead { (header_html(table, language)) }
                tbody { @for row in &table.rows { (row_html(row, language)) } }
            }
        }
        @if table.length() > table.rows.len() {
            p.warning { (language.say(&what_is_lacking(table))) }
        }
    }
}

fn what_is_lacking(table: &Table) -> String {
    let shown = grouped(table.rows.len());
    let all = grouped(table.length());
    format!("These are the first {shown} of {all} rows. CSV, JSON and the workbook have all.")
}

fn row_html(row: &Row, language: Language) -> Markup {
    html! {
        tr.strong[row.strong] {
            @for (place, cell) in row.cells.iter().enumerate() {
                @let is_date = matches!(cell, Value::Date(_));
                @let text = cell.shown(language);
                td.number[cell.is_number()].date[is_date].prose[is_prose(&text)] {
                    @match &row.link {
                        Some(link) if place == 0 => a href=(link) { (text) },
                        _ => (text),
                    }
                }
            }
        }
    }
}

fn is_prose(text: &str) -> bool {
    text.chars().count() > LONGEST_NAME
}

fn header_html(table: &Table, language: Language) -> Markup {
    html! {
        tr {
            @for place in 0..table.columns.len() {
                @let title = table.column_title(place, language);
                th.number[table.is_numeric(place)].prose[is_prose(&title)] { (title) }
            }
        }
    }
}

fn step_html(step: &Step, language: Language) -> Markup {
    html! {
        section.step.void[step.is_void] {
            h3 { (step.heading(language)) }
            @for line in step.lines(language) { p { (line) } }
            @if !step.workings.is_empty() {
                table { @for working in &step.workings { (working_html(&working.in_language(language))) } }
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
