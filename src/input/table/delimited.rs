//! The rows of a text file with semicolons, tabs, commas or bars between its cells.

use std::io::{self, Read};

use encoding_rs::Encoding;

use super::row::{HEADER_SEARCH_ROWS, HeaderTest, RowVisitor};
use crate::base::limits;
use crate::input::text::{Text, line_feeds, too_long};
use crate::input::{Cell, Fault, Source};

const SEPARATORS: [u8; 4] = [b';', b'\t', b',', b'|'];
const BUFFER: usize = 32 * 1024;

/// Where a file's header stands, and how it reads as one.
pub struct Header {
    pub line: u64,
    encoding: &'static Encoding,
    separator: u8,
}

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

fn cells(record: &csv::StringRecord) -> Vec<Cell<'_>> {
    record.iter().map(cell).collect()
}

pub fn find_header(
    source: &Source,
    encoding: &'static Encoding,
    is_header: HeaderTest<'_>,
) -> Result<Option<Header>, Fault> {
    let mut text = Text::open(source, encoding)?;
    let mut content = Vec::new();
    for line in 1..=HEADER_SEARCH_ROWS {
        if !text.next_line(&mut content).map_err(|error| source.unreadable(error).at(line))? {
            break;
        }
        for separator in SEPARATORS.into_iter().filter(|separator| content.contains(separator)) {
            let record = split_line(&content, separator).map_err(|error| source.unreadable(error).at(line))?;
            if is_header(&cells(&record)) {
                return Ok(Some(Header { line, encoding, separator }));
            }
        }
    }
    Ok(None)
}

fn split_line(line: &[u8], separator: u8) -> csv::Result<csv::StringRecord> {
    let mut record = csv::StringRecord::new();
    reader(line, separator).read_record(&mut record)?;
    Ok(record)
}

/// Visits the header and the rows below it.
pub fn read_rows(source: &Source, header: &Header, visit: RowVisitor<'_>) -> Result<(), Fault> {
    let mut text = Text::open(source, header.encoding)?;
    let lines_above = header.line - 1;
    for line in 1..=lines_above {
        text.next_line(&mut Vec::new()).map_err(|error| source.unreadable(error).at(line))?;
    }
    let mut reader = reader(Metered { text, since_record: 0, at_end: false }, header.separator);
    let mut record = csv::StringRecord::new();
    loop {
        let next_line = lines_above + reader.position().line();
        if !reader.read_record(&mut record).map_err(|error| source.unreadable(error).at(next_line))? {
            return Ok(());
        }
        reader.get_mut().since_record = 0;
        // Every line ends in a line feed, so only an open quote makes a record run into the end of the file.
        let unclosed = reader.get_ref().at_end;
        // The parser passes over empty lines, so a record's line is counted back from its end.
        let own_line_feeds = line_feeds(record.as_slice().as_bytes()) + u64::from(!unclosed);
        let line = lines_above + reader.position().line() - own_line_feeds;
        if unclosed {
            return Err(source.fault("a quote is not closed").at(line));
        }
        if record.as_slice().len() > limits::LINE_BYTES {
            return Err(source.unreadable(too_long()).at(line));
        }
        if visit(line, &cells(&record)).is_break() {
            return Ok(());
        }
    }
}
