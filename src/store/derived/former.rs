//! The views that release 0.1 kept in sled.

use anyhow::Result;
use bincode::Decode;

use crate::base::calendar::Year;
use crate::store::codec;
use crate::store::db::{Db, Pen};
use crate::store::key::Key;
use crate::store::layer::Place;

#[derive(Decode)]
struct Catalogue {
    views: Vec<View>,
    /// A layer that was left unfinished has this number.
    next: u64,
    dropped: Vec<u64>,
}

#[derive(Decode)]
struct View {
    _year: Year,
    _method: u8,
    _fingerprint: String,
    _position: u64,
    parts: Vec<Part>,
}

#[derive(Decode)]
struct Part {
    number: u64,
    _persons: u64,
}

/// Does nothing if there are none.
pub fn remove_views(db: &Db, pen: &mut Pen) -> Result<()> {
    let Some(bytes) = db.find(Key::FORMER_CATALOGUE)? else { return Ok(()) };
    let Catalogue { views, next, dropped } = codec::decode(&bytes)?;
    let listed = views.iter().flat_map(|view| &view.parts).map(|part| part.number);
    let numbers: Vec<_> = listed.chain(dropped).chain([next]).collect();
    // First, so that release 0.1 would find no view without its layers after a crash.
    pen.remove(Key::FORMER_CATALOGUE)?;
    for number in numbers {
        Place::View(number).remove(db, pen)?;
    }
    pen.flush(true)
}
