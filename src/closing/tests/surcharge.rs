//! The effects of the statutory surcharge.

use rust_decimal::{Decimal, dec};

use super::support::{actuals, cell, close, histories};
use crate::base::money::Cents;
use crate::closing::forms::ActualKey;
use crate::closing::{Closing, Effect};
use crate::cover::{Field, Item, Record};
use crate::tariff::Segment;
use crate::testing::{STARTER, assert_near, date, generated, records};

fn is_young_with_own_funds_only(records: &[Record]) -> bool {
    let is_young = records[0].date(Field::BirthDate) > Some(date("1965-01-01"));
    let brings_no_funds =
        |record: &Record| record.get(Field::SurchargeFund).is_none() && record.name(Field::Tariff) != "BASIS";
    is_young && records.iter().all(brings_no_funds)
}

fn close_the_young(pay_surcharge: bool, investment_income: Decimal) -> Closing {
    let mut persons = generated(4, 300);
    persons.push(records("2012-01-01 entry tariff=KOMFORT birth_date=1980-01-01\n2024-06-30 exit reason=transfer"));
    persons.retain(|records| is_young_with_own_funds_only(records));
    for record in persons.iter_mut().flatten().filter(|record| record.get(Field::BirthDate).is_some()) {
        *record = record.clone().with(Field::Surcharge, pay_surcharge);
    }
    let books = actuals(&[
        (Segment::Substitutive, ActualKey::InvestmentIncome, investment_income),
        (Segment::Substitutive, ActualKey::Claims, dec!(400000)),
    ]);
    close(&histories(&persons), 2024, &STARTER, Some(&books))
}

fn row<'a>(closing: &'a Closing, item: &str) -> &'a Effect {
    closing.surcharge.iter().find(|row| row.item == item).unwrap()
}

/// The surplus that is left after the direct credit.
fn distributable(closing: &Closing) -> Decimal {
    cell(closing, "F.231.01.01 ZE0170 SP0010") - cell(closing, "F.233.01.01 ZE0120 SP0010")
}

#[test]
fn the_surcharges_effects_are_the_difference_of_two_closings() {
    let with = close_the_young(true, dec!(150000));
    let earnings = row(&with, "investment_result").effect.unwrap();
    let fund = |item| with.movement.total.items[item].surcharge_fund.euros();
    let invested = fund(Item::Opening) + fund(Item::Surcharge) / dec!(2);
    assert_eq!(earnings, Cents::of(dec!(0.028) * invested).euros());
    let transfer_values_paid = cell(&with, "F.233.01.01 ZE0130 SP0010");
    assert!(transfer_values_paid > Decimal::ZERO);

    let without = close_the_young(false, dec!(150000) - earnings);
    let is_stated = |effect: &&Effect| effect.with.is_some() && !effect.item.starts_with("rfb_");
    for effect in with.surcharge.iter().filter(is_stated) {
        let found = row(&without, &effect.item).with.unwrap();
        // Each closing rounds its own sums once.
        let tolerance = if effect.is_ratio { dec!(0.000001) } else { dec!(0.02) };
        assert!((effect.without.unwrap() - found).abs() <= tolerance, "{effect:?} {found}");
    }
    let on_allocation = row(&with, "rfb_allocation").effect.unwrap();
    assert_near(on_allocation, distributable(&with) - distributable(&without), dec!(0.02));
}
