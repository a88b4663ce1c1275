use rust_decimal::dec;

use super::operations::{cents, half, max};
use super::*;
use crate::base::money::Cents;

expression! {
    margin(price, cost) = price - cost
}

formula! {
    Example: "An example", "no statute";
    given price as "p", cost as "c", ratio as "x/y", paid: Cents as "paid";
    "R": Cents = paid + cents(0.9 * margin(price, cost) - (cost - 1) / (ratio * 2) + half(max(0, cost) + price))
}

#[test]
fn one_definition_gives_the_number_and_the_line() {
    let example = Example { price: dec!(10), cost: dec!(-3), ratio: dec!(0.3), paid: Cents::from_count(150) };
    let working = Working::of(example);
    assert_eq!(working.formula, "paid + cents(0.9 · (p − c) − (c − 1) / ([x/y] · 2) + (max(0, c) + p) / 2)");
    assert_eq!(working.filled, "1.50 + cents(0.9 · (10 − (-3)) − ((-3) − 1) / (0.3 · 2) + (max(0, (-3)) + 10) / 2)");
    assert_eq!(working.inputs["x/y"], dec!(0.3));
    // 1.50 + cents(11.7 + 6.666… + 5)
    assert_eq!(example.value(), Cents::from_count(2487));
    assert_eq!(working.result, dec!(24.87));
}
