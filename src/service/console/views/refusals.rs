//! The latest refusals, grouped by what is alike in their reasons.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::LazyLock;

use anyhow::Result;
use regex_lite::Regex;
use xxhash_rust::xxh3::xxh3_64;

use crate::base::names::PersonId;
use crate::jobs::Refused;
use crate::store::Snapshot;
use crate::stream::person_in;

pub const MOST_REFUSALS: usize = 10_000;
/// A stored reason has no code, so this kind is known by its words.
const ID_CONFLICT: &str = "is known already, with other content";

/// What a reason quotes of its record.
static PARTICULARS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#""(\\.|[^"\\])*"|\d[\d.,-]*"#).expect("the expression is built in, and a test uses it")
});

pub struct Case {
    pub person: Option<PersonId>,
    pub refused: Refused,
}

pub struct Group {
    /// Names it in an address, without a word of any record.
    pub key: String,
    /// The latest first; never empty.
    pub cases: Vec<Case>,
}

fn key_of(reason: &str) -> String {
    format!("{:016x}", xxh3_64(PARTICULARS.replace_all(reason, "").as_bytes()))
}

/// The largest first.
pub fn groups(snapshot: &Snapshot) -> Result<Vec<Group>> {
    let mut by_key = HashMap::<_, Vec<_>>::new();
    for refusal in snapshot.refusals(MOST_REFUSALS) {
        let refusal = refusal?;
        let person = person_in(&refusal.content);
        by_key.entry(key_of(&refusal.reason)).or_default().push(Case { person, refused: refusal.into() });
    }
    let mut groups = Vec::new();
    for (key, mut cases) in by_key {
        cases.reverse();
        groups.push(Group { key, cases });
    }
    groups.sort_by_key(|group| (Reverse(group.cases.len()), group.key.clone()));
    Ok(groups)
}

impl Group {
    pub fn latest(&self) -> &Case {
        &self.cases[0]
    }

    pub fn remedy(&self) -> &'static str {
        let reason = &self.latest().refused.reason;
        if reason.contains(ID_CONFLICT) {
            "Another event has this id. If this one is to replace it, reverse that event, and send this one with a new id."
        } else if reason.starts_with("field ") {
            "Correct the field in the system that sent it, and send the event again. It can keep its id."
        } else {
            "Nothing of it was stored as an event. Have its sender put it right, and send it again."
        }
    }
}

#[test]
fn reasons_that_differ_only_in_what_they_quote_are_one_group() {
    let key = key_of(r#"field effective: "2025-02-30" is no date"#);
    assert_eq!(key, key_of(r#"field effective: "a \"b\" c" is no date"#));
    assert_ne!(key, key_of(r#"field birth_date: "2025-02-30" is no date"#));
    assert_eq!(key_of("ends at column 12"), key_of("ends at column 7"));
}
