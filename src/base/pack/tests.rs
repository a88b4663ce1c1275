use proptest::prelude::*;
use rust_decimal::Decimal;

use super::{Pack, Unreadable};
use crate::base::calendar::Date;
use crate::base::money::Cents;
use crate::testing::seeded;

/// It is read both at the end of the bytes and before others. No shorter bytes give a value.
#[track_caller]
fn round_trip<T: Pack>(value: &T) -> [T; 2] {
    let mut packed = Vec::new();
    value.write(&mut packed);
    for length in 0..packed.len() {
        assert_eq!(T::read(&mut &packed[..length]).err(), Some(Unreadable));
    }
    [&[][..], &[0xff; 20]].map(|following| {
        let bytes = [&packed, following].concat();
        let mut rest = &bytes[..];
        let read = T::read(&mut rest).unwrap();
        assert_eq!(rest, following);
        read
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn amounts_of_any_size_come_back(count: i128, shift in 0..128_u32) {
        let cents = Cents::from_count(count >> shift);
        prop_assert_eq!(round_trip(&cents), [cents; 2]);
    }

    #[test]
    fn a_decimal_keeps_its_places_and_the_sign_of_its_zero(digits: u128, shift in 32..=128_u32, scale in 0..=28_u32, is_negative: bool) {
        let mut decimal = Decimal::from_i128_with_scale(digits.unbounded_shr(shift) as i128, scale);
        decimal.set_sign_negative(is_negative);
        prop_assert_eq!(round_trip(&decimal).map(|read| read.serialize()), [decimal.serialize(); 2]);
    }

    #[test]
    fn dates_come_back(days in -100_000..100_000) {
        let dates = vec![Date::from_epoch_days(days), None, Some(Date::MIN), Some(Date::MAX)];
        prop_assert_eq!(round_trip(&dates), [dates.clone(), dates]);
    }
}
