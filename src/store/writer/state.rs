//! What a writer keeps in memory between its transactions.

use std::sync::{Arc, RwLock};

use anyhow::Result;
use compact_str::CompactString;
use foldhash::HashMap;

use super::counts::Counts;
use crate::store::codec;
use crate::store::commit::Commit;
use crate::store::contents::Contents;
use crate::store::db::{Db, Pen};
use crate::store::event::{self, Names};
use crate::store::head::Head;
use crate::store::ids::{Ids, fingerprint};
use crate::store::key::{Key, Kind};
use crate::store::layer::{NewLayer, Place};
use crate::store::list::Appender;
use crate::store::tail::Events;
use crate::system::locks::write_lock;

pub struct State {
    pub head: Head,
    pub contents: Contents,
    log: Appender,
    commits: Appender,
    /// That of the last commit, in milliseconds since 1970.
    last_time: i64,
    run_ids: Vec<Ids>,
    /// Each id's place in the tail.
    pub tail_ids: HashMap<CompactString, u32>,
    pub counts: Counts,
}

/// A block of the log that may hold the id of an offered event.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    /// Among the offered events.
    pub place: usize,
    pub block: u64,
}

/// An offered event's id, as the runs' indexes are asked for it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Probe {
    fingerprint: u64,
    place: usize,
}

impl State {
    pub fn load(db: &Db, head: Head) -> Result<Self> {
        let contents = Contents::load(db, &head)?;
        let tail_ids = places_by_id(&contents.tail().events)?;
        let log = Appender::open(db, Kind::Log, head.position)?;
        let commits = Appender::open(db, Kind::Commits, head.commits)?;
        let last_time = match head.commits.checked_sub(1) {
            Some(last) => Commit::load(db, last)?.milliseconds,
            None => 0,
        };
        let run_ids = (0..head.runs.len() as u64).map(|run| Ids::load(db, run)).collect::<Result<_>>()?;
        Ok(Self { head, contents, log, commits, last_time, run_ids, tail_ids, counts: Counts::default() })
    }

    /// Where the runs may have these events' ids, in the order of the events.
    pub fn candidates(&self, offered: &[Names<'_>]) -> Vec<Candidate> {
        let mut probes: Vec<_> = offered
            .iter()
            .enumerate()
            .map(|(place, names)| Probe { fingerprint: fingerprint(names.id), place })
            .collect();
        // Run by run and in the order of the fingerprints, so that each index is read from its start to its end.
        probes.sort_unstable();
        let mut candidates = Vec::new();
        for ids in &self.run_ids {
            for probe in &probes {
                for block in ids.blocks(probe.fingerprint) {
                    candidates.push(Candidate { place: probe.place, block });
                }
            }
        }
        candidates.sort_unstable();
        candidates
    }

    pub fn append(&mut self, event: &[u8], names: &Names<'_>, pen: &mut Pen) -> Result<()> {
        let place = self.tail_ids.len() as u32;
        self.tail_ids.insert(names.id.into(), place);
        write_lock(&self.contents.tail).push(names.person, event);
        self.log.push(event, pen)?;
        self.head.position += 1;
        Ok(())
    }

    /// Stores the tail as a run, and starts an empty one.
    pub fn end_run(&mut self, pen: &mut Pen) -> Result<()> {
        let number = self.head.runs.len() as u64;
        let ids = self.take_tail_ids();
        let blocks = self.contents.tail().events.sorted(self.head.position)?;
        let mut run = NewLayer::at(Place::Run(number));
        run.extend(blocks, pen)?;
        let run = run.finish(pen)?;
        ids.save(number, pen)?;
        // From now on its events are looked up in sled.
        self.log.save(pen)?;
        pen.flush(false)?;
        self.head.runs.push(self.head.position);
        self.run_ids.push(ids);
        self.contents.runs.push(Arc::new(run));
        let next_tail = self.contents.tail().successor();
        self.contents.tail = Arc::new(RwLock::new(next_tail));
        self.counts.prune();
        Ok(())
    }

    fn take_tail_ids(&mut self) -> Ids {
        let mut fingerprints = vec![0; self.tail_ids.len()];
        for (id, place) in self.tail_ids.drain() {
            fingerprints[place as usize] = fingerprint(&id);
        }
        Ids::new(self.head.tail_start(), &fingerprints)
    }

    pub fn note(&mut self, commit: Commit, pen: &mut Pen) -> Result<()> {
        self.head.commits += 1;
        self.last_time = commit.milliseconds;
        self.commits.push(&codec::encode(commit), pen)
    }

    /// Brings everything to disk, the head last.
    pub fn commit(&mut self, pen: &mut Pen) -> Result<()> {
        // The times of commits ascend, even if the clock goes back.
        let milliseconds = chrono::Utc::now().timestamp_millis().max(self.last_time);
        self.note(Commit { position: self.head.position, milliseconds, sequence: Some(self.head.sequence()) }, pen)?;
        if self.head.id == 0 {
            self.head.id = fastrand::u64(1..);
        }
        self.log.save(pen)?;
        self.commits.save(pen)?;
        pen.put(Key::HEAD, &codec::encode(&self.head))?;
        pen.flush(true)
    }
}

fn places_by_id(events: &Events) -> Result<HashMap<CompactString, u32>> {
    let mut places = HashMap::default();
    for place in 0..events.len() {
        let id = event::names(events.get(place))?.id;
        places.insert(id.into(), place as u32);
    }
    Ok(places)
}
