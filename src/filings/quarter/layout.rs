//! The rows and columns of F.603.01.01 (BGBl. 2024 I Nr. 414). All its cells are open.

use crate::base::keyword::keywords;
use crate::closing::Slot;
use crate::tariff::FormColumn;

pub const TABLE: &str = "F.603.01.01";

keywords! {
    Row {
        NewPersons = "ZE0030",
        NewPremiums = "ZE0040",
        Persons = "ZE0060",
        MonthlyPremiums = "ZE0070",
        BookedPremiums = "ZE0080",
    }
}

impl Row {
    pub fn label(self) -> &'static str {
        match self {
            Self::NewPersons => "1.1. Zugang bisher nicht Versicherter: natürliche Personen",
            Self::NewPremiums => "1.1. Zugang bisher nicht Versicherter: Monats-Sollbeiträge",
            Self::Persons => "1.2. Endbestand: natürliche Personen",
            Self::MonthlyPremiums => "1.2. Endbestand: Monats-Sollbeiträge",
            Self::BookedPremiums => "2. gebuchte Bruttobeiträge",
        }
    }
}

keywords! {
    Column {
        All = "SP0010",
        Full = "SP0020",
        OtherLife = "SP0030",
        NonLife = "SP0040",
    }
}

impl Column {
    pub fn title(self) -> &'static str {
        match self {
            Self::All => "Gesamtbestand",
            Self::Full => "Tarife nach Art der Lebensversicherung: Krankheitskostenvollversicherungen",
            Self::OtherLife => "Tarife nach Art der Lebensversicherung: sonstige Versicherungen",
            Self::NonLife => "Tarife nach Art der Schadenversicherung",
        }
    }

    /// Whether it has the amounts of that column of F.230.
    pub(super) fn includes(self, column: FormColumn) -> bool {
        match self {
            Self::All => true,
            Self::Full => column == FormColumn::Full,
            Self::OtherLife => column.is_life() && column != FormColumn::Full,
            Self::NonLife => !column.is_life(),
        }
    }

    /// Whether the cover makes its person count. Note 5 of the form leaves some kinds out of the total.
    pub(super) fn counts(self, cover: &Slot) -> bool {
        match self {
            Self::All => cover.is_in_total_of_persons() && cover.notes_kind.is_in_total_of_persons(),
            _ => self.includes(cover.column),
        }
    }
}
