//! Which leavers have a transfer value, and what of theirs goes into its formulas.

use rust_decimal::Decimal;

use super::by_day::Leaving;
use super::formulas::{CompulsoryCare, FullCover, SpreadReserve, Uncapped, Unlocked};
use super::{basic_reserve, past};
use crate::base::calendar::Date;
use crate::base::money::ratio;
use crate::cover::observation::{Context, TransferValue};
use crate::cover::state::{Person, Place, Portable, Remainder};
use crate::tariff::{Line, Rules};

/// What follows from one cover's leaving.
pub struct Parting {
    pub place: Place,
    /// That of all full covers is reported under the oldest that has one.
    pub value: Option<TransferValue>,
    pub remainder: Option<Remainder>,
}

/// A full cover that leaves, and its part of the transfer value before the cap.
struct Part<'c, 'a> {
    place: Place,
    leaving: Leaving<'c, 'a>,
    /// `V₅`.
    spread: Decimal,
    fund: Decimal,
}

/// For the covers that leave by `transfer` after one day.
pub fn of(person: &Person, leavers: &[Place], last_day: Date, cx: &Context) -> Vec<Parting> {
    let mut partings = Vec::new();
    let mut full_covers = Vec::new();
    for &place in leavers {
        let cover = &person[place];
        let leaving = Leaving { cover, last_day, notes: cx.notes(cover) };
        match cover.tariff().line {
            Line::Full => full_covers.push(Part::of(place, leaving, cx.rules)),
            Line::CareCompulsory => {
                partings.push(Parting { place, value: Some(of_compulsory_care(leaving, cx.rules)), remainder: None });
            }
            _ => {}
        }
    }
    partings.extend(of_full_covers(&full_covers, cx.rules));
    partings
}

impl<'c, 'a> Part<'c, 'a> {
    fn of(place: Place, leaving: Leaving<'c, 'a>, rules: &Rules) -> Self {
        let Some(portable) = &leaving.cover.portable else {
            leaving.notes.remark(
                "Full cover from before 2009 has no transfer value, unless it has changed into a portable tariff",
                "§ 14(1), (4) KVAV",
            );
            return Self { place, leaving, spread: Decimal::ZERO, fund: Decimal::ZERO };
        };
        Self { place, leaving, spread: spread_reserve(leaving, portable), fund: leaving.fund(rules) }
    }

    fn portable(&self) -> Option<Portable> {
        self.leaving.cover.portable
    }

    fn remainder(&self, passed_reserve: Decimal) -> Remainder {
        let released = self.leaving.cover.holdings();
        Remainder {
            released_reserve: released.tariff_reserve,
            passed_reserve,
            released_funds: released.surcharge_fund + released.credit_fund,
            passed_funds: self.fund,
            taken_by: None,
        }
    }
}

fn spread_reserve(leaving: Leaving, portable: &Portable) -> Decimal {
    let whole = leaving.reserve();
    let reserve = leaving.notes.work_unless(whole, Unlocked { reserve: whole, locked: leaving.locked_reserve() });
    let whole_years = portable.age.map_or(0, |entry_age| leaving.cover.age() - entry_age);
    let years = Decimal::from(whole_years) + leaving.elapsed();
    leaving.notes.work(SpreadReserve { reserve, zillmer_amount: portable.zillmer_amount, years })
}

fn of_full_covers(parts: &[Part], rules: &Rules) -> Vec<Parting> {
    let with_value = parts.iter().filter(|part| part.portable().is_some());
    let oldest = with_value.min_by_key(|part| part.portable().map(|portable| portable.since));
    let value = oldest.and_then(|oldest| joint_value(oldest, parts, rules));
    let from_reserve = value.map_or(Decimal::ZERO, |value| value.from_reserve);

    let positive = |part: &Part| part.spread.max(Decimal::ZERO);
    let all_positive = parts.iter().map(positive).sum();
    let parting = |part: &Part| {
        let is_oldest = oldest.is_some_and(|oldest| oldest.place == part.place);
        // Each gives in proportion to its `V₅`. If none has any, the oldest gives what was brought in.
        let weight = ratio(positive(part), all_positive).unwrap_or(Decimal::from(u8::from(is_oldest)));
        let remainder = part.remainder(from_reserve * weight);
        Parting { place: part.place, value: value.filter(|_| is_oldest), remainder: Some(remainder) }
    };
    parts.iter().map(parting).collect()
}

fn joint_value(oldest: &Part, parts: &[Part], rules: &Rules) -> Option<TransferValue> {
    let together = parts.iter().filter_map(Part::portable).reduce(past::joined)?;
    let share = parts.iter().map(|part| part.leaving.cover.insured().share()).max()?;
    let brought_in = together.brought_in;
    let spread = parts.iter().map(|part| part.spread).sum();
    let fund = parts.iter().map(|part| part.fund).sum();
    let notes = oldest.leaving.notes;
    let total = match basic_reserve::of(oldest.leaving, together, share, rules) {
        Some(basic) => notes.work(FullCover { fund, brought_in, spread, basic }),
        None => notes.work(Uncapped { fund, brought_in, spread }),
    };
    Some(TransferValue { from_reserve: total - fund, from_surcharge_fund: fund })
}

fn of_compulsory_care(leaving: Leaving, rules: &Rules) -> TransferValue {
    let holdings = leaving.cover.holdings();
    let reserve = leaving.reserve() + leaving.fund(rules) + holdings.credit_fund + holdings.deterioration_reserve;
    let brought_in = leaving.cover.portable.map_or(Decimal::ZERO, |portable| portable.brought_in);
    let total = leaving.notes.work(CompulsoryCare { brought_in, reserve });
    TransferValue { from_reserve: total, from_surcharge_fund: Decimal::ZERO }
}
