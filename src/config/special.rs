//! What the keys of an emergency, relief or training tariff ask of the rest of its file, and of other tariffs.

use rust_decimal::{Decimal, dec};

use crate::base::calendar::Age;
use crate::input::toml::{Section, TomlFile};
use crate::input::{Source, Unit};
use crate::tariff::{Band, BandBy, Calculation, Line, Role, Tariff};

/// § 153(2) VAG.
const HIGHEST_RESERVE_SHARE: Decimal = dec!(0.25);
/// § 10(4) KVAV.
const LAST_TRAINING_AGE: Age = 39;

/// What one tariff's file may need to know of another.
pub struct Outline {
    pub code: String,
    line: Option<Line>,
    role: Option<Role>,
    is_training: bool,
}

/// Tariffs name each other, so these must be known before any tariff is read.
pub fn outlines(sources: &[Source]) -> Vec<Outline> {
    let mut outlines = Vec::new();
    for source in sources {
        // This reading knows only a few keys. The full one reports the file's real faults.
        let _reported_later = TomlFile::read(source, |top| outlines.extend(outline(top)));
    }
    outlines
}

fn outline(top: &Section<'_>) -> Option<Outline> {
    Some(Outline {
        code: top.text("code")?,
        line: top.word("line"),
        role: top.word("role"),
        is_training: top.has("successor"),
    })
}

pub fn reserve_share(top: &Section<'_>, role: Option<Role>) -> Decimal {
    let Some(share) = top.number("reserve_share", Unit::Rate, Decimal::ZERO..=Decimal::ONE) else {
        return HIGHEST_RESERVE_SHARE;
    };
    if role != Some(Role::Emergency) {
        top.refuse("reserve_share", "only a tariff with role = \"emergency\" has one");
    } else if share > HIGHEST_RESERVE_SHARE {
        top.refuse("reserve_share", "§ 153(2) VAG lets the reserve pay at most 25 % of the premium");
    }
    share
}

pub fn check(top: &Section<'_>, tariff: &Tariff, others: &[Outline]) {
    let is_risk = tariff.calculation == Calculation::Risk;
    match tariff.role {
        Some(Role::Emergency) if !is_risk => top.refuse("role", "an emergency tariff needs calculation = \"risk\""),
        Some(Role::Emergency) if tariff.line != Line::Full => {
            top.refuse("role", "an emergency tariff needs line = \"full\"");
        }
        Some(Role::Emergency) if tariff.expires => top.refuse("expires", "an emergency tariff takes every age"),
        Some(Role::Relief) if is_risk => top.refuse("role", "a relief is paid from a reserve, so it is no risk tariff"),
        _ => {}
    }
    if tariff.band_by == BandBy::EntryAge && !is_risk {
        top.refuse("band_by", "entry_age needs calculation = \"risk\"");
    }
    if let Some(cause) = successor_fault(tariff, others) {
        top.refuse("successor", cause);
    }
}

fn successor_fault(tariff: &Tariff, others: &[Outline]) -> Option<String> {
    let code = tariff.successor.as_ref()?;
    if tariff.calculation != Calculation::Risk || tariff.role.is_some() || tariff.expires {
        return Some("a training tariff has calculation = \"risk\" and no role, and does not expire".to_owned());
    }
    let Some(successor) = others.iter().find(|other| other.code.eq_ignore_ascii_case(code.as_str())) else {
        return Some(format!("there is no tariff {:?}", code.as_str()));
    };
    if successor.is_training {
        return Some(format!("{code} is a training tariff itself"));
    }
    if successor.line.is_some_and(|line| line != tariff.line) {
        return Some(format!("{code} is of another line (§ 12 KVAV)"));
    }
    let role = successor.role.filter(|role| *role != Role::Basic)?;
    Some(format!("{code} has the role {role}, and so is not open to everybody"))
}

pub fn check_bands(basis: &Section<'_>, tariff: &Tariff, bands: &[Band]) {
    if tariff.role == Some(Role::Emergency) && bands.len() > 1 {
        basis.refuse("bands", "the premium of an emergency tariff is uniform, so it has one band (§ 153(2) VAG)");
    }
    if tariff.is_training() && bands.last().is_some_and(|last| last.to_age > LAST_TRAINING_AGE) {
        basis.refuse("bands", format!("a training tariff may not go beyond age {LAST_TRAINING_AGE} (§ 10(4) KVAV)"));
    }
}
