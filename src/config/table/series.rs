//! One column of one file, by age.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;

use super::quantity::{QUANTITIES, Quantity};
use crate::base::calendar::Age;
use crate::base::keyword::fold;
use crate::base::limits;
use crate::base::names::TariffCode;
use crate::input::{Fault, Faults, Hints, NumberColumn, NumberTable, Request, Source, whole, within};
use crate::tariff::Sex;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    Age,
    /// For both sexes, or for men if there is a column for women.
    General,
    Female,
}

const AGE: NumberColumn<'_, Column> =
    NumberColumn::of_ages(Column::Age, &["age", "alter", "x", "alterx", "lebensalter"]);

/// The basis for which a file is read, which picks among its columns and rows.
#[derive(Clone, Copy, Debug)]
pub struct Reader<'a> {
    pub tariff: &'a TariffCode,
    pub sex: Option<Sex>,
}

/// A range of ages, with both ends.
#[derive(Clone, Copy)]
pub struct Ages {
    pub first: Age,
    pub last: Age,
}

struct Entry {
    line: u64,
    /// `None` for an empty cell.
    value: Option<Decimal>,
}

pub struct Series {
    table: NumberTable<Column>,
    column: Column,
    /// Never empty.
    entries: BTreeMap<Age, Entry>,
    /// Its file has other rows for other tariffs.
    pub is_of_one_tariff: bool,
}

impl Series {
    /// `None` if the file has no such column. `title` replaces the quantity's usual titles.
    pub fn read(
        source: &Source,
        hints: &Hints,
        quantity: &Quantity,
        title: Option<&str>,
        reader: Reader<'_>,
    ) -> Result<Option<Self>, Faults> {
        let mut table = read_table(source, hints, quantity, title, reader.tariff)?;
        let Some(column) = column_for(reader.sex, &table, hints)? else { return Ok(None) };
        // Tariffs that share out the ages among them, such as those of children and adults, make one table.
        let is_of_one_tariff = repeats_ages(&table);
        if is_of_one_tariff {
            table.keep_rows_of(Some(reader.tariff))?;
        }
        table.check_open_ages(Column::Age)?;
        let entries = entries_of(&table, column, quantity)?;
        Ok(Some(Self { table, column, entries, is_of_one_tariff }))
    }

    pub fn warnings(&self) -> &[String] {
        &self.table.warnings
    }

    pub fn file(&self) -> &str {
        &self.table.file
    }

    /// The titles of the file's other columns.
    pub fn other_titles(&self) -> &[String] {
        &self.table.unused
    }

    /// From its first value to its last, since a neighbouring column may be longer. Without any value, all rows.
    pub fn ages(&self) -> Ages {
        let mut filled = self.entries.iter().filter(|(_, entry)| entry.value.is_some());
        let first = filled.clone().next().or(self.entries.first_key_value()).map_or(0, |(age, _)| *age);
        let last = filled.next_back().or(self.entries.last_key_value()).map_or(0, |(age, _)| *age);
        Ages { first, last }
    }

    /// A formula gives 0 for an empty cell, so a column that ends in zeros may have ended before.
    pub fn doubt_of_zeros(&self, ages: Ages) -> Option<String> {
        let is_zero = |(_, entry): &(&Age, &Entry)| entry.value.is_some_and(|value| value.is_zero());
        let used = self.entries.iter().filter(|(age, _)| (ages.first..=ages.last).contains(age));
        let (&first_zero, _) = used.rev().take_while(is_zero).last()?;
        let cause = format!("is 0 from age {first_zero} on; if it has no values there, leave the cells empty");
        (first_zero > ages.first).then(|| self.fault(first_zero, cause).to_string())
    }

    /// The line of `age`, or else of the next age that the file has, or else of its last.
    fn line_near(&self, age: Age) -> u64 {
        let nearest = self.entries.range(age..).next().or(self.entries.last_key_value());
        nearest.map_or(0, |(_, entry)| entry.line)
    }

    pub fn fault(&self, age: Age, cause: impl std::fmt::Display) -> Fault {
        self.table.fault(self.line_near(age), self.column, cause)
    }

