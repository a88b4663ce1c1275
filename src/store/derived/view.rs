//! One person's year as a view holds it: stretches of days, each with the positions of its covers.

use anyhow::Result;

use super::source::Source;
use crate::base::calendar::Year;
use crate::base::pack::{self, Pack, Unreadable};
use crate::cover::{CoverPosition, Method, Omission, Position, Record};
use crate::store::dossier::{Dossier, unreadable};
use crate::store::layer::Entry;
use crate::valuation::Timeline;

/// Appends nothing if the person has no cover and no held event in that year.
pub fn write_payload(
    dossier: &Dossier<'_>,
    year: Year,
    method: Method,
    source: &Source<'_>,
    scratch: &mut Record,
    payload: &mut Vec<u8>,
) -> Result<()> {
    let history = dossier.history(scratch)?;
    let life = dossier.outset(&history, source.rules)?.life;
    let timeline = source.with_past(life, |life| Timeline::of(life, year, source.rules, method))?;
    let mut covers = Vec::with_capacity(256);
    for stretch in timeline.stretches {
        covers.clear();
        for CoverPosition { cover, position } in &stretch.positions.covers {
            cover.write(&mut covers);
            position.write(&mut covers);
        }
        stretch.first_day.write(payload);
        stretch.positions.held.write(payload);
        stretch.positions.left_out.write(payload);
        pack::write_bytes(&covers, payload);
    }
    Ok(())
}

/// One person on one day.
pub struct Day<'a> {
    pub person: &'a str,
    pub held: u64,
    pub left_out: Vec<Omission>,
    /// Those that have not been taken yet.
    covers: &'a [u8],
    /// How many the rules have.
    tariffs: usize,
}

/// One of that person's covers on that day.
pub struct DayCover<'a> {
    pub id: &'a str,
    pub position: Position,
}

impl<'a> Day<'a> {
    /// The person on the day of the year `ordinal`; absent before the first stretch.
    #[inline]
    pub(super) fn find(entry: Entry<'a>, ordinal: u32, tariffs: usize) -> Result<Option<Self>> {
        let Entry { person, mut payload } = entry;
        let mut current = None;
        while !payload.is_empty() && u32::read(&mut payload).map_err(unreadable)? <= ordinal {
            current = Some(Self::read(person, &mut payload, tariffs).map_err(unreadable)?);
        }
        Ok(current)
    }

    #[inline]
    fn read(person: &'a str, bytes: &mut &'a [u8], tariffs: usize) -> Result<Self, Unreadable> {
        Ok(Self {
            person,
            held: Pack::read(bytes)?,
            left_out: Pack::read(bytes)?,
            covers: pack::read_bytes(bytes)?,
            tariffs,
        })
    }

    pub fn is_insured(&self) -> bool {
        !self.covers.is_empty()
    }

    /// Absent after the last.
    #[inline]
    pub fn take_cover(&mut self) -> Result<Option<DayCover<'a>>> {
        if self.covers.is_empty() {
            return Ok(None);
        }
        let id = pack::read_text(&mut self.covers).map_err(unreadable)?;
        let position = Position::read(&mut self.covers).map_err(unreadable)?;
        if position.tariff >= self.tariffs {
            return Err(unreadable(Unreadable));
        }
        Ok(Some(DayCover { id, position }))
    }
}
