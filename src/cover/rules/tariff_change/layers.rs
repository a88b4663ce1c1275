//! A main cover's tariff change applies to each of its layers, and its `units` are the total (technical basis).

use rust_decimal::Decimal;

use crate::base::calendar::day_before;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Arrangement, ExitReason, Held, TariffChange};
use crate::cover::rules::{exit, heir};
use crate::cover::state::{End, Place};

/// What one change means for each cover.
pub struct Shares {
    /// It merges the emptied layers that keep their reserve.
    pub main: TariffChange,
    pub kept: Vec<Kept>,
    /// Those that release theirs.
    pub emptied: Vec<Place>,
    pub units_cut: Decimal,
}

pub struct Kept {
    pub place: Place,
    pub change: TariffChange,
}

/// A cut takes the newest layer first, and more units go to the main cover. Absent if it has no layers.
pub fn share_out(cover: &CoverBooks, change: &TariffChange) -> Result<Option<Shares>, Held> {
    let person = cover.person();
    let mut layers = person.layers_of(cover.place());
    layers.retain(|&place| !change.from_covers.contains(&person[place].id));
    if layers.is_empty() {
        return Ok(None);
    }
    if let Some(&resting) = layers.iter().find(|&&place| person[place].standby.is_some()) {
        return Err(Held::LayerOnStandby(person[resting].id.clone()));
    }
    let units_of = |place: Place| person[place].plan.terms.units();
    let in_layers: Decimal = layers.iter().copied().map(units_of).sum();
    let before = units_of(cover.place()) + in_layers;
    let total = change.units.unwrap_or(before);
    let units_cut = (before - total).clamp(Decimal::ZERO, in_layers);
    let keeps_reserve = change.compulsory || !cover.plan.tariff.form_column.is_daily_allowance();

    let main = TariffChange { units: Some(total - (in_layers - units_cut)), ..change.clone() };
    let mut shares = Shares { main, kept: Vec::new(), emptied: Vec::new(), units_cut };
    let mut left_to_cut = units_cut;
    for place in layers {
        let cut = left_to_cut.min(units_of(place));
        left_to_cut -= cut;
        if cut < units_of(place) {
            shares.kept.push(Kept { place, change: for_layer(change, units_of(place) - cut) });
        } else if keeps_reserve {
            shares.main.from_covers.push(person[place].id.clone());
        } else {
            shares.emptied.push(place);
        }
    }
    Ok(Some(shares))
}

/// An amount in euros is named once, for the main cover.
fn for_layer(change: &TariffChange, units: Decimal) -> TariffChange {
    TariffChange {
        units: Some(units),
        from_covers: Vec::new(),
        arrangement: Arrangement { fixed_risk_loading: None, part_of: None, ..change.arrangement.clone() },
        ..change.clone()
    }
}

/// It ends at the start of today, like any cover that leaves for another reason.
pub fn release(layer: &mut CoverBooks) {
    let reason = ExitReason::Other;
    layer.notes().remark("The main cover's change takes all the units of this layer", "§ 13(3) KVAV");
    layer.apply(Effect::SetExit(End { last_day: day_before(layer.today), reason }));
    if let Some(heir) = heir::of_leaver(layer.person(), layer.place(), reason) {
        heir::pass_funds(layer, heir);
    }
    exit::release(layer, reason);
    layer.apply(Effect::Dissolve);
}
