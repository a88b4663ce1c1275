//! Enters the stock of an external block. It is individual insurance, and all its change is an other change.

use super::headings::{Business, Row};
use super::sums::Stock;
use crate::base::keyword::Keyword;
use crate::closing::external::ExternalBlock;
use crate::tariff::FormColumn;

impl Stock {
    /// From last year's block.
    pub fn open_block(&mut self, block: &ExternalBlock) {
        self.add_block(Row::Opening, block, 1);
        self.add_block(Row::OtherChanges, block, -1);
    }

    pub fn close_block(&mut self, block: &ExternalBlock) {
        self.add_block(Row::Closing, block, 1);
        self.add_block(Row::OtherChanges, block, 1);
        if block.form_column == FormColumn::Full {
            let row = if block.beihilfe { Row::Beihilfe } else { Row::NoBeihilfe };
            self.premiums[FormColumn::Full][row] += block.monthly_premiums;
        }
    }

    /// Nothing shows who of its persons has another cover too, so each counts as a further person.
    fn add_block(&mut self, row: Row, block: &ExternalBlock, sign: i64) {
        let column = block.form_column;
        self.premiums[column][row] += block.monthly_premiums.times(sign);
        self.persons[column][row] += block.persons * sign;
        for &business in Business::ALL.iter().filter(|business| business.counts(column)) {
            self.distinct_persons[business][row] += block.persons * sign;
        }
    }
}
