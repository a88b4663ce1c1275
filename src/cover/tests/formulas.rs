//! The lines that `explain` prints.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use super::lives::lives;
use super::sampler::SAMPLER;
use super::*;
use crate::explain::{Explanation, Working};
use crate::testing::{LIFECYCLE, config_of, generated, history_of, lifecycle_records, project_path, records};

const CHAINED: [&str; 4] = ["B", "V", "V(u+1)", "Z"];

fn workings(history: &History, rules: &Rules) -> Vec<Working> {
    let explanation = Explanation::new(history, Vec::new(), date("2026-08-16"), rules, Method::Exact);
    explanation.covers.into_iter().flat_map(|story| story.steps).flat_map(|moment| moment.workings).collect()
}

/// Works out a filled formula as a reader would, knowing nothing of how it was printed.
struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn takes(&mut self, token: &str) -> bool {
        let rest = self.0.trim_start().strip_prefix(token);
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn sum(&mut self) -> Decimal {
        let mut value = self.product();
        loop {
            if self.takes("+") {
                value += self.product();
            } else if self.takes("−") {
                value -= self.product();
            } else {
                return value;
            }
        }
    }

    fn product(&mut self) -> Decimal {
        let mut value = self.factor();
        loop {
            if self.takes("·") {
                value *= self.factor();
            } else if self.takes("/") {
                value /= self.factor();
            } else {
                return value;
            }
        }
    }

    fn factor(&mut self) -> Decimal {
        let Some(function) = ["min(", "max(", "cents(", "down(", "("].into_iter().find(|function| self.takes(function))
        else {
            return self.number();
        };
        let first = self.sum();
        let second = self.takes(",").then(|| self.sum());
        assert!(self.takes(")"));
        match function {
            "min(" => first.min(second.unwrap()),
            "max(" => first.max(second.unwrap()),
            "cents(" => Cents::of(first).euros(),
            "down(" => first.trunc_with_scale(2),
            _ => first,
        }
    }

    fn number(&mut self) -> Decimal {
        let text = self.0.trim_start();
        let (number, rest) = text.split_at(text.find([' ', ')', ',']).unwrap_or(text.len()));
        self.0 = rest;
        number.parse().unwrap()
    }
}

/// The titles of the formulas that the files below `folder` define.
fn defined_titles(folder: &Path) -> BTreeSet<String> {
    let mut titles = BTreeSet::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            titles.extend(defined_titles(&path));
            continue;
        }
        for definition in fs::read_to_string(path).unwrap().split("\nformula! {\n").skip(1) {
            let heading = definition.lines().find(|line| !line.trim_start().starts_with("///")).unwrap();
            titles.insert(heading.split('"').nth(1).unwrap().to_owned());
        }
    }
    titles
}

#[test]
fn every_formula_is_shown_and_its_printed_numbers_give_its_result() {
    let conventions = "conventions = { round_premium = true, cap_at_new_business = true, at_senior_age = 'keep_premium' }\nstandby = { risk_flat = 1 }";
    let toy = toy(&[("\"supplementary\"", "\"full\"")], conventions);
    let toy_lives = [
        "2020-12-31 opening_balance tariff=TOY birth_date=2018-01-01 entry_date=2020-01-01 monthly_premium=5
         2021-01-01 premium_adjustment",
        "2020-01-01 entry tariff=TOY birth_date=2019-01-01
         2021-01-01 standby_start kind=risk
         2022-05-31 exit reason=transfer",
        "2020-01-01 entry tariff=TOY birth_date=2019-01-01
         2020-01-01 entry tariff=TOY birth_date=2019-01-01 cover=2
         2021-01-01 tariff_change tariff=TOY from_covers=2",
    ];
    let histories = |persons: Vec<Vec<Record>>| Vec::from_iter(persons.iter().map(|records| history_of(records)));
    let cases = [
        (&*STARTER, histories(generated(7, 900))),
        (&*LIFECYCLE, histories(lifecycle_records("events.jsonl"))),
        (&*SAMPLER, lives().cloned().collect()),
        (&toy, histories(toy_lives.map(records).into())),
    ];
    let mut shown = BTreeSet::new();
    for (rules, histories) in cases {
        for working in histories.iter().flat_map(|history| workings(history, rules)) {
            // The shown inputs have ten places, which can tip a result that lies on half a cent.
            let tolerance = if working.filled.contains("cents(") { dec!(0.01) } else { dec!(0.0001) };
            assert!((Reader(&working.filled).sum() - working.result).abs() <= tolerance, "{working:?}");
            shown.insert(working.title.to_owned());
        }
    }
    let mut defined = defined_titles(&project_path("src/cover"));
    defined.extend(defined_titles(&project_path("src/tariff")));
    assert_eq!(Vec::from_iter(shown.symmetric_difference(&defined)), [""; 0]);
}

/// Some lines are only shown, since the basis or the state has their figure already. The next line takes that figure.
#[test]
fn a_line_goes_on_from_the_result_of_the_line_before() {
    let mut compared = BTreeSet::new();
    for records in lifecycle_records("events.jsonl") {
        let explanation =
            Explanation::new(&history_of(&records), Vec::new(), date("2026-08-16"), &LIFECYCLE, Method::Exact);
        for moment in explanation.covers.iter().flat_map(|story| &story.steps) {
            let mut results = BTreeMap::<_, Decimal>::new();
            for working in &moment.workings {
                for (symbol, &input) in &working.inputs {
                    let symbol = symbol.trim_end_matches('′');
                    let Some(&result) = results.get(symbol) else { continue };
                    assert!((input - result).abs() <= dec!(0.000000001), "{symbol} was {result}: {working:?}");
                    compared.insert(symbol);
                }
                let symbol = working.symbol.trim_end_matches('′');
                if CHAINED.contains(&symbol) {
                    results.insert(symbol, working.result);
                }
            }
        }
    }
    assert_eq!(Vec::from_iter(compared), CHAINED);
}

#[test]
fn a_bands_line_has_the_claim_of_the_tariff_file_for_all_units() {
    let tariff = "code = 'R'\nname = 'R'\nline = 'supplementary'\ncalculation = 'risk'\n[[basis]]\nvalid_from = 2000-01-01\n\
                  junior = { safety = 0.2, administration = 4 }\nbands = [{ to_age = 20, claim = 44 }, { to_age = 99, claim = 92 }]";
    let rules = config_of(&[("tariffs/R.toml", tariff.as_bytes())]).unwrap().rules;
    let history = history(
        "2020-01-01 entry tariff=R birth_date=2000-05-05 units=3
         2022-01-01 tariff_change tariff=R units=2",
    );
    let lines = workings(&history, &rules);
    let of = |symbol| lines.iter().filter(move |working| working.symbol == symbol);
    let claims = [dec!(132), dec!(276), dec!(184)];
    assert_eq!(Vec::from_iter(of("Z").map(|working| working.inputs["K"])), claims);
    assert_eq!(Vec::from_iter(of("Z").map(|working| working.result)), claims);
    // The premium rests on that line: (44 + 4) · 3 / 0.8 / 12 is 15.
    assert_eq!(Vec::from_iter(of("premium").map(|working| working.result)), [dec!(15), dec!(30), dec!(20)]);
}
