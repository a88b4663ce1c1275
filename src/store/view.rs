//! The nightly view: each person's timeline of one year, so that valuing a day is a scan and an interpolation.
//!
//! A view is a base layer, and an overlay with the persons who had events since. It belongs to one year, method,
//! configuration and program, and is built anew for any other.

use std::sync::Arc;

use anyhow::Result;
use bincode::{BorrowDecode, Decode, Encode};
use chrono::Datelike;

use super::db::{Db, Key, Kind, Pen, Right};
use super::layer::{self, Blocks, Entry, Layer, Place};
use super::{Snapshot, Store, codec, damaged};
use crate::base::calendar::{Date, Year};
use crate::base::keyword::Coded;
use crate::base::money::Cents;
use crate::cover::{Balance, History, Method, Position, Status};
use crate::system::parallel::Progress;
use crate::tariff::Rules;
use crate::valuation::Timeline;

const CATALOGUE: Key = Key(Kind::Views, 0, 0);
const KEPT_VIEWS: usize = 3;
/// The overlay is merged into the base, or the view built anew, once this share of the persons or events is new.
const NEW_SHARE: u64 = 6;

/// The rules, and what identifies them.
#[derive(Clone, Copy)]
pub struct Rulebook<'a> {
    pub rules: &'a Rules,
    pub digest: &'a str,
}

impl Rulebook<'_> {
    fn fingerprint(self) -> String {
        format!("{} {}", env!("BESTAND_SOURCE_HASH"), self.digest)
    }
}

#[derive(Clone, Copy, PartialEq, Encode, Decode)]
struct Part {
    number: u64,
    persons: u64,
}

#[derive(Clone, PartialEq, Encode, Decode)]
struct View {
    year: Year,
    method: u8,
    fingerprint: String,
    position: u64,
    /// The base, then the overlay if there is one.
    parts: Vec<Part>,
}

#[derive(Clone, Default, PartialEq, Encode, Decode)]
struct Catalogue {
    /// The latest used first.
    views: Vec<View>,
    /// The number of the next layer.
    next: u64,
    /// Layers that are still to be removed.
    dropped: Vec<u64>,
}

#[derive(Encode, BorrowDecode)]
struct StoredCover<'a> {
    id: &'a str,
    tariff: usize,
    status: u8,
    migrated: bool,
    age: i32,
    first_day: u32,
    /// Payable, surcharge and shortfall; then the components' begin and end.
    amounts: [i128; 11],
}

fn payload(history: &History, year: Year, method: Method, rules: &Rules) -> Vec<u8> {
    let (mut payload, mut covers) = (Vec::new(), Vec::new());
    for stretch in Timeline::of(history, year, rules, method).0 {
        covers.clear();
        for (id, position) in stretch.covers {
            let Position { tariff, status, age, payable, surcharge, shortfall, first_day, migrated, begin, end } =
                position;
            let mut amounts = [payable, surcharge, shortfall].into_iter().chain(begin.to_array()).chain(end.to_array());
            let amounts = std::array::from_fn(|_| amounts.next().unwrap_or_default().count());
            codec::append(
                &mut covers,
                StoredCover { id: id.as_str(), tariff, status: status.code(), migrated, age, first_day, amounts },
            );
        }
        codec::append(&mut payload, (stretch.first_day, stretch.held, &covers[..]));
    }
    payload
}

/// One person on one day.
pub struct Day<'a> {
    pub person: &'a str,
    pub held: u64,
    covers: &'a [u8],
    tariffs: usize,
}

impl<'a> Day<'a> {
    pub fn is_insured(&self) -> bool {
        !self.covers.is_empty()
    }

    pub fn covers(&self) -> impl Iterator<Item = Result<(&'a str, Position)>> {
        codec::items(self.covers).map(|cover| {
            let StoredCover { id, tariff, status, migrated, age, first_day, amounts } = cover?;
            let status = Status::from_code(status)
                .filter(|_| tariff < self.tariffs)
                .ok_or_else(|| damaged("a view names an unknown tariff"))?;
            let [payable, surcharge, shortfall, balances @ ..] = amounts.map(Cents::from_count);
            let [begin, end] =
                [0, 4].map(|first| Balance::from_array(std::array::from_fn(|place| balances[first + place])));
            Ok((id, Position { tariff, status, age, payable, surcharge, shortfall, first_day, migrated, begin, end }))
        })
    }
}

