//! Reads the TOML file that maps another system's columns to the fields of events.

use std::collections::BTreeMap;

use crate::base::keyword::{Keyword, nearest};
use crate::cover::{Field, Shape, Value};
use crate::input::column_map::{ColumnMap, ColumnUnit, Constant, MappedColumn, Piece};
use crate::input::record::field_value;
use crate::input::toml::{Section, TomlFile};
use crate::input::{Cell, Faults, Source};

pub fn read_map(source: &Source) -> Result<ColumnMap, Faults> {
    source.require_config_size()?;
    TomlFile::read(source, |file| {
        let mut named = Vec::new();
        file.require(&["columns"]);
        let columns = file.section("columns", |section| each_field(section, &mut named, column));
        let constants = file.section("constants", |section| each_field(section, &mut named, constant));
        for field in Field::NEEDED.into_iter().filter(|field| !named.contains(field)) {
            file.refuse(field.name(), "is in neither [columns] nor [constants], and every event needs it");
        }
        let name = source.name.clone();
        ColumnMap { name, columns: columns.unwrap_or_default(), constants: constants.unwrap_or_default() }
    })
}

/// Reads a section whose keys are fields, and adds them to `named`.
fn each_field<T>(
    section: &Section<'_>,
    named: &mut Vec<Field>,
    read: fn(&Section<'_>, &str, Field) -> Option<T>,
) -> Vec<T> {
    let mut entries = Vec::new();
    for key in section.keys().into_iter().filter(|key| section.has(key)) {
        match Field::find(key) {
            Some(field) if named.contains(&field) => section.refuse(key, format!("names {field} a second time")),
            Some(field) => {
                named.push(field);
                entries.extend(read(section, key, field));
            }
            None => {
                let meant = nearest(key, Field::ALL.iter().map(|field| field.name())).unwrap_or_default();
                section.refuse(key, format!("is not a field of events; the nearest one is {meant}"));
            }
        }
    }
    entries
}

fn constant(section: &Section<'_>, key: &str, field: Field) -> Option<Constant> {
    if matches!(field, Field::Id | Field::Person) {
        section.refuse(key, "differs from row to row, so it belongs under [columns]");
        return None;
    }
    let value = section.value(key, |cell, notation| field_value(None, field, cell, notation))?;
    Some(Constant { field, value })
}

/// The key holds a title or a pattern, or a table with `column` and the way to read it.
fn column(columns: &Section<'_>, key: &str, field: Field) -> Option<MappedColumn> {
    if !columns.is_section(key) {
        return Some(MappedColumn { field, pieces: pieces(columns, key)?, codes: None, empty: Vec::new(), unit: None });
    }
    columns.section(key, |section| {
        section.require(&["column"]);
        let codes = section.section("codes", |codes| read_codes(codes, field));
        let empty = section.value("empty", |cell, _| texts(cell)).unwrap_or_default();
        let unit = section.value("unit", |cell, _| unit_of(field, cell));
        if codes.is_some() && unit.is_some() {
            section.refuse("unit", "has no use beside codes");
        }
        Some(MappedColumn { field, pieces: pieces(section, "column")?, codes, empty, unit })
    })?
}

fn pieces(section: &Section<'_>, key: &str) -> Option<Vec<Piece>> {
    section.value(key, |cell, _| split_pattern(cell.as_str()?))
}

/// A text without braces is one title. In a pattern, such as `{VSNR}-{PNR}`, the titles stand in braces.
fn split_pattern(pattern: &str) -> Result<Vec<Piece>, String> {
    const BRACES: [char; 2] = ['{', '}'];
    if !pattern.contains(BRACES) {
        return Ok(vec![Piece::Column(pattern.to_owned())]);
    }
    let malformed = || format!("{pattern:?} needs one title in each pair of braces, as in \"{{VSNR}}-{{PNR}}\"");
    let mut pieces = Vec::new();
    let mut rest = pattern;
    while !rest.is_empty() {
        if let Some(opened) = rest.strip_prefix('{') {
            let (title, after) = opened.split_once('}').ok_or_else(malformed)?;
            if title.trim().is_empty() || title.contains('{') {
                return Err(malformed());
            }
            pieces.push(Piece::Column(title.trim().to_owned()));
            rest = after;
        } else {
            let (text, after) = rest.split_at(rest.find(BRACES).unwrap_or(rest.len()));
            if text.is_empty() {
                return Err(malformed());
            }
            pieces.push(Piece::Text(text.to_owned()));
            rest = after;
        }
    }
    Ok(pieces)
}

fn read_codes(section: &Section<'_>, field: Field) -> BTreeMap<String, Option<Value>> {
    let mut codes = BTreeMap::new();
    for code in section.keys() {
        let meaning = section.value(code, |cell, notation| match cell {
            Cell::Empty => Ok(None),
            _ => field_value(None, field, cell, notation).map(Some),
        });
        codes.extend(meaning.map(|meaning| (code.to_owned(), meaning)));
    }
    codes
}

/// One text, or a list of them.
fn texts(cell: &Cell<'_>) -> Result<Vec<String>, String> {
    match cell {
        Cell::List(cells) => cells.iter().map(|cell| cell.as_str().map(String::from)).collect(),
        _ => Ok(vec![cell.as_str()?.to_owned()]),
    }
}

fn unit_of(field: Field, cell: &Cell<'_>) -> Result<ColumnUnit, String> {
    match (ColumnUnit::parse(cell.as_str()?)?, field.shape()) {
        (unit @ ColumnUnit::Percent, Shape::Rate(_)) | (unit @ ColumnUnit::Cents, Shape::Amount(_)) => Ok(unit),
        (ColumnUnit::Percent, _) => Err(format!("percent is for rates, and {field} is none")),
        (ColumnUnit::Cents, _) => Err(format!("cents are for amounts, and {field} is none")),
    }
}
