//! Finds the series of each basis's table, and reads a column only once.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use super::assembly::{Assembly, Decrements};
use super::quantity::{LAPSE, MORTALITY, PROFILE, Quantity, SURVIVORS, ZILLMER};
use super::reference::{Reference, References, SHARED_KEY};
use super::series::{Ages, Series};
use crate::base::limits;
use crate::config::Files;
use crate::input::toml::Section;
use crate::input::{Fault, Faults};
use crate::tariff::{Sex, Table};

/// The series that a basis's files have.
struct Found {
    mortality: Option<Rc<Series>>,
    lapse: Option<Rc<Series>>,
    survivors: Option<Rc<Series>>,
    profile: Option<Rc<Series>>,
    zillmer: Option<Rc<Series>>,
}

impl Found {
    /// `None` if they are not enough for a table.
    fn assembly(&self) -> Option<Assembly<'_>> {
        let decrements = match (self.mortality.as_deref(), self.lapse.as_deref()) {
            (Some(mortality), Some(lapse)) => Decrements::Rates { mortality, lapse },
            (None, None) => Decrements::Survivors(self.survivors.as_deref()?),
            _ => return None,
        };
        Some(Assembly { decrements, profile: self.profile.as_deref()?, zillmer: self.zillmer.as_deref() })
    }

    /// Why they are not enough.
    fn shortfall(&self, references: &References) -> String {
        let mut missing = Vec::new();
        if self.mortality.is_none() {
            missing.push(MORTALITY.key);
        }
        if self.lapse.is_none() {
            missing.push(LAPSE.key);
        }
        if self.profile.is_none() {
            missing.push(PROFILE.key);
        }
        let missing = missing.join(" or ");
        let file = match &references.shared {
            Some(shared) => &shared.source.name,
            None => "no file is named, so the basis",
        };
        format!("{file} has no column {missing}; a table needs age, profile, and q and w or survivors")
    }
}

#[derive(Default)]
pub struct Tables {
    /// For each file named by `table`, the titles of the columns that no basis has used.
    unused: BTreeMap<String, BTreeSet<String>>,
    /// By all that reading depends on; many bases share a column.
    read: HashMap<String, Option<Rc<Series>>>,
}

impl Tables {
    pub fn warnings(&self) -> Vec<String> {
        let unused = self.unused.iter().filter(|(_, titles)| !titles.is_empty());
        unused.map(|(file, titles)| format!("{file}: ignored the columns {:?}", Vec::from_iter(titles))).collect()
    }

    /// The basis's table; `None` if it has a fault, which is then recorded.
    pub fn read(&mut self, basis: &Section<'_>, sex: Option<Sex>, files: &mut Files) -> Option<Table> {
        let faults_before = basis.fault_count();
        let references = References::read(basis, files);
        let first_age = basis.integer("first_age", 0..=limits::AGE);
        let last_age = basis.integer("last_age", 0..=limits::AGE);
        if basis.fault_count() > faults_before {
            return None;
        }
        let found = basis.record(self.find_all(&references, sex))?;
        let Some(assembly) = found.assembly() else {
            basis.refuse(SHARED_KEY, found.shortfall(&references));
            return None;
        };
        let of_profile = assembly.profile.ages();
        let ages = Ages { first: first_age.unwrap_or(of_profile.first), last: last_age.unwrap_or(of_profile.last) };
        if ages.first > ages.last {
            basis.refuse("first_age", "lies after the table's last age");
            return None;
        }
        basis.record(assembly.table(ages))
    }

    fn find_all(&mut self, references: &References, sex: Option<Sex>) -> Result<Found, Faults> {
        let mut faults = Faults::default();
        let mut find = |quantity| faults.record(self.find(references, quantity, sex)).flatten();
        let found = Found {
            mortality: find(&MORTALITY),
            lapse: find(&LAPSE),
            survivors: find(&SURVIVORS),
            profile: find(&PROFILE),
            zillmer: find(&ZILLMER),
        };
        faults.or(found)
    }

    /// A quantity's own file must have its column; the shared file need not.
    fn find(
        &mut self,
        references: &References,
        quantity: &Quantity,
        sex: Option<Sex>,
    ) -> Result<Option<Rc<Series>>, Faults> {
        if let Some(own) = references.own(quantity) {
            let series = self.series(own, quantity, sex)?.ok_or_else(|| no_column(own, quantity))?;
            return Ok(Some(series));
        }
        let Some(shared) = &references.shared else { return Ok(None) };
        let series = self.series(shared, quantity, sex)?;
        if let Some(series) = &series {
            self.note_used(series);
        }
        Ok(series)
    }

    fn series(
        &mut self,
        reference: &Reference,
        quantity: &Quantity,
        sex: Option<Sex>,
    ) -> Result<Option<Rc<Series>>, Faults> {
        let Reference { source, column, hints } = reference;
        let key = format!("{:?} {} {column:?} {hints:?} {sex:?}", source.name, quantity.key);
        if let Some(known) = self.read.get(&key) {
            return Ok(known.clone());
        }
        let series = Series::read(source, hints, quantity, column.as_deref(), sex)?.map(Rc::new);
        self.read.insert(key, series.clone());
        Ok(series)
    }

    fn note_used(&mut self, series: &Series) {
        let others = series.other_titles();
        let unused = self.unused.entry(series.file().to_owned()).or_insert_with(|| others.iter().cloned().collect());
        unused.retain(|title| others.contains(title));
    }
}

fn no_column(reference: &Reference, quantity: &Quantity) -> Fault {
    let title = reference.column.as_deref().unwrap_or(quantity.key);
    Fault::new(&reference.source.name, format!("has no column {title:?}")).at(1).in_field(title)
}
