//! Turns a text file of any supported encoding and line ending into UTF-8 lines that end in a line feed.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

use super::Fault;
use super::source::{Bytes, Source};
use crate::base::limits;

const CHUNK: usize = 64 * 1024;
/// DOS and mainframe transfers end a file with this.
const END_OF_FILE_MARK: u8 = 0x1a;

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
    lacks_line_end: bool,
}

impl Text {
    pub fn open(source: &Source, encoding: &'static Encoding) -> Result<Self, Fault> {
        Ok(Self {
            bytes: source.open()?,
            decoder: encoding.new_decoder_with_bom_removal(),
            raw: Vec::new(),
            decoded: Vec::new(),
            consumed: 0,
            last: b'\n',
            malformed: false,
            finished: false,
            lacks_line_end: false,
        })
    }

    fn refill(&mut self) -> io::Result<()> {
        if self.malformed {
            return Err(io::Error::other(format!("it is not valid {}", self.decoder.encoding().name())));
        }
        self.decode_chunk()?;
        if self.finished && self.decoded.last() == Some(&END_OF_FILE_MARK) {
            self.decoded.pop();
        }
        self.unify_line_ends();
        if self.finished && !matches!(self.last, b'\r' | b'\n') {
            self.decoded.push(b'\n');
            self.lacks_line_end = true;
        }
        Ok(())
    }

    /// Decodes up to a malformed sequence, so that the lines before it are read before it is reported.
    fn decode_chunk(&mut self) -> io::Result<()> {
        self.raw.clear();
        let count = self.bytes.by_ref().take(CHUNK as u64).read_to_end(&mut self.raw)?;
        let is_last = count < CHUNK;
        self.decoded.resize(3 * self.raw.len() + 16, 0);
        let (result, _, written) =
            self.decoder.decode_to_utf8_without_replacement(&self.raw, &mut self.decoded, is_last);
        self.decoded.truncate(written);
        self.consumed = 0;
        self.malformed = matches!(result, DecoderResult::Malformed(..));
        self.finished = is_last && !self.malformed;
        Ok(())
    }

    /// Turns a carriage return, with or without a line feed after it, into one line feed.
    fn unify_line_ends(&mut self) {
        let Some(&last) = self.decoded.last() else { return };
        let mut read = usize::from(self.last == b'\r' && self.decoded[0] == b'\n');
        let mut written = 0;
        while let Some(length) = memchr::memchr(b'\r', &self.decoded[read..]) {
            self.decoded.copy_within(read..read + length, written);
            self.decoded[written + length] = b'\n';
            written += length + 1;
            read += length + 1;
            read += usize::from(self.decoded.get(read) == Some(&b'\n'));
        }
        self.decoded.drain(written..read);
        self.last = last;
    }

    /// Whether all has been read, and the last line feed was not the file's own.
    pub fn has_ended_unfinished(&self) -> bool {
        self.lacks_line_end && self.consumed == self.decoded.len()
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

pub fn line_feeds(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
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
