//! The comparison with the administration system, summed by tariff and basis, so that a wrong table is one finding.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Serialize, Serializer};

use super::reconciliation::{BasisName, Mismatch};
use super::tolerance::Tolerance;
use crate::base::calendar::Age;
use crate::base::keyword::keywords;
use crate::base::money::{Cents, ratio, round};
use crate::cover::Field;

const EXAMPLES: usize = 3;
const RELATIVE_PLACES: u32 = 6;
/// Differences point to a basis if so many of its covers have one…
const FEWEST_FOR_BASIS: usize = 3;
/// …and at least one in so many.
const RAREST_FOR_BASIS: usize = 10;

keywords! {
    /// Where to look first for the cause of a basis's differences.
    Suspect {
        Basis = "basis",
        Covers = "covers",
        Rounding = "rounding",
    }
}

/// Of any number of compared figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct ComparedSums {
    pub compared: usize,
    /// Those beyond the tolerance.
    pub differing: usize,
    pub theirs: Cents,
    pub ours: Cents,
    /// Theirs less ours, in which differences of both signs cancel.
    pub difference: Cents,
    /// The differences beyond the tolerance, added up without their signs.
    pub deviation: Cents,
    /// Our figures, added up without their signs.
    #[serde(skip)]
    volume: Cents,
}

impl ComparedSums {
    fn of(row: &Mismatch, differs: bool) -> Self {
        Self {
            compared: 1,
            differing: usize::from(differs),
            theirs: row.theirs,
            ours: row.ours,
            difference: row.difference,
            deviation: if differs { row.difference.abs() } else { Cents::ZERO },
            volume: row.ours.abs(),
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.compared += other.compared;
        self.differing += other.differing;
        self.theirs += other.theirs;
        self.ours += other.ours;
        self.difference += other.difference;
        self.deviation += other.deviation;
        self.volume += other.volume;
    }

    /// The deviation for each figure that differs; absent if none does.
    fn mean(&self) -> Option<Cents> {
        ratio(self.deviation.euros(), self.differing.into()).map(Cents::of)
    }

    /// The deviation as a share of our figures; absent if all of those are zero.
    fn relative(&self) -> Option<Decimal> {
        ratio(self.deviation.euros(), self.volume.euros()).map(|share| round(share, RELATIVE_PLACES))
    }
}

/// The tariff ages of some covers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Ages {
    pub youngest: Age,
    pub oldest: Age,
}

impl Ages {
    fn joined(self, other: Self) -> Self {
        Self { youngest: self.youngest.min(other.youngest), oldest: self.oldest.max(other.oldest) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    field: Field,
    basis: BasisName,
}

#[derive(Clone, Debug, Default)]
struct Group {
    sums: ComparedSums,
    /// The covers that differ by more than rounding explains.
    unexplained: usize,
    ages: Option<Ages>,
    /// The largest first.
    examples: Vec<Mismatch>,
}

impl Group {
    fn of(row: &Mismatch, tolerance: Tolerance) -> Self {
        let differs = tolerance.is_exceeded_by(row);
        let is_unexplained = differs && Tolerance::ROUNDING.is_exceeded_by(row);
        Self {
            sums: ComparedSums::of(row, differs),
            unexplained: usize::from(is_unexplained),
            ages: is_unexplained.then_some(Ages { youngest: row.age, oldest: row.age }),
            examples: if differs { vec![row.clone()] } else { Vec::new() },
        }
    }

    /// Of equal examples, the earlier stay.
    fn add(&mut self, later: Self) {
        self.sums.add(&later.sums);
        self.unexplained += later.unexplained;
        self.ages = self.ages.into_iter().chain(later.ages).reduce(Ages::joined);
        self.examples.extend(later.examples);
        self.examples.sort_by_key(|row| Reverse(row.difference.abs()));
        self.examples.truncate(EXAMPLES);
    }

    fn suspect(&self) -> Option<Suspect> {
        let is_widespread = self.unexplained * RAREST_FOR_BASIS >= self.sums.compared;
        match self.unexplained {
            0 if self.sums.differing == 0 => None,
            0 => Some(Suspect::Rounding),
            FEWEST_FOR_BASIS.. if is_widespread => Some(Suspect::Basis),
            _ => Some(Suspect::Covers),
        }
    }
}

/// What one field's comparison has found on one basis.
#[derive(Debug, Serialize)]
pub struct BasisFinding<'a> {
    pub field: Field,
    #[serde(flatten)]
    pub basis: &'a BasisName,
    #[serde(flatten)]
    pub sums: ComparedSums,
    pub mean: Option<Cents>,
    pub largest: Option<Cents>,
    pub relative: Option<Decimal>,
    /// Absent if nothing differs.
    pub suspect: Option<Suspect>,
    /// The covers that differ by more than rounding explains.
    pub unexplained: usize,
    /// Of those covers.
    pub ages: Option<Ages>,
    pub examples: &'a [Mismatch],
}

#[derive(Clone, Debug, Default)]
pub struct ByBasis(BTreeMap<Key, Group>);

impl ByBasis {
    pub fn add(&mut self, row: &Mismatch, tolerance: Tolerance) {
        let key = Key { field: row.field, basis: row.basis.clone() };
        self.0.entry(key).or_default().add(Group::of(row, tolerance));
    }

    /// Adds those of later persons.
    pub fn merge(&mut self, other: Self) {
        for (key, group) in other.0 {
            self.0.entry(key).or_default().add(group);
        }
    }

    /// One for each field and basis that was compared, the largest deviation first.
    pub fn findings(&self) -> Vec<BasisFinding<'_>> {
        let mut findings: Vec<_> = self.0.iter().map(|(key, group)| finding(key, group)).collect();
        findings.sort_by_key(|finding| Reverse(finding.sums.deviation));
        findings
    }
}

fn finding<'a>(key: &'a Key, group: &'a Group) -> BasisFinding<'a> {
    BasisFinding {
        field: key.field,
        basis: &key.basis,
        sums: group.sums,
        mean: group.sums.mean(),
        largest: group.examples.first().map(|row| row.difference),
        relative: group.sums.relative(),
        suspect: group.suspect(),
        unexplained: group.unexplained,
        ages: group.ages,
        examples: &group.examples,
    }
}

impl Serialize for ByBasis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.findings().serialize(serializer)
    }
}
