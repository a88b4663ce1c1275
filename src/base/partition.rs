//! The fixed partitions of persons, by which several instances share one stream.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

pub const COUNT: u8 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Partition(u8);

impl Partition {
    /// CRC-32 of the person's id in UTF-8, modulo 64: a publisher can compute it in any language.
    pub fn of(person: &str) -> Self {
        Self((crc32fast::hash(person.as_bytes()) % u32::from(COUNT)) as u8)
    }
}

impl FromStr for Partition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse() {
            Ok(number) if number < COUNT => Ok(Self(number)),
            _ => Err(format!("{text:?} is not a partition from 0 to {}", COUNT - 1)),
        }
    }
}

impl fmt::Display for Partition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl From<Partition> for String {
    fn from(partition: Partition) -> Self {
        partition.to_string()
    }
}

impl TryFrom<String> for Partition {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

/// A set of partitions, written like `0-15,32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Partitions(u64);

impl Partitions {
    pub const ALL: Self = Self(u64::MAX);
    pub const NONE: Self = Self(0);

    pub fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    pub fn contains(self, partition: Partition) -> bool {
        self.0 >> partition.0 & 1 == 1
    }

    pub fn owns(self, person: &str) -> bool {
        self == Self::ALL || self.contains(Partition::of(person))
    }

    /// Both sets together, or what they have in common if that is anything.
    pub fn join(self, other: Self) -> Result<Self, Self> {
        let common = self.common(other);
        if common == Self::NONE { Ok(Self(self.0 | other.0)) } else { Err(common) }
    }

    pub fn with(self, partition: Partition) -> Self {
        Self(self.0 | 1 << partition.0)
    }

    pub fn common(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        self.common(other.missing())
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.common(other) != Self::NONE
    }

    pub fn includes(self, other: Self) -> bool {
        self.common(other) == other
    }

    /// What belongs to `other` and cannot be divided goes with its first partition, and so to one part only.
    pub fn has_first_of(self, other: Self) -> bool {
        other.iter().next().is_some_and(|first| self.contains(first))
    }

    /// In ascending order.
    pub fn iter(self) -> impl Iterator<Item = Partition> {
        (0..COUNT).map(Partition).filter(move |&partition| self.contains(partition))
    }

    pub fn missing(self) -> Self {
        Self(!self.0)
    }
}

impl Default for Partitions {
    fn default() -> Self {
        Self::ALL
    }
}

impl FromStr for Partitions {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut bits = 0;
        for range in text.split(',') {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            let Partition(first) = first.parse()?;
            let Partition(last) = last.parse()?;
            if first > last {
                return Err(format!("the range {range:?} runs backwards"));
            }
            for number in first..=last {
                bits |= 1 << number;
            }
        }
        Ok(Self(bits))
    }
}

impl fmt::Display for Partitions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers: Vec<_> = self.iter().map(|partition| partition.0).collect();
        let ranges: Vec<_> = numbers.chunk_by(|left, right| left + 1 == *right).map(range_text).collect();
        formatter.write_str(&ranges.join(","))
    }
}

fn range_text(consecutive: &[u8]) -> String {
    match consecutive {
        [] => String::new(),
        [only] => only.to_string(),
        [first, .., last] => format!("{first}-{last}"),
    }
}

impl From<Partitions> for String {
    fn from(partitions: Partitions) -> Self {
        partitions.to_string()
    }
}

impl TryFrom<String> for Partitions {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_partition_is_the_standard_crc_modulo_64() {
        assert_eq!(Partition::of("123456789"), Partition((0xCBF4_3926_u32 % 64) as u8));
    }

    #[test]
    fn sets_read_as_they_are_written() {
        let set: Partitions = "0-15,32,62-63".parse().unwrap();
        assert_eq!(set.to_string(), "0-15,32,62-63");
        assert_eq!(set.missing().to_string(), "16-31,33-61");
        assert!("0-64".parse::<Partitions>().is_err());
    }
}
