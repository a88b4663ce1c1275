//! Whether the external blocks lead from last year's balances to this year's.

use super::block::ExternalBlock;
use super::year::{Dropped, External};
use crate::base::calendar::Year;
use crate::base::money::Cents;
use crate::cover::Item;

impl External {
    /// Each names its block and the difference.
    pub fn faults(&self, year: Year) -> Vec<String> {
        let mut faults: Vec<_> = self.dropped.iter().map(missing).collect();
        faults.extend(self.sealed.iter().filter_map(|block| self.missing_since_seal(block, year)));
        faults.extend(self.declared.iter().filter_map(|block| self.difference(block, year)));
        faults.extend(self.one_sided_transfers(year));
        faults
    }

    /// Where last year's file still has the balance, it is among the dropped ones already.
    fn missing_since_seal(&self, sealed: &ExternalBlock, year: Year) -> Option<String> {
        let ExternalBlock { code, closing, .. } = sealed;
        let is_named_already = !ExternalBlock::balance_in(&self.last_year, code).is_zero();
        let is_missing = sealed.is_dropped_by(&self.declared);
        (is_missing && !is_named_already).then(|| {
            format!("block {code} was sealed with {closing} in {}, but is missing in years/{year}.toml", year - 1)
        })
    }

    fn difference(&self, block: &ExternalBlock, year: Year) -> Option<String> {
        let ExternalBlock { code, closing, .. } = block;
        let opening = ExternalBlock::balance_in(&self.last_year, code);
        let moved: Cents = block.movement.values().copied().sum();
        let reached = opening + moved;
        let difference = *closing - reached;
        if difference.is_zero() {
            return None;
        }
        let last_file = format!("years/{}.toml", year - 1);
        let source = match ExternalBlock::find(&self.last_year, code) {
            Some(_) => format!("from {last_file}"),
            None => format!("there is no such block in {last_file}"),
        };
        Some(format!(
            "block {code} in years/{year}.toml closes with {closing}, but its opening of {opening} ({source}) and its \
             movement of {moved} give {reached}, a difference of {difference}"
        ))
    }

    /// The covers' transfers add up to 0, so the blocks' must.
    fn one_sided_transfers(&self, year: Year) -> Option<String> {
        let transfers = |block: &ExternalBlock| block.movement[Item::Transfers];
        let total: Cents = self.declared.iter().map(transfers).sum();
        let with_transfers = self.declared.iter().filter(|block| !transfers(block).is_zero());
        let codes = with_transfers.map(|block| block.code.as_str()).collect::<Vec<_>>().join(", ");
        (!total.is_zero()).then(|| {
            format!(
                "the transfers of {codes} in years/{year}.toml add up to {total} instead of 0; what moves onto the \
                 service or off it is migrated"
            )
        })
    }
}

fn missing(Dropped { code, year, closing }: &Dropped) -> String {
    format!("block {code} closes {year} with {closing}, but is missing in years/{}.toml", year + 1)
}
