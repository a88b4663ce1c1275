//! A table in another system's terms, read as events through a map of its columns.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::columns::EventColumns;
use super::ids::Mangling;
use super::map_schema::listed;
use crate::base::keyword::fold;
use crate::cover::{Field, Shape, Value};
use crate::input::column_map::{ColumnMap, ColumnUnit, MappedColumn, Piece};
use crate::input::notation::Evidence;
use crate::input::record::{field_value, is_absent_in_table, is_number};
use crate::input::table::{Heading, Table};
use crate::input::{Cell, Draft, Fault, Hints, Notation, Source, Unit};

pub struct MappedTable<'a> {
    pub table: Table<'a>,
    map: &'a ColumnMap,
    columns: Vec<Column<'a>>,
}

/// A column of the map, found in the table.
struct Column<'a> {
    mapped: &'a MappedColumn,
    /// One for each of its titles.
    places: Vec<usize>,
    /// With the unit that the title gives; a pattern has none.
    heading: Option<Heading>,
}

impl<'a> MappedTable<'a> {
    pub fn open(source: &'a Source, hints: &Hints, map: &'a ColumnMap) -> Result<Self, Fault> {
        let table = Table::open(source, hints, map)?;
        let columns = map.columns.iter().map(|mapped| Column::find(mapped, &table, map));
        Ok(Self { columns: columns.collect::<Result<_, _>>()?, table, map })
    }

    /// Absent if the map reads every column.
    pub fn unread_warning(&self) -> Option<String> {
        let is_read = |place: usize| self.columns.iter().any(|column| column.places.contains(&place));
        let unread = self.table.headings().iter().enumerate().filter(|(place, _)| !is_read(*place));
        let titles = unread.map(|(_, heading)| heading.title.as_str());
        let titles: Vec<_> = titles.filter(|title| !title.is_empty()).collect();
        (!titles.is_empty()).then(|| format!("ignored the columns that {} lacks: {}", self.map.name, listed(&titles)))
    }

    fn columns_at(&self, place: usize) -> impl Iterator<Item = &MappedColumn> {
        self.columns.iter().filter(move |column| column.places.contains(&place)).map(|column| column.mapped)
    }

    /// Codes and the pieces of a pattern show nothing of the file's notation.
    fn plain_places(&self, is_wanted: fn(Shape) -> bool) -> Vec<usize> {
        let plain = self.columns.iter().filter(|column| column.heading.is_some() && column.mapped.codes.is_none());
        let wanted = plain.filter(|column| is_wanted(column.mapped.field.shape()));
        wanted.flat_map(|column| column.places.iter().copied()).collect()
    }
}

impl EventColumns for MappedTable<'_> {
    fn survey(&self) -> Evidence {
        let number_places = self.plain_places(is_number);
        let date_places = self.plain_places(|shape| matches!(shape, Shape::Date));
        self.table.survey(&number_places, &date_places)
    }

    fn draft(&self, cells: &[Cell<'_>], notation: &Notation<'_>) -> Draft {
        let mut draft = Draft::default();
        for constant in &self.map.constants {
            draft.take(constant.field, Ok(constant.value.clone()));
        }
        for column in &self.columns {
            if let Some(read) = column.read(cells, notation).transpose() {
                draft.take(column.mapped.field, read.map_err(|cause| column.with_titles(&cause)));
            }
        }
        draft
    }

    fn fields_at(&self, place: usize) -> Vec<Field> {
        self.columns_at(place).map(|column| column.field).collect()
    }

    fn unit_at(&self, place: usize) -> Option<ColumnUnit> {
        self.columns_at(place).find_map(|column| column.unit)
    }
}

impl<'a> Column<'a> {
    fn find(mapped: &'a MappedColumn, table: &Table<'_>, map: &ColumnMap) -> Result<Self, Fault> {
        let fault = |cause| table.fault(table.header_line(), cause).in_field(mapped.field);
        let places = mapped.titles().map(|title| place_of(title, table.headings(), map).map_err(fault));
        let places: Vec<_> = places.collect::<Result<_, _>>()?;
        let heading = match (&mapped.pieces[..], &places[..]) {
            ([_], &[place]) => Some(table.headings()[place].clone()),
            _ => None,
        };
        Ok(Self { mapped, places, heading })
    }

