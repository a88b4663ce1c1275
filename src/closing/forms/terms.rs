//! What the rules of the forms speak of.

use super::actual_key::ActualKey;
use super::codes::{FormRow, RowCode};
use crate::base::keyword::keywords;

keywords! {
    /// What the calculation gives the forms: `portfolio.NAME` in the rules.
    Calculated {
        EarnedPremiums = "earned_premiums",
        Premiums = "premiums",
        Surcharges = "surcharges",
        DirectAcquisition = "direct_acquisition",
        IndirectAcquisition = "indirect_acquisition",
        ClaimsHandling = "claims_handling",
        Administration = "administration",
        Refund = "refund",
        Pools = "pools",
        Safety = "safety",
        CapShortfall = "cap_shortfall",
        CarePremiumDifference = "care_premium_difference",
        SelectionSavings = "selection_savings",
        ZillmerAmounts = "zillmer_amounts",
        TechnicalInterest = "technical_interest",
        TransferValuesReceived = "transfer_values_received",
        TransferValuesPaid = "transfer_values_paid",
        OneOffCosts = "one_off_costs",
        SinglePremiums = "single_premiums",
        Migrated = "migrated",
        ReserveIncrease = "reserve_increase",
        TopUpChange = "top_up_change",
        BalanceSheetReserve = "balance_sheet_reserve",
        CreditToSurchargeFunds = "credit_to_surcharge_funds",
        CreditToCreditFunds = "credit_to_credit_funds",
        ForSeniors = "for_seniors",
        RfbAllocation = "rfb_allocation",
    }
}

keywords! {
    /// A part of the RfB that does not depend on the surplus. Each has a column of F.130.01.02.
    Pot {
        Care = "care",
        Refund = "refund",
        Group = "group",
        Seniors = "seniors",
    }
}

keywords! {
    /// A line of the income statement that proves the surplus.
    IncomeLine {
        EarnedPremiums = "earned_premiums",
        SinglePremiums = "single_premiums",
        InvestmentResult = "investment_result",
        Claims = "claims",
        Costs = "costs",
        ReserveIncrease = "reserve_increase",
        DirectCredit = "direct_credit",
        TransferValues = "transfer_values",
        Other = "other",
        Surplus = "surplus",
    }
}

/// What a rule defines. It has one amount for each segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SheetRow {
    /// Numbered as in the form's first table.
    Form(FormRow),
    Pot(Pot, RowCode),
    Income(IncomeLine),
}

impl From<FormRow> for SheetRow {
    fn from(row: FormRow) -> Self {
        Self::Form(row)
    }
}

impl From<IncomeLine> for SheetRow {
    fn from(line: IncomeLine) -> Self {
        Self::Income(line)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Row(SheetRow),
    Calculated(Calculated),
    Actual(ActualKey),
}

impl Operand {
    /// The actual that is entered here: as such, or in place of a calculated figure.
    pub fn input(self) -> Option<ActualKey> {
        match self {
            Self::Actual(key) => Some(key),
            Self::Calculated(Calculated::CarePremiumDifference) => Some(ActualKey::CarePremiumDifference),
            Self::Calculated(_) | Self::Row(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

impl Sign {
    pub fn factor(self) -> i32 {
        match self {
            Self::Plus => 1,
            Self::Minus => -1,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub sign: Sign,
    pub operand: Operand,
}
