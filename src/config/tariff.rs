//! The files in `tariffs/`.

use std::collections::BTreeSet;

use rust_decimal::{Decimal, dec};

use super::table::Tables;
use super::{Files, basis, special};
use crate::base::calendar::Date;
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::input::toml::{Section, TomlFile};
use crate::input::{Faults, Unit};
use crate::tariff::{Basis, Calculation, FormColumn, Line, PremiumFloor, Role, Segment, Sex, Tariff, TriggerChildren};

/// § 149 VAG: the surcharge starts with the year after the 21st birthday at the latest.
const LATEST_SURCHARGE_AGE: i32 = 22;
/// § 155(3) VAG; a tariff may agree on less.
const HIGHEST_THRESHOLD: Decimal = dec!(0.1);

pub fn read_all(files: &mut Files, tables: &mut Tables, faults: &mut Faults) -> Vec<Tariff> {
    let Some(paths) = faults.record(files.list("tariffs")) else { return Vec::new() };
    if paths.is_empty() {
        let cause = "holds no tariff file (*.toml); name the configuration with --config, or write a starter with `bestand init`";
        faults.push(files.fault("tariffs", cause));
    }
    let mut sources = Vec::new();
    for path in &paths {
        sources.extend(faults.record(files.read(path)));
    }
    let others = special::outlines(&sources);
    let mut tariffs = Vec::new();
    for source in &sources {
        let tariff = TomlFile::read(source, |top| read(top, &others, files, tables));
        tariffs.extend(faults.record(tariff));
    }
    tariffs
}

fn read(top: &Section<'_>, others: &[special::Outline], files: &mut Files, tables: &mut Tables) -> Tariff {
    top.require(&["code", "name", "line", "basis"]);
    let codes: Vec<_> = others.iter().map(|other| other.code.clone()).collect();
    let mut tariff = read_terms(top, &codes);
    special::check(top, &tariff, others);
    tariff.bases = read_bases(top, &tariff, &codes, files, tables);
    tariff
}

/// The tariff without its bases. A missing or wrong key has its fault recorded, and a stand-in lets the reading go on.
fn read_terms(top: &Section<'_>, codes: &[String]) -> Tariff {
    let code = top.text("code").unwrap_or_default();
    if codes.iter().filter(|other| other.eq_ignore_ascii_case(&code)).count() > 1 {
        top.refuse("code", format!("another file also has the code {code:?}"));
    }
    let line = top.word("line").unwrap_or(Line::Full);
    let role = top.word("role");
    let named_column = top.value("form_column", |cell, _| NamedColumn::parse(cell.as_str()?));
    let segment = top.word("segment").unwrap_or(usual_segment(line, named_column));
    let form_column = match named_column {
        Some(column) => column.in_segment(segment),
        None => FormColumn::of(line, segment),
    };
    let tariff = Tariff {
        index: 0,
        code: code.into(),
        name: top.text("name").unwrap_or_default(),
        line,
        premium_floor: top.word("premium_floor").unwrap_or(usual_floor(line, role)),
        expires: top.flag("expires").unwrap_or_default(),
        calculation: top.word("calculation").unwrap_or(Calculation::Life),
        role,
        insured_share: top.number("insured_share", Unit::Rate, dec!(0.01)..=Decimal::ONE).unwrap_or(Decimal::ONE),
        reserve_share: special::reserve_share(top, role),
        successor: top.text("successor").map(Into::into),
        band_by: top.word("band_by").unwrap_or_default(),
        within_cap: top.flag("within_cap").unwrap_or_default(),
        portable: top.flag("portable"),
        surcharge_from_age: top.integer("surcharge_from_age", 0..=limits::AGE).unwrap_or(LATEST_SURCHARGE_AGE),
        segment,
        form_column,
        notes_kind: top.word("notes_kind"),
        trigger_threshold: top
            .number("trigger_threshold", Unit::Rate, Decimal::ZERO..=HIGHEST_THRESHOLD)
            .unwrap_or(HIGHEST_THRESHOLD),
        trigger_children: top.word("trigger_children").unwrap_or_default(),
        bases: Vec::new(),
    };
    if tariff.trigger_children == TriggerChildren::Joint && tariff.calculation == Calculation::Risk {
        top.refuse("trigger_children", "a tariff with calculation = \"risk\" has no unit of children");
    }
    let segment_is_life = segment != Segment::NonLife;
    if form_column.is_life() != segment_is_life {
        top.refuse("form_column", format!("{form_column} does not belong to the segment {segment}"));
    }
    tariff
}

fn usual_segment(line: Line, column: Option<NamedColumn>) -> Segment {
    match column {
        Some(NamedColumn::Name(column)) if !column.is_life() => Segment::NonLife,
        _ => Segment::of(line),
    }
}

fn usual_floor(line: Line, role: Option<Role>) -> PremiumFloor {
    if role == Some(Role::Standard) {
        PremiumFloor::HalfYoungest
    } else if line.gets_direct_credit() {
        PremiumFloor::EntryAge
    } else {
        PremiumFloor::None
    }
}

fn read_bases(
    top: &Section<'_>,
    tariff: &Tariff,
    codes: &[String],
    files: &mut Files,
    tables: &mut Tables,
) -> Vec<Basis> {
    let mut seen = BTreeSet::new();
    let mut bases = top.sections("basis", |section| {
        let basis = basis::read(section, tariff, codes, files, tables)?;
        if !seen.insert(BasisKey::of(&basis)) {
            section.refuse("valid_from", "another basis has the same date and sex");
        }
        Some(basis)
    });
    if bases.is_empty() && top.fault_count() == 0 {
        top.refuse("basis", "needs at least one basis");
    }
    bases.sort_by_key(BasisKey::of);
    bases
}

/// What tells a tariff's bases apart, and orders them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct BasisKey {
    valid_from: Date,
    sex: Option<Sex>,
}

impl BasisKey {
    fn of(basis: &Basis) -> Self {
        Self { valid_from: basis.spec.valid_from, sex: basis.spec.sex }
    }
}

/// A column of F.230 by its name, or by its official code, whose meaning depends on the segment.
#[derive(Clone, Copy)]
pub enum NamedColumn {
    Name(FormColumn),
    Code { life: FormColumn, non_life: Option<FormColumn> },
}

impl NamedColumn {
    pub fn parse(text: &str) -> Result<Self, String> {
        if let Some(code) = column_code(text)
            && let Some(life) = FormColumn::life(code)
        {
            return Ok(Self::Code { life, non_life: FormColumn::non_life(code) });
        }
        FormColumn::parse(text).map(Self::Name)
    }

    /// A code that the segment lacks gives the life column, which is then refused by its name.
    pub fn in_segment(self, segment: Segment) -> FormColumn {
        match self {
            Self::Name(column) => column,
            Self::Code { non_life: Some(column), .. } if segment == Segment::NonLife => column,
            Self::Code { life, .. } => life,
        }
    }
}

/// 20 for `SP0020`. Absent unless the text is `SP`, in either case, and four digits.
fn column_code(text: &str) -> Option<u16> {
    let (prefix, digits) = text.split_at_checked(2)?;
    let has_four_digits = digits.len() == 4 && digits.bytes().all(|byte| byte.is_ascii_digit());
    if prefix.eq_ignore_ascii_case("SP") && has_four_digits { digits.parse().ok() } else { None }
}
