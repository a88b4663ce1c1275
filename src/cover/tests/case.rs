//! Ways to look at a history under the [`SAMPLER`].

use super::sampler::SAMPLER;
use super::*;
use crate::explain::Explanation;

/// A woman born in May 1970, so her tariff age is the year less 1970.
pub struct Case(pub &'static History);

impl Case {
    pub fn of(rows: &str) -> Self {
        let with_birth = |row: &str| {
            let starts_cover = row.contains(" entry ") || row.contains(" opening_balance ");
            let lacks_birth = starts_cover && !row.contains("birth_date");
            format!("{row}{}\n", if lacks_birth { " birth_date=1970-05-05 sex=f" } else { "" })
        };
        Self(Box::leak(Box::new(history(&rows.lines().map(with_birth).collect::<String>()))))
    }

    /// Nothing may be held.
    #[track_caller]
    pub fn cover(&self, id: &str, day: &str) -> Cover<'static> {
        let life = life_in(&SAMPLER, self.0, day);
        assert_eq!(life.held(), []);
        life.covers().find(|cover| cover.id.as_str() == id).expect("the cover in force").clone()
    }

    pub fn year_end(&self, id: &str, year: i32) -> Balance {
        self.cover(id, &format!("{}-01-01", year + 1)).begin
    }

    pub fn payable(&self, id: &str, day: &str) -> Decimal {
        self.cover(id, day).premium(&SAMPLER).payable.euros()
    }

    /// The ids of the covers in force.
    pub fn covers(&self, day: &str) -> Vec<String> {
        life_in(&SAMPLER, self.0, day).covers().map(|cover| cover.id.to_string()).collect()
    }

    /// All covers together.
    pub fn valued(&self, day: &str) -> Balance {
        let positions = life_in(&SAMPLER, self.0, day).positions(&mut Context::silent(&SAMPLER, Method::Mean));
        positions.iter().map(|cover| cover.position.balance_on(date(day))).sum()
    }

    /// The codes.
    pub fn held(&self) -> Vec<&'static str> {
        life_in(&SAMPLER, self.0, "2030-01-01").held().iter().map(|held| held.reason.code()).collect()
    }

    pub fn doubts(&self) -> Vec<Matter> {
        life_in(&SAMPLER, self.0, "2030-01-01").doubts().iter().map(|doubt| doubt.matter.clone()).collect()
    }

    pub fn books(&self, day: &str) -> Books {
        let mut books = Books::default();
        Life::on(self.0, date(day), &mut Context::observed(&SAMPLER, Method::Mean, &mut books));
        books
    }

    /// The only one.
    #[track_caller]
    pub fn transfer_value(&self) -> TransferValue {
        assert_eq!(self.held(), [""; 0]);
        let [value] = self.books("2030-01-01").transfer_values[..] else { panic!("not exactly one transfer value") };
        value
    }

    /// Whether a line or a remark of the explanation has that source.
    pub fn cites(&self, statute: &str) -> bool {
        let explanation = Explanation::new(self.0, Vec::new(), date("2026-08-16"), &SAMPLER, Method::Mean);
        explanation.covers.iter().flat_map(|story| &story.steps).any(|moment| {
            let workings = moment.workings.iter().map(|working| working.statute);
            let remarks = moment.remarks.iter().map(|remark| remark.statute);
            workings.chain(remarks).any(|source| source.contains(statute))
        })
    }
}
