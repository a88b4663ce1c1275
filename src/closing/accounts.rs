//! The accounts that the journals book on, and their numbers.

use crate::base::keyword::{By, keywords};
use crate::cover::Component;

keywords! {
    Account {
        TariffReserve = "tariff_reserve",
        SurchargeFund = "surcharge_fund",
        CreditFund = "credit_fund",
        DeteriorationReserve = "deterioration_reserve",
        TopUp = "top_up",
        Rfb = "rfb",
        SeniorsProvision = "seniors_provision",
        TransferClearing = "transfer_clearing",
        MigrationClearing = "migration_clearing",
        SinglePremiumIncome = "single_premium_income",
        TransferValueIncome = "transfer_value_income",
        ReserveChange = "reserve_change",
        DirectCredit = "direct_credit",
        PriorYears = "prior_years",
        RfbAllocation = "rfb_allocation",
        SeniorsAllocation = "seniors_allocation",
        TransferValueExpense = "transfer_value_expense",
    }
}

impl Account {
    /// Whether its balance is part of the reserve in the balance sheet.
    pub(super) fn is_reserve(self) -> bool {
        matches!(
            self,
            Self::TariffReserve | Self::SurchargeFund | Self::CreditFund | Self::DeteriorationReserve | Self::TopUp
        )
    }

    fn default_number(self) -> u16 {
        match self {
            Self::TariffReserve => 3100,
            Self::SurchargeFund => 3110,
            Self::CreditFund => 3120,
            Self::DeteriorationReserve => 3130,
            Self::TopUp => 3190,
            Self::Rfb => 3300,
            Self::SeniorsProvision => 3350,
            Self::TransferClearing => 1700,
            Self::MigrationClearing => 1790,
            Self::SinglePremiumIncome => 4200,
            Self::TransferValueIncome => 4300,
            Self::ReserveChange => 6100,
            Self::DirectCredit => 6110,
            Self::PriorYears => 6190,
            Self::RfbAllocation => 6300,
            Self::SeniorsAllocation => 6350,
            Self::TransferValueExpense => 6400,
        }
    }
}

impl From<Component> for Account {
    fn from(component: Component) -> Self {
        match component {
            Component::Tariff => Self::TariffReserve,
            Component::Surcharge => Self::SurchargeFund,
            Component::Credit => Self::CreditFund,
            Component::Deterioration => Self::DeteriorationReserve,
        }
    }
}

/// The company's number for each account.
#[derive(Clone, Debug, PartialEq)]
pub struct Accounts(By<Account, String>);

impl Default for Accounts {
    fn default() -> Self {
        Self(By::from_fn(|account: Account| account.default_number().to_string()))
    }
}

impl Accounts {
    pub fn number(&self, account: Account) -> &str {
        &self.0[account]
    }

    pub fn number_mut(&mut self, account: Account) -> &mut String {
        &mut self.0[account]
    }
}
