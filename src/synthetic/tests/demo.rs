//! The demo's portfolio meets the rare rules, and its closings book them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use super::marks::{self, Marks};
use crate::base::calendar::{Year, year_end};
use crate::base::keyword::Keyword;
use crate::closing::{Accounts, Actuals, Closing, Part};
use crate::config::{Config, starter_files};
use crate::cover::{Context, History, Life, Method, Record};
use crate::input::{Draft, Hints, Notation};
use crate::synthetic::{DEMO_PERSONS, DEMO_SEED, Generator, PoolYear, pool_share};
use crate::tariff::Transfers;
use crate::testing::{STARTER, config_of, history_of, ledger, terms};

const FIRST_YEAR: Year = 2001;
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

    tariff=NLT + now emergency > Part of the emergency premium that the reserve pays > type=standby_end + now active
    beihilfe=true > tariff=NLTB + now emergency > Part of the emergency premium that the reserve pays
    kind=emergency > A dormant cover is adjusted when it resumes > type=standby_end
    type=standby_start + kind=dormant + now dormant > type=standby_end + now active
    tariff=BE65 + part_of= > now dormant > now active

    tariff=PPV > Highest amount payable in compulsory care, with part of 1;
    tariff=PVB + beihilfe=true > Highest amount payable in compulsory care, with s of 0.4;
    cap_share=0.75 + cap_from=1995 + Highest amount payable in compulsory care, with part of 0.75;
    in_need=true + cap_from= + Highest amount payable in compulsory care, with part of 0.5;
    free_until= + A child is free in compulsory care > on the occasion starts_paying

    type=entry + tariff=BE65 + part_of= > Premium relief
    type=opening_balance + tariff=BE65 + part_of=
    fixed_risk_loading= + Amount payable with the risk loading in euros
    type=entry + payment_discount= + less the discount for yearly payment
    type=amendment + payment_discount= + less the discount for yearly payment
    tariff=KT + part_of= > Share of the limit among the layers
    tariff=KTST + part_of= + now active
    tariff=STANDARD > Cap less what the attached covers pay within it
    tariff=AZUBI > on the occasion graduation + now in KOMPAKT > type=option_exercise
    tariff=STUDIUM > on the occasion graduation + now in KOMFORT
    tariff=AZUBI > type=tariff_change + Gross premium of new business
    reason=lapse > type=reinstatement + What was released after
    tariff=BE65 > type=reinstatement
    type=premium_adjustment + discount_until= + Amount payable less what the reserve pays
    tariff=VARIO + newborn=true

    type=opening_balance + kind=full + now standby_full > type=standby_end
    type=opening_balance + kind=risk + standby_savings= + Carried reserve of the migrated cover > type=standby_end
    type=opening_balance + kind=partial + now standby_partial > type=standby_end
    type=opening_balance + kind=emergency + Carried reserve of the migrated cover > type=standby_end
    type=opening_balance + kind=dormant + Carried reserve of the migrated cover > type=standby_end
    options_since= > type=option_exercise
    temporary_discount= + Amount payable less what the reserve pays
    basic_tariff_reserve= + entry_age= + zillmer_amount= > reason=transfer > Transfer value, with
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

    fn is_in(&self, story: &[Marks]) -> bool {
        let mut later = story.iter();
        self.steps().all(|wanted| later.any(|marks| wanted.iter().all(|mark| has(marks, mark))))
    }
}

fn has(marks: &[String], wanted: &str) -> bool {
    marks.iter().any(|mark| mark.contains(wanted))
}

fn person(number: u64) -> Vec<Record> {
    Generator::new(&STARTER, DEMO_SEED, None).person(number)
}

/// The number of the first person who shows each rule.
static WITNESSES: LazyLock<BTreeMap<&str, u64>> = LazyLock::new(|| {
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
        missing.retain(|rule| stories.iter().any(|story| rule.is_in(story)));
        witnesses.extend(missing.iter().map(|rule| (rule.0, number)));
    }
    witnesses
});

