//! Writes the portfolio on a 31 December as opening balances, from which a new store can go on.

use std::path::Path;

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use serde::Serialize;

use super::desk::Desk;
use super::event_file::{EventFormat, append_json};
use crate::base::calendar::{Date, Year, year_end};
use crate::base::money::Cents;
use crate::cover::{Context, CoverPosition, Event, EventType, Field, History, Life, Method, Record};
use crate::input::{Draft, Hints, Notation};
use crate::system::files::{Keeping, NewFile};
use crate::tariff::Rules;
use crate::valuation::Provenance;

/// What twelve places may move an amount payable by.
const PAYABLE_TOLERANCE: Cents = Cents::from_count(1);
/// The same for a component of the reserve.
const RESERVE_TOLERANCE: Cents = Cents::from_count(2);

#[derive(Serialize)]
pub struct Exported {
    pub at: Date,
    #[serde(flatten)]
    pub provenance: Provenance,
    pub persons: u64,
    pub covers: u64,
    /// Of the covers whose last day it is.
    pub exits: u64,
    /// Events up to `at` that are left out of the calculation, and so of the file.
    pub held: u64,
}

/// The events of the persons that one thread takes at a time.
#[derive(Default)]
struct Share {
    text: Vec<u8>,
    persons: u64,
    covers: u64,
    events: u64,
    held: u64,
}

impl Share {
    fn add(&mut self, history: &History, year: Year, format: &EventFormat, rules: &Rules) -> Result<()> {
        let cx = &mut Context::silent(rules, Method::Mean);
        let mut life = Life::new(history);
        let records = life.opening_balances(year, cx);
        let positions = life.positions(cx);
        try_out(history, &records, &positions, year_end(year), rules)
            .with_context(|| format!("person {} cannot be exported", history.person))?;
        for record in &records {
            format.append(&mut self.text, record)?;
        }
        self.persons += u64::from(!positions.is_empty());
        self.covers += positions.len() as u64;
        self.events += records.len() as u64;
        self.held += life.held().len() as u64;
        Ok(())
    }
}

impl Desk<'_> {
    /// The file appears only if every person's events give that day's figures again.
    pub fn export(self, year: Year, path: &Path) -> Result<Exported> {
        self.ensure_nobody_erased(year_end(year))?;
        let format = EventFormat::of(path, is_exported)?;
        let snapshot = self.snapshot()?;
        let provenance = self.provenance(&snapshot);
        let mut exported = Exported { at: year_end(year), provenance, persons: 0, covers: 0, exits: 0, held: 0 };
        let mut file = NewFile::create(path, Keeping::Output)?;
        file.write(format.header().as_bytes())?;
        let add = |share: &mut Share, history: &History| share.add(history, year, &format, &self.config.rules);
        snapshot.try_walk(self.progress, Share::default, add, |share| {
            exported.persons += share.persons;
            exported.covers += share.covers;
            exported.exits += share.events - share.covers;
            exported.held += share.held;
            file.write(&share.text)
        })?;
        file.finish()?;
        Ok(exported)
    }
}

fn is_exported(field: Field) -> bool {
    let is_only_read = matches!(field, Field::Seq | Field::BilledPremium | Field::LegacyReserve | Field::JointIncome);
    !is_only_read && (EventType::OpeningBalance.takes(field) || EventType::Exit.takes(field))
}

/// Imports and values the records, as a new store would.
fn try_out(history: &History, records: &[Record], wanted: &[CoverPosition], day: Date, rules: &Rules) -> Result<()> {
    let events = records.iter().map(read_back).collect::<Result<_>>()?;
    let migrated = History::new(history.person.clone(), events);
    let cx = &mut Context::silent(rules, Method::Mean);
    let life = Life::on(&migrated, day, cx);
    if let Some(held) = life.held().first() {
        bail!("the {} of cover {} would be held: {}", held.event_type, held.cover, held.reason);
    }
    for (CoverPosition { cover, position: found }, wanted) in life.positions(cx).iter().zip(wanted) {
        let wanted = &wanted.position;
        let has_same_premium = (found.payable - wanted.payable).abs() <= PAYABLE_TOLERANCE;
        let has_same_reserve = (found.end - wanted.end).iter().all(|(_, off)| off.abs() <= RESERVE_TOLERANCE);
        let is_same = found.status == wanted.status && has_same_premium && has_same_reserve;
        ensure!(is_same, "the opening balance of cover {cover} would give other figures");
    }
    Ok(())
}

fn read_back(record: &Record) -> Result<Event> {
    let cover = record.name(Field::Cover);
    let mut json = Vec::new();
    append_json(&mut json, record)?;
    let draft = Draft::from_json(&json, &Notation::new(&Hints::default()).for_json(), |_| {});
    let read = draft.finish(|_, _| {}).map_err(|problems| {
        let problems: Vec<_> = problems.iter().map(ToString::to_string).collect();
        anyhow!("import would refuse cover {cover}: {}", problems.join("; "))
    })?;
    ensure!(read == *record, "import would read a field of cover {cover} in another way");
    Ok(Event::try_from(&read)?)
}
