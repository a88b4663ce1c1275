//! The rows and columns under which the portfolio is counted.

use crate::base::keyword::keywords;
use crate::tariff::FormColumn;

keywords! {
    /// The rows from which the form's are summed. Those of groups say so; those of Beihilfe count groups too.
    Row {
        Opening = "opening",
        NewPersons = "new_persons",
        Births = "births",
        OtherAdditions = "other_additions",
        EarlyLapses = "early_lapses",
        LaterLapses = "later_lapses",
        ByInsurer = "by_insurer",
        Deaths = "deaths",
        OtherExits = "other_exits",
        Adjustments = "adjustments",
        Regroupings = "regroupings",
        OtherChanges = "other_changes",
        Closing = "closing",
        /// New business and rises by tariff change: what causes direct acquisition costs.
        Acquired = "acquired",
        GroupOpening = "group_opening",
        GroupClosing = "group_closing",
        GroupAcquired = "group_acquired",
        Beihilfe = "beihilfe",
        NoBeihilfe = "no_beihilfe",
    }
}

impl Row {
    /// Exits are counted as positive amounts.
    pub(super) fn is_exit(self) -> bool {
        matches!(self, Self::EarlyLapses | Self::LaterLapses | Self::ByInsurer | Self::Deaths | Self::OtherExits)
    }
}

keywords! {
    /// The columns in which a person with several kinds of cover counts once.
    Business {
        All = "all",
        Life = "life",
        NonLife = "non_life",
    }
}

impl Business {
    pub fn includes(self, column: FormColumn) -> bool {
        match self {
            Self::All => true,
            Self::Life => column.is_life(),
            Self::NonLife => !column.is_life(),
        }
    }

    /// Note 12 of the form leaves travel and residual debt cover out of the total of persons.
    pub(super) fn counts(self, column: FormColumn) -> bool {
        match self {
            Self::All => !matches!(column, FormColumn::Travel | FormColumn::ResidualDebt),
            Self::Life | Self::NonLife => self.includes(column),
        }
    }
}
