//! The warnings of `check` about covers that were calculated as told, although the input may be wrong.

use std::collections::BTreeMap;

use crate::base::names::PersonId;
use crate::cover::{Doubt, Matter};
use crate::tariff::FIRST_PORTABLE_YEAR;

/// A warning is one sentence, so it names fewer covers than a list.
pub const NAMED_IN_WARNING: usize = 10;

/// One warning for each matter, however many covers it concerns.
#[derive(Clone, Debug, Default)]
pub struct Doubts(BTreeMap<Matter, Cases>);

#[derive(Clone, Debug, Default)]
pub struct Cases {
    pub count: usize,
    /// The first ones.
    pub named: Vec<String>,
}

impl Doubts {
    pub fn add(&mut self, person: &PersonId, doubts: &[Doubt]) {
        for Doubt { cover, day, matter } in doubts {
            self.0.entry(matter.clone()).or_default().add(format!("person {person}, cover {cover} on {day}"));
        }
    }

    /// Adds those of later persons, and names at most `limit` for each matter.
    pub fn merge(&mut self, other: Self, limit: usize) {
        for (matter, more) in other.0 {
            self.0.entry(matter).or_default().merge(more, limit);
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.0.iter().filter_map(|(matter, cases)| cases.warning(&describe(matter)))
    }
}

impl Cases {
    pub fn add(&mut self, case: String) {
        self.count += 1;
        self.named.push(case);
    }

    /// Adds later ones, and names at most `limit`.
    pub fn merge(&mut self, more: Self, limit: usize) {
        self.count += more.count;
        self.named.extend(more.named);
        self.named.truncate(limit);
    }

    /// `None` if there is no case.
    pub fn warning(&self, matter: &str) -> Option<String> {
        (self.count > 0).then(|| format!("{matter}. Cases: {}", self.list()))
    }

    fn list(&self) -> String {
        let unnamed = self.count - self.named.len();
        match unnamed {
            0 => self.named.join("; "),
            _ if self.named.is_empty() => unnamed.to_string(),
            _ => format!("{}; and {unnamed} more", self.named.join("; ")),
        }
    }
}

fn describe(matter: &Matter) -> String {
    match matter {
        Matter::PortableByDefault(tariff) => format!(
            "tariff {tariff} is portable by default, although a cover began in it before {FIRST_PORTABLE_YEAR}; \
             set the key portable in its file, or give the cover's portable_since"
        ),
        Matter::NewcomerInStandardTariff => format!(
            "a cover enters the standard tariff, although the person was first insured in {FIRST_PORTABLE_YEAR} \
             or later and is no family_member"
        ),
        Matter::ReturnInNeed => {
            "a cover changes back from the basic tariff while it is in_need, so nothing is restored; \
             if the need ended on that day, give its amendment a lower seq than the change"
                .to_owned()
        }
        Matter::RiskStandbyOnMigrationDay => {
            "a risk standby starts on the day of the cover's opening balance; if it began earlier, its price and \
             reserve are wrong, and the opening balance needs kind, standby_since and carried_reserve instead"
                .to_owned()
        }
        Matter::StandbyEndsInDormancy => {
            "an attached cover on standby lies dormant with its main cover, and is active when that resumes; if its \
             standby is to go on, start it again on that day"
                .to_owned()
        }
        Matter::LateReinstatement => "a cover is reinstated more than three years after its exit".to_owned(),
        Matter::StaysInTraining(tariff) => format!(
            "a cover is past the last band of the training tariff {tariff}, and stays in it: it was migrated so, or \
             the successor has no premium or standby price for it"
        ),
        Matter::StaysFree(tariff) => format!(
            "a free cover has ended, but tariff {tariff} has no premium or standby price for it, so it stays free \
             through the year"
        ),
        Matter::LayerStaysActive(tariff) => format!(
            "a layer stays active while its main cover is on standby, since its basis of tariff {tariff} has no price \
             for that"
        ),
        Matter::BasicReserveScaled => {
            "a migrated basic_tariff_reserve meets a change of the insured share, and is scaled with it".to_owned()
        }
    }
}
