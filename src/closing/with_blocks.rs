//! Enters the external blocks into a ledger's sums, each like a tariff.

use super::external::{External, ExternalBlock};
use super::ledger::{Flow, Ledger, TariffLedger};
use crate::base::money::{Cents, Tally};
use crate::cover::Item;

impl Ledger {
    /// The sums of the covers and the blocks together. Such a ledger is neither written nor merged.
    pub fn with_blocks(&self) -> Self {
        let External { declared, last_year, sealed, .. } = &self.external;
        let mut whole = self.clone();
        // First, so that the statements have this year's order and spelling.
        for block in declared {
            whole.enter_year(block);
        }
        for block in if self.follows_seal { sealed } else { last_year } {
            whole.enter_opening(block);
        }
        for block in last_year {
            whole.enter_last_year(block, ExternalBlock::find(declared, &block.code));
        }
        whole
    }

    fn sums_of(&mut self, block: &ExternalBlock) -> &mut TariffLedger {
        let known = self.tariffs.iter().find(|tariff| block.has_code(&tariff.code));
        let code = known.map_or(&block.code, |tariff| &tariff.code).clone();
        self.tariff(&code, block.segment)
    }

    fn book(&mut self, block: &ExternalBlock, item: Item, amount: Cents) {
        self.sums_of(block).items[item].tariff_reserve += Tally::from(amount);
    }

    fn enter_year(&mut self, block: &ExternalBlock) {
        for (item, &amount) in block.movement.iter() {
            self.book(block, item, amount);
        }
        self.book(block, Item::Closing, block.closing);
        let sums = self.sums_of(block);
        for (part, &amount) in block.premiums.iter() {
            sums.parts[part] += Tally::from(amount);
        }
        sums.flows[Flow::TechnicalInterest] += Tally::from(block.movement[Item::Interest]);
        sums.flows[Flow::TransferValuesPaid] += Tally::from(block.transfer_values_paid);
        sums.flows[Flow::TransferValuesReceived] += Tally::from(block.transfer_values_received);
        self.stock.close_block(block);
    }

    /// With [`Self::enter_last_year`], this leaves as `prior_years` what last year's file differs from its seal.
    fn enter_opening(&mut self, booked: &ExternalBlock) {
        self.book(booked, Item::Opening, booked.closing);
        self.book(booked, Item::PriorYears, -booked.closing);
        self.stock.open_block(booked);
    }

    /// A balance that changes its segment is `migrated` in both, so that neither has a gain or loss from it.
    fn enter_last_year(&mut self, block: &ExternalBlock, successor: Option<&ExternalBlock>) {
        self.book(block, Item::PriorYears, block.closing);
        let premiums: Cents = block.premiums.values().copied().sum();
        self.sums_of(block).flows[Flow::PreviousPremiums] += Tally::from(premiums);
        if let Some(successor) = successor.filter(|successor| successor.segment != block.segment) {
            self.book(block, Item::Migrated, -block.closing);
            self.book(successor, Item::Migrated, block.closing);
        }
    }
}
