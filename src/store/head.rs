//! The one value that says what is committed.

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::base::partition::Partitions;

/// How far the stream has been stored.
#[derive(Clone, Debug, PartialEq, Encode, Decode, Serialize, Deserialize)]
pub struct Cursor {
    pub stream: String,
    pub sequence: u64,
    /// When the server took that message, in nanoseconds since 1970; a recreated stream has another time there.
    pub published: i64,
    /// The setting under which the messages were read; format 1 lacks it.
    #[serde(default)]
    pub prefix: Option<String>,
}

/// What is committed. Anything else in sled is left over from an import that did not finish, and is overwritten.
#[derive(Clone, Debug, Default, PartialEq, Encode, Decode)]
pub struct Head {
    /// Random. A store that is restored, or rebuilt from the stream, gets another.
    pub id: u64,
    pub position: u64,
    pub commits: u64,
    pub refused: u64,
    /// The log position at which each run ends.
    pub runs: Vec<u64>,
    /// The partitions that the store does not own.
    pub foreign: u64,
    /// It must stay last, since it has been extended.
    pub cursor: Option<Cursor>,
}

impl Head {
    pub fn partitions(&self) -> Partitions {
        Partitions::from_bits(self.foreign).missing()
    }

    pub fn set_partitions(&mut self, owned: Partitions) {
        self.foreign = owned.missing().bits();
    }

    /// How many of the stream's messages have been read.
    pub fn sequence(&self) -> u64 {
        self.cursor.as_ref().map_or(0, |cursor| cursor.sequence)
    }

    pub fn tail_start(&self) -> u64 {
        self.runs.last().copied().unwrap_or(0)
    }
}

#[test]
fn a_head_of_format_1_has_a_cursor_without_a_prefix() {
    let bytes = hex::decode("07 09 02 00 00 00 01 0153 09 0a".replace(' ', "")).unwrap();
    let cursor = Cursor { stream: "S".to_owned(), sequence: 9, published: 5, prefix: None };
    let head = Head { id: 7, position: 9, commits: 2, cursor: Some(cursor), ..Head::default() };
    assert_eq!(super::codec::decode_extended::<Head>(&bytes).unwrap(), head);
    assert_eq!(super::codec::encode(&head), [bytes, vec![0]].concat());
}
