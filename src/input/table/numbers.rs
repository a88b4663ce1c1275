//! A small table of numbers, such as decrements or observed claims, read whole.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use compact_str::CompactString;
use rust_decimal::Decimal;

use super::tariff_column::{is_tariff_title, tariff_place};
use super::{Content, DataRow, Heading, NumberColumn, Role, Schema, Table};
use crate::base::names::TariffCode;
use crate::input::notation::Evidence;
use crate::input::{Cell, Fault, Faults, Hints, Notation, Source};

/// What a reader asks of a table.
pub struct Request<'a, K> {
    /// The header is the first row with the first of them and one more title.
    pub columns: &'a [NumberColumn<'a, K>],
    /// The titles of columns that are read from the same file at another time, and so show its notation too.
    pub kindred: &'a [&'a str],
    /// The tariff for which it is read. Its code shows a column of tariffs that has an unusual title.
    pub tariff: Option<&'a TariffCode>,
}

impl<K> Schema for Request<'_, K> {
    fn expected(&self) -> String {
        format!("the column {}", self.columns[0].name())
    }

    fn is_header(&self, headings: &[Heading]) -> bool {
        let titled = headings.iter().filter(|heading| !heading.name.is_empty()).count();
        titled > 1 && headings.iter().any(|heading| self.columns[0].matches(heading))
    }

    fn role(&self, heading: &Heading) -> Option<Role> {
        let other = |content| Some(Role { content, is_key: false });
        match self.columns.iter().find(|column| column.matches(heading)) {
            Some(column) => Some(column.role()),
            None if self.kindred.contains(&heading.name.as_str()) => other(Content::Number),
            None if is_tariff_title(heading) => other(Content::Name),
            None => None,
        }
    }
}

/// A column that was asked for, where the file has it.
struct Located<'a, K> {
    column: NumberColumn<'a, K>,
    place: usize,
    heading: &'a Heading,
}

pub struct NumberRow<K> {
    pub line: u64,
    numbers: BTreeMap<K, Decimal>,
    /// What the column of tariffs says, if there is one.
    pub(super) tariff: Option<CompactString>,
    /// Its age stands for all higher ones too.
    pub has_open_age: bool,
}

impl<K: Ord> NumberRow<K> {
    /// `None` if the cell is empty, or the file has no such column.
    pub fn get(&self, column: K) -> Option<Decimal> {
        self.numbers.get(&column).copied()
    }
}

pub struct NumberTable<K> {
    pub file: String,
    pub header_line: u64,
    titles: BTreeMap<K, String>,
    pub(super) tariff_title: Option<String>,
    pub rows: Vec<NumberRow<K>>,
    /// The titles that nobody asked for.
    pub unused: Vec<String>,
    /// Without that of the unused columns.
    pub warnings: Vec<String>,
}

