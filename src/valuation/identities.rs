//! Signs that one person is stored as two, or two persons as one.

use std::collections::BTreeSet;

use xxhash_rust::xxh3::xxh3_64;

use super::doubts::{Cases, NAMED_IN_WARNING};
use crate::base::calendar::Date;
use crate::base::keyword::fold;
use crate::base::names::PersonId;
use crate::cover::{Change, History, Standing};

/// A number that serves as an id is padded to at most so many digits.
const LONGEST_NUMBER: usize = 12;

/// The same for ids that differ only as programs change them: in case, signs, leading zeros or a `.0`.
pub fn likeness(person: &str) -> u64 {
    let whole = person.strip_suffix(".0").unwrap_or(person);
    let mut plain = String::new();
    for letter in fold(whole).chars() {
        let is_leading_zero = letter == '0' && !plain.ends_with(|last: char| last.is_ascii_digit());
        if !is_leading_zero {
            plain.push(letter);
        }
    }
    xxh3_64(plain.as_bytes())
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Identity {
    likeness: u64,
    birth_date: Date,
    person: PersonId,
}

#[derive(Default)]
pub struct Identities {
    persons: Vec<Identity>,
    with_two_birth_dates: Cases,
}

impl Identities {
    /// Reversed events do not count.
    pub fn add(&mut self, history: &History) {
        let standing =
            history.events().iter().enumerate().filter(|&(place, _)| *history.standing(place) == Standing::Stands);
        let mut openings = standing.filter_map(|(_, event)| match &event.change {
            Change::Entry(entry) | Change::OpeningBalance(entry, _) => Some((&event.id, entry.birth_date)),
            _ => None,
        });
        let Some((first_id, birth_date)) = openings.next() else { return };
        let person = &history.person;
        if let Some((other_id, _)) = openings.find(|&(_, other)| other != birth_date) {
            self.with_two_birth_dates.add(format!("person {person}, events {first_id} and {other_id}"));
        }
        self.persons.push(Identity { likeness: likeness(person.as_str()), birth_date, person: person.clone() });
    }

    /// The ids that these persons may have had before a program changed the zeros or signs of their numbers.
    pub fn other_spellings(&self) -> BTreeSet<PersonId> {
        let mut spellings = BTreeSet::new();
        for Identity { person, .. } in &self.persons {
            let id = person.as_str().replace(['.', ',', '\'', ' '], "");
            let number = id.trim_start_matches('0');
            if id.bytes().all(|byte| byte.is_ascii_digit()) {
                spellings.extend((number.len()..=LONGEST_NUMBER).map(|width| format!("{number:0>width$}").into()));
                spellings.insert(format!("{number}.0").into());
            }
        }
        for Identity { person, .. } in &self.persons {
            spellings.remove(person);
        }
        spellings
    }

    /// Adds later persons.
    pub fn merge(&mut self, other: Self) {
        self.persons.extend(other.persons);
        self.with_two_birth_dates.merge(other.with_two_birth_dates, NAMED_IN_WARNING);
    }

    pub fn warnings(mut self) -> Vec<String> {
        self.persons.sort_unstable();
        let is_alike =
            |left: &Identity, right: &Identity| left.likeness == right.likeness && left.birth_date == right.birth_date;
        let groups = self.persons.chunk_by(is_alike).filter(|group| group.len() > 1);
        let pairs: BTreeSet<_> =
            groups.map(|group| format!("{:?} and {:?}", group[0].person.as_str(), group[1].person.as_str())).collect();
        let alike = Cases { count: pairs.len(), named: pairs.into_iter().take(NAMED_IN_WARNING).collect() };
        let two_dates = "a person has two birth dates, and each cover is calculated with its own; reverse the wrong \
                         event and send it again, or give another person another id";
        let two_ids = "two persons have the same birth date and nearly the same id, as if a program had changed it; \
                       if they are one, reverse the events under the wrong id and send them again";
        [self.with_two_birth_dates.warning(two_dates), alike.warning(two_ids)].into_iter().flatten().collect()
    }
}
