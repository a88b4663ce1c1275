//! A change that the person had to make can be undone without loss: a compulsory reduction (Wiederherstellung,
//! § 13(4), (5) KVAV), and a change into the basic tariff in need (Rückkehrrecht, § 204(2) VVG).

use chrono::{Datelike, Months};
use rust_decimal::Decimal;

use crate::base::calendar::{Date, Year, anniversary};
use crate::base::formula::formula;
use crate::base::formula::operations::min;
use crate::cover::books::{CoverBooks, Effect, Payment};
use crate::cover::event::{Reduction, Remembered};
use crate::cover::observation::Item;
use crate::cover::state::{BasicStay, Cover, Matter, Need, Plan, Reductions};
use crate::tariff::{Role, Tariff};

/// § 13(4) KVAV.
const RESTORATION_YEARS: Year = 5;
/// § 204(2) VVG: the right to return is for changes after this day.
const RETURN_AFTER: Date = Date::from_ymd_opt(2020, 3, 15).expect("a day of the calendar");
/// § 204(2) VVG: the need must end within so many years.
const NEED_YEARS: Year = 2;
/// The statute gives three months to ask, and the change follows with the second month after. Five is our choice.
const RETURN_MONTHS: Months = Months::new(5);

formula! {
    Restored: "Credit fund that returns to the reserve", "§ 13(4) KVAV";
    given moved as "X₀", credit_fund as "C";
    "X" = min(moved, credit_fund)
}

formula! {
    WithRestored: "Reserve with what returns to it", "§ 13(4) KVAV";
    given reserve as "V", amount as "X";
    "V" = reserve + amount
}

/// A change that undoes the remembered one.
pub struct Restoration {
    undone: Reduction,
    kind: Kind,
    /// It has no one-off cost, since the units do not exceed the former ones.
    pub is_free: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Compulsory,
    ReturnFromBasic,
}

/// Absent unless a change to `target` today restores.
pub fn due(cover: &Cover, target: &Plan) -> Option<Restoration> {
    let restoration = |undone: &Reduction, kind| {
        let is_free = target.terms.units() <= undone.former_units;
        leads_back(cover, target, undone).then(|| Restoration { undone: undone.clone(), kind, is_free })
    };
    let reductions = &cover.reductions;
    if let Some(stay) = reductions.into_basic.as_deref().filter(|stay| may_return(stay, cover.today)) {
        return restoration(&stay.change, Kind::ReturnFromBasic);
    }
    let reduction = last_compulsory(reductions)?;
    let last_day = anniversary(reduction.day, reduction.day.year() + RESTORATION_YEARS);
    restoration(reduction, Kind::Compulsory).filter(|_| cover.today <= last_day)
}

/// The amendment that ends the need may be of the same day, and so come after the change.
pub fn doubt(cover: &Cover, target: &Plan) -> Option<Matter> {
    let stay = cover.reductions.into_basic.as_deref()?;
    (stay.need == Need::Lasting && leads_back(cover, target, &stay.change)).then_some(Matter::ReturnInNeed)
}

/// To the former tariff, or to more units of it.
fn leads_back(cover: &Cover, target: &Plan, reduction: &Reduction) -> bool {
    let changes_tariff = cover.plan.tariff.code != target.tariff.code;
    let adds_units = target.terms.units() > cover.plan.terms.units();
    target.tariff.code == reduction.former_tariff && (changes_tariff || adds_units)
}

fn may_return(stay: &BasicStay, today: Date) -> bool {
    let Need::Ended(ended) = stay.need else { return false };
    let day = stay.change.day;
    let ended_in_time = ended <= anniversary(day, day.year() + NEED_YEARS);
    let asks_in_time = ended.checked_add_months(RETURN_MONTHS).is_some_and(|last_day| today <= last_day);
    ended_in_time && asks_in_time
}

/// Absent too if a later change into the basic tariff has taken its place.
fn last_compulsory(reductions: &Reductions) -> Option<&Reduction> {
    let compulsory = reductions.compulsory.as_deref()?;
    let replaces_it = |stay: &BasicStay| stay.need != Need::Absent && stay.change != *compulsory;
    (!reductions.into_basic.as_deref().is_some_and(replaces_it)).then_some(compulsory)
}

impl Restoration {
    pub fn is_return_from_basic(&self) -> bool {
        self.kind == Kind::ReturnFromBasic
    }

