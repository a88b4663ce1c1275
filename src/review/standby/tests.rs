use rust_decimal::{Decimal, dec};

use super::exact_price;
use crate::cover::StandbyKind;
use crate::testing::{STARTER, assert_same, terms};

#[test]
fn the_exact_price_of_a_full_standby_builds_the_same_reserve_without_claims() {
    let terms = terms(&STARTER, "KOMFORT", "2025-01-01");
    let net = terms.new_net(30);
    let price = |kind| exact_price(kind, terms, 35, net, 4).unwrap().net;
    let saved = |start, price: Decimal| (35..39).fold(start, |reserve, age| (reserve + price) * terms.at(age).growth);
    assert_same(saved(terms.reserve(35, net), price(StandbyKind::Full)), terms.reserve(39, net));

    let extra = terms.basis.spec.standby.as_ref().unwrap().extra_monthly.unwrap();
    assert_same(saved(Decimal::ZERO, price(StandbyKind::Risk)), dec!(12) * extra * terms.at(39).annuity);
}
