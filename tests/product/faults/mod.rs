//! The seeded fault run: real processes meet kills, full disks, restores and power cuts, and nothing may be lost.
//!
//! `BESTAND_FAULTS` sets the number of faults, and `BESTAND_FAULT_SEED` their sequence. The moment at which each one
//! strikes is drawn from the seed too, but what a process has done by then depends on the machine.

mod company;
mod disk;
mod strikes;

use std::collections::BTreeMap;
use std::env;

use company::{Company, PARTS};
use strikes::Fault;

const FAULTS_PER_ROUND: usize = 4;

fn setting(name: &str, usual: u64) -> u64 {
    env::var(name).map_or(usual, |text| text.parse().unwrap())
}

#[test]
fn no_fault_loses_an_event_or_unbalances_the_books() {
    let wanted = setting("BESTAND_FAULTS", 16) as usize;
    let seed = setting("BESTAND_FAULT_SEED", 1);
    let mut rng = fastrand::Rng::with_seed(seed);
    // For each kind: how many there were, and how many of them met a process that was still at work.
    let mut tally = BTreeMap::<Fault, [usize; 2]>::new();
    let mut deck = Vec::new();
    let mut done = 0;
    let mut rounds = 0;
    while done < wanted {
        let mut company = Company::found(rng.fork());
        for _ in 0..PARTS / FAULTS_PER_ROUND {
            for _ in 0..FAULTS_PER_ROUND.min(wanted - done) {
                if deck.is_empty() {
                    deck = Fault::possible(company.disk.is_some());
                    rng.shuffle(&mut deck);
                }
                let fault = deck.pop().unwrap();
                done += 1;
                println!("seed {seed}, fault {done}: {fault:?}");
                let has_hit = company.suffer(fault);
                let [count, hits] = tally.entry(fault).or_default();
                *count += 1;
                *hits += usize::from(has_hit);
            }
            company.assert_sound();
            rounds += 1;
            if done == wanted {
                break;
            }
        }
    }
    println!("{done} faults in {rounds} rounds; of each kind, all and those in mid-work: {tally:?}");
    assert!(tally.values().any(|[_, hits]| *hits > 0), "no fault met a process at work");
}
