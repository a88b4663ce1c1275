//! The rows of a text file with semicolons, tabs, commas or bars between its cells.

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::Encoding;

use crate::base::limits;
use crate::input::cell::is_padding;
use crate::input::row::{HEADER_SEARCH_ROWS, HeaderTest, Row, RowVisitor, filled};
use crate::input::text::{Text, line_feeds, too_long};
use crate::input::{Cell, Fault, Source};

pub const SEPARATORS: [u8; 4] = [b';', b'\t', b',', b'|'];
const BUFFER: usize = 32 * 1024;

/// How a file reads so that it has a header.
pub struct Dialect {
    pub encoding: &'static Encoding,
    pub separator: u8,
    pub header_line: u64,
}

/// Stops a record that never ends, as after a quote that is not closed.
struct Metered {
    text: Text,
    since_record: usize,
    total: u64,
    at_end: bool,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.since_record > limits::LINE_BYTES + BUFFER {
            return Err(io::Error::other(format!("{}, or a quote is not closed", too_long())));
        }
        let count = self.text.read(buffer)?;
        self.since_record += count;
        self.total += count as u64;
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

/// A space or a second byte-order mark before a quote hides the quote from the CSV parser, and Excel's `="007"` only
/// protects zeros.
fn cell(field: &str) -> Cell<'_> {
    let field = field.trim_matches(is_padding);
    let quoted = field.strip_prefix("=\"").or(field.strip_prefix('"')).and_then(|rest| rest.strip_suffix('"'));
    match quoted.filter(|inner| !inner.contains('"')) {
        Some(inner) => Cell::text(inner),
        None if field.is_empty() => Cell::Empty,
        None => Cell::Text(field.into()),
    }
}

fn cells(record: &csv::StringRecord) -> Vec<Cell<'_>> {
    record.iter().map(cell).collect()
}

/// The cells of a text, with no regard to quotes.
pub fn split_bluntly(text: &str, separator: u8) -> Vec<Cell<'static>> {
    text.split(char::from(separator)).map(|field| Cell::text(field.replace('"', ""))).collect()
}

