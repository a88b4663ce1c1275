//! What holds for every history.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::keyword::Keyword;
use crate::testing::{generated, history_of, seeded};
use crate::valuation::Positions;

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_order_of_arrival_changes_nothing(seed: u64) {
        for mut records in generated(seed, 20) {
            let ordered = history_of(&records);
            fastrand::Rng::with_seed(seed).shuffle(&mut records);
            let shuffled = history_of(&records);
            let day = date("2025-08-16");
            prop_assert_eq!(Positions::on(&shuffled, day, &STARTER, Method::Exact), Positions::on(&ordered, day, &STARTER, Method::Exact));
        }
    }

    /// Unobserved years take short cuts.
    #[test]
    fn an_observer_changes_nothing(seed: u64) {
        for history in generated(seed, 60).iter().map(|records| history_of(records)) {
            let day = date("2025-08-16");
            let mut books = Books::default();
            let worksheet = Worksheet::default();
            let watched = &mut Context::observed(&STARTER, Method::Mean, &mut books).with_worksheet(&worksheet);
            let silent = &mut Context::silent(&STARTER, Method::Mean);
            prop_assert_eq!(Life::on(&history, day, watched).save(2025, watched), Life::on(&history, day, silent).save(2025, silent));
        }
    }

    #[test]
    fn money_moved_between_components_keeps_the_total(seed: u64) {
        let books: Vec<_> = generated(seed, 60).iter().map(|records| Books::of(&history_of(records), "2025-12-31")).collect();
        books.iter().for_each(|books| assert_same(books.sum(Item::Transfers), Decimal::ZERO));
        prop_assert!(books.iter().flat_map(|books| &books.bookings).any(|(item, ..)| *item == Item::Transfers));
    }
}

#[test]
fn generated_histories_have_every_type_of_event() {
    let types: BTreeSet<EventType> =
        generated(1, 2000).iter().flatten().filter_map(|record| record.word(Field::Type)).collect();
    assert_eq!(Vec::from_iter(types), EventType::ALL);
}
