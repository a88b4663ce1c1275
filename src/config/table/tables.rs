//! Finds the series of each basis's table, and reads a column only once.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use super::assembly::{Assembly, Decrements};
use super::quantity::{LAPSE, MORTALITY, PROFILE, QUANTITIES, Quantity, SURVIVORS, TRANSFER, TRANSFER_SHARE, ZILLMER};
use super::reference::{Reference, References, SHARED_KEY};
use super::series::{Ages, Reader, Series};
use super::unread::Unread;
use crate::base::limits;
use crate::config::Files;
use crate::input::toml::Section;
use crate::input::{Fault, Faults};
use crate::tariff::Table;

/// The series that a basis's files have, by the quantity's key.
struct Found(BTreeMap<&'static str, Rc<Series>>);

impl Found {
    fn get(&self, quantity: &Quantity) -> Option<&Series> {
        self.0.get(quantity.key).map(Rc::as_ref)
    }

    fn lacks(&self, quantity: &Quantity) -> bool {
        self.get(quantity).is_none()
    }

    /// `None` if they are not enough for a table.
    fn assembly(&self) -> Option<Assembly<'_>> {
        let decrements = match (self.get(&MORTALITY), self.get(&LAPSE)) {
            (Some(mortality), Some(lapse)) => Decrements::Rates { mortality, lapse },
            (None, None) => Decrements::Survivors(self.get(&SURVIVORS)?),
            _ => return None,
        };
        Some(Assembly {
            decrements,
            profile: self.get(&PROFILE)?,
            zillmer: self.get(&ZILLMER),
            transfer: self.get(&TRANSFER),
            transfer_share: self.get(&TRANSFER_SHARE),
        })
    }

    /// Why they are not enough.
    fn shortfall(&self, references: &References) -> String {
        let missing = [&MORTALITY, &LAPSE, &PROFILE].into_iter().filter(|quantity| self.lacks(quantity));
        let missing = missing.map(|quantity| quantity.key).collect::<Vec<_>>().join(" or ");
        let file = match &references.shared {
            Some(shared) => &shared.source.name,
            None => "no file is named, so the basis",
        };
        format!("{file} has no column {missing}; a table needs age, profile, and q and w or survivors")
    }
}

#[derive(Default)]
pub struct Tables {
    unread: Unread,
    /// The files whose `transfer_share` some basis reads without any `w_transfer`.
    idle_shares: BTreeSet<String>,
    doubts: BTreeSet<String>,
    /// By all that reading depends on; many bases share a column.
    read: HashMap<String, Option<Rc<Series>>>,
}

impl Tables {
    pub fn warnings(&self) -> Vec<String> {
        let idle = |file| format!("{file}: transfer_share has no effect in a basis without w_transfer");
        let of_columns = self.unread.warnings().into_iter().chain(self.idle_shares.iter().map(idle));
        of_columns.chain(self.doubts.iter().cloned()).collect()
    }

    /// The basis's table; `None` if it has a fault, which is then recorded.
    pub fn read(&mut self, basis: &Section<'_>, reader: Reader<'_>, files: &mut Files) -> Option<Table> {
        let faults_before = basis.fault_count();
        let references = References::read(basis, files);
        let first_age = basis.integer("first_age", 0..=limits::AGE);
        let last_age = basis.integer("last_age", 0..=limits::AGE);
        if basis.fault_count() > faults_before {
            return None;
        }
        let found = basis.record(self.find_all(&references, reader))?;
        self.note_read(&found, &references);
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
        self.doubts.extend(assembly.doubts(ages, last_age.is_some()));
        basis.record(assembly.table(ages))
    }

    fn find_all(&mut self, references: &References, reader: Reader<'_>) -> Result<Found, Faults> {
        let mut faults = Faults::default();
        let mut found = BTreeMap::new();
        for quantity in QUANTITIES {
            if let Some(series) = faults.record(self.find(references, quantity, reader)).flatten() {
                found.insert(quantity.key, series);
            }
        }
        faults.or(Found(found))
    }

    fn note_read(&mut self, found: &Found, references: &References) {
        for quantity in QUANTITIES {
            if let Some(series) = found.get(quantity) {
                let is_shared = references.own(quantity).is_none();
                self.unread.note(series, is_shared, |quantity| found.lacks(quantity));
            }
        }
        if let Some(shares) = found.get(&TRANSFER_SHARE)
            && found.lacks(&TRANSFER)
        {
            self.idle_shares.insert(shares.file().to_owned());
        }
    }

    /// A quantity's own file must have its column; the shared file need not.
    fn find(
        &mut self,
        references: &References,
        quantity: &Quantity,
        reader: Reader<'_>,
    ) -> Result<Option<Rc<Series>>, Faults> {
        if let Some(own) = references.own(quantity) {
            let series = self.series(own, quantity, reader)?.ok_or_else(|| no_column(own, quantity))?;
            return Ok(Some(series));
        }
        let Some(shared) = &references.shared else { return Ok(None) };
        self.series(shared, quantity, reader)
    }

    fn series(
        &mut self,
        reference: &Reference,
        quantity: &Quantity,
        reader: Reader<'_>,
    ) -> Result<Option<Rc<Series>>, Faults> {
        let Reference { source, column, hints } = reference;
        let key = format!("{:?} {} {column:?} {hints:?} {:?}", source.name, quantity.key, reader.sex);
        if let Some(known) = self.read.get(&key) {
            return Ok(known.clone());
        }
        let series = Series::read(source, hints, quantity, column.as_deref(), reader)?.map(Rc::new);
        self.doubts.extend(series.iter().flat_map(|series| series.warnings()).cloned());
        if series.as_ref().is_none_or(|series| !series.is_of_one_tariff) {
            self.read.insert(key, series.clone());
        }
        Ok(series)
    }
}

fn no_column(reference: &Reference, quantity: &Quantity) -> Fault {
    let title = reference.column.as_deref().unwrap_or(quantity.key);
    Fault::new(&reference.source.name, format!("has no column {title:?}")).at(1).in_field(title)
}
