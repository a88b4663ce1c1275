//! The figures of a run-off.

use serde::{Deserialize, Serialize};

use super::assumptions::Assumptions;
use crate::base::calendar::Year;
use crate::base::keyword::{By, keywords};
use crate::base::money::{Cents, Tally};
use crate::cover::{Balance, Components};

keywords! {
    Figure {
        Persons = "persons",
        Covers = "covers",
        Premiums = "premiums",
        Claims = "claims",
        NetPremiums = "net_premiums",
        SurchargeIncome = "surcharge_income",
        SurchargeFundUsed = "surcharge_fund_used",
        CreditFundUsed = "credit_fund_used",
        DirectCredit = "direct_credit",
        /// Draws, temporary discounts and reliefs. The premiums are without them.
        FromReserve = "from_reserve",
        CapShortfall = "cap_shortfall",
    }
}

keywords! {
    /// Values on the first 1 January, at each cover's technical interest. Under the bases' own decrements, the first
    /// two add up to the last two.
    Proof {
        TariffReserve = "tariff_reserve",
        /// Funds used for premiums, children's Zillmer costs, and the like.
        LaterPaymentsIn = "later_payments_in",
        /// With draws, temporary discounts and reliefs.
        ClaimsLessNetPremiums = "claims_less_net_premiums",
        /// At the end, and before it whatever leaves without being inherited.
        ReserveLeft = "reserve_left",
    }
}

#[derive(Debug, Serialize)]
pub struct ProjectedYear {
    pub year: Year,
    /// Expected values, so persons and covers have places too.
    #[serde(flatten)]
    pub figures: By<Figure, Cents>,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

#[derive(Debug, Serialize)]
pub struct Projection {
    pub assumptions: Assumptions,
    pub years: Vec<ProjectedYear>,
    pub present_values: By<Proof, Cents>,
}

/// The running sums behind a [`ProjectedYear`].
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct YearSums {
    pub figures: By<Figure, Tally>,
    pub reserve: Components<Tally>,
}

impl YearSums {
    pub fn merge(&mut self, other: Self) {
        self.figures += other.figures;
        self.reserve += other.reserve;
    }

    pub fn rounded(&self, year: Year) -> ProjectedYear {
        let figures = By::from_fn(|figure| self.figures[figure].cents());
        let reserve = self.reserve.map(Tally::cents);
        ProjectedYear { year, figures, reserve, total_reserve: reserve.total() }
    }
}
