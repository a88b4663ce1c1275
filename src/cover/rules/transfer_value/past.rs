//! What a tariff change or a merger does to the transfer value.
//!
//! Older full cover passes on what it builds after its first change into a portable tariff (§ 14(4) KVAV). How that is
//! told apart, and that a merger keeps the value, is our choice.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::formula::formula;
use crate::base::formula::operations::{max, min};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::state::{Cover, Matter, MigratedReserve, Place, Portable, PortableFund};
use crate::tariff::{FIRST_PORTABLE_YEAR, Line, Tariff};

formula! {
    Locked: "Reserve that no transfer value takes", "§ 14(4) KVAV; our choice";
    given before as "V before", after as "V after";
    "L" = max(0, min(before, after))
}

formula! {
    Rescaled: "Migrated reserve in the basic tariff, at the new share", "§ 14(1) KVAV; our choice";
    given amount as "V basic", share as "s", old_share as "s₀";
    "V basic" = amount * share / old_share
}

/// What the covers in a change bring for the transfer value, as they were before it.
#[derive(Default)]
pub struct Past {
    /// Of those that have a transfer value.
    joined: Option<Portable>,
    /// Their locked reserves.
    locked: Decimal,
    /// Their funds that go along.
    fund: PortableFund,
    /// Their largest `s`.
    share: Decimal,
    /// The tariff reserves of the full covers that have none.
    old_reserve: Option<Decimal>,
    /// Some of the surcharge funds do not go along.
    has_other_fund: bool,
}

impl Past {
    pub fn of(cover: &CoverBooks, merged: &[Place]) -> Self {
        let mut past = Self::default();
        past.add(cover);
        for &place in merged {
            past.add(&cover.person()[place]);
        }
        past
    }

    fn add(&mut self, cover: &Cover) {
        let Some(portable) = counted(cover) else {
            self.add_without_value(cover);
            return;
        };
        self.joined = Some(self.joined.map_or(*portable, |earlier| joined(earlier, *portable)));
        self.locked += cover.locked_reserve(cover.age());
        let fund = fund_of(cover);
        self.fund.account += fund.account;
        self.fund.credit_base += fund.credit_base;
        self.share = self.share.max(cover.plan.share());
        self.has_other_fund |= portable.fund.is_some();
    }

    fn add_without_value(&mut self, cover: &Cover) {
        let is_full = cover.plan.tariff.line == Line::Full;
        if is_full {
            *self.old_reserve.get_or_insert_default() += cover.reserve();
        }
        self.has_other_fund |= is_full || !cover.accounts.surcharge_fund.is_empty();
    }

    /// After the conversion. The cover came from the tariff `former`.
    pub fn carry_over(self, cover: &mut CoverBooks, former: &Tariff) {
        let Some(mut portable) = self.start(cover, former) else {
            cover.apply(Effect::SetPortable(None));
            return;
        };
        if cover.saves() {
            portable.age.get_or_insert(cover.age());
            portable.locked_annuity = (self.locked + self.newly_locked(cover)) / cover.annuity();
        }
        portable.fund = self.has_other_fund.then_some(self.fund);
        if let Some(migrated) = &mut portable.basic_reserve
            && cover.plan.share() != self.share
        {
            let rescaled = Rescaled { amount: migrated.amount, share: cover.plan.share(), old_share: self.share };
            migrated.amount = cover.notes().work(rescaled);
            cover.apply(Effect::Doubt(Matter::BasicReserveScaled));
        }
        cover.apply(Effect::SetPortable(Some(portable)));
    }

    /// Absent if the cover has no transfer value after the change.
    fn start(&self, cover: &CoverBooks, former: &Tariff) -> Option<Portable> {
        let tariff = cover.plan.tariff;
        if !has_transfer_values(tariff) {
            return None;
        }
        if self.joined.is_some() {
            return self.joined;
        }
        // Cover of another line is concluded as full cover today.
        let is_new_full_cover = self.old_reserve.is_none();
        let enters_portable_tariff = tariff.is_portable() && tariff.code != former.code;
        if cover.today.year() < FIRST_PORTABLE_YEAR || !(is_new_full_cover || enters_portable_tariff) {
            return None;
        }
        cover.notes().remark("The cover builds a transfer value from this day on", "§ 14(1), (4) KVAV");
        Some(Portable::since(cover.today))
    }

    fn newly_locked(&self, cover: &CoverBooks) -> Decimal {
        let Some(before) = self.old_reserve else { return Decimal::ZERO };
        cover.notes().work(Locked { before, after: cover.reserve() })
    }
}

fn has_transfer_values(tariff: &Tariff) -> bool {
    matches!(tariff.line, Line::Full | Line::CareCompulsory)
}

fn counted<'c>(cover: &'c Cover) -> Option<&'c Portable> {
    cover.portable.as_ref().filter(|_| has_transfer_values(cover.plan.tariff))
}

/// `S′`, or else all of `S`.
pub fn fund_of(cover: &Cover) -> PortableFund {
    let whole =
        PortableFund { account: cover.accounts.surcharge_fund, credit_base: cover.credit_base.surcharge_fund.euros() };
    cover.portable.and_then(|portable| portable.fund).unwrap_or(whole)
}

/// The earlier start, the lower entry age, and the sums of the amounts that do not run with a cover's basis.
pub fn joined(one: Portable, other: Portable) -> Portable {
    let joined_reserve = |one: MigratedReserve, other: MigratedReserve| MigratedReserve {
        year: one.year.max(other.year),
        amount: one.amount + other.amount,
    };
    Portable {
        age: one.age.into_iter().chain(other.age).min(),
        zillmer_amount: one.zillmer_amount + other.zillmer_amount,
        brought_in: one.brought_in + other.brought_in,
        basic_reserve: one.basic_reserve.into_iter().chain(other.basic_reserve).reduce(joined_reserve),
        ..Portable::since(one.since.min(other.since))
    }
}
