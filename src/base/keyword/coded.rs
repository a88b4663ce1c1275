//! Words that are stored or sent as numbers.

use std::ops::Deref;

use super::spelling::Spellings;
use super::word::Keyword;

/// A word whose declaration gives it a code. Stores and messages hold that code, so it never changes.
///
/// The codes of a set count from 0 without a gap, and each is its word's place in `ALL` and `SPELLINGS`.
pub trait Coded: Keyword {
    const VOCABULARY: &'static Vocabulary = &Vocabulary(Self::SPELLINGS);

    fn code(self) -> u8;

    fn from_code(code: u8) -> Option<Self> {
        Self::ALL.get(usize::from(code)).copied()
    }
}

/// Spellings in which a word's place is its code. Only a [`Coded`] set has them.
pub struct Vocabulary(Spellings);

impl Vocabulary {
    pub fn name_of(&self, code: u8) -> Option<&'static str> {
        self.get(usize::from(code)).map(|word| word[0])
    }
}

impl Deref for Vocabulary {
    type Target = [&'static [&'static str]];

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

/// Moves each item to the place that its code names, while compiling.
pub const fn in_code_order<T: Copy, const COUNT: usize>(listed: [T; COUNT], codes: [usize; COUNT]) -> [T; COUNT] {
    let mut ordered = listed;
    let mut place = 0;
    while place < COUNT {
        ordered[codes[place]] = listed[place];
        place += 1;
    }
    ordered
}
