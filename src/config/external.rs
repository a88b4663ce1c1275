//! The `[[external]]` blocks of a year's file.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::tariff::NamedColumn;
use crate::base::keyword::{By, Keyword};
use crate::base::limits;
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::closing::{ExternalBlock, Part};
use crate::cover::Item;
use crate::input::Unit;
use crate::input::toml::Section;
use crate::tariff::{FormColumn, Segment};

const REQUIRED: [&str; 8] =
    ["code", "segment", "form_column", "closing", "movement", "premiums", "persons", "monthly_premiums"];
const MOST_PERSONS: i32 = 100_000_000;

pub fn read(top: &Section<'_>) -> Vec<ExternalBlock> {
    let mut codes = Vec::new();
    top.sections("external", |section| {
        section.require(&REQUIRED);
        let code = unused_code(section, &codes);
        codes.extend(code.clone());
        block(section, code)
    })
}

/// A tariff may have it too: the one in which the block's covers go on here.
fn unused_code(section: &Section<'_>, earlier: &[TariffCode]) -> Option<TariffCode> {
    let code = section.text("code")?;
    if earlier.iter().any(|other| other.as_str().eq_ignore_ascii_case(&code)) {
        section.refuse("code", format!("another block of this year also has the code {code:?}"));
    }
    Some(code.into())
}

/// Reads every key before it gives up on one, so that all faults are named.
fn block(section: &Section<'_>, code: Option<TariffCode>) -> Option<ExternalBlock> {
    let segment = section.word("segment");
    let form_column = form_column(section, segment);
    let closing = cents(section, "closing", any_sign());
    let movement = section.section("movement", movement);
    let premiums = section.section("premiums", premiums);
    let paid = cents(section, "transfer_values_paid", not_negative());
    let received = cents(section, "transfer_values_received", not_negative());
    let persons = section.integer("persons", 0..=MOST_PERSONS);
    let monthly_premiums = cents(section, "monthly_premiums", not_negative());
    let beihilfe = section.flag("beihilfe");
    Some(ExternalBlock {
        code: code?,
        segment: segment?,
        form_column: form_column?,
        closing: closing?,
        movement: movement?,
        premiums: premiums?,
        transfer_values_paid: paid.unwrap_or(Cents::ZERO),
        transfer_values_received: received.unwrap_or(Cents::ZERO),
        persons: persons?.into(),
        monthly_premiums: monthly_premiums?,
        beihilfe: beihilfe.unwrap_or(false),
    })
}

fn form_column(section: &Section<'_>, segment: Option<Segment>) -> Option<FormColumn> {
    let named = section.value("form_column", |cell, _| NamedColumn::parse(cell.as_str()?))?;
    let segment = segment?;
    let column = named.in_segment(segment);
    if !belongs(column, segment) {
        section.refuse("form_column", format!("{column} does not belong to the segment {segment}"));
    }
    Some(column)
}

fn belongs(column: FormColumn, segment: Segment) -> bool {
    match column {
        FormColumn::CareCompulsory => segment == Segment::CareCompulsory,
        FormColumn::CareSubsidised => segment == Segment::CareSubsidised,
        _ if column.is_life() => matches!(segment, Segment::Substitutive | Segment::NonSubstitutive),
        _ => segment == Segment::NonLife,
    }
}

fn movement(section: &Section<'_>) -> By<Item, Cents> {
    let refused = |key, cause| {
        if section.has(key) {
            section.refuse(key, cause);
        }
        Cents::ZERO
    };
    By::from_fn(|item: Item| match item {
        Item::Opening => refused(item.name(), "is no part of the movement; it is last year's closing under this code"),
        Item::Closing => refused(item.name(), "is no part of the movement; it is a key of the block itself"),
        _ => cents(section, item.name(), any_sign()).unwrap_or(Cents::ZERO),
    })
}

fn premiums(section: &Section<'_>) -> By<Part, Cents> {
    By::from_fn(|part: Part| {
        let amount = cents(section, part.name(), any_sign()).unwrap_or(Cents::ZERO);
        if matches!(part, Part::CapShortfall | Part::FromReserve) && amount > Cents::ZERO {
            section.refuse(part.name(), "lowers the premiums, so it must be negative");
        }
        amount
    })
}

fn any_sign() -> RangeInclusive<Decimal> {
    -limits::ACTUAL..=limits::ACTUAL
}

fn not_negative() -> RangeInclusive<Decimal> {
    Decimal::ZERO..=limits::ACTUAL
}

/// A block must add up to the cent, so nothing of it is rounded.
fn cents(section: &Section<'_>, key: &str, range: RangeInclusive<Decimal>) -> Option<Cents> {
    let euros = section.number(key, Unit::Euros, range)?;
    let amount = Cents::of(euros);
    section
        .accept(key, if amount.euros() == euros { Ok(amount) } else { Err(format!("{euros} is not in whole cents")) })
}
