//! How a file of events is understood, for a user to look at before it is stored.

use serde::Serialize;

use super::columns::{EventColumns, EventTable};
use super::file::Container;
use super::mapped::MappedTable;
use crate::base::keyword::Keyword;
use crate::cover::Field;
use crate::input::notation::Evidence;
use crate::input::row::column_letters;
use crate::input::table::{Origin, Table};
use crate::input::{DateOrder, DecimalMark, Fault, Hints, Source};

#[derive(Debug, Serialize)]
pub struct Layout {
    #[serde(flatten)]
    pub origin: Origin,
    /// Empty for JSON Lines, like `columns`.
    pub header_lines: Vec<u64>,
    pub columns: Vec<ColumnMeaning>,
    /// Absent if no text of the file shows one, or they show both.
    pub decimal_mark: Option<DecimalMark>,
    /// Absent if no date with slashes or the like shows it.
    pub date_order: Option<DateOrder>,
}

#[derive(Debug, Serialize)]
pub struct ColumnMeaning {
    /// As a spreadsheet calls it.
    pub column: String,
    pub title: String,
    /// None if it is ignored. A map may give it several.
    pub fields: Vec<Field>,
    pub unit: Option<String>,
}

impl Layout {
    pub fn of(source: &Source, hints: &Hints) -> Result<Self, Fault> {
        match (Container::of(source, hints)?, &hints.map) {
            (Container::Empty, _) => {
                let origin = Origin { format: "empty", encoding: None, separator: None, sheet: None };
                Ok(Self::new(origin, hints, Evidence::default()))
            }
            (Container::JsonLines(lines), _) => {
                let encoding = Some(lines.encoding.name());
                let origin = Origin { format: "JSON Lines", encoding, separator: None, sheet: None };
                let layout = Self::new(origin, hints, lines.survey_json());
                Ok(Self { decimal_mark: layout.decimal_mark.or(Some(DecimalMark::Point)), ..layout })
            }
            (Container::Table(hints), Some(map)) => {
                let events = MappedTable::open(source, &hints, map)?;
                Ok(Self::of_table(&events.table, &events, &hints))
            }
            (Container::Table(hints), None) => {
                let events = EventTable::open(source, &hints)?;
                Ok(Self::of_table(&events.table, &events, &hints))
            }
        }
    }

    fn new(origin: Origin, hints: &Hints, evidence: Evidence) -> Self {
        let decimal_mark = hints.decimal.or(evidence.only_mark());
        let date_order = hints.date_order.or(evidence.only_order());
        Self { origin, header_lines: Vec::new(), columns: Vec::new(), decimal_mark, date_order }
    }

    fn of_table(table: &Table<'_>, events: &dyn EventColumns, hints: &Hints) -> Self {
        let columns = table.headings().iter().enumerate().map(|(place, heading)| ColumnMeaning {
            column: column_letters(place),
            title: heading.title.clone(),
            fields: events.fields_at(place),
            unit: events.unit_at(place).map(|unit| unit.name().to_owned()).or(heading.measure.map(|unit| unit.name())),
        });
        let layout = Self::new(table.origin(), hints, events.survey());
        Self { header_lines: table.header_lines(), columns: columns.collect(), ..layout }
    }
}