    /// The values of these ages. An empty cell is `absent`, or a fault if there is none. Zero stands in after a fault.
    pub fn over(&self, ages: Ages, absent: Option<Decimal>, faults: &mut Faults) -> Vec<Decimal> {
        let mut values = Vec::new();
        for age in ages.first..=ages.last {
            let entry = self.entries.get(&age);
            let value = entry.and_then(|entry| entry.value.or(absent));
            let would_start_gap = age == ages.first || self.entries.contains_key(&(age - 1));
            match entry {
                Some(_) if value.is_none() => faults.push(self.fault(age, format!("is empty at age {age}"))),
                None if would_start_gap => faults.push(self.missing(age, ages)),
                _ => {}
            }
            values.push(value.unwrap_or(Decimal::ZERO));
        }
        values
    }

    fn missing(&self, age: Age, needed: Ages) -> Fault {
        let present = self.ages();
        let cause = if present.first < age && age < present.last {
            format!("there is a gap in the ages: {age} is missing")
        } else {
            let Ages { first, last } = needed;
            format!(
                "the basis needs the ages {first} to {last}, but {age} is missing; first_age and last_age narrow the range"
            )
        };
        self.table.fault(self.line_near(age), Column::Age, cause)
    }
}

fn read_table(
    source: &Source,
    hints: &Hints,
    quantity: &Quantity,
    title: Option<&str>,
    tariff: &TariffCode,
) -> Result<NumberTable<Column>, Faults> {
    let kindred: Vec<_> =
        QUANTITIES.iter().flat_map(|quantity| quantity.names.iter().chain(quantity.female)).copied().collect();
    let read = |columns: &[NumberColumn<'_, Column>]| {
        NumberTable::read(source, hints, &Request { columns, kindred: &kindred, tariff: Some(tariff) })
    };
    if let Some(title) = title {
        return read(&[AGE, NumberColumn::of_series(Column::General, &[&fold(title)], quantity.unit)]);
    }
    let general = NumberColumn::of_series(Column::General, quantity.names, quantity.unit);
    let female = NumberColumn::of_series(Column::Female, quantity.female, quantity.unit);
    read(&[AGE, general, female])
}

fn repeats_ages(table: &NumberTable<Column>) -> bool {
    let mut seen = BTreeSet::new();
    !table.rows.iter().filter_map(|row| row.get(Column::Age)).all(|age| seen.insert(age))
}

fn given_twice(age: Age, table: &NumberTable<Column>) -> String {
    match &table.unused[..] {
        [] => format!("age {age} is given twice"),
        unused => format!("age {age} is given twice; if one of {unused:?} tells tables apart, give each its own file"),
    }
}

fn column_for(sex: Option<Sex>, table: &NumberTable<Column>, hints: &Hints) -> Result<Option<Column>, Fault> {
    let has_general = table.title(Column::General).is_some();
    let Some(female_title) = table.title(Column::Female) else { return Ok(has_general.then_some(Column::General)) };
    match sex {
        Some(Sex::Female) => Ok(Some(Column::Female)),
        Some(Sex::Male) if has_general => Ok(Some(Column::General)),
        None if !has_general => Ok(Some(Column::Female)),
        _ => {
            let setting = hints.setting("column", female_title);
            let cause = format!("is a column for one sex; name the one to use, as in {setting}");
            Err(table.fault(table.header_line, Column::Female, cause))
        }
    }
}

fn entries_of(
    table: &NumberTable<Column>,
    column: Column,
    quantity: &Quantity,
) -> Result<BTreeMap<Age, Entry>, Faults> {
    if table.rows.is_empty() {
        return Err(Fault::new(&table.file, "has no rows below its header").at(table.header_line).into());
    }
    let mut entries = BTreeMap::new();
    let mut faults = Faults::default();
    for row in &table.rows {
        let line = row.line;
        let value = row.get(column);
        match row.get(Column::Age).and_then(whole) {
            Some(age) if entries.contains_key(&age) => {
                faults.push(table.fault(line, Column::Age, given_twice(age, table)));
            }
            Some(age @ 0..=limits::AGE) => {
                entries.insert(age, Entry { line, value });
            }
            _ => faults.push(table.fault(line, Column::Age, format!("must be a whole age from 0 to {}", limits::AGE))),
        }
        if let Some(value) = value
            && let Err(cause) = within(value, &(Decimal::ZERO..=quantity.most))
        {
            faults.push(table.fault(line, column, cause));
        }
    }
    faults.or(entries)
}
