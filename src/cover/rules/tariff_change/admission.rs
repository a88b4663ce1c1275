//! Whether a tariff change may happen, and on which terms. Nothing here changes a cover.

use rust_decimal::Decimal;

use super::{lines, merger};
use crate::cover::books::CoverBooks;
use crate::cover::event::{Held, TariffChange};
use crate::cover::rules::restoration::{self, Restoration};
use crate::cover::rules::standard_tariff::{self, Ground};
use crate::cover::rules::{amendment, offer};
use crate::cover::state::{Cover, Matter, Place, Plan};
use crate::tariff::{Role, Tariff};

/// What the person asks by.
#[derive(Clone, Copy, PartialEq)]
pub enum Right {
    Change,
    Option,
}

pub struct Admitted<'a> {
    pub target: Plan<'a>,
    pub merged: Vec<Place>,
    pub restoration: Option<Restoration>,
    pub cap_share: Option<Decimal>,
    pub doubts: Vec<Matter>,
    /// Absent unless the cover comes into the standard tariff.
    ground: Option<Ground>,
}

pub fn admit<'a>(cover: &CoverBooks<'_, 'a>, change: &TariffChange, right: Right) -> Result<Admitted<'a>, Held> {
    let tariff = offer::tariff(&change.tariff, cover.rules())?;
    if right == Right::Change {
        lines::require_for_change(cover.plan.tariff, tariff, change)?;
    }
    let units = change.units.unwrap_or(cover.plan.terms.units());
    let target = offer::target(cover, &cover.plan, tariff, units)?;
    let restoration = restoration::due(cover, &target);
    if !restoration.as_ref().is_some_and(Restoration::is_return_from_basic) {
        require_unisex_to_stay(cover, &target)?;
    }

    let enters_standard = tariff.role == Some(Role::Standard) && cover.plan.tariff.role != Some(Role::Standard);
    let ground = enters_standard.then(|| standard_tariff::ground(cover, change)).transpose()?;
    let standard_doubt = ground.and_then(|ground| standard_tariff::doubt(cover, ground));
    let doubts = standard_doubt.into_iter().chain(restoration::doubt(cover, &target)).collect();
    let cap_share = cap_share(cover, change, tariff)?;
    amendment::require(cover.person(), cover, &target, &change.arrangement)?;
    let merged = sources(cover, change, &target)?;
    Ok(Admitted { target, merged, restoration, cap_share, doubts, ground })
}

/// Unless the change names one. It ends with the standard tariff.
fn cap_share(cover: &CoverBooks, change: &TariffChange, tariff: &Tariff) -> Result<Option<Decimal>, Held> {
    let leaves_standard = cover.plan.tariff.role == Some(Role::Standard) && tariff.role != Some(Role::Standard);
    let kept = cover.add_ons.cap_share.filter(|_| !leaves_standard);
    Ok(standard_tariff::spouses_share(tariff, change.joint_income, cover.year, cover.rules())?.or(kept))
}

fn sources(cover: &CoverBooks, change: &TariffChange, target: &Plan) -> Result<Vec<Place>, Held> {
    let mut sources = Vec::new();
    for id in &change.from_covers {
        let place = merger::source(cover, id, change)?;
        let source = &cover.person()[place];
        lines::require_for_merger(source.plan.tariff, cover.plan.tariff, target.tariff, change)?;
        require_unisex_to_stay(source, target)?;
        offer::require_place_for_reserve(&source.plan, target, source.age())?;
        sources.push(place);
    }
    Ok(sources)
}

fn require_unisex_to_stay(cover: &Cover, target: &Plan) -> Result<(), Held> {
    if cover.plan.spec().sex.is_none() && target.spec().sex.is_some() {
        return Err(Held::UnisexToSexSpecific);
    }
    Ok(())
}

impl<'a> Admitted<'a> {
    /// A training tariff leads into its successor without a test.
    pub fn as_of_right(cover: &Cover, target: Plan<'a>) -> Self {
        let cap_share = cover.add_ons.cap_share;
        Self { target, merged: Vec::new(), restoration: None, cap_share, doubts: Vec::new(), ground: None }
    }

    /// Why the change was let through, where that is not plain.
    pub fn explain(&self, cover: &CoverBooks, change: &TariffChange) {
        cover.explain(|cover_before, notes| {
            let merged = self.merged.iter().map(|&place| &cover.person()[place]);
            for moving in merged.chain([cover_before]) {
                lines::explain(moving, self.target.tariff, change, notes);
            }
            if let Some(ground) = self.ground {
                ground.explain(notes);
            }
        });
    }
}