/// The views, for one user at a time, and the log as it was when that one got them.
pub struct Views<'a> {
    db: &'a Db,
    pen: Pen,
    catalogue: Catalogue,
    book: Rulebook<'a>,
    pub snapshot: Arc<Snapshot>,
}

impl Store {
    pub fn views<'a>(&'a self, book: Rulebook<'a>) -> Result<Views<'a>> {
        let pen = self.db.pen(Right::Views)?;
        let catalogue = self.db.find(CATALOGUE)?.map_or(Ok(Catalogue::default()), |bytes| codec::decode(&bytes))?;
        Ok(Views { db: &self.db, pen, catalogue, book, snapshot: self.snapshot()? })
    }
}

impl Views<'_> {
    fn load(&self, parts: &[Part]) -> Result<Vec<Arc<Layer>>> {
        parts.iter().map(|part| Layer::load(self.db, Place::View(part.number)).map(Arc::new)).collect()
    }

    /// Writes a new layer from the blocks that `fill` hands on.
    fn write(
        &mut self,
        fill: impl FnOnce(&mut (dyn FnMut(Blocks) -> Result<()> + Send)) -> Result<()>,
    ) -> Result<Part> {
        let mut part = Part { number: self.catalogue.next, persons: 0 };
        self.catalogue.next += 1;
        // An attempt that was cut off may have left blocks under this number.
        Place::View(part.number).remove(self.db, &mut self.pen)?;
        self.pen.flush(false)?;
        let (mut layer, pen) = (Layer::empty(Place::View(part.number)), &mut self.pen);
        fill(&mut |blocks| {
            part.persons += blocks.persons;
            layer.extend(blocks, pen)
        })?;
        layer.finish(pen)?;
        pen.flush(false).map(|()| part)
    }

    /// One layer in which the later part's persons replace the earlier one's.
    fn merge(&mut self, parts: &[Part], is_base: bool) -> Result<Part> {
        let (layers, db) = (self.load(parts)?, self.db);
        self.catalogue.dropped.extend(parts.iter().map(|part| part.number));
        let keep_last = |blocks: &mut Blocks, entries: &[Entry<'_>]| {
            entries
                .last()
                .into_iter()
                .filter(|(_, payload)| !(is_base && payload.is_empty()))
                .for_each(|(person, payload)| blocks.push(person, payload));
            Ok(())
        };
        self.write(|sink| layer::walk(db, &layers, &|_, _| {}, Blocks::default, keep_last, sink))
    }

    fn is_recent(&self, view: &View) -> bool {
        let position = self.snapshot.position();
        view.fingerprint == self.book.fingerprint()
            && position.checked_sub(view.position).is_some_and(|new| new <= position / NEW_SHARE)
    }

    /// Brings a view up to the snapshot.
    fn update(&mut self, view: &mut View, progress: Progress<'_>) -> Result<()> {
        let (snapshot, rules, year) = (self.snapshot.clone(), self.book.rules, view.year);
        let method = Method::from_code(view.method).unwrap_or_default();
        let fold = |blocks: &mut Blocks, history: &History, is_base: bool| match payload(history, year, method, rules) {
            payload if payload.is_empty() && is_base => {}
            payload => blocks.push(history.person.as_str(), &payload),
        };
        if view.parts.is_empty() || !self.is_recent(view) {
            self.catalogue.dropped.extend(view.parts.iter().map(|part| part.number));
            view.parts = vec![self.write(|sink| {
                snapshot.walk(progress, Blocks::default, |blocks, history| fold(blocks, history, true), sink)
            })?];
        } else if view.position < snapshot.position() {
            let mut overlay = self.write(|sink| {
                snapshot.walk_changed(view.position, progress, |blocks, history| fold(blocks, history, false), sink)
            })?;
            if let Some(&older) = view.parts.get(1) {
                overlay = self.merge(&[older, overlay], false)?;
            }
            let base = view.parts[0];
            view.parts = if overlay.persons > base.persons / NEW_SHARE {
                vec![self.merge(&[base, overlay], true)?]
            } else {
                vec![base, overlay]
            };
        }
        (view.position, view.fingerprint) = (snapshot.position(), self.book.fingerprint());
        Ok(())
    }

    /// Makes these the catalogue's views, and removes the layers that none uses any more.
    fn keep(&mut self, mut views: Vec<View>) -> Result<()> {
        let unwanted = views.split_off(views.len().min(KEPT_VIEWS));
        self.catalogue.dropped.extend(unwanted.iter().flat_map(|view| &view.parts).map(|part| part.number));
        if views == self.catalogue.views && self.catalogue.dropped.is_empty() {
            return Ok(());
        }
        self.catalogue.views = views;
        self.pen.put(CATALOGUE, &codec::encode(&self.catalogue))?;
        for number in std::mem::take(&mut self.catalogue.dropped) {
            Place::View(number).remove(self.db, &mut self.pen)?;
        }
        self.pen.put(CATALOGUE, &codec::encode(&self.catalogue))?;
        self.pen.flush(true)
    }

    /// Folds the persons with new events into the views that are nearly up to date, so that no valuation has to.
    pub fn refresh(&mut self, progress: Progress<'_>) -> Result<()> {
        let mut views = self.catalogue.views.clone();
        for view in &mut views {
            if self.is_recent(view) {
                self.update(view, progress)?;
            }
        }
        self.keep(views)
    }

    /// Visits every person who has a cover or a held event on the day, as [`Snapshot::walk`] does.
    pub fn scan<T: Send>(
        &mut self,
        (day, method): (Date, Method),
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, Day<'_>) -> Result<()> + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let (mut views, year, method) = (self.catalogue.views.clone(), day.year(), method.code());
        let known =
            views.iter().position(|view| (view.year, view.method) == (year, method)).map(|place| views.remove(place));
        let mut view =
            known.unwrap_or(View { year, method, fingerprint: String::new(), position: 0, parts: Vec::new() });
        self.update(&mut view, progress)?;
        let layers = self.load(&view.parts)?;
        self.keep([view].into_iter().chain(views).collect())?;
        let (ordinal, tariffs) = (day.ordinal(), self.book.rules.tariffs.len());
        let person = |result: &mut T, entries: &[Entry<'_>]| {
            let ((person, mut stretches), mut current) = (entries[entries.len() - 1], None);
            while !stretches.is_empty() {
                match codec::take::<(u32, u64, &[u8])>(&mut stretches)? {
                    (first_day, held, covers) if first_day <= ordinal => {
                        current = Some(Day { person, held, covers, tariffs })
                    }
                    _ => break,
                }
            }
            current.map_or(Ok(()), |day| visit(result, day))
        };
        layer::walk(self.db, &layers, progress, start, person, sink)
    }

    /// Compares each view that this configuration would use with a fresh fold, and returns how many there are.
    pub(super) fn verify(&mut self, progress: Progress<'_>) -> Result<usize> {
        self.refresh(progress)?;
        let add = |sum: &mut u64, person: &str, payload: &[u8]| {
            let seed = xxhash_rust::xxh3::xxh3_64(person.as_bytes());
            *sum = sum.wrapping_add(if payload.is_empty() {
                0
            } else {
                xxhash_rust::xxh3::xxh3_64_with_seed(payload, seed)
            });
        };
        let views: Vec<_> = self.catalogue.views.iter().filter(|view| self.is_recent(view)).collect();
        for view in &views {
            let (method, mut rest) = (Method::from_code(view.method).unwrap_or_default(), 0_u64);
            let fresh = |sum: &mut u64, history: &History| {
                add(sum, history.person.as_str(), &payload(history, view.year, method, self.book.rules))
            };
            self.snapshot.walk(progress, u64::default, fresh, |sum| {
                rest = rest.wrapping_add(sum);
                Ok(())
            })?;
            let stored = |sum: &mut u64, entries: &[Entry<'_>]| {
                entries.last().into_iter().for_each(|(person, payload)| add(sum, person, payload));
                Ok(())
            };
            layer::walk(self.db, &self.load(&view.parts)?, progress, u64::default, stored, |sum| {
                rest = rest.wrapping_sub(sum);
                Ok(())
            })?;
            if rest != 0 {
                return Err(damaged(format_args!(
                    "the view of {} differs from a fresh fold, which `bestand rebuild --from-log` mends",
                    view.year
                )));
            }
        }
        Ok(views.len())
    }
}
