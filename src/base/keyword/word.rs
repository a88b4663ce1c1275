//! A word of a closed set.

use super::spelling::{Spellings, find, unknown};

pub trait Keyword: Copy + 'static {
    const ALL: &'static [Self];
    const SPELLINGS: Spellings;

    /// The place in `ALL` and `SPELLINGS`.
    fn index(self) -> usize;

    fn name(self) -> &'static str {
        Self::SPELLINGS[self.index()][0]
    }

    fn find(text: &str) -> Option<Self> {
        find(Self::SPELLINGS, text).map(|index| Self::ALL[index])
    }

    fn parse(text: &str) -> Result<Self, String> {
        Self::find(text).ok_or_else(|| unknown(Self::SPELLINGS, text))
    }
}