impl<K: Copy + Ord> NumberTable<K> {
    pub fn read(source: &Source, hints: &Hints, request: &Request<'_, K>) -> Result<Self, Faults> {
        source.require_config_size()?;
        let table = Table::open(source, hints, request)?;
        let mut faults = Faults::default();
        let located = locate(&table, request.columns, &mut faults);
        let tariff_place = tariff_place(&table, request, request.tariff)?;
        let survey = Survey { table: &table, request, is_lenient: hints.are_keys(), has_borrowed: false.into() };
        let evidence = || survey.evidence();
        let notation = Notation::of_file(hints, &evidence);
        let reader = RowReader { table: &table, located: &located, tariff_place, notation: &notation };
        let mut rows = Vec::new();
        let mut warnings = table.rows(&mut |row| {
            rows.extend(reader.read(row, &mut faults));
            if faults.cut_short { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        if survey.has_borrowed.get() {
            let setting = hints.setting("decimal", "…");
            warnings.push(format!(
                "{}: only a column that is not read shows the decimal mark; confirm it with {setting}",
                source.name
            ));
        }
        faults.or(Self {
            file: source.name.clone(),
            header_line: table.header_line(),
            titles: located.iter().map(|found| (found.column.key, found.heading.title.clone())).collect(),
            tariff_title: tariff_place.map(|place| table.headings()[place].title.clone()),
            rows,
            unused: unused_titles(&table, &located),
            warnings,
        })
    }

    /// `None` if the file has no such column.
    pub fn title(&self, column: K) -> Option<&str> {
        self.titles.get(&column).map(String::as_str)
    }

    pub fn fault(&self, line: u64, column: K, cause: impl std::fmt::Display) -> Fault {
        let fault = Fault::new(&self.file, cause).at(line);
        match self.title(column) {
            Some(title) => fault.in_field(title),
            None => fault,
        }
    }

    /// With the one that names the columns left unread.
    pub fn all_warnings(&self) -> Vec<String> {
        let unused = (!self.unused.is_empty()).then(|| format!("{}: ignored the columns {:?}", self.file, self.unused));
        unused.into_iter().chain(self.warnings.iter().cloned()).collect()
    }

    /// No age may lie above one such as `100+`.
    pub fn check_open_ages(&self, ages: K) -> Result<(), Fault> {
        let highest = self.rows.iter().filter_map(|row| row.get(ages)).max();
        match self.rows.iter().find(|row| row.has_open_age && row.get(ages) < highest) {
            Some(row) => {
                Err(self.fault(row.line, ages, "stands for all higher ages too, but those have rows of their own"))
            }
            None => Ok(()),
        }
    }
}

/// Finds the decimal mark in the columns that are read.
struct Survey<'a, 't, K> {
    table: &'a Table<'t>,
    request: &'a Request<'a, K>,
    /// A configuration that once loaded must load for good, so its tables may fall back on their other columns.
    is_lenient: bool,
    has_borrowed: std::cell::Cell<bool>,
}

impl<K> Survey<'_, '_, K> {
    fn evidence(&self) -> Evidence {
        let headings = self.table.headings();
        let is_read =
            |place: &usize| self.request.role(&headings[*place]).is_some_and(|role| role.content.is_numeric());
        let all: Vec<_> = (0..headings.len()).collect();
        let read: Vec<_> = all.iter().copied().filter(is_read).collect();
        let evidence = self.table.survey(&read, &[]);
        if evidence.has_mark() || !self.is_lenient {
            return evidence;
        }
        self.has_borrowed.set(true);
        self.table.survey(&all, &[])
    }
}

struct RowReader<'a, 't, K> {
    table: &'a Table<'t>,
    located: &'a [Located<'a, K>],
    tariff_place: Option<usize>,
    notation: &'a Notation<'a>,
}

impl<K: Copy + Ord> RowReader<'_, '_, K> {
    /// `None` if it is refused as a whole.
    fn read(&self, row: DataRow<'_>, faults: &mut Faults) -> Option<NumberRow<K>> {
        let DataRow { line, cells, inherited, flaw } = row;
        if let Some(cause) = flaw {
            faults.push(self.table.fault(line, cause));
            return None;
        }
        let tariff = self.tariff_place.and_then(|place| cells.get(place)).filter(|cell| !cell.is_empty());
        // What cannot be a name is no tariff's code, and so counts as an empty cell.
        let tariff = tariff.map(Cell::name).and_then(Result::ok);
        let mut read = NumberRow { line, numbers: BTreeMap::new(), tariff, has_open_age: false };
        for Located { column, place, heading } in self.located {
            let Some(cell) = cells.get(*place).filter(|cell| !column.is_absent(cell)) else { continue };
            read.has_open_age |= column.open_age(cell).is_some();
            match column.read(heading, cell, inherited.contains(place), self.notation) {
                Ok(number) => drop(read.numbers.insert(column.key, number)),
                Err(cause) => faults.push(self.table.fault(line, cause).in_field(&heading.title)),
            }
        }
        Some(read)
    }
}

fn locate<'a, K: Copy>(
    table: &'a Table<'_>,
    columns: &[NumberColumn<'a, K>],
    faults: &mut Faults,
) -> Vec<Located<'a, K>> {
    let mut located = Vec::new();
    for &column in columns {
        let mut matching = table.headings().iter().enumerate().filter(|(_, heading)| column.matches(heading));
        if let Some((place, heading)) = matching.next() {
            located.push(Located { column, place, heading });
        }
        if let Some((_, second)) = matching.next() {
            let fault = table.fault(table.header_line(), "is a second column for the same value");
            faults.push(fault.in_field(&second.title));
        }
    }
    located
}

fn unused_titles<K>(table: &Table<'_>, located: &[Located<'_, K>]) -> Vec<String> {
    let mut titles = Vec::new();
    for (place, heading) in table.headings().iter().enumerate() {
        let is_used = located.iter().any(|column| column.place == place);
        if !is_used && !heading.title.is_empty() {
            titles.push(heading.title.clone());
        }
    }
    titles
}
