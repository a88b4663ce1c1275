//! A table of events: which of its columns holds which field.

use crate::base::keyword::Keyword;
use crate::cover::{Field, Shape};
use crate::input::column_map::ColumnUnit;
use crate::input::notation::Evidence;
use crate::input::record::is_number;
use crate::input::table::{Content, Heading, Role, Schema, Table};
use crate::input::{Cell, Draft, Fault, Hints, Notation, Source};

/// A row with this many of the needed fields is the header, so that the message can name one that is missing.
const FIELDS_OF_A_HEADER: usize = 3;

struct Column {
    place: usize,
    field: Field,
}

/// The columns of a table of events, named after the fields or through a map.
pub trait EventColumns {
    fn survey(&self) -> Evidence;

    /// Of a row without a flaw.
    fn draft(&self, cells: &[Cell<'_>], notation: &Notation<'_>) -> Draft;

    fn fields_at(&self, place: usize) -> Vec<Field>;

    /// The unit that is given apart from the table.
    fn unit_at(&self, _place: usize) -> Option<ColumnUnit> {
        None
    }
}

/// What the column of a field holds.
pub fn role_of(field: Field) -> Role {
    let content = match field.shape() {
        Shape::Name | Shape::Names => Content::Name,
        Shape::Date => Content::Date,
        Shape::Flag => Content::Flag,
        Shape::Word(words) => Content::Words(words),
        Shape::Integer | Shape::Age | Shape::Year | Shape::Amount(_) | Shape::Rate(_) | Shape::Units => Content::Number,
    };
    Role { content, is_key: field.is_needed() }
}

struct FieldTitles;

impl Schema for FieldTitles {
    fn expected(&self) -> String {
        "id, person, cover, type and effective".to_owned()
    }

    fn is_header(&self, headings: &[Heading]) -> bool {
        headings.iter().filter_map(field_of).filter(|field| field.is_needed()).count() >= FIELDS_OF_A_HEADER
    }

    fn role(&self, heading: &Heading) -> Option<Role> {
        field_of(heading).map(role_of)
    }
}

pub struct EventTable<'a> {
    pub table: Table<'a>,
    columns: Vec<Column>,
}

impl<'a> EventTable<'a> {
    pub fn open(source: &'a Source, hints: &Hints) -> Result<Self, Fault> {
        let table = Table::open(source, hints, &FieldTitles)?;
        let columns = columns_of(&table)?;
        for needed in Field::NEEDED {
            if columns.iter().all(|column| column.field != needed) {
                return Err(table.fault(table.header_line(), "the header has no such column").in_field(needed));
            }
        }
        Ok(Self { table, columns })
    }

    pub fn fields(&self) -> impl Iterator<Item = Field> {
        self.columns.iter().map(|column| column.field)
    }

    /// The titles that name no field.
    pub fn unknown_titles(&self) -> impl Iterator<Item = &str> {
        let unknown = self.table.headings().iter().filter(|heading| field_of(heading).is_none());
        unknown.map(|heading| heading.title.as_str()).filter(|title| !title.is_empty())
    }

    fn places(&self, is_wanted: fn(Shape) -> bool) -> Vec<usize> {
        self.columns.iter().filter(|column| is_wanted(column.field.shape())).map(|column| column.place).collect()
    }
}

impl EventColumns for EventTable<'_> {
    fn survey(&self) -> Evidence {
        let number_places = self.places(is_number);
        let date_places = self.places(|shape| matches!(shape, Shape::Date));
        self.table.survey(&number_places, &date_places)
    }

    fn draft(&self, cells: &[Cell<'_>], notation: &Notation<'_>) -> Draft {
        let mut draft = Draft::default();
        let headings = self.table.headings();
        for &Column { place, field } in &self.columns {
            if let Some(cell) = cells.get(place).filter(|cell| !cell.is_empty()) {
                draft.set_under(Some(&headings[place]), field, cell, notation);
            }
        }
        draft
    }

    fn fields_at(&self, place: usize) -> Vec<Field> {
        self.columns.iter().filter(|column| column.place == place).map(|column| column.field).collect()
    }
}

fn field_of(heading: &Heading) -> Option<Field> {
    Field::find(&heading.name)
}

fn columns_of(table: &Table<'_>) -> Result<Vec<Column>, Fault> {
    let mut columns: Vec<Column> = Vec::new();
    for (place, heading) in table.headings().iter().enumerate() {
        let Some(field) = field_of(heading) else { continue };
        if let Some(earlier) = columns.iter().find(|column| column.field == field) {
            let first = &table.headings()[earlier.place].title;
            let second = &heading.title;
            let cause = format!("has two columns, {first:?} and {second:?}; remove or rename one");
            return Err(table.fault(table.header_line(), cause).in_field(field));
        }
        columns.push(Column { place, field });
    }
    Ok(columns)
}
