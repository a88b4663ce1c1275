//! A basis's table of decrements and profile, from one file or put together from columns of several.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, dec};

use super::Files;
use crate::base::calendar::Age;
use crate::base::keyword::fold;
use crate::base::limits;
use crate::input::toml::Section;
use crate::input::{Fault, Faults, Hints, NumberColumn, NumberTable, Source, Unit, encoding_named};
use crate::tariff::{Sex, Table, TableRow};

const AGE: NumberColumn<'_> = NumberColumn::new(&["age", "alter", "x", "alterx", "lebensalter"], Unit::Plain);

/// One of the things that a table says about an age.
struct Quantity {
    key: &'static str,
    names: &'static [&'static str],
    /// The title of the women's column in a published table, whose `…x` column is then the men's.
    female: &'static [&'static str],
    unit: Unit,
    most: Decimal,
}

const MORTALITY: Quantity = Quantity {
    key: "q",
    names: &["q", "qx", "mortality", "sterblichkeit", "sterbewahrscheinlichkeit"],
    female: &["qy"],
    unit: Unit::Rate,
    most: Decimal::ONE,
};
const LAPSE: Quantity = Quantity {
    key: "w",
    names: &["w", "wx", "lapse", "storno", "stornowahrscheinlichkeit"],
    female: &["wy"],
    unit: Unit::Rate,
    most: Decimal::ONE,
};
const SURVIVORS: Quantity = Quantity {
    key: "survivors",
    names: &["survivors", "l", "lx", "lebende", "ueberlebende"],
    female: &["ly"],
    unit: Unit::Plain,
    most: limits::ACTUAL,
};
const PROFILE: Quantity = Quantity {
    key: "profile",
    names: &["profile", "profil", "k", "kx"],
    female: &["ky"],
    unit: Unit::Rate,
    most: dec!(100_000),
};
const ZILLMER: Quantity = Quantity {
    key: "zillmer_months",
    names: &["zillmermonths", "zillmermonate", "zillmerung"],
    female: &[],
    unit: Unit::Plain,
    most: dec!(120),
};

/// One column of one file, by age.
struct Series {
    table: NumberTable,
    column: usize,
    values: BTreeMap<Age, (u64, Option<Decimal>)>,
}

impl Series {
    /// `None` if the file has no such column.
    fn read(
        source: &Source,
        hints: &Hints,
        quantity: &Quantity,
        named: Option<&str>,
        sex: Option<Sex>,
    ) -> Result<Option<Self>, Faults> {
        let folded = named.map(fold);
        let named_column = [folded.as_deref().unwrap_or_default()];
        let (names, female) =
            if named.is_some() { (&named_column[..], &[][..]) } else { (quantity.names, quantity.female) };
        let columns = [AGE, NumberColumn::new(names, quantity.unit), NumberColumn::new(female, quantity.unit)];
        let mut table = NumberTable::read(source, hints, &columns)?;
        let column = match (&table.titles[1], &table.titles[2], sex) {
            (None, None, _) => return Ok(None),
            (Some(_), None, _) | (Some(_), Some(_), Some(Sex::Male)) => 1,
            (_, Some(_), Some(Sex::Female)) | (None, Some(_), None) => 2,
            (_, Some(title), _) => {
                let cause =
                    format!("is a column for one sex; name the one to use, as in {}", hints.setting("column", title));
                return Err(table.fault(table.header_line, 2, cause).into());
            }
        };
        let (mut values, mut faults) = (BTreeMap::new(), Faults::default());
        for (line, row) in std::mem::take(&mut table.rows) {
            let age = row[0]
                .filter(|age| age.is_integer())
                .and_then(|age| age.to_i32())
                .filter(|age| (0..=limits::AGE).contains(age));
            match age {
                None => faults.push(table.fault(line, 0, format!("must be a whole age from 0 to {}", limits::AGE))),
                Some(age) if values.insert(age, (line, row[column])).is_some() => {
                    faults.push(table.fault(line, 0, format!("age {age} is given twice")))
                }
                Some(_) => {}
            }
            if let Some(value) = row[column].filter(|value| !(Decimal::ZERO..=quantity.most).contains(value)) {
                faults.push(table.fault(
                    line,
                    column,
                    format!("{value} lies outside the limit of 0 to {}", quantity.most),
                ));
            }
        }
        if values.is_empty() && faults.is_empty() {
            faults.push(Fault::new(&table.file, "has no rows below its header").at(table.header_line));
        }
        faults.or(Some(Self { table, column, values }))
    }

    fn ages(&self) -> (Age, Age) {
        let mut ages = self.values.keys().copied();
        (ages.clone().next().unwrap_or(0), ages.next_back().unwrap_or(0))
    }

