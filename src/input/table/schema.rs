//! What a reader expects of a table, by which its header and its data are told from all else in the file.

use super::Heading;
use crate::base::keyword::{self, Spellings};
use crate::base::limits;
use crate::input::date::is_date_text;
use crate::input::number::is_number_text;
use crate::input::open_age::open_age;
use crate::input::{Cell, Hints, Notation, Unit};

pub trait Schema {
    /// What the header must have, for a message.
    fn expected(&self) -> String;

    fn is_header(&self, headings: &[Heading]) -> bool;

    /// `None` if a column with this title is not read.
    fn role(&self, heading: &Heading) -> Option<Role>;
}

#[derive(Clone, Copy)]
pub struct Role {
    pub content: Content,
    /// Every row of data fills it.
    pub is_key: bool,
}

#[derive(Clone, Copy)]
pub enum Content {
    Name,
    /// Sentences. Nothing tells such a row from a note, so in a table with them every row with its keys is data.
    Prose,
    Words(Spellings),
    Flag,
    Date,
    Number,
    Age,
}

impl Content {
    /// Whether its values begin with a digit, as titles and notes do not.
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Date | Self::Number | Self::Age)
    }

    /// Whether the cell could be such a value, in any notation.
    pub fn fits(self, cell: &Cell<'_>) -> bool {
        let Ok(text) = cell.as_str() else {
            return matches!((self, cell), (Self::Date, Cell::Date(_)) | (Self::Flag, Cell::Flag(_)));
        };
        match self {
            Self::Name | Self::Prose => true,
            Self::Words(words) => keyword::find(words, text).is_some(),
            Self::Flag => cell.flag().is_ok(),
            Self::Date => is_date_text(text),
            Self::Number => cell.as_text().is_none_or(is_number_text),
            Self::Age => {
                let number = cell.number(Unit::Plain, &Notation::new(&Hints::default()));
                open_age(text).is_some() || number.is_ok_and(|age| age <= limits::AGE.into())
            }
        }
    }
}
