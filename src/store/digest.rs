//! What stands for something that was erased. It can be tested against a guess, but not read.

use std::fmt;
use std::str::FromStr;

use hex::{FromHex, FromHexError};
use sha2::{Digest as _, Sha256};

use super::refusal::Refusal;

const BYTES: usize = 16;

/// The start of a SHA-256. What is hashed is part of the store's format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Digest(pub(super) [u8; BYTES]);

impl Digest {
    pub fn of_person(person: &str) -> Self {
        Self::of(&[b"person", person.as_bytes()])
    }

    /// Of an event's id, whoever's it is.
    pub fn of_id(id: &str) -> Self {
        Self::of(&[b"id", id.as_bytes()])
    }

    pub fn of_event(person: &str, id: &str) -> Self {
        Self::of(&[b"event", person.as_bytes(), id.as_bytes()])
    }

    /// The same message may come again from another place.
    pub fn of_refusal(refusal: &Refusal) -> Self {
        let said = if refusal.content.is_empty() { refusal.reason.as_bytes() } else { &refusal.content };
        Self::of(&[b"refusal", said])
    }

    /// Each part ends in a zero, which no name holds.
    fn of(parts: &[&[u8]]) -> Self {
        let mut hasher = Sha256::new();
        for part in parts {
            hasher.update(part);
            hasher.update([0]);
        }
        let hash = hasher.finalize();
        Self(std::array::from_fn(|place| hash[place]))
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&hex::encode(self.0))
    }
}

impl FromStr for Digest {
    type Err = FromHexError;

    fn from_str(text: &str) -> Result<Self, FromHexError> {
        FromHex::from_hex(text).map(Self)
    }
}

#[test]
fn a_digest_is_the_start_of_the_sha_256_of_its_parts() {
    assert_eq!(Digest::of_event("P1", "e1").to_string(), "63a38e32e9b2b1a3d31ff2054d9247f0");
    assert_eq!(Digest::of_id("e1").to_string(), "e1b79f78283cb6004710096452a46b48");
    assert_eq!(Digest::of_person("P1").to_string(), "8124933c8e848465dc37b52af37a2a41");
}
