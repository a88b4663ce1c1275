//! Whether parts had read equally far in the stream. One that had not lacks events that nothing else would show.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::base::partition::Partitions;

/// What the user accepts, and what there is to warn of.
pub struct Lag {
    is_accepted: bool,
    pub warnings: Vec<String>,
}

pub struct Read<'a> {
    pub part: &'a Path,
    pub partitions: Partitions,
    pub stream_sequence: Option<u64>,
}

impl Lag {
    pub fn new(is_accepted: bool) -> Self {
        Self { is_accepted, warnings: Vec::new() }
    }

    pub(in crate::jobs) fn check<'a>(&mut self, parts: impl Iterator<Item = Read<'a>>) -> Result<()> {
        let mut known = Vec::new();
        for read in parts.filter(|read| read.partitions != Partitions::ALL) {
            let part = read.part.display();
            match read.stream_sequence {
                Some(sequence) => known.push((sequence, part)),
                None => self.warnings.push(format!("{part} does not say how far its instance had read the stream")),
            }
        }
        known.sort_by_key(|(sequence, _)| *sequence);
        let (Some((least, behind)), Some((most, ahead))) = (known.first(), known.last()) else { return Ok(()) };
        if least == most {
            return Ok(());
        }
        let finding = format!(
            "the instance of {behind} had not caught up: it had read {least} of the stream's messages, and that of \
             {ahead} {most}"
        );
        ensure!(
            self.is_accepted,
            "{finding}. Make the parts again once it has, with --known-at and a quiet moment if events keep coming; \
             or add --accept-lag"
        );
        self.warnings.push(finding);
        Ok(())
    }
}
