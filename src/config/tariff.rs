//! The files in `tariffs/`.

use rust_decimal::{Decimal, dec};

use super::table::Tables;
use super::{Files, basis};
use crate::base::keyword::Keyword;
use crate::input::toml::{Section, TomlFile};
use crate::input::{Fault, Faults, Unit};
use crate::tariff::{Calculation, FormColumn, Line, PremiumFloor, Role, Segment, Tariff};

/// § 149 VAG: the surcharge starts with the year after the 21st birthday at the latest.
const LATEST_SURCHARGE_AGE: i32 = 22;
/// § 155(3) VAG; a tariff may agree on less.
const HIGHEST_THRESHOLD: Decimal = dec!(0.1);

pub fn read_all(files: &mut Files, tables: &mut Tables, faults: &mut Faults) -> Vec<Tariff> {
    let paths = files.list("tariffs");
    if paths.is_empty() {
        let cause = "holds no tariff file (*.toml); name the configuration with --config, or write a starter with `bestand init`";
        faults.push(Fault::new(&files.shown("tariffs"), cause));
    }
    let sources: Vec<_> =
        paths.iter().filter_map(|path| files.read(path).map_err(|fault| faults.push(fault)).ok()).collect();
    // Options name other tariffs, so all codes must be known first. The second reading reports the faults.
    let mut codes = Vec::new();
    for source in &sources {
        let _ = TomlFile::read(source, |top| codes.extend(top.text("code")));
    }
    let read = |source| {
        TomlFile::read(source, |top| read(top, &codes, files, tables)).map_err(|found| faults.extend(found)).ok()
    };
    sources.iter().filter_map(read).collect()
}

fn read(top: &Section<'_>, codes: &[String], files: &mut Files, tables: &mut Tables) -> Tariff {
    top.require(&["code", "name", "line", "basis"]);
    let code = top.text("code").unwrap_or_default();
    if codes.iter().filter(|other| other.eq_ignore_ascii_case(&code)).count() > 1 {
        top.refuse("code", format!("another file also has the code {code:?}"));
    }
    let line = top.word("line").unwrap_or(Line::Full);
    let (role, named_column) = (top.word("role"), top.value("form_column", |cell, _| form_column(cell.as_str()?)));
    let by_column =
        matches!(named_column, Some(NamedColumn::Name(column)) if !column.is_life()).then_some(Segment::NonLife);
    let segment = top.word("segment").or(by_column).unwrap_or(Segment::of(line));
    let usual_floor = match role {
        Some(Role::Standard) => PremiumFloor::HalfYoungest,
        _ if line.gets_direct_credit() => PremiumFloor::EntryAge,
        _ => PremiumFloor::None,
    };
    let mut tariff = Tariff {
        index: 0,
        code: code.into(),
        name: top.text("name").unwrap_or_default(),
        line,
        premium_floor: top.word("premium_floor").unwrap_or(usual_floor),
        expires: top.flag("expires").unwrap_or_default(),
        calculation: top.word("calculation").unwrap_or(Calculation::Life),
        role,
        insured_share: top.number("insured_share", Unit::Rate, dec!(0.01)..=Decimal::ONE).unwrap_or(Decimal::ONE),
        surcharge_from_age: top
            .integer("surcharge_from_age", 0..=crate::base::limits::AGE)
            .unwrap_or(LATEST_SURCHARGE_AGE),
        segment,
        form_column: named_column.map_or(FormColumn::of(line, segment), |column| column.in_segment(segment)),
        trigger_threshold: top
            .number("trigger_threshold", Unit::Rate, Decimal::ZERO..=HIGHEST_THRESHOLD)
            .unwrap_or(HIGHEST_THRESHOLD),
        bases: Vec::new(),
    };
    if tariff.form_column.is_life() == (segment == Segment::NonLife) {
        top.refuse("form_column", format!("{} does not belong to the segment {segment}", tariff.form_column));
    }
    let mut seen = Vec::new();
    let mut bases = top.sections("basis", |section| {
        let basis = basis::read(section, &tariff, codes, files, tables)?;
        let key = (basis.spec.valid_from, basis.spec.sex);
        if seen.contains(&key) {
            section.refuse("valid_from", "another basis has the same date and sex");
        }
        seen.push(key);
        Some(basis)
    });
    if bases.is_empty() && top.fault_count() == 0 {
        top.refuse("basis", "needs at least one basis");
    }
    bases.sort_by_key(|basis| (basis.spec.valid_from, basis.spec.sex));
    tariff.bases = bases;
    tariff
}

/// A column of F.230 by its name, or by its official code, whose meaning depends on the segment.
#[derive(Clone, Copy)]
enum NamedColumn {
    Name(FormColumn),
    Code(usize),
}

impl NamedColumn {
    fn in_segment(self, segment: Segment) -> FormColumn {
        match self {
            Self::Name(column) => column,
            Self::Code(place) => {
                let offset = if segment == Segment::NonLife { FormColumn::LIFE_COLUMNS } else { 0 };
                FormColumn::ALL.get(offset + place).copied().unwrap_or(FormColumn::ALL[place])
            }
        }
    }
}

fn form_column(text: &str) -> Result<NamedColumn, String> {
    match (0..FormColumn::LIFE_COLUMNS).find(|place| text.eq_ignore_ascii_case(&format!("SP00{}0", place + 1))) {
        Some(place) => Ok(NamedColumn::Code(place)),
        None => FormColumn::parse(text).map(NamedColumn::Name),
    }
}
