//! Where each value of the store is.

use std::fmt;

use bincode::{Decode, Encode};

/// The numbers are part of the store's format.
#[derive(Clone, Copy, Debug, Encode, Decode)]
pub enum Kind {
    Head = 0,
    Commits = 1,
    Refused = 2,
    RefusedHash = 3,
    Log = 4,
    Run = 5,
    RunFences = 6,
    RunIds = 7,
    Catalogue = 8,
    /// This and the next one are what release 0.1 kept of its views.
    View = 9,
    ViewFences = 10,
}

#[derive(Clone, Copy, Encode, Decode)]
pub struct Key {
    pub kind: Kind,
    /// The run or layer, for the kinds that have several.
    pub group: u64,
    /// The block or item within the group.
    pub number: u64,
}

impl Key {
    pub const HEAD: Self = Self::item(Kind::Head, 0);
    pub const FORMER_CATALOGUE: Self = Self::item(Kind::Catalogue, 0);
    pub const CATALOGUE: Self = Self::item(Kind::Catalogue, 1);

    /// For a kind without groups.
    pub const fn item(kind: Kind, number: u64) -> Self {
        Self { kind, group: 0, number }
    }

    /// For a kind with one value to a group.
    pub const fn of_group(kind: Kind, group: u64) -> Self {
        Self { kind, group, number: 0 }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Key({:?}, {}, {})", self.kind, self.group, self.number)
    }
}