/// The ways in which a row that has a single cell splits into several.
pub fn splits_of_single_cell(cells: &[Cell<'_>]) -> Vec<Vec<Cell<'static>>> {
    let mut texts = filled(cells).map(|(_, cell)| cell.as_text());
    let (Some(Some(text)), None) = (texts.next(), texts.next()) else { return Vec::new() };
    let present = SEPARATORS.into_iter().filter(|separator| text.as_bytes().contains(separator));
    present.map(|separator| split_bluntly(text, separator)).collect()
}

/// Each line is tried by itself, so that a stray quote in a title hides no header.
pub fn find_header(
    source: &Source,
    encoding: &'static Encoding,
    is_header: HeaderTest<'_>,
) -> Result<Option<Dialect>, Fault> {
    let mut lines = Lines { text: Text::open(source, encoding)?, ahead: VecDeque::new() };
    for line in 1..=HEADER_SEARCH_ROWS {
        let unreadable = |error: io::Error| source.unreadable(error).at(line);
        let Some(content) = lines.next().map_err(unreadable)? else { break };
        let joined = lines.up_to_closing_quote(&content);
        for content in joined.iter().chain([&content]) {
            for separator in SEPARATORS.into_iter().filter(|separator| content.contains(separator)) {
                let record = split_line(content, separator).map_err(|error| unreadable(error.into()))?;
                if is_header(line, &cells(&record)) {
                    return Ok(Some(Dialect { encoding, separator, header_line: line }));
                }
            }
        }
    }
    Ok(None)
}

/// The first lines of a file, with a look ahead.
struct Lines {
    text: Text,
    ahead: VecDeque<io::Result<Vec<u8>>>,
}

impl Lines {
    fn read(&mut self) -> Option<io::Result<Vec<u8>>> {
        let mut content = Vec::new();
        self.text.next_line(&mut content).map(|has_line| has_line.then_some(content)).transpose()
    }

    fn next(&mut self) -> io::Result<Option<Vec<u8>>> {
        self.ahead.pop_front().or_else(|| self.read()).transpose()
    }

    /// If the line leaves a quote open, as a title with a line break does: it and the lines that close the quote.
    fn up_to_closing_quote(&mut self, first: &[u8]) -> Option<Vec<u8>> {
        let is_open = |content: &[u8]| memchr::memchr_iter(b'"', content).count() % 2 == 1;
        let mut joined = first.to_vec();
        let mut taken = 0;
        while is_open(&joined) && joined.len() <= limits::LINE_BYTES && taken < limits::COLUMNS {
            if taken == self.ahead.len() {
                let line = self.read()?;
                self.ahead.push_back(line);
            }
            // A line that cannot be read is reported when its turn comes.
            let Ok(line) = &self.ahead[taken] else { return None };
            joined.push(b'\n');
            joined.extend(line);
            taken += 1;
        }
        (taken > 0 && !is_open(&joined)).then_some(joined)
    }
}

fn split_line(line: &[u8], separator: u8) -> csv::Result<csv::StringRecord> {
    let mut record = csv::StringRecord::new();
    reader(line, separator).read_record(&mut record)?;
    Ok(record)
}

pub fn read_rows(source: &Source, dialect: &Dialect, visit: RowVisitor<'_>) -> Result<(), Fault> {
    let mut text = Text::open(source, dialect.encoding)?;
    let mut content = Vec::new();
    for line in 1..dialect.header_line {
        text.next_line(&mut content).map_err(|error| source.unreadable(error).at(line))?;
        let record = split_line(&content, dialect.separator).map_err(|error| source.unreadable(error).at(line))?;
        if visit(&Row { line, cells: &cells(&record), ..Row::default() }).is_break() {
            return Ok(());
        }
    }
    read_records(source, dialect, text, visit)
}

/// From the header on, a row may span lines.
fn read_records(source: &Source, dialect: &Dialect, text: Text, visit: RowVisitor<'_>) -> Result<(), Fault> {
    let lines_above = dialect.header_line - 1;
    let mut reader = reader(Metered { text, since_record: 0, total: 0, at_end: false }, dialect.separator);
    let mut record = csv::StringRecord::new();
    loop {
        let next_line = lines_above + reader.position().line();
        if !reader.read_record(&mut record).map_err(|error| source.unreadable(error).at(next_line))? {
            return Ok(());
        }
        reader.get_mut().since_record = 0;
        let metered = reader.get_ref();
        // Every line ends in a line feed, so only an open quote makes a record run into the end of the file.
        let unclosed = metered.at_end;
        let inner_line_feeds = line_feeds(record.as_slice().as_bytes());
        // The parser passes over empty lines, so a record's line is counted back from its end.
        let line = lines_above + reader.position().line() - inner_line_feeds - u64::from(!unclosed);
        if unclosed {
            return Err(source.fault("a quote is not closed").at(line));
        }
        if record.as_slice().len() > limits::LINE_BYTES {
            return Err(source.unreadable(too_long()).at(line));
        }
        let is_unfinished = reader.position().byte() == metered.total && metered.text.has_ended_unfinished();
        let spanned_lines = if inner_line_feeds > 0 { spanned_lines(&record, dialect.separator) } else { Vec::new() };
        if visit(&Row { line, cells: &cells(&record), spanned_lines, is_unfinished, ..Row::default() }).is_break() {
            return Ok(());
        }
    }
}

fn spanned_lines(record: &csv::StringRecord, separator: u8) -> Vec<Vec<Cell<'static>>> {
    let text = record.iter().collect::<Vec<_>>().join(&char::from(separator).to_string());
    text.split('\n').map(|line| split_bluntly(line, separator)).collect()
}
