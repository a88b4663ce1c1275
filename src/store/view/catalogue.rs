//! Which views the store has.

use anyhow::Result;
use bincode::{Decode, Encode};

use crate::base::calendar::Year;
use crate::base::keyword::Coded;
use crate::cover::Method;
use crate::store::codec;
use crate::store::damage::damaged;
use crate::store::db::{Db, Pen};
use crate::store::key::Key;

/// One layer of a view.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub struct Part {
    pub number: u64,
    pub persons: u64,
}

#[derive(Clone, PartialEq, Encode, Decode)]
pub struct View {
    pub year: Year,
    method_code: u8,
    pub fingerprint: String,
    pub position: u64,
    /// The base, then the overlay if there is one.
    pub parts: Vec<Part>,
}

impl View {
    pub fn unbuilt(year: Year, method: Method) -> Self {
        Self { year, method_code: method.code(), fingerprint: String::new(), position: 0, parts: Vec::new() }
    }

    pub fn is_for(&self, year: Year, method: Method) -> bool {
        self.year == year && self.method_code == method.code()
    }

    pub fn method(&self) -> Result<Method> {
        Method::from_code(self.method_code).ok_or_else(|| damaged("a view names an unknown method"))
    }

    pub fn base(&self) -> Option<Part> {
        self.parts.first().copied()
    }

    pub fn overlay(&self) -> Option<Part> {
        self.parts.get(1).copied()
    }
}

#[derive(Clone, Default, PartialEq, Encode, Decode)]
pub struct Catalogue {
    /// The latest used first.
    pub views: Vec<View>,
    /// The number of the next layer.
    pub next: u64,
    /// Layers that are still to be removed.
    pub dropped: Vec<u64>,
}

impl Catalogue {
    pub fn load(db: &Db) -> Result<Self> {
        match db.find(Key::CATALOGUE)? {
            Some(bytes) => codec::decode(&bytes),
            None => Ok(Self::default()),
        }
    }

    pub fn save(&self, pen: &mut Pen) -> Result<()> {
        pen.put(Key::CATALOGUE, &codec::encode(self))
    }

    pub fn drop_parts(&mut self, parts: &[Part]) {
        self.dropped.extend(parts.iter().map(|part| part.number));
    }
}
