//! Decrements and claims profile by age.

use rust_decimal::{Decimal, dec};

use crate::base::calendar::Age;

/// Those who leave for another private insurer (Übertrittswahrscheinlichkeit, § 2(1) no. 6 KVAV).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfers {
    /// `t`, a part of `w`.
    pub rate: Decimal,
    /// `s`: the share of the reserve that such a leaver takes along.
    pub share: Decimal,
}

impl Default for Transfers {
    fn default() -> Self {
        Self { rate: Decimal::ZERO, share: Decimal::ONE }
    }
}

impl Transfers {
    /// `s·t`: the part of all reserves that goes to other insurers.
    pub fn taken_along(self) -> Decimal {
        self.share * self.rate
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableRow {
    /// `q`; with `survivors` in the file, all decrements.
    pub mortality: Decimal,
    /// `w` (Storno).
    pub lapse: Decimal,
    pub transfers: Transfers,
    pub profile: Decimal,
    pub zillmer_months: Decimal,
}

impl TableRow {
    /// Fewer survivors than this would let a year's inheritance overflow.
    pub const LEAST_SURVIVAL: Decimal = dec!(0.000001);

    pub fn survival(&self) -> Decimal {
        Decimal::ONE - self.mortality - self.lapse
    }
}

/// One row for each age from the adult age to `ω`; never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub first_age: Age,
    pub rows: Vec<TableRow>,
}

impl Table {
    /// `ω`.
    pub fn last_age(&self) -> Age {
        self.first_age + self.rows.len() as Age - 1
    }

    /// The row of an age; the first below the table and the last above it.
    pub fn row(&self, age: Age) -> &TableRow {
        &self.rows[(age.clamp(self.first_age, self.last_age()) - self.first_age) as usize]
    }

    /// A table of `survivors` has none, since it does not tell them from deaths.
    pub fn has_lapses(&self) -> bool {
        self.rows.iter().any(|row| !row.lapse.is_zero())
    }

    pub fn has_transfers(&self) -> bool {
        self.rows.iter().any(|row| !row.transfers.rate.is_zero())
    }

    pub fn rows_mut(&mut self) -> impl Iterator<Item = (Age, &mut TableRow)> {
        (self.first_age..).zip(&mut self.rows)
    }
}
