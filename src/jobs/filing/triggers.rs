//! The triggers of all tariffs, from the files that the trustee's report takes.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::claims_folder::{ClaimsFolder, TariffFile};
use super::inputs::Inputs;
use crate::base::calendar::{Year, year_end};
use crate::base::money::Cents;
use crate::filings::trustee::{Comment, Observed, Trigger};
use crate::filings::{Assurance, listed};
use crate::input::{CommentsFile, Fault, Faults, Source, read_comments};
use crate::jobs::triggers::{MortalityTable, fault_in_claims};
use crate::review::trigger::{self, Unit};
use crate::tariff::{Calculation, Role, Rules, Tariff};

pub struct Triggers {
    pub observed: Vec<Observed>,
    pub comments: Vec<Comment>,
}

impl Triggers {
    pub fn read(inputs: &Inputs, rules: &Rules, year: Year, assurance: &mut Assurance) -> Result<Self> {
        let tariffs = tariffs_of(rules, year, assurance);
        let mut observed = read_claims(inputs, &tariffs, rules, year, assurance)?;
        match &inputs.mortality {
            Some(path) => add_mortality(&mut observed, &tariffs, path, inputs, year, assurance)?,
            None => {
                assurance.note("The comparison of mortality (§ 17(2) KVAV) is missing; --mortality gives its table.")
            }
        }
        let comments = match &inputs.comments {
            Some(path) => comments_on(&observed, path, inputs, assurance)?,
            None => Vec::new(),
        };
        Ok(Self { observed, comments })
    }
}

/// Those that are calculated like life insurance, and had begun by the end of the year.
fn tariffs_of<'r>(rules: &'r Rules, year: Year, assurance: &mut Assurance) -> Vec<&'r Tariff> {
    let life = rules.tariffs.iter().filter(|tariff| tariff.calculation == Calculation::Life);
    let (begun, later): (Vec<_>, Vec<_>) = life.partition(|tariff| !tariff.bases_on(year_end(year)).is_empty());
    if !later.is_empty() {
        let codes = listed(later.iter().map(|tariff| &tariff.code));
        assurance.remark(format!("Left out, for want of a basis in {year}: {codes}."));
    }
    begun
}

/// One for each tariff. A relief has no units yet.
fn read_claims(
    inputs: &Inputs,
    tariffs: &[&Tariff],
    rules: &Rules,
    year: Year,
    assurance: &mut Assurance,
) -> Result<Vec<Observed>> {
    let path =
        inputs.claims.as_ref().context("the report needs the observed claims; name their folder with --claims")?;
    let codes: Vec<_> = rules.tariffs.iter().map(|tariff| &tariff.code).collect();
    let folder = ClaimsFolder::open(path, &codes, year, &inputs.hints, assurance)?;
    let file_of = |tariff: &Tariff| folder.files.iter().find(|file| file.tariff == tariff.code);
    let has_claims = |tariff: &Tariff| tariff.role != Some(Role::Relief);
    let missing = tariffs.iter().filter(|tariff| has_claims(tariff) && file_of(tariff).is_none());
    let missing: Vec<_> = missing.map(|tariff| format!("{}.csv", tariff.code)).collect();
    ensure!(
        missing.is_empty(),
        "{} lacks {}; each tariff with an ageing reserve needs its claims",
        path.display(),
        listed(&missing)
    );

    let mut faults = Faults::default();
    let mut observed = Vec::new();
    for &tariff in tariffs {
        match file_of(tariff).filter(|_| has_claims(tariff)) {
            Some(file) => observed.extend(faults.record(observe(tariff, &folder, file, inputs, assurance))),
            None => observed.push(Observed {
                tariff: tariff.code.clone(),
                units: Vec::new(),
                histories: Vec::new(),
                claims: Cents::ZERO,
            }),
        }
    }
    Ok(faults.or(observed)?)
}

fn observe(
    tariff: &Tariff,
    folder: &ClaimsFolder<'_>,
    file: &TariffFile,
    inputs: &Inputs,
    assurance: &mut Assurance,
) -> Result<Observed, Faults> {
    let claims = folder.read(file, assurance)?;
    let day = trigger::usual_day(tariff, &claims.rows);
    let fault = |mut objection: trigger::Objection| {
        // The flag of `trigger` is for one tariff, so the report has none.
        objection.cause = objection.cause.replace("choose with --sex", "give each row its sex");
        fault_in_claims(&file.path, objection)
    };
    let units = trigger::claims(tariff, day, &claims.rows, inputs.skipped_years).map_err(fault)?;
    let histories = trigger::histories(tariff, day, &claims.rows, inputs.skipped_years).map_err(fault)?;
    for unit in trigger::unobserved(&tariff.bases_on(day), &units) {
        assurance.note(format!("{} has no rows for {unit}, so that unit has no trigger.", file.path.display()));
    }
    Ok(Observed { tariff: tariff.code.clone(), units, histories, claims: claims.total })
}

/// On the bases that the claims are compared with.
fn add_mortality(
    observed: &mut [Observed],
    tariffs: &[&Tariff],
    path: &Path,
    inputs: &Inputs,
    year: Year,
    assurance: &mut Assurance,
) -> Result<()> {
    let mut table = MortalityTable::open(path, &inputs.hints)?;
    for (observed, tariff) in observed.iter_mut().zip(tariffs) {
        for basis in tariff.bases_on(year_end(year + 1)) {
            let column = inputs.mortality_column.as_deref().filter(|_| basis.spec.sex.is_none());
            let unit = table.trigger(tariff, basis, column);
            observed.units.push(unit.with_context(|| format!("tariff {}, basis {}", tariff.code, basis.label()))?);
        }
    }
    assurance.warnings.extend(table.warnings);
    Ok(())
}

/// A comment that finds no row would be lost, so it is a fault.
fn comments_on(
    observed: &[Observed],
    path: &Path,
    inputs: &Inputs,
    assurance: &mut Assurance,
) -> Result<Vec<Comment>, Faults> {
    let source = Source::file(path)?;
    let CommentsFile { comments, warnings } = read_comments(&source, &inputs.hints)?;
    assurance.warnings.extend(warnings);
    let mut faults = Faults::default();
    for comment in &comments {
        faults.record(ensure_placed(comment, observed, &source.name));
    }
    faults.or(comments)
}

fn ensure_placed(comment: &Comment, observed: &[Observed], file: &str) -> Result<(), Fault> {
    let fault = |field, cause: String| Err(Fault::new(file, cause).at(comment.line).in_field(field));
    let of_tariff = observed.iter().find(|own| own.tariff.as_str().eq_ignore_ascii_case(comment.tariff.as_str()));
    let Some(Observed { tariff, units, .. }) = of_tariff.filter(|own| !own.units.is_empty()) else {
        return fault("tariff", format!("the report has no trigger of {:?}", comment.tariff.as_str()));
    };
    let bases: BTreeSet<_> = units.iter().filter(|unit| comment.is_on(tariff, unit)).map(|unit| &unit.basis).collect();
    if bases.is_empty() {
        let described = |unit: &Unit| format!("{:?} ({}, basis {})", unit.unit, Trigger::of(unit), unit.basis);
        let units = listed(units.iter().map(described));
        return fault("unit", format!("{tariff} has no such unit and trigger, only {units}"));
    }
    if comment.unit.is_some() && bases.len() > 1 {
        let bases = listed(bases);
        return fault("unit", format!("{tariff} has this unit on {bases}; name one in a column basis"));
    }
    Ok(())
}