    /// Moves what the floor had taken back into the tariff reserve, and returns `reserve` with it.
    pub fn take_back(&self, cover: &mut CoverBooks, reserve: Decimal) -> Decimal {
        self.explain(cover);
        if !cover.saves() {
            return reserve;
        }
        let restored = Restored { moved: self.undone.amount, credit_fund: cover.accounts.credit_fund };
        let amount = cover.notes().work_unless(Decimal::ZERO, restored);
        let payment = Payment { tariff_reserve: amount, credit_fund: -amount, ..Payment::booked_as(Item::Transfers) };
        cover.apply(Effect::Pay(payment));
        cover.notes().work_unless(reserve, WithRestored { reserve, amount })
    }

    fn explain(&self, cover: &CoverBooks) {
        let day = self.undone.day;
        let cost = if self.is_free { "without a one-off cost" } else { "with a one-off cost, since it adds units" };
        match self.kind {
            Kind::Compulsory => cover
                .notes()
                .remark(format_args!("This undoes the compulsory change of {day}, {cost}"), "§ 13(4), (5) KVAV"),
            Kind::ReturnFromBasic => cover.notes().remark(
                format_args!("The need has ended, so this undoes the change into the basic tariff of {day}, {cost}"),
                "§ 204(2) VVG",
            ),
        }
    }
}

/// After every change of tariff, which `change` describes.
pub fn remember(cover: &mut CoverBooks, change: Reduction, former: &Tariff, is_compulsory: bool, has_restored: bool) {
    let mut reductions = if has_restored { Reductions::default() } else { cover.reductions.clone() };
    if cover.plan.tariff.role != Some(Role::Basic) {
        reductions = Reductions { compulsory: last_compulsory(&reductions).cloned().map(Box::new), into_basic: None };
    }
    if is_compulsory {
        reductions = Reductions { compulsory: Some(Box::new(change.clone())), into_basic: None };
    }
    if gives_right_to_return(cover, former, change.day) {
        let need = need_on_first_day(cover);
        reductions.into_basic = Some(Box::new(BasicStay { change, need }));
    }
    cover.apply(Effect::SetReductions(reductions));
}

fn gives_right_to_return(cover: &Cover, former: &Tariff, day: Date) -> bool {
    cover.plan.tariff.role == Some(Role::Basic) && former.role != Some(Role::Basic) && day > RETURN_AFTER
}

fn need_on_first_day(cover: &Cover) -> Need {
    if cover.add_ons.in_need { Need::Lasting } else { Need::Absent }
}

/// After an amendment, which may have begun or ended the need.
pub fn note_need(cover: &mut CoverBooks) {
    let mut reductions = cover.reductions.clone();
    let Some(stay) = &mut reductions.into_basic else { return };
    stay.need = match stay.need {
        _ if cover.today == stay.change.day => need_on_first_day(cover),
        Need::Absent => Need::Absent,
        Need::Lasting | Need::Ended(_) if cover.add_ons.in_need => Need::Lasting,
        Need::Lasting => Need::Ended(cover.today),
        Need::Ended(day) => Need::Ended(day),
    };
    cover.apply(Effect::SetReductions(reductions));
}

/// What an opening balance's remembered change means.
///
/// Unless it says so, the change was made in need if the cover is in need or has been, and was compulsory otherwise.
pub fn migrated(cover: &Cover, stated: &Remembered, former: &Tariff) -> Reductions {
    let change = Reduction { former_tariff: former.code.clone(), ..stated.change.clone() };
    let need = stated.need_ended.map_or(need_on_first_day(cover), Need::Ended);
    let was_in_need = need != Need::Absent && stated.in_need != Some(false);
    let is_stay = was_in_need && gives_right_to_return(cover, former, change.day);
    // A need from before there was a right to return gives none, and is no compulsory change either.
    let is_compulsory = stated.compulsory.unwrap_or(!is_stay && stated.need_ended.is_none());
    Reductions {
        compulsory: is_compulsory.then(|| Box::new(change.clone())),
        into_basic: is_stay.then(|| Box::new(BasicStay { change, need })),
    }
}

/// What an opening balance must state for [`migrated`] to give the same rights. Absent if there are none.
pub fn stated(cover: &Cover) -> Option<Remembered> {
    let compulsory = last_compulsory(&cover.reductions);
    let Some(stay) = cover.reductions.into_basic.as_deref().filter(|stay| stay.need != Need::Absent) else {
        let in_need = cover.add_ons.in_need.then_some(false);
        return Some(Remembered { change: compulsory?.clone(), need_ended: None, in_need, compulsory: None });
    };
    let need_ended = if let Need::Ended(day) = stay.need { Some(day) } else { None };
    Some(Remembered { change: stay.change.clone(), need_ended, in_need: None, compulsory: compulsory.map(|_| true) })
}
