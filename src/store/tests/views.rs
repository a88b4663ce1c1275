use proptest::prelude::*;
use rust_decimal::dec;

use super::fixture::{Fixture, Valued, shuffled};
use crate::base::keyword::Keyword;
use crate::config::Config;
use crate::cover::Method;
use crate::testing::seeded;

const DAYS: [&str; 7] = ["01-01", "02-28", "06-30", "07-01", "08-16", "12-01", "12-31"];

/// What a view gave at a log position.
struct Shown {
    day: String,
    method: Method,
    position: u64,
    valued: Valued,
}

fn change_net_returns(config: &mut Config) {
    for year in config.rules.years.values_mut() {
        year.net_return = Some(dec!(0.06));
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    /// Events come in no order, so most are back-dated and some are held for a while.
    #[test]
    fn the_nightly_view_always_equals_a_fresh_fold(seed: u64) {
        let mut fixture = Fixture::new(500);
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut events = shuffled(seed, 500);
        fixture.add(&events.split_off(400));
        let mut shown = Vec::new();
        for round in 0..20 {
            fixture.add(&events.split_off(events.len() - rng.usize(..20)));
            if round == 14 {
                change_net_returns(&mut fixture.config);
                shown.clear();
            }
            if rng.bool() {
                fixture.refresh();
            }
            let year = if round < 10 { 2025 } else { rng.i32(2024..=2026) };
            let day = format!("{year}-{}", DAYS[rng.usize(..DAYS.len())]);
            let method = if round < 10 { Method::Mean } else { Method::ALL[rng.usize(..2)] };
            let position = fixture.position();
            let valued = fixture.value(&day, method, None);
            prop_assert_eq!(&valued, &fixture.value(&day, method, Some(position)), "{}", day);
            shown.push(Shown { day, method, position, valued });
        }
        let first = shown.swap_remove(0);
        prop_assert_eq!(fixture.value(&first.day, first.method, Some(first.position)), first.valued);
        prop_assert!(fixture.verify().unwrap().views > 0);
    }
}
