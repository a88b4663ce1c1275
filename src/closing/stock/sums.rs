//! The monthly premiums and the persons in each row and column.

use std::ops::{AddAssign, Sub};

use serde::{Deserialize, Serialize};

use super::headings::{Business, Row};
use crate::base::keyword::{By, Keyword};
use crate::base::money::Cents;
use crate::tariff::FormColumn;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stock {
    pub premiums: By<FormColumn, By<Row, Cents>>,
    /// The statutory surcharges within the premiums of all columns.
    pub surcharges: By<Row, Cents>,
    pub persons: By<FormColumn, By<Row, i64>>,
    pub distinct_persons: By<Business, By<Row, i64>>,
}

impl AddAssign for Stock {
    fn add_assign(&mut self, other: Self) {
        self.premiums += other.premiums;
        self.surcharges += other.surcharges;
        self.persons += other.persons;
        self.distinct_persons += other.distinct_persons;
    }
}

impl Stock {
    /// Starts from a sealed year's closing stock; what differs today is an other change.
    pub fn follow(&mut self, sealed: &Self) {
        restate(&mut self.surcharges, &sealed.surcharges);
        for &column in FormColumn::ALL {
            restate(&mut self.premiums[column], &sealed.premiums[column]);
            restate(&mut self.persons[column], &sealed.persons[column]);
        }
        for &business in Business::ALL {
            restate(&mut self.distinct_persons[business], &sealed.distinct_persons[business]);
        }
    }
}

fn restate<T: Copy + AddAssign + Sub<Output = T>>(rows: &mut By<Row, T>, sealed: &By<Row, T>) {
    let correction = rows[Row::Opening] - sealed[Row::Closing];
    rows[Row::OtherChanges] += correction;
    rows[Row::Opening] = sealed[Row::Closing];
    rows[Row::GroupOpening] = sealed[Row::GroupClosing];
}
