//! Turns a text file of any supported encoding and line ending into UTF-8 lines that end in a line feed.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::source::{Bytes, Source};
use super::{Fault, Hints};
use crate::base::limits;

const CHUNK: usize = 64 * 1024;
/// DOS and mainframe transfers end a file with this.
const END_OF_FILE_MARK: u8 = 0x1a;

pub fn encoding_named(label: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        format!("{label:?} is not a known encoding; try utf-8, utf-16le, windows-1252, iso-8859-15 or macintosh")
    })
}

/// The encoding that the file marks, or that the user names, or that its bytes leave as the only likely one.
pub fn detect(source: &Source, hints: &Hints) -> Result<&'static Encoding, Fault> {
    let head = source.head()?;
    let refused = [
        (&b"\xff\xfe\0\0"[..], "is UTF-32; save it as UTF-8"),
        (b"\0\0\xfe\xff", "is UTF-32; save it as UTF-8"),
        (b"\x1f\x8b", "is compressed with gzip; unpack it first"),
        (b"\xd0\xcf\x11\xe0", "is an old (.xls) or password-protected workbook; save it as .xlsx without a password"),
        (b"%PDF", "is a PDF document"),
    ];
    if let Some((_, cause)) = refused.iter().find(|(start, _)| head.starts_with(start)) {
        return Err(source.fault(cause));
    }
    if let Some(encoding) = Encoding::for_bom(&head).map(|(encoding, _)| encoding).or(hints.encoding) {
        return Ok(encoding);
    }
    let zeros = |offset| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0) * 4 > head.len(), zeros(1) * 4 > head.len()) {
        (false, true) => Ok(UTF_16LE),
        (true, false) => Ok(UTF_16BE),
        (true, true) => Err(source.fault("is not a text file or a workbook")),
        (false, false) => utf8_or_windows(source, hints),
    }
}

fn utf8_or_windows(source: &Source, hints: &Hints) -> Result<&'static Encoding, Fault> {
    let (mut bytes, mut buffer) = (source.open()?, Vec::with_capacity(CHUNK + 4));
    let (mut line, mut first_invalid, mut has_utf8_letters, mut unbroken) = (1, None, false, 0);
    loop {
        let added =
            bytes.by_ref().take(CHUNK as u64).read_to_end(&mut buffer).map_err(|error| source.unreadable(error))?;
        unbroken = if memchr::memchr2(b'\n', b'\r', &buffer).is_some() { 0 } else { unbroken + added };
        // A character may be cut in two at the end of a chunk; its start waits for the next one.
        let cut = buffer.iter().rev().take(3).position(|&byte| byte >= 0xc0).filter(|_| added > 0);
        let whole = buffer.len() - cut.map_or(0, |from_end| from_end + 1);
        if buffer[..whole].is_ascii() {
            line += memchr::memchr_iter(b'\n', &buffer[..whole]).count() as u64;
        } else {
            for piece in buffer[..whole].utf8_chunks() {
                has_utf8_letters |= piece.valid().chars().any(is_telling);
                line += memchr::memchr_iter(b'\n', piece.valid().as_bytes()).count() as u64;
                first_invalid = first_invalid.or((!piece.invalid().is_empty()).then_some(line));
            }
        }
        buffer.drain(..whole);
        // An endless line is refused by its reader, and need not be scanned first.
        if added == 0 || unbroken > 2 * limits::LINE_BYTES {
            break;
        }
    }
    match first_invalid {
        None => Ok(UTF_8),
        Some(_) if !has_utf8_letters => Ok(WINDOWS_1252),
        Some(line) => {
            let cause = format!(
                "mixes UTF-8 with another encoding; repair it, or settle it with {}",
                hints.setting("encoding", "NAME")
            );
            Err(source.fault(cause).at(line))
        }
    }
}

/// Letters whose UTF-8 bytes do not occur by chance in Windows-1252 text, as those of `ß“` do.
fn is_telling(letter: char) -> bool {
    matches!(letter, '\u{a0}'..='\u{17f}' | '\u{2000}'..='\u{20ff}')
}

pub struct Text {
    bytes: Box<dyn Bytes>,
    decoder: Decoder,
    raw: Vec<u8>,
    decoded: Vec<u8>,
    consumed: usize,
    /// The last byte handed on, before line endings were made uniform.
    last: u8,
    malformed: bool,
    finished: bool,
}

impl Text {
    pub fn open(source: &Source, encoding: &'static Encoding) -> Result<Self, Fault> {
        let (bytes, decoder) = (source.open()?, encoding.new_decoder_with_bom_removal());
        Ok(Self {
            bytes,
            decoder,
            raw: Vec::new(),
            decoded: Vec::new(),
            consumed: 0,
            last: b'\n',
            malformed: false,
            finished: false,
        })
    }

    fn refill(&mut self) -> io::Result<()> {
        if self.malformed {
            return Err(io::Error::other(format!("it is not valid {}", self.decoder.encoding().name())));
        }
        self.raw.clear();
        self.finished = self.bytes.by_ref().take(CHUNK as u64).read_to_end(&mut self.raw)? < CHUNK;
        self.decoded.resize(3 * self.raw.len() + 16, 0);
        let (result, _, written) =
            self.decoder.decode_to_utf8_without_replacement(&self.raw, &mut self.decoded, self.finished);
        self.decoded.truncate(written);
        self.consumed = 0;
        self.malformed = matches!(result, DecoderResult::Malformed(..));
        self.finished &= !self.malformed;
        if self.finished && self.decoded.last() == Some(&END_OF_FILE_MARK) {
            self.decoded.pop();
        }
        if self.last == b'\r' || memchr::memchr(b'\r', &self.decoded).is_some() {
            let last = &mut self.last;
            self.decoded.retain_mut(|byte| {
                let second_of_pair = std::mem::replace(last, *byte) == b'\r' && *byte == b'\n';
                if *byte == b'\r' {
                    *byte = b'\n';
                }
                !second_of_pair
            });
        } else {
            self.last = self.decoded.last().copied().unwrap_or(self.last);
        }
        if self.finished && !matches!(self.last, b'\r' | b'\n') {
            self.decoded.push(b'\n');
        }
        Ok(())
    }

    /// Reads the next line without its ending. Returns `false` at the end of the file.
    pub fn next_line(&mut self, line: &mut Vec<u8>) -> io::Result<bool> {
        line.clear();
        self.by_ref().take(limits::LINE_BYTES as u64 + 1).read_until(b'\n', line)?;
        match line.pop() {
            None => Ok(false),
            Some(b'\n') => Ok(true),
            Some(_) => Err(too_long()),
        }
    }
}

pub fn too_long() -> io::Error {
    io::Error::other(format!("the line is longer than the limit of {} bytes", limits::LINE_BYTES))
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.decoded.len() && !self.finished {
            self.refill()?;
        }
        Ok(&self.decoded[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
