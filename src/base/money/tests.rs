use proptest::prelude::*;
use rust_decimal::{Decimal, dec};

use super::*;

#[test]
fn a_tenth_of_529_05_is_52_91() {
    assert_eq!(Cents::of(dec!(529.05)).scaled_by(dec!(0.1)).to_string(), "52.91");
    assert_eq!(Cents::of(dec!(-52.905)).to_string(), "-52.91");
}

#[test]
fn a_half_stays_a_half_after_a_division() {
    let third = dec!(0.025) / dec!(3);
    assert_eq!(Cents::of(third * dec!(3)), Cents::from_count(3));
}

#[test]
fn small_negative_amounts_keep_their_sign() {
    let mut text = Vec::new();
    Cents::from_count(-5).write(&mut text, b',');
    assert_eq!(text, b"-0,05");
}

proptest! {
    #![proptest_config(crate::testing::seeded(500))]

    #[test]
    fn rounding_agrees_with_the_decimal_crate(mantissa: i64, scale in 0u32..17) {
        let value = Decimal::new(mantissa, scale);
        prop_assert_eq!(Cents::of(value).euros(), round(value, 2));
    }

    #[test]
    fn apportioned_parts_add_up_and_stay_within_a_cent(parts: Vec<i32>) {
        let parts: Vec<_> = parts.into_iter().map(|part| Tally::of(Decimal::new(part.into(), 4))).collect();
        let total = parts.iter().copied().sum::<Tally>().cents();
        let rounded = apportion(total, &parts);
        prop_assert_eq!(rounded.iter().copied().sum::<Cents>(), total);
        for (part, rounded) in parts.into_iter().zip(rounded) {
            prop_assert!((Tally::from(rounded) - part).abs() <= Cents::from_count(1).into());
        }
    }

    #[test]
    fn a_factor_multiplies_as_a_decimal_does(euros in -1_000_000_000_000_i64..1_000_000_000_000, thousandths in 0_i64..130_000) {
        let euros = Decimal::from(euros) / dec!(7);
        let factor = Decimal::new(thousandths, 3);
        prop_assert!((Factor::of(factor).times(Multiplicand::of(euros)) - Tally::of(factor * euros)).abs() <= Tally::of(dec!(2e-12)));
        prop_assert!((Factor::of(factor).times(Multiplicand::of(euros / dec!(1e7))) - Tally::of(factor * euros / dec!(1e7))).abs() <= Tally::of(dec!(2e-12)));
    }

    #[test]
    fn accrual_is_the_rounded_straight_line(begin: i32, end: i32, elapsed in 1u32..=365) {
        let begin = Cents::from_count(begin.into());
        let end = Cents::from_count(end.into());
        let line = begin.euros() + (end - begin).euros() * Decimal::from(elapsed) / dec!(365);
        prop_assert_eq!(begin.towards(end, Fraction { part: elapsed, whole: 365 }), Cents::of(line));
        let begin = Tally::from(begin);
        let end = Tally::from(end);
        prop_assert_eq!(begin + Fraction { part: elapsed, whole: 365 } * (end - begin), Tally::of(line));
    }
}
