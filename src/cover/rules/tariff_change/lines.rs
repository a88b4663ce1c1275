//! A reserve stays in its line, since only tariffs of one line are alike (Gleichartigkeit, § 12 KVAV).
//! The exceptions here are our choice.

use crate::cover::event::{Held, TariffChange};
use crate::cover::observation::Notes;
use crate::cover::state::Cover;
use crate::tariff::{Line, Role, Tariff};

pub fn require_for_change(from: &Tariff, to: &Tariff, change: &TariffChange) -> Result<(), Held> {
    let becomes_supplement = from.line == Line::Full && to.line == Line::Supplementary;
    if from.line == to.line || becomes_supplement || (change.by_agreement && can_be_agreed(from, to)) {
        return Ok(());
    }
    Err(Held::UnlikeLines(from.code.clone(), to.code.clone()))
}

/// `source` joins a cover that changes from `main` to `to`.
pub fn require_for_merger(source: &Tariff, main: &Tariff, to: &Tariff, change: &TariffChange) -> Result<(), Held> {
    let adds_to_full_cover = matches!(source.line, Line::Supplementary | Line::HospitalDaily);
    if main.line == Line::Full && adds_to_full_cover {
        return Ok(());
    }
    require_for_change(source, to, change)
}

fn can_be_agreed(from: &Tariff, to: &Tariff) -> bool {
    let touches_care = from.line == Line::CareCompulsory || to.line == Line::CareCompulsory;
    !touches_care && to.role != Some(Role::Standard)
}

pub fn explain(moving: &Cover, to: &Tariff, change: &TariffChange, notes: Notes) {
    let from = moving.plan.tariff;
    if from.line != to.line {
        let agreed = if change.by_agreement { ", by agreement" } else { "" };
        notes.remark(
            format_args!("Cover {} goes from the line {} into {}{agreed}", moving.id, from.line, to.line),
            "§ 12 KVAV; the exception is our choice",
        );
    }
}