    /// A fault in the row of `age`, or of the next age that the file has.
    fn fault(&self, age: Age, column: usize, cause: String) -> Fault {
        let line = self.values.range(age..).next().or(self.values.last_key_value()).map_or(0, |(_, (line, _))| *line);
        self.table.fault(line, column, cause)
    }

    /// The values of these ages. An empty cell is `absent`, or a fault if there is none.
    fn over(&self, (first, last): (Age, Age), absent: Option<Decimal>, faults: &mut Faults) -> Vec<Decimal> {
        let mut value_at = |age: Age| match self.values.get(&age) {
            Some((_, value)) => value.or(absent).or_else(|| {
                faults.push(self.fault(age, self.column, format!("is empty at age {age}")));
                None
            }),
            None if age > first && !self.values.contains_key(&(age - 1)) => None,
            None => {
                let inside = self.ages().0 < age && age < self.ages().1;
                let cause = match inside {
                    true => format!("there is a gap in the ages: {age} is missing"),
                    false => format!(
                        "the basis needs the ages {first} to {last}, but {age} is missing; first_age and last_age narrow the range"
                    ),
                };
                faults.push(self.fault(age, 0, cause));
                None
            }
        };
        (first..=last).map(|age| value_at(age).unwrap_or_default()).collect()
    }
}

/// A file in `tables/`, with what the basis says about it.
struct Reference {
    source: Source,
    column: Option<String>,
    hints: Hints,
}

impl Reference {
    fn read(basis: &Section<'_>, key: &str, files: &mut Files) -> Option<Self> {
        let mut hints = Hints { from_keys: true, ..Hints::default() };
        let (file, column) = match basis.is_section(key) {
            false => (basis.text(key)?, None),
            true => basis.section(key, |section| {
                section.require(&["file"]);
                hints.decimal = section.word("decimal");
                hints.sheet = section.text("sheet");
                hints.encoding = section.value("encoding", |cell, _| encoding_named(cell.as_str()?));
                let column = if key == "table" { None } else { section.text("column") };
                Some((section.text("file")?, column))
            })??,
        };
        let source = files
            .read(&format!("tables/{}", file.replace('\\', "/")))
            .map_err(|fault| basis.refuse(key, fault))
            .ok()?;
        Some(Self { source, column, hints })
    }
}

/// Remembers which columns of the files named by `table` no basis has used.
#[derive(Default)]
pub struct Tables {
    unused: BTreeMap<String, BTreeSet<String>>,
    /// By all that reading depends on; many bases share a column.
    read: HashMap<String, Option<Rc<Series>>>,
}

impl Tables {
    pub fn warnings(&self) -> Vec<String> {
        let unused = self.unused.iter().filter(|(_, titles)| !titles.is_empty());
        unused.map(|(file, titles)| format!("{file}: ignored the columns {:?}", Vec::from_iter(titles))).collect()
    }

    fn series(
        &mut self,
        reference: &Reference,
        quantity: &Quantity,
        sex: Option<Sex>,
    ) -> Result<Option<Rc<Series>>, Faults> {
        let Reference { source, column, hints } = reference;
        Ok(match self.read.entry(format!("{:?}", (&source.name, quantity.key, column, hints, sex))) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => {
                new.insert(Series::read(source, hints, quantity, column.as_deref(), sex)?.map(Rc::new)).clone()
            }
        })
    }

    /// The basis's table; `None` if it has a fault, which is then recorded.
    pub fn read(&mut self, basis: &Section<'_>, sex: Option<Sex>, files: &mut Files) -> Option<Table> {
        let faults_before = basis.fault_count();
        let shared = Reference::read(basis, "table", files);
        let quantities = [&MORTALITY, &LAPSE, &SURVIVORS, &PROFILE, &ZILLMER];
        let own = quantities.map(|quantity| Reference::read(basis, quantity.key, files));
        let bounds = ["first_age", "last_age"].map(|key| basis.integer(key, 0..=limits::AGE));
        if basis.fault_count() > faults_before {
            return None;
        }
        let mut faults = Faults::default();
        let series: [Option<Rc<Series>>; 5] = std::array::from_fn(|place| {
            let (quantity, reference) = (quantities[place], own[place].as_ref().or(shared.as_ref())?);
            let series = self.series(reference, quantity, sex).map_err(|found| faults.extend(found)).ok()?;
            match series.as_deref() {
                None if own[place].is_some() => {
                    let column = reference.column.as_deref().unwrap_or(quantity.key);
                    faults.push(
                        Fault::new(&reference.source.name, format!("has no column {column:?}")).at(1).in_field(column),
                    );
                }
                Some(Series { table, .. }) if own[place].is_none() => {
                    let unused =
                        self.unused.entry(table.file.clone()).or_insert_with(|| table.unused.iter().cloned().collect());
                    unused.retain(|title| table.unused.contains(title));
                }
                _ => {}
            }
            series
        });
        let table = match series.each_ref().map(Option::as_deref) {
            _ if !faults.is_empty() => None,
            [q, w, survivors, Some(profile), zillmer]
                if (q.is_some() && w.is_some()) || (q.is_none() && w.is_none() && survivors.is_some()) =>
            {
                let ages = (bounds[0].unwrap_or(profile.ages().0), bounds[1].unwrap_or(profile.ages().1));
                if ages.0 > ages.1 {
                    basis.refuse("first_age", "lies after the table's last age");
                    return None;
                }
                Some(assemble(ages, q.zip(w), survivors, profile, zillmer, &mut faults))
            }
            [q, w, _, profile, _] => {
                let missing =
                    [("q", q), ("w", w), ("profile", profile)].into_iter().filter(|(_, series)| series.is_none());
                let missing: Vec<_> = missing.map(|(key, _)| key).collect();
                let file =
                    shared.map_or_else(|| "no file is named, so the basis".to_owned(), |shared| shared.source.name);
                let cause = format!(
                    "{file} has no column {}; a table needs age, profile, and q and w or survivors",
                    missing.join(" or ")
                );
                basis.refuse("table", cause);
                None
            }
        };
        faults.or(table).map_err(|faults| basis.add(faults)).ok()?
    }
}

