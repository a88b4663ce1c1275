//! The rows of a text file with semicolons, tabs, commas or bars between its cells.

use std::io::{self, Read};
use std::ops::ControlFlow;

use encoding_rs::Encoding;

use super::table::{HEADER_SEARCH_ROWS, RowVisitor};
use super::text::{Text, too_long};
use super::{Cell, Fault, Source};
use crate::base::limits;

const SEPARATORS: [u8; 4] = [b';', b'\t', b',', b'|'];
const BUFFER: usize = 32 * 1024;

/// Stops a record that never ends, as after a quote that is not closed.
struct Metered {
    text: Text,
    since_record: usize,
    at_end: bool,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.since_record > limits::LINE_BYTES + BUFFER {
            return Err(io::Error::other(format!("{}, or a quote is not closed", too_long())));
        }
        let count = self.text.read(buffer)?;
        self.since_record += count;
        self.at_end = count == 0;
        Ok(count)
    }
}

fn reader<R: Read>(from: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .buffer_capacity(BUFFER)
        .from_reader(from)
}

/// A space before a quote hides the quote from the CSV parser, and Excel's `="007"` only protects zeros.
fn cell(field: &str) -> Cell<'_> {
    let field = field.trim();
    let quoted = field.strip_prefix("=\"").or(field.strip_prefix('"')).and_then(|rest| rest.strip_suffix('"'));
    Cell::text(quoted.filter(|inner| !inner.contains('"')).unwrap_or(field))
}

/// The line of the header, and the separator with which it reads as one.
pub fn find_header(
    source: &Source,
    encoding: &'static Encoding,
    is_header: &dyn Fn(&[Cell<'_>]) -> bool,
) -> Result<Option<(u64, u8)>, Fault> {
    let (mut text, mut line) = (Text::open(source, encoding)?, Vec::new());
    for number in 1..=HEADER_SEARCH_ROWS {
        if !text.next_line(&mut line).map_err(|error| source.unreadable(error).at(number))? {
            break;
        }
        let reads_as_header = |separator: &u8| {
            let record = reader(&line[..], *separator).into_records().next().and_then(Result::ok).unwrap_or_default();
            is_header(&record.iter().map(cell).collect::<Vec<_>>())
        };
        if let Some(separator) =
            SEPARATORS.into_iter().filter(|separator| line.contains(separator)).find(reads_as_header)
        {
            return Ok(Some((number, separator)));
        }
    }
    Ok(None)
}

/// Visits the rows from `first_line` on.
pub fn read_rows(
    source: &Source,
    encoding: &'static Encoding,
    first_line: u64,
    separator: u8,
    visit: RowVisitor<'_>,
) -> Result<(), Fault> {
    let mut text = Text::open(source, encoding)?;
    for number in 1..first_line {
        text.next_line(&mut Vec::new()).map_err(|error| source.unreadable(error).at(number))?;
    }
    let mut reader = reader(Metered { text, since_record: 0, at_end: false }, separator);
    let mut record = csv::StringRecord::new();
    loop {
        let next_line = reader.position().line() + first_line - 1;
        if !reader.read_record(&mut record).map_err(|error| source.unreadable(error).at(next_line))? {
            return Ok(());
        }
        reader.get_mut().since_record = 0;
        // Every line ends in a line feed, so only an open quote makes a record run into the end of the file.
        let unclosed = reader.get_ref().at_end;
        let lines = memchr::memchr_iter(b'\n', record.as_slice().as_bytes()).count() as u64 + u64::from(!unclosed);
        let line = reader.position().line() + first_line - 1 - lines;
        if unclosed {
            return Err(source.fault("a quote is not closed").at(line));
        }
        if record.as_slice().len() > limits::LINE_BYTES {
            return Err(source.unreadable(too_long()).at(line));
        }
        if let ControlFlow::Break(()) = visit(line, &record.iter().map(cell).collect::<Vec<_>>()) {
            return Ok(());
        }
    }
}
