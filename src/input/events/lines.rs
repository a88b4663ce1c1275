//! A text file of events, line by line.

use std::ops::ControlFlow;

use encoding_rs::Encoding;

use crate::base::keyword::Keyword;
use crate::cover::{Field, Shape};
use crate::input::notation::Evidence;
use crate::input::record::is_number;
use crate::input::text::Text;
use crate::input::{Fault, Source, json};

/// What a text file's first line shows it to be.
pub enum Format {
    Empty,
    JsonLines,
    JsonArray { line: u64 },
    Delimited,
}

pub struct Lines<'a> {
    pub source: &'a Source,
    pub encoding: &'static Encoding,
}

impl Lines<'_> {
    /// Visits the lines that are neither blank nor comments, trimmed.
    pub fn each(&self, visit: &mut dyn FnMut(u64, &[u8]) -> ControlFlow<()>) -> Result<(), Fault> {
        let mut text = Text::open(self.source, self.encoding)?;
        let mut content = Vec::new();
        for line in 1.. {
            if !text.next_line(&mut content).map_err(|error| self.source.unreadable(error).at(line))? {
                break;
            }
            let trimmed = content.trim_ascii();
            let is_skipped = trimmed.is_empty() || trimmed.starts_with(b"#") || trimmed.starts_with(b"//");
            if !is_skipped && visit(line, trimmed).is_break() {
                break;
            }
        }
        Ok(())
    }

    pub fn format(&self) -> Result<Format, Fault> {
        let mut format = Format::Empty;
        self.each(&mut |line, content| {
            format = match content {
                [b'{', ..] => Format::JsonLines,
                [b'[', rest @ ..] if rest.is_empty() || rest.trim_ascii_start().starts_with(b"{") => {
                    Format::JsonArray { line }
                }
                _ => Format::Delimited,
            };
            ControlFlow::Break(())
        })?;
        Ok(format)
    }

    /// What the values of JSON lines show of the file's notation.
    pub fn survey_json(&self) -> Evidence {
        let mut evidence = Evidence::default();
        // A fault in the file or in a line is met again, and reported, by the pass that reads the values.
        let _reported_later = self.each(&mut |_, content| {
            let _reported_later = survey_object(content, &mut evidence);
            ControlFlow::Continue(())
        });
        evidence
    }
}

fn survey_object(json: &[u8], evidence: &mut Evidence) -> Result<(), String> {
    json::read_object(json, |key, cell| match Field::find(key).map(Field::shape) {
        Some(Shape::Date) => evidence.note_date(cell.date_clue()),
        Some(shape) if is_number(shape) => evidence.note_mark(cell.shown_mark()),
        _ => {}
    })
}
