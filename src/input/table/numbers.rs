//! A small table of numbers, such as decrements or observed claims, read whole.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rust_decimal::Decimal;

use super::{Heading, Table};
use crate::base::keyword::{self, Spellings};
use crate::input::{Cell, Fault, Faults, Hints, Notation, Source, Unit};

/// A column that a reader asks for, and then finds by its `key`.
#[derive(Clone, Copy)]
pub struct NumberColumn<'a, K> {
    pub key: K,
    /// The titles that it may have, as [`keyword::fold`] leaves them.
    names: &'a [&'a str],
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    Numbers(Unit),
    /// Each reads as its place among these.
    Words(Spellings),
}

impl<'a, K> NumberColumn<'a, K> {
    pub const fn new(key: K, names: &'a [&'a str], unit: Unit) -> Self {
        Self { key, names, content: Content::Numbers(unit) }
    }

    /// A column that holds one of these words, and reads as the word's place among them.
    pub const fn of_words(key: K, names: &'a [&'a str], words: Spellings) -> Self {
        Self { key, names, content: Content::Words(words) }
    }

    /// What messages call it.
    pub fn name(&self) -> &'a str {
        self.names[0]
    }

    fn matches(&self, heading: &Heading) -> bool {
        self.names.contains(&heading.name.as_str())
    }
}

/// A column that was asked for, where the file has it.
struct Located<'a, K> {
    key: K,
    content: Content,
    place: usize,
    heading: &'a Heading,
}

impl<K> Located<'_, K> {
    fn read(&self, cell: &Cell<'_>, notation: &Notation<'_>) -> Result<Decimal, String> {
        match self.content {
            Content::Numbers(unit) => self.heading.number(cell, unit, notation),
            Content::Words(words) => {
                let text = cell.as_str()?;
                let place = keyword::find(words, text).ok_or_else(|| keyword::unknown(words, text))?;
                Ok(place.into())
            }
        }
    }
}

pub struct NumberRow<K> {
    pub line: u64,
    numbers: BTreeMap<K, Decimal>,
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
    pub rows: Vec<NumberRow<K>>,
    /// The titles that nobody asked for.
    pub unused: Vec<String>,
}

impl<K: Copy + Ord> NumberTable<K> {
    /// The header is the first row with the first of `columns` and one more title.
    pub fn read(source: &Source, hints: &Hints, columns: &[NumberColumn<'_, K>]) -> Result<Self, Faults> {
        source.require_config_size()?;
        let table = open(source, hints, &columns[0])?;
        let mut faults = Faults::default();
        let located = locate(&table, columns, &mut faults);
        let rows = read_rows(&table, hints, &located, &mut faults)?;
        faults.or(Self {
            file: source.name.clone(),
            header_line: table.header_line(),
            titles: located.iter().map(|column| (column.key, column.heading.title.clone())).collect(),
            rows,
            unused: unused_titles(&table, &located),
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

    /// The warning that names the columns left unread.
    pub fn unused_warning(&self) -> Option<String> {
        (!self.unused.is_empty()).then(|| format!("{}: ignored the columns {:?}", self.file, self.unused))
    }
}

fn open<'a, K>(source: &'a Source, hints: &Hints, leading: &NumberColumn<'_, K>) -> Result<Table<'a>, Fault> {
    let is_header = |headings: &[Heading]| {
        let titled = headings.iter().filter(|heading| !heading.name.is_empty()).count();
        titled > 1 && headings.iter().any(|heading| leading.matches(heading))
    };
    Table::open(source, hints, &format!("the column {}", leading.name()), &is_header)
}

fn locate<'a, K: Copy>(
    table: &'a Table<'_>,
    columns: &[NumberColumn<'_, K>],
    faults: &mut Faults,
) -> Vec<Located<'a, K>> {
    let mut located = Vec::new();
    for column in columns {
        let mut matching = table.headings.iter().enumerate().filter(|(_, heading)| column.matches(heading));
        if let Some((place, heading)) = matching.next() {
            located.push(Located { key: column.key, content: column.content, place, heading });
        }
        if let Some((_, second)) = matching.next() {
            let fault = table.fault(table.header_line(), "is a second column for the same value");
            faults.push(fault.in_field(&second.title));
        }
    }
    located
}

fn read_rows<K: Copy + Ord>(
    table: &Table<'_>,
    hints: &Hints,
    columns: &[Located<'_, K>],
    faults: &mut Faults,
) -> Result<Vec<NumberRow<K>>, Fault> {
    let all_places: Vec<_> = (0..table.headings.len()).collect();
    let survey = || table.survey(&all_places, &[]);
    let notation = Notation::of_file(hints, &survey);
    let mut rows = Vec::new();
    table.rows(&mut |line, cells| {
        if let Some(cause) = table.overhang(cells) {
            faults.push(table.fault(line, cause));
        }
        let mut numbers = BTreeMap::new();
        for column in columns {
            let Some(cell) = cells.get(column.place).filter(|cell| !cell.is_empty()) else { continue };
            match column.read(cell, &notation) {
                Ok(number) => {
                    numbers.insert(column.key, number);
                }
                Err(cause) => faults.push(table.fault(line, cause).in_field(&column.heading.title)),
            }
        }
        rows.push(NumberRow { line, numbers });
        if faults.cut_short { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok(rows)
}

fn unused_titles<K>(table: &Table<'_>, located: &[Located<'_, K>]) -> Vec<String> {
    let mut titles = Vec::new();
    for (place, heading) in table.headings.iter().enumerate() {
        let is_used = located.iter().any(|column| column.place == place);
        if !is_used && !heading.title.is_empty() {
            titles.push(heading.title.clone());
        }
    }
    titles
}
