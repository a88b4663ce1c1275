//! The two things that a stack can hold, and the rules that each depends on.

use std::fmt::{self, Debug, Write};

use xxhash_rust::xxh3::Xxh3;

use crate::base::calendar::Year;
use crate::tariff::Rules;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Checkpoint,
    View,
}

impl Content {
    /// How many the store keeps. Two checkpoints serve the year that is being closed, and the one that has begun.
    pub fn most_kept(self) -> usize {
        match self {
            Self::Checkpoint => 2,
            Self::View => 3,
        }
    }

    /// The last year whose checkpoint it can be made from.
    pub fn source_year(self, year: Year) -> Year {
        match self {
            Self::Checkpoint => year,
            Self::View => year - 1,
        }
    }

    /// That of `year` is made from these rules alone, and is valid for as long as they stay the same.
    pub fn footing(self, year: Year, rules: &Rules) -> Rules {
        match self {
            Self::Checkpoint => rules.until(year).without_empty_tariffs(),
            // It has the tariffs' places, and the reasons for which events are held.
            Self::View => rules.until(year),
        }
    }

    /// Of the program and the footing. It goes by `Debug`, which misses no field, not even one that is added later.
    pub fn fingerprint(self, year: Year, rules: &Rules) -> String {
        let mut footing = self.footing(year, rules);
        let mut digest = Digest(Xxh3::new());
        for tariff in &mut footing.tariffs {
            // The rest of a basis follows from its assumptions.
            let specs: Vec<_> = tariff.bases.drain(..).map(|basis| basis.spec).collect();
            digest.add(&specs);
        }
        digest.add(&footing);
        let Digest(hasher) = digest;
        format!("{} {:032x}", env!("BESTAND_SOURCE_HASH"), hasher.digest128())
    }
}

struct Digest(Xxh3);

impl Digest {
    fn add(&mut self, value: &impl Debug) {
        // Only the writer could fail, and this one does not.
        let _ = write!(self, "{value:?}");
    }
}

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.update(text.as_bytes());
        Ok(())
    }
}
