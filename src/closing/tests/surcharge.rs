//! The effects of the statutory surcharge.

use rust_decimal::{Decimal, dec};

use super::support::{actuals, cell, close, histories, ledger};
use crate::base::money::Cents;
use crate::closing::forms::ActualKey;
use crate::closing::{Accounts, Closing, Effect};
use crate::cover::{Field, Item, Method, Record};
use crate::tariff::Segment;
use crate::testing::{STARTER, assert_near, date, generated, records};

fn is_young_with_own_funds_only(records: &[Record]) -> bool {
    let is_young = records[0].date(Field::BirthDate) > Some(date("1965-01-01"));
    let brings_no_funds =
        |record: &Record| record.get(Field::SurchargeFund).is_none() && record.name(Field::Tariff) != "BASIS";
    // The effects count the whole surcharge, of which a payment discount takes a part.
    let pays_in_full = |record: &Record| record.get(Field::PaymentDiscount).is_none();
    is_young && records.iter().all(brings_no_funds) && records.iter().all(pays_in_full)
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
        (Segment::Substitutive, ActualKey::Claims, dec!(300000)),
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
    // A closing allocates the minimum to the RfB, while the effect is that on all that is left.
    let follows_allocation = |item: &str| item.starts_with("rfb_") || item == "surplus_use_ratio";
    let is_stated = |effect: &&Effect| effect.with.is_some() && !follows_allocation(&effect.item);
    for effect in with.surcharge.iter().filter(is_stated) {
        let found = row(&without, &effect.item).with.unwrap();
        // Each closing rounds its own sums once.
        let tolerance = if effect.is_ratio { dec!(0.000001) } else { dec!(0.02) };
        assert!((effect.without.unwrap() - found).abs() <= tolerance, "{effect:?} {found}");
    }
    let on_allocation = row(&with, "rfb_allocation").effect.unwrap();
    assert_near(on_allocation, distributable(&with) - distributable(&without), dec!(0.02));
}

#[test]
fn merged_parts_have_the_top_up_and_the_ratios_of_the_whole() {
    let entrants = vec![records("2024-01-01 entry tariff=KOMFORT birth_date=1990-01-01"); 100];
    let veteran = vec![records("2018-01-01 entry tariff=KOMFORT birth_date=1980-01-01")];
    let part = |persons: &[Vec<Record>], partitions: &str| {
        let mut part = ledger(&histories(persons), 2024, &STARTER, Method::Mean);
        part.provenance.partitions = partitions.parse().unwrap();
        part
    };
    let books = actuals(&[(Segment::Substitutive, ActualKey::RfbRefunds, dec!(100))]);
    let merged = part(&entrants, "0-31").merge(part(&veteran, "32-63")).unwrap();
    let merged = Closing::new(&merged, Some(&books), &STARTER, &Accounts::default());

    let reserves = |item| merged.movement.total.items[item];
    let without_fund = |item| (reserves(item).total() - reserves(item).surcharge_fund).euros();
    assert!(without_fund(Item::Opening) > dec!(0) && without_fund(Item::Closing) < dec!(0));
    // Without the funds, the balance sheet's reserve falls to zero and no further.
    assert_eq!(row(&merged, "reserve_increase").without, Some(-without_fund(Item::Opening)));
    assert_eq!(row(&merged, "rfb_refund_share").with, Some(dec!(1)));

    let whole = close(&histories(&[entrants, veteran].concat()), 2024, &STARTER, Some(&books));
    assert_eq!(serde_json::json!(merged.surcharge), serde_json::json!(whole.surcharge));
}

#[test]
fn the_rfbs_shares_count_only_single_premiums_from_the_part_that_depends_on_the_surplus() {
    let limited = records(
        "2018-01-01 entry tariff=KOMPAKT birth_date=1980-01-01
         2027-01-01 premium_adjustment max_increase=1",
    );
    let books = actuals(&[
        (Segment::Substitutive, ActualKey::SeniorsPotSinglePremiums, dec!(200)),
        (Segment::Substitutive, ActualKey::RfbRefunds, dec!(300)),
        (Segment::CareCompulsory, ActualKey::RfbOtherWithdrawals, dec!(50)),
    ]);
    let closing = close(&histories(&[limited]), 2027, &STARTER, Some(&books));
    let single_premiums = closing.movement.total.items[Item::LimitFunds].total().euros() - dec!(200);
    assert!(single_premiums > dec!(0));
    for (item, part) in [("rfb_single_premium_share", single_premiums), ("rfb_refund_share", dec!(300))] {
        let share = (part / (single_premiums + dec!(350))).round_dp(6);
        assert_eq!([row(&closing, item).with, row(&closing, item).without], [Some(share); 2], "{item}");
    }
}
