//! The official codes of forms, tables, rows and columns.

use std::fmt;
use std::str::FromStr;

/// 231 stands for `F.231.01`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FormCode(pub u16);

/// Such as `F.231.01.02`, the second table of its form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TableCode {
    pub form: FormCode,
    pub number: u16,
}

/// 170 stands for `ZE0170` (Zeile). The tables of one form share no row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowCode(pub u16);

/// 20 stands for `SP0020` (Spalte).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ColumnCode(pub u16);

/// Such as `F.231.01 ZE0220`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FormRow {
    pub form: FormCode,
    pub code: RowCode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub table: TableCode,
    pub row: RowCode,
    pub column: ColumnCode,
}

impl FormCode {
    /// The movement of the RfB.
    pub const RFB: Self = Self(130);
    /// The movement of the portfolio (Bestandsbewegung).
    pub const STOCK: Self = Self(230);

    /// The forms of the gain decomposition (Gewinnzerlegung) each have a table of totals and one of the life segments.
    pub fn is_gain_decomposition(self) -> bool {
        (231..=238).contains(&self.0)
    }

    /// Absent for a form that the closing does not fill.
    pub fn topic(self) -> Option<&'static str> {
        Some(match self.0 {
            130 => "movement of the RfB",
            230 => "movement of the portfolio",
            231 => "the surplus and its use",
            232 => "split of the premiums",
            233 => "risk",
            234 => "acquisition costs",
            235 => "claims handling and administration",
            236 => "interest and investments",
            237 => "refunds and pools",
            238 => "other results",
            _ => return None,
        })
    }

    pub const fn table(self, number: u16) -> TableCode {
        TableCode { form: self, number }
    }

    pub const fn first_table(self) -> TableCode {
        self.table(1)
    }

    pub const fn second_table(self) -> TableCode {
        self.table(2)
    }
}

impl TableCode {
    /// The RfB that depends on the surplus.
    pub const RFB_BY_SEGMENT: Self = FormCode::RFB.table(1);
    /// The RfB that does not.
    pub const RFB_BY_POT: Self = FormCode::RFB.table(2);
    pub const PREMIUMS_BY_BUSINESS: Self = FormCode::STOCK.table(1);
    pub const LIFE_PREMIUMS: Self = FormCode::STOCK.table(2);
    pub const NON_LIFE_PREMIUMS: Self = FormCode::STOCK.table(3);
    pub const PERSONS_BY_BUSINESS: Self = FormCode::STOCK.table(4);
    pub const LIFE_PERSONS: Self = FormCode::STOCK.table(5);

    /// How much higher its rows are numbered than the same rows of the form's first table.
    fn row_offset(self) -> u16 {
        match self {
            Self::LIFE_PREMIUMS => 260,
            Self::NON_LIFE_PREMIUMS => 780,
            Self::PERSONS_BY_BUSINESS => 1040,
            Self::LIFE_PERSONS => 1300,
            _ if self.form.is_gain_decomposition() && self == self.form.second_table() => 260,
            _ => 0,
        }
    }

    /// The code under which this table repeats a row of the form's first table.
    pub fn repetition_of(self, row: RowCode) -> RowCode {
        RowCode(row.0 + self.row_offset())
    }
}

impl Cell {
    pub fn form_row(self) -> FormRow {
        FormRow { form: self.table.form, code: self.row }
    }

    /// Its row as the form's first table numbers it.
    pub fn first_table_row(self) -> Option<FormRow> {
        let number = self.row.0.checked_sub(self.table.row_offset())?;
        Some(FormRow { form: self.table.form, code: RowCode(number) })
    }
}

impl fmt::Display for FormCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "F.{}.01", self.0)
    }
}

impl fmt::Display for TableCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{:02}", self.form, self.number)
    }
}

impl fmt::Display for RowCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "ZE{:04}", self.0)
    }
}

impl fmt::Display for ColumnCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "SP{:04}", self.0)
    }
}

impl fmt::Display for FormRow {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.form, self.code)
    }
}

/// The number in a code that consists of `prefix` and digits.
pub fn number_in(code: &str, prefix: &str) -> Result<u16, String> {
    let digits = code.strip_prefix(prefix).ok_or_else(|| format!("{code:?} does not begin with {prefix}"))?;
    digits.parse().map_err(|cause| format!("{code:?} is no code: {cause}"))
}

impl FromStr for TableCode {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        let (form, number) = code.split_once(".01.").ok_or_else(|| format!("{code:?} is no code of a table"))?;
        let form = FormCode(number_in(form, "F.")?);
        Ok(form.table(number_in(number, "")?))
    }
}

impl FromStr for RowCode {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        number_in(code, "ZE").map(Self)
    }
}

impl FromStr for ColumnCode {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        number_in(code, "SP").map(Self)
    }
}
