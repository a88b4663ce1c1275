//! The reports' laws, on synthetic portfolios with every kind of cover.

use std::sync::LazyLock;

use proptest::prelude::*;

use super::gains::{ClaimsByTariff, Gains};
use super::increases::Increases;
use super::notes::Notes;
use super::quarter::Quarter;
use super::statistics::Statistics;
use super::transfer_values::TransferValues;
use super::*;
use crate::base::calendar::{Year, year_end};
use crate::base::keyword::Keyword;
use crate::base::money::{Cents, Tally};
use crate::closing::Outset;
use crate::closing::{Accounts, ActualKey, Actuals, Closing, Flow, Ledger};
use crate::cover::{Change, Context, Event, ExitReason, History, Item, Life, Method};
use crate::tariff::{Line, Segment};
use crate::testing::{STARTER, generated, history_of, ledger, seeded};

static PORTFOLIO: LazyLock<Vec<History>> = LazyLock::new(|| portfolio(16, 600));

fn portfolio(seed: u64, persons: u64) -> Vec<History> {
    generated(seed, persons).iter().map(|records| history_of(records)).collect()
}

fn gather<S: Sums>(histories: &[History], year: Year, method: Method, add: fn(&mut S, Fold<'_, '_>)) -> Gathered<S> {
    let mut gathered = Gathered::new(year_end(year), Origin::Fold, ledger(&[], year, &STARTER, method));
    for history in histories {
        gathered.add_person(Outset::before(history), &STARTER, add);
    }
    gathered
}

/// Every key that a segment takes, each with another amount.
fn all_actuals() -> Actuals {
    let mut actuals = Actuals::default();
    let mut cents = 100_003;
    for &segment in Segment::ALL {
        for &key in ActualKey::ALL {
            cents += 7_919;
            // The forms close some cells for some segments.
            let _closed = actuals.enter(segment, key, Cents::from_count(cents));
        }
    }
    actuals
}

/// What each report but the trustee's and `inbv` says of itself, after `spoil` has changed the closing's ledger.
fn assurances(histories: &[History], year: Year, method: Method, spoil: fn(&mut Ledger)) -> [Assurance; 6] {
    fn drawn<S: Sums>(
        mut gathered: Gathered<S>,
        spoil: fn(&mut Ledger),
        draw: impl FnOnce(&Gathered<S>, &mut Assurance),
    ) -> Assurance {
        spoil(&mut gathered.ledger);
        let mut assurance = Assurance::default();
        draw(&gathered, &mut assurance);
        assurance
    }
    let actuals = all_actuals();
    let actuals = Some(&actuals);
    let closing = |ledger: &Ledger| Closing::new(ledger, actuals, &STARTER, &Accounts::default());
    [
        drawn(gather(histories, year, method, gains::Sums::add_person), spoil, |gathered, assurance| {
            let closing = closing(&gathered.ledger);
            Gains::draw(gathered, &closing, actuals, &STARTER, ClaimsByTariff::new(), assurance).unwrap();
        }),
        drawn(gather(histories, year, method, quarter::Sums::add_person), spoil, |gathered, assurance| {
            Quarter::draw(gathered, &STARTER, assurance);
        }),
        drawn(gather(histories, year, method, notes::Sums::add_person), spoil, |gathered, assurance| {
            Notes::draw(gathered, &closing(&gathered.ledger), actuals, assurance);
        }),
        drawn(gather(histories, year, method, increases::Sums::add_person), spoil, |gathered, assurance| {
            Increases::draw(gathered, assurance);
        }),
        drawn(gather(histories, year, method, statistics::Sums::add_person), spoil, |gathered, assurance| {
            Statistics::draw(gathered, assurance);
        }),
        drawn(gather(histories, year, method, transfer_values::Sums::add_person), spoil, |gathered, assurance| {
            TransferValues::draw(gathered, &STARTER, assurance);
        }),
    ]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_report_agrees_with_the_closing(seed in any::<u64>(), year in 2012..=2026, is_exact: bool) {
        let method = if is_exact { Method::Exact } else { Method::Mean };
        for assurance in assurances(&portfolio(seed, 120), year, method, |_| {}) {
            prop_assert!(!assurance.checks.is_empty());
            prop_assert!(assurance.checks.iter().all(|check| check.outcome == Outcome::Passed), "{:?}", assurance.checks);
        }
    }
}

#[test]
fn every_report_notices_a_closing_of_other_persons() {
    let with_more = |spoilt: &mut Ledger| spoilt.add(ledger(&PORTFOLIO[..200], 2025, &STARTER, Method::Mean));
    for assurance in assurances(&PORTFOLIO[..100], 2025, Method::Mean, with_more) {
        assert!(!assurance.failures().is_empty(), "{:?}", assurance.checks);
    }
}

#[test]
fn a_ledger_of_less_depth_has_the_closings_own_sums() {
    let whole = ledger(&PORTFOLIO, 2025, &STARTER, Method::Mean);
    let money = gather(&PORTFOLIO, 2025, Method::Mean, gains::Sums::add_person).ledger;
    for (ours, theirs) in money.tariffs.iter().zip(&whole.tariffs) {
        assert!(ours.items == theirs.items && ours.parts == theirs.parts, "{}", ours.code);
    }
    assert_eq!(gather(&PORTFOLIO, 2025, Method::Mean, increases::Sums::add_person).ledger.stock, whole.stock);
    let balances = gather(&PORTFOLIO, 2025, Method::Mean, statistics::Sums::add_person).ledger;
    assert_eq!(balances.reserve_by_age, whole.reserve_by_age);
    assert!(whole.tariffs.iter().any(|tariff| tariff.items[Item::Closing].total() > Tally::default()));
}

/// What the next year's closing pays if the person's covers of that line really leave.
fn really_paid(history: &History, line: Line, year: Year) -> Cents {
    let last_day = year_end(year);
    let past = history.until(last_day);
    let life = Life::on(&past, last_day, &mut Context::silent(&STARTER, Method::Mean));
    let exits = life.covers().filter(|cover| cover.tariff().line == line).map(|cover| {
        Event::trial(
            format!("exit-{}", cover.id()).into(),
            cover.id().clone(),
            last_day,
            Change::Exit(ExitReason::Transfer),
        )
    });
    ledger(&[past.with(exits)], year + 1, &STARTER, Method::Mean).flow(Flow::TransferValuesPaid)
}

#[test]
fn a_transfer_value_is_what_real_exits_would_pay() {
    for year in [2015, 2025] {
        let stays = |history: &&History| {
            history
                .events()
                .iter()
                .all(|event| event.effective != year_end(year) || !matches!(event.change, Change::Exit(_)))
        };
        let mut with_a_value = 0;
        for history in PORTFOLIO.iter().filter(stays) {
            let gathered = gather(std::slice::from_ref(history), year, Method::Mean, transfer_values::Sums::add_person);
            for row in TransferValues::draw(&gathered, &STARTER, &mut Assurance::default()).rows.iter() {
                assert_eq!(row.transfer_value, really_paid(history, row.line, year), "{} in {year}", row.person);
                with_a_value += u32::from(!row.transfer_value.is_zero());
            }
        }
        assert!(with_a_value > 100, "{with_a_value}");
    }
}
