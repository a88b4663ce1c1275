//! The rows that appear only where they are not zero.

use super::support::ledger;
use crate::base::money::{Cents, Tally};
use crate::closing::{Accounts, Closing, Ledger, Part};
use crate::cover::{Item, Method};
use crate::testing::{history, toy};

const WORDS: [&str; 3] = ["reinstated", "pool_levy", "from_reserve"];

fn entrants_ledger() -> Ledger {
    let entrant = [history("2020-01-01 entry tariff=TOY birth_date=2019-01-01")];
    ledger(&entrant, 2020, &toy(&[], ""), Method::Mean)
}

/// Those of the words that the ledger has, and those that its closing has.
fn written(ledger: &Ledger) -> [Vec<&'static str>; 2] {
    let closing = Closing::new(ledger, None, &toy(&[], ""), &Accounts::default());
    let texts = [serde_json::to_string(ledger), serde_json::to_string(&closing)].map(Result::unwrap);
    texts.map(|text| WORDS.into_iter().filter(|word| text.contains(&format!("\"{word}\""))).collect())
}

#[test]
fn occasional_rows_are_written_only_with_an_amount_and_read_back_either_way() {
    let read_back = |ledger: &Ledger| serde_json::from_str::<Ledger>(&serde_json::to_string(ledger).unwrap()).unwrap();
    let mut ledger = entrants_ledger();
    assert_eq!(written(&ledger), [[""; 0], [""; 0]]);
    assert_eq!(read_back(&ledger), ledger);

    let euro = Tally::from(Cents::from_count(100));
    let tariff = &mut ledger.tariffs[0];
    tariff.items[Item::Reinstated].tariff_reserve = euro;
    tariff.parts[Part::PoolLevy] = euro;
    tariff.parts[Part::FromReserve] = -euro;
    assert_eq!(written(&ledger), [WORDS, WORDS]);
    assert_eq!(read_back(&ledger), ledger);
}
