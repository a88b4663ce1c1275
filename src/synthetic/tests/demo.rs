//! The demo's portfolio meets the rare rules, and its closings book them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use super::marks::{self, MarkedStep};
use crate::base::calendar::{Year, year_end};
use crate::base::keyword::Keyword;
use crate::closing::{Accounts, Actuals, Closing};
use crate::cover::{History, Method, Record};
use crate::synthetic::{DEMO_PERSONS, DEMO_SEED, Generator};
use crate::testing::{STARTER, history_of, ledger};

const LAST_YEAR: Year = 2025;

/// One line for each rule: what `explain` must show of one cover. `>` leads to a later step, and `+` joins the marks of
/// one step. A mark with `=` is a field of the step's event.
const RULES: &str = "
    units=0.3 + since the cover is no daily allowance
    compulsory=true + since the change is compulsory
    compulsory=true > This undoes the compulsory change + without a one-off cost + Credit fund that returns
    in_need=true > in_need=false > undoes the change into the basic tariff + without a one-off cost
    in_need=false > undoes the change into the basic tariff + now in KLASSIK
    cover=2 > type=tariff_change + x₀ is that of a cover in force
    cover=2 > type=tariff_change + x₀ is that of an ended cover
    type=tariff_change + tariff=VARIO + Floor: the gross premium of an entrant of that age, kept
    type=tariff_change + tariff=ZAHN + from the line full into supplementary
    by_agreement=true + into care_supplementary, by agreement
    pensioner=true + The standard tariff is open to a pensioner
    type=tariff_change + family_member=true + The standard tariff is open to a family member
    type=entry + family_member=true + The standard tariff is open to a family member
    type=tariff_change + joint_income= + Highest amount payable, with part of 0.75;
    type=opening_balance + joint_income= + Highest amount payable, with part of 0.75;

    tariff=BASIS + The basic tariff charges no risk loading
    tariff=PVOR + Subsidised care charges no risk loading
    phased_surcharge=true > Statutory surcharge of an entry before 2000, with rate of 0.04;
    tariff=BASIS + Highest amount payable, with s of 0.5;
    tariff=STANDARD + Highest amount payable, with s of 0.5;
    cover=1 > They come from cover 2 + Credit fund with that of the ended cover
    tariff=KUR > The tariff expires, so its credit goes to cover
    cover=1 > Direct credit with that of the person's expiring tariffs
    tariff=KUR > Credit fund that lowers the premium of an expiring tariff
    kind=risk > Other reserves with the deterioration reserve + Direct credit on the other reserves

    cover=1 > reason=transfer > Reserve on the last day + Surcharge fund that goes along + Transfer value, with
    beihilfe=true > reason=transfer > Units of the basic tariff, with s of 0.5; + Transfer value, with
    tariff=VARIO + builds a transfer value from this day > reason=transfer > without its locked part + Transfer value, with
    from_covers= + from the line supplementary into full > reason=transfer > Transfer value, with
    from_covers= + units=1 + Reserve that no transfer value takes > reason=transfer > without its locked part + Transfer value, with
    remainder_from= + Reserve that the transfer value has left + Funds that the transfer value has left

    first_entry_age= > type=tariff_change + x₀ is the migrated one
    portable_since= + locked_reserve= + portable_fund= > reason=transfer > without its locked part + Transfer value, with
    reduced_on= + reduced_units= + reduced_amount= > This undoes the compulsory change + Credit fund that returns
    reduced_from= + need_ended= > undoes the change into the basic tariff + Credit fund that returns
";

struct Rule(&'static str);

impl Rule {
    fn all() -> impl Iterator<Item = Self> {
        RULES.lines().map(str::trim).filter(|line| !line.is_empty()).map(Self)
    }

    fn steps(&self) -> impl Iterator<Item = Vec<&'static str>> {
        self.0.split(" > ").map(|step| step.split(" + ").collect())
    }

    /// A quick test that spares most persons their explanation.
    fn may_be_in(&self, fields: &[String]) -> bool {
        self.steps().flatten().filter(|mark| mark.contains('=')).all(|mark| has(fields, mark))
    }

    /// The years of the steps that show the rule; absent if the story lacks one of them.
    fn years_in(&self, story: &[MarkedStep]) -> Option<Vec<Year>> {
        let mut later = story.iter();
        let find = |wanted: Vec<&str>| later.find(|step| wanted.iter().all(|mark| has(&step.marks, mark)));
        self.steps().map(find).map(|step| Some(step?.year)).collect()
    }
}

fn has(marks: &[String], wanted: &str) -> bool {
    marks.iter().any(|mark| mark.contains(wanted))
}

/// The first person who shows a rule.
struct Witness {
    number: u64,
    years: Vec<Year>,
}

fn person(number: u64) -> Vec<Record> {
    Generator::new(&STARTER, DEMO_SEED, None).person(number)
}

static WITNESSES: LazyLock<BTreeMap<&str, Witness>> = LazyLock::new(|| {
    let mut witnesses = BTreeMap::new();
    for number in 0..DEMO_PERSONS {
        let mut missing: Vec<_> = Rule::all().filter(|rule| !witnesses.contains_key(rule.0)).collect();
        if missing.is_empty() {
            break;
        }
        let records = person(number);
        let fields: Vec<_> = records.iter().flat_map(marks::of_record).collect();
        missing.retain(|rule| rule.may_be_in(&fields));
        if missing.is_empty() {
            continue;
        }
        let stories = marks::of_person(&records, year_end(LAST_YEAR));
        for rule in missing {
            let years = stories.iter().find_map(|story| rule.years_in(story));
            witnesses.extend(years.map(|years| (rule.0, Witness { number, years })));
        }
    }
    witnesses
});

#[test]
fn the_demos_histories_show_every_rare_rule() {
    assert_eq!(Generator::new(&STARTER, DEMO_SEED, None).last_year(), LAST_YEAR);
    let missing = Rule::all().map(|rule| rule.0).filter(|rule| !WITNESSES.contains_key(rule));
    assert_eq!(Vec::from_iter(missing), [""; 0]);
}

/// The year after a step is closed too, since whoever leaves with 31 December is released in it.
#[test]
fn the_years_in_which_they_fall_close_without_a_residual_under_both_methods() {
    assert_eq!(WITNESSES.len(), Rule::all().count());
    let numbers: BTreeSet<_> = WITNESSES.values().map(|witness| witness.number).chain(0..100).collect();
    let histories: Vec<_> = numbers.into_iter().map(|number| history_of(&person(number))).collect();
    let years = WITNESSES.values().flat_map(|witness| &witness.years);
    for year in years.flat_map(|&year| [year, year + 1]).collect::<BTreeSet<_>>() {
        for &method in Method::ALL {
            let closing = close(&histories, year, method);
            assert!(closing.checks.iter().all(|check| check.passed), "{year}, {method}: {:?}", closing.failures());
        }
    }
}

fn close(histories: &[History], year: Year, method: Method) -> Closing {
    let ledger = ledger(histories, year, &STARTER, method);
    Closing::new(&ledger, Some(&Actuals::default()), &STARTER, &Accounts::default())
}
