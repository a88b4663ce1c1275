//! Tells the encoding of a text file.

use std::io::Read;

use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::foreign::foreign_format;
use super::text::line_feeds;
use super::{Fault, Hints, Source};
use crate::base::limits;

const CHUNK: usize = 64 * 1024;

pub fn encoding_named(label: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        format!("{label:?} is not a known encoding; try utf-8, utf-16le, windows-1252, iso-8859-15 or macintosh")
    })
}

/// The encoding that the file marks, or that the user names, or that its bytes leave as the only likely one.
pub fn detect(source: &Source, hints: &Hints) -> Result<&'static Encoding, Fault> {
    let head = source.head()?;
    if let Some(cause) = foreign_format(&head) {
        return Err(source.fault(cause));
    }
    let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or(hints.encoding) {
        return Ok(encoding);
    }
    let even_zeros = is_often_zero(&head, 0);
    let odd_zeros = is_often_zero(&head, 1);
    match (even_zeros, odd_zeros) {
        (false, true) => Ok(UTF_16LE),
        (true, false) => Ok(UTF_16BE),
        (true, true) => Err(source.fault("is not a text file or a workbook")),
        (false, false) => utf8_or_windows(source, hints),
    }
}

/// Whether every second byte from `offset` on is zero more often than not, as in UTF-16.
fn is_often_zero(head: &[u8], offset: usize) -> bool {
    let zeros = head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    zeros * 4 > head.len()
}

fn utf8_or_windows(source: &Source, hints: &Hints) -> Result<&'static Encoding, Fault> {
    let scan = Utf8Scan::of(source)?;
    let Some(line) = scan.first_invalid_line else { return Ok(UTF_8) };
    if !scan.has_utf8_letters {
        return Ok(WINDOWS_1252);
    }
    let setting = hints.setting("encoding", "NAME");
    let advice = hints.advice(format!("repair it, or settle it with {setting}"), "repair it");
    Err(source.fault(format!("mixes UTF-8 with another encoding; {advice}")).at(line))
}

/// What speaks for and against a file being UTF-8.
#[derive(Default)]
struct Utf8Scan {
    line_feeds: u64,
    first_invalid_line: Option<u64>,
    has_utf8_letters: bool,
}

impl Utf8Scan {
    fn of(source: &Source) -> Result<Self, Fault> {
        let mut scan = Self::default();
        let mut bytes = source.open()?;
        let mut buffer = Vec::with_capacity(CHUNK + 4);
        let mut since_line_end = 0;
        loop {
            let mut chunk = bytes.by_ref().take(CHUNK as u64);
            let added = chunk.read_to_end(&mut buffer).map_err(|error| source.unreadable(error))?;
            let at_end = added == 0;
            let has_line_end = memchr::memchr2(b'\n', b'\r', &buffer).is_some();
            since_line_end = if has_line_end { 0 } else { since_line_end + added };
            let whole = if at_end { buffer.len() } else { whole_characters(&buffer) };
            scan.note(&buffer[..whole]);
            buffer.drain(..whole);
            // An endless line is refused by its reader, and need not be scanned first.
            if at_end || since_line_end > 2 * limits::LINE_BYTES {
                return Ok(scan);
            }
        }
    }

    fn note(&mut self, bytes: &[u8]) {
        if bytes.is_ascii() {
            self.line_feeds += line_feeds(bytes);
            return;
        }
        for piece in bytes.utf8_chunks() {
            self.has_utf8_letters |= piece.valid().chars().any(is_telling);
            self.line_feeds += line_feeds(piece.valid().as_bytes());
            if self.first_invalid_line.is_none() && !piece.invalid().is_empty() {
                self.first_invalid_line = Some(self.line_feeds + 1);
            }
        }
    }
}

/// The length without a last character that the chunk's end may have cut in two; that one waits for the next chunk.
fn whole_characters(chunk: &[u8]) -> usize {
    let starts_character = |&byte: &u8| byte >= 0xc0;
    match chunk.iter().rev().take(3).position(starts_character) {
        Some(from_end) => chunk.len() - from_end - 1,
        None => chunk.len(),
    }
}

/// What was meant, if the text is UTF-8 that a program has read as a code page, such as `KÃ¶ln`.
pub fn decoded_again(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    [WINDOWS_1252, MACINTOSH].iter().find_map(|code_page| {
        let (bytes, _, has_other_letters) = code_page.encode(text);
        let original = String::from_utf8(bytes.into_owned()).ok()?;
        (!has_other_letters && original.chars().any(is_telling)).then_some(original)
    })
}

/// Letters whose UTF-8 bytes do not occur by chance in Windows-1252 text, as those of `ß“` do.
fn is_telling(letter: char) -> bool {
    matches!(letter, '\u{a0}'..='\u{17f}' | '\u{2000}'..='\u{20ff}')
}
