//! The lowest net premium that a change of tariff gives (§ 13(1) sentence 2 KVAV).

use rust_decimal::Decimal;

use crate::base::calendar::Age;
use crate::base::formula::formula;
use crate::base::formula::operations::max;
use crate::base::money::HALF;
use crate::cover::books::CoverBooks;
use crate::cover::state::{Person, Plan};
use crate::tariff::formulas::net_of;
use crate::tariff::{Line, PremiumFloor, Terms};

formula! {
    /// Ursprüngliches Eintrittsalter.
    OriginalAge: "Original entry age of the person", "§§ 13(1), 26 KVAV";
    given lowest as "lowest of all covers", first as "first age";
    "x₀" = max(lowest, first)
}

formula! {
    OfEntrant: "Floor: the net premium of an entrant of that age", "§ 13(1) KVAV";
    given net as "Z(x₀)";
    "floor" = net
}

formula! {
    /// Under `keep_premium`, that entrant's net premium would have risen at the senior age.
    OfSenior: "Floor: the gross premium of an entrant of that age, kept", "§ 13(1) KVAV; our choice";
    given gross as "b(x₀)", loadings as "Δ", costs as "c";
    "floor" = net_of(gross, loadings, costs)
}

pub fn floor(cover: &CoverBooks, target: &Plan) -> Decimal {
    let terms = target.terms;
    let age = cover.age();
    let Some(adult_age) = terms.basis.adult_age().filter(|_| target.saves(age)) else { return Decimal::ZERO };
    match target.tariff.premium_floor {
        PremiumFloor::None => Decimal::ZERO,
        PremiumFloor::EntryAge => of_original_age(cover, terms, adult_age),
        // Technical basis: half the gross premium of the youngest adult entrant.
        PremiumFloor::HalfYoungest => terms.net(age, terms.new_gross(adult_age) * HALF),
    }
}

fn of_original_age(cover: &CoverBooks, terms: Terms, adult_age: Age) -> Decimal {
    let age = cover.age();
    let notes = cover.notes();
    // Someone who has only compulsory care has that cover's age.
    let lowest = first_entry_age(cover.person()).or(cover.origin.age).unwrap_or(age);
    notes.show(OriginalAge { lowest: lowest.into(), first: adult_age.into() });
    let original_age = lowest.max(adult_age);

    let net = terms.new_net(original_age);
    let spec = &terms.basis.spec;
    if !spec.keeps_premium() || age < spec.senior_age {
        return notes.work(OfEntrant { net });
    }
    let gross = terms.gross(original_age, net);
    notes.work(OfSenior { gross, loadings: terms.at(age).loadings, costs: terms.costs(age) })
}

/// The lowest age at which any cover, ended or not, began a reserve. Compulsory care does not count.
pub fn first_entry_age(person: &Person) -> Option<Age> {
    let covers = person.all_covers();
    let counted = covers.iter().filter(|cover| cover.plan.tariff.line != Line::CareCompulsory);
    let known = counted.filter_map(|cover| cover.origin.age);
    let migrated = covers.iter().filter_map(|cover| cover.contract.first_entry_age);
    known.chain(migrated).min()
}