    /// Absent if the row has no value for the field.
    fn read(&self, cells: &[Cell<'_>], notation: &Notation<'_>) -> Result<Option<Value>, String> {
        let MappedColumn { field, codes, empty, unit, .. } = self.mapped;
        let cell = self.cell(cells, notation.hints)?;
        // `NA` may be one of the codes.
        let is_code = codes.as_ref().is_some_and(|codes| cell.as_text().is_some_and(|text| codes.contains_key(text)));
        if is_absent_in_table(*field, &cell) && !is_code {
            return Ok(codes.as_ref().and_then(|codes| codes.get("").cloned().flatten()));
        }
        if !empty.is_empty() && empty.contains(&written(&cell)?) {
            return Ok(None);
        }
        if let Some(codes) = codes {
            return decode(codes, &written(&cell)?);
        }
        let value = match unit {
            None => field_value(self.heading.as_ref(), *field, &cell, notation),
            Some(ColumnUnit::Percent) => field_value(Some(&Heading::PERCENT), *field, &cell, notation),
            Some(ColumnUnit::Cents) => field_value(None, *field, &in_euros(&cell, notation)?, notation),
        };
        value.map(Some)
    }

    /// A pattern is empty if all of its columns are.
    fn cell<'c>(&self, cells: &'c [Cell<'c>], hints: &Hints) -> Result<Cow<'c, Cell<'c>>, String> {
        let mut parts = self.places.iter().map(|&place| cells.get(place).unwrap_or(&Cell::Empty));
        if self.heading.is_some() || parts.clone().all(Cell::is_empty) {
            return Ok(Cow::Borrowed(parts.next().unwrap_or(&Cell::Empty)));
        }
        let mut text = String::new();
        for piece in &self.mapped.pieces {
            match piece {
                Piece::Text(between) => text += between,
                Piece::Column(title) => {
                    let part = written(parts.next().unwrap_or(&Cell::Empty));
                    let part = part.map_err(|cause| format!("its part {title:?} {cause}"))?;
                    // Within the whole id, this would no longer show.
                    if self.is_id()
                        && !hints.ids_as_written
                        && let Some(mangling) = Mangling::of(self.mapped.field, &part)
                    {
                        return Err(format!("its part {}", mangling.cause(&part, hints)));
                    }
                    text += &part;
                }
            }
        }
        Ok(Cow::Owned(Cell::text(text)))
    }

    fn is_id(&self) -> bool {
        matches!(self.mapped.field.shape(), Shape::Name | Shape::Names) && self.mapped.codes.is_none()
    }

    fn with_titles(&self, cause: &str) -> String {
        let titles: Vec<_> = self.mapped.titles().collect();
        format!("{cause} (from {})", listed(&titles))
    }
}

/// Letter case, spaces and signs count only where they tell two titles apart.
fn place_of(title: &str, headings: &[Heading], map: &ColumnMap) -> Result<usize, String> {
    let places = |is_it: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..headings.len()).filter(|&place| is_it(&headings[place].title)).collect()
    };
    let mut found = places(&|other| other == title);
    if found.is_empty() {
        found = places(&|other| !other.is_empty() && fold(other) == fold(title));
    }
    match found[..] {
        [place] => Ok(place),
        [] => Err(format!("the header has no column {title:?}, which {} names", map.name)),
        _ => Err(format!("the header has the column {title:?} more than once; remove or rename one")),
    }
}

/// A workbook's date cell counts as `2025-12-31`.
fn written(cell: &Cell<'_>) -> Result<String, String> {
    match cell {
        Cell::Date(date) => Ok(date.to_string()),
        _ => cell.name().map(String::from),
    }
}

fn decode(codes: &BTreeMap<String, Option<Value>>, code: &str) -> Result<Option<Value>, String> {
    codes.get(code).cloned().ok_or_else(|| {
        let known: Vec<_> = codes.keys().map(String::as_str).collect();
        format!("{code:?} is none of the codes {}", listed(&known))
    })
}

fn in_euros(cell: &Cell<'_>, notation: &Notation<'_>) -> Result<Cell<'static>, String> {
    let cents = cell.number(Unit::Plain, notation)?;
    if !cents.is_integer() {
        return Err(format!("{cents} is not a whole number of cents"));
    }
    Ok(Cell::Number((cents / Decimal::ONE_HUNDRED).to_string().into()))
}