/// The generator drops held events, which could hide that a kind of history never comes about as it was meant.
#[test]
fn all_that_is_made_up_for_the_demo_can_be_read_and_is_neither_held_nor_doubted() {
    let generator = Generator::new(&STARTER, DEMO_SEED, None);
    let mut faults = Vec::new();
    for number in 0..DEMO_PERSONS {
        let records = generator.made_up(number);
        let lines = records.iter().map(|record| serde_json::to_vec(record).unwrap());
        let read = lines.map(|line| Draft::from_json(&line, &Notation::new(&Hints::default()), |_| {}));
        let read: Result<Vec<_>, _> = read.map(|draft| draft.finish(|_, _| {})).collect();
        assert_eq!(read.as_ref(), Ok(&records));

        let history = history_of(&records);
        let life = Life::on(&history, year_end(LAST_YEAR), &mut Context::silent(&STARTER, Method::Mean));
        faults.extend(life.held().iter().map(|held| format!("{} {}: {}", held.event_type, held.id, held.reason)));
        faults.extend(life.doubts().iter().map(|doubt| format!("{}: {doubt:?}", history.person)));
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_demos_histories_show_every_rare_rule() {
    assert_eq!(Generator::new(&STARTER, DEMO_SEED, None).last_year(), LAST_YEAR);
    let missing = Rule::all().map(|rule| rule.0).filter(|rule| !WITNESSES.contains_key(rule));
    assert_eq!(Vec::from_iter(missing), [""; 0]);
}

#[test]
fn the_starter_has_the_bases_that_no_event_shows() {
    let vario = &terms(&STARTER, "VARIO", "2025-01-01").basis.spec;
    assert!(vario.children.is_some());
    assert!(vario.table.as_ref().unwrap().row(40).transfers != Transfers::default());
}

/// The starter configuration with the demo's external blocks.
fn demo_config() -> Config {
    let mut files: BTreeMap<_, _> = starter_files().map(|file| (file.path, file.bytes.to_vec())).collect();
    for PoolYear { year, block } in pool_share(&STARTER, 100) {
        files.get_mut(format!("years/{year}.toml").as_str()).unwrap().extend(block.bytes());
    }
    config_of(&Vec::from_iter(files.iter().map(|(path, bytes)| (*path, bytes.as_slice())))).unwrap()
}

/// The year after the last is closed too, since whoever leaves with 31 December is released in it.
#[test]
fn every_year_closes_without_a_residual_under_both_methods() {
    assert_eq!(WITNESSES.len(), Rule::all().count());
    let config = demo_config();
    let numbers: BTreeSet<_> = WITNESSES.values().copied().chain(0..100).collect();
    let histories: Vec<_> = numbers.into_iter().map(|number| history_of(&person(number))).collect();
    let mut booked = BTreeSet::new();
    for year in FIRST_YEAR..=LAST_YEAR + 1 {
        for &method in Method::ALL {
            let closing = close(&histories, year, method, &config);
            assert!(closing.checks.iter().all(|check| check.passed), "{year}, {method}: {:?}", closing.failures());
            assert_eq!(closing.external.len(), 1);
            for split in &closing.premium_split {
                let parts = Part::ALL.iter().filter(|&&part| !split.parts[part].is_zero());
                booked.extend(parts.map(|part| format!("{part} of {}", split.tariff)));
            }
        }
    }
    for part in ["pool_levy of PPV", "cap_shortfall of PPV", "from_reserve of BE65", "claims of GPV"] {
        assert!(booked.contains(part), "{part}");
    }
}

fn close(histories: &[History], year: Year, method: Method, config: &Config) -> Closing {
    let mut ledger = ledger(histories, year, &config.rules, method);
    ledger.external = config.external.for_closing(year);
    Closing::new(&ledger, Some(&Actuals::default()), &config.rules, &Accounts::default())
}
