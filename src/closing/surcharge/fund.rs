//! The year of the surcharge funds, from which all effects follow.

use rust_decimal::Decimal;

use crate::base::money::{Cents, HALF};
use crate::closing::ledger::{Flow, Ledger};
use crate::closing::movement::Movement;
use crate::cover::{Balance, Item};
use crate::valuation::top_up;

pub(super) struct FundYear {
    /// `S₀`: the funds at the start of the year.
    pub opening: Cents,
    /// `Z`: the year's surcharges.
    pub income: Cents,
    /// `G`: the direct credit on the funds.
    pub credit: Cents,
    /// `R`: the technical interest on them.
    pub interest: Cents,
    /// `K = net_return · (S₀ + Z/2)`: what they earn.
    pub earnings: Cents,
    /// `T`: the transfer values paid from them, less those received.
    pub transferred: Cents,
    /// `B`: their change without `G`, `T`, migration and their use for premiums.
    pub built: Cents,
    /// `U`: the year's change of the top-up, less what it would be without the funds.
    pub topped_up: Cents,
}

impl FundYear {
    /// Without a declared net return the funds earn nothing, and the closing has a note on that.
    pub fn of(ledger: &Ledger, movement: &Movement, net_return: Option<Decimal>) -> Self {
        let moved = |item: Item| movement.items[item].surcharge_fund;
        let opening = moved(Item::Opening);
        let income = moved(Item::Surcharge);
        let credit = moved(Item::DirectCredit);
        let interest = ledger.flow(Flow::TechnicalInterestOnSurchargeFund);
        let invested = opening.euros() + income.euros() * HALF;
        let earnings = Cents::of(net_return.unwrap_or(Decimal::ZERO) * invested);
        let transferred = ledger.flow(Flow::SurchargeFundPaid) - ledger.flow(Flow::SurchargeFundReceived);
        let used = ledger.flow(Flow::SurchargeFundUsed);
        let built = movement.increase().surcharge_fund - credit - moved(Item::Migrated) + transferred + used;
        let topped_up =
            effect_on_top_up(movement.items[Item::Closing]) - effect_on_top_up(movement.items[Item::Opening]);
        Self { opening, income, credit, interest, earnings, transferred, built, topped_up }
    }

    pub fn effect_on_reserve_increase(&self) -> Cents {
        self.built + self.credit - self.transferred + self.topped_up
    }

    pub fn effect_on_risk_result(&self) -> Cents {
        self.income + self.interest - self.built
    }

    pub fn effect_on_surplus(&self) -> Cents {
        self.income + self.earnings - self.built - self.topped_up
    }
}

/// Zero or negative: the funds fill part of a negative total, which would otherwise be topped up.
fn effect_on_top_up(reserve: Balance) -> Cents {
    top_up(reserve.total()) - top_up(reserve.total() - reserve.surcharge_fund)
}
