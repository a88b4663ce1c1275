//! One item of the notes in the statute's three splits.

use super::sums::{Contract, Income, Sums};
use crate::base::keyword::{By, Keyword, keywords};
use crate::base::money::{Cents, Tally};
use crate::closing::apportion_by;
use crate::cover::Components;
use crate::tariff::NotesKind;

keywords! {
    Payment {
        Regular = "regular",
        Single = "single",
    }
}

/// One item in each of its splits. `unallocated` belongs to all three.
pub struct Amounts {
    pub total: Cents,
    by_contract: By<Contract, Cents>,
    by_payment: By<Payment, Cents>,
    by_kind: By<NotesKind, Cents>,
    /// Absent if it needs actuals that are missing, or the item has none.
    pub unallocated: Option<Cents>,
}

impl Amounts {
    pub(super) fn of(sums: &Sums, amount: fn(&Income) -> Components<Tally>, unallocated: Option<Cents>) -> Self {
        let mut total = Components::default();
        let mut by_contract = By::<Contract, Tally>::default();
        let mut by_payment = By::<Payment, Tally>::default();
        let mut by_kind = By::<NotesKind, Tally>::default();
        for (kind, contracts) in sums.income.iter() {
            let payment = if kind == NotesKind::Travel { Payment::Single } else { Payment::Regular };
            for (contract, income) in contracts.iter() {
                let amount = amount(income);
                total += amount;
                by_contract[contract] += amount.total();
                by_payment[payment] += amount.total();
                by_kind[kind] += amount.total();
            }
        }
        let total = total.map(Tally::cents).total();
        Self {
            total,
            by_contract: apportion_by(total, &by_contract),
            by_payment: apportion_by(total, &by_payment),
            by_kind: apportion_by(total, &by_kind),
            unallocated,
        }
    }

    pub fn splits(&self) -> [Vec<Group>; 3] {
        [Group::all(&self.by_contract), Group::all(&self.by_payment), Group::all(&self.by_kind)]
    }
}

pub struct Group {
    pub name: &'static str,
    pub amount: Cents,
}

impl Group {
    fn all<K: Keyword>(split: &By<K, Cents>) -> Vec<Self> {
        split.iter().map(|(group, &amount)| Self { name: group.name(), amount }).collect()
    }
}