fn assemble(
    ages: (Age, Age),
    decrements: Option<(&Series, &Series)>,
    survivors: Option<&Series>,
    profile: &Series,
    zillmer: Option<&Series>,
    faults: &mut Faults,
) -> Table {
    let rows = profile.over(ages, None, faults).into_iter().map(|profile| TableRow { profile, ..TableRow::default() });
    let mut table = Table { first_age: ages.0, rows: rows.collect() };
    let mut fill = |series: &Series, absent, set: fn(&mut TableRow, Decimal)| {
        table.rows.iter_mut().zip(series.over(ages, absent, faults)).for_each(|(row, value)| set(row, value));
    };
    if let Some(zillmer) = zillmer {
        fill(zillmer, Some(Decimal::ZERO), |row, months| row.zillmer_months = months);
    }
    if let Some((q, w)) = decrements {
        fill(q, None, |row, q| row.mortality = q);
        fill(w, None, |row, w| row.lapse = w);
        for (age, row) in table.rows_mut() {
            // Published tables close with q = 1, whatever the lapse table beside them says.
            if age == ages.1 && row.mortality == Decimal::ONE && q.table.file != w.table.file {
                row.lapse = Decimal::ZERO;
            }
            if row.survival() < Decimal::ZERO {
                faults.push(q.fault(
                    age,
                    q.column,
                    format!("q + w is {} at age {age}, which is above 1", row.mortality + row.lapse),
                ));
            } else if age < ages.1 && row.survival() < TableRow::LEAST_SURVIVAL {
                faults.push(q.fault(
                    age,
                    q.column,
                    format!("q + w leaves nobody after age {age}, but the table goes on; last_age ends it"),
                ));
            }
        }
    } else if let Some(survivors) = survivors {
        let living = survivors.over(ages, None, faults);
        let complete = faults.is_empty();
        for ((age, row), pair) in table.rows_mut().zip(living.windows(2)).filter(|_| complete) {
            if pair[1] > pair[0] || pair[1] <= pair[0] * TableRow::LEAST_SURVIVAL {
                faults.push(survivors.fault(
                    age + 1,
                    survivors.column,
                    "survivors must not rise with age, nor reach zero".to_owned(),
                ));
            } else {
                row.mortality = Decimal::ONE - pair[1] / pair[0];
            }
        }
    }
    table
}

/// The probabilities of death for these ages from a published table. Above its end its last value holds.
pub fn read_mortality(
    source: &Source,
    hints: &Hints,
    column: Option<&str>,
    sex: Option<Sex>,
    ages: (Age, Age),
) -> Result<Vec<Decimal>, Faults> {
    let missing = || Fault::new(&source.name, format!("has no column {:?}", column.unwrap_or("q"))).at(1);
    let series = Series::read(source, hints, &MORTALITY, column, sex)?.ok_or_else(missing)?;
    let mut faults = Faults::default();
    let mut values = series.over((ages.0, ages.1.min(series.ages().1).max(ages.0)), None, &mut faults);
    values.resize((ages.1 - ages.0 + 1) as usize, values.last().copied().unwrap_or_default());
    faults.or(values)
}
