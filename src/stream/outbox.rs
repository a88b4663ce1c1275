//! Messages that wait until their file has been found sound.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use anyhow::{Context, Result};
use bytes::Bytes;

use super::message::Wire;
use crate::base::partition::Partition;
use crate::cover::{Field, Record};

const BUFFER_BYTES: usize = 256 << 10;
const UNWRITABLE: &str = "the messages cannot be kept under TMPDIR until the file is checked";

pub(super) struct Outgoing {
    pub subject: String,
    pub body: Bytes,
}

/// They are in a temporary file without a name, each as its subject and its body.
pub struct Outbox {
    /// Of the subjects of events.
    prefix: String,
    wire: Wire,
    file: BufWriter<File>,
    count: u64,
}

impl Outbox {
    pub(super) fn new(prefix: String, wire: Wire) -> Result<Self> {
        let file = BufWriter::with_capacity(BUFFER_BYTES, tempfile::tempfile().context(UNWRITABLE)?);
        Ok(Self { prefix, wire, file, count: 0 })
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn add(&mut self, record: &Record) -> Result<()> {
        let subject = format!("{}part.{}", self.prefix, Partition::of(record.name(Field::Person)));
        for part in [subject.into_bytes(), self.wire.encode(record)?] {
            write_part(&mut self.file, &part).context(UNWRITABLE)?;
        }
        self.count += 1;
        Ok(())
    }

    /// In the order in which they came.
    pub(super) fn into_messages(self) -> Result<impl Iterator<Item = Result<Outgoing>>> {
        let mut file = self.file.into_inner().context(UNWRITABLE)?;
        file.rewind()?;
        let mut file = BufReader::with_capacity(BUFFER_BYTES, file);
        Ok((0..self.count).map(move |_| {
            let subject = String::from_utf8(read_part(&mut file)?)?;
            Ok(Outgoing { subject, body: read_part(&mut file)?.into() })
        }))
    }
}

fn write_part(file: &mut impl Write, part: &[u8]) -> io::Result<()> {
    let length = u32::try_from(part.len()).map_err(io::Error::other)?;
    file.write_all(&length.to_le_bytes())?;
    file.write_all(part)
}

fn read_part(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut length = [0; size_of::<u32>()];
    file.read_exact(&mut length)?;
    let mut part = vec![0; u32::from_le_bytes(length) as usize];
    file.read_exact(&mut part)?;
    Ok(part)
}
