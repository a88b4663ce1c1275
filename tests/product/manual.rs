//! The manual's worked examples, run as its pages give them, and its links.
//!
//! A page's files and commands are its code blocks. Its figures are table cells that hold a number, or a calculation
//! such as `1 + 1/1.25 = 1.8`. They are compared with the binary's output, and each calculation is also worked out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use rust_decimal::{Decimal, RoundingStrategy};
use serde_json::Value;

use crate::support::{Site, amount, files_below, project};

/// A row of a table or of a CSV file, by the titles of its columns.
type Row = BTreeMap<String, String>;

/// The values of the words in a formula.
type Words = BTreeMap<String, Decimal>;

struct Block {
    /// The last line of prose before it.
    lead: String,
    language: String,
    content: String,
}

impl Block {
    /// A block is a file if the sentence before it ends in "`path`:".
    fn file_name(&self) -> Option<&str> {
        let (_, name) = self.lead.strip_suffix("`:")?.rsplit_once('`')?;
        Some(name)
    }

    /// The text with the change that a block of the language `diff` shows.
    fn applied_to(&self, text: &str) -> String {
        let without = |sign: char| -> String {
            let lines = self.content.lines().filter(|line| !line.starts_with(sign));
            lines.flat_map(|line| [line.get(1..).unwrap_or_default(), "\n"]).collect()
        };
        let before = without('+');
        assert_eq!(text.matches(&before).count(), 1, "{before}");
        text.replace(&before, &without('-'))
    }
}

struct Page {
    path: PathBuf,
    /// Everything outside the fenced blocks.
    prose: String,
    blocks: Vec<Block>,
}

impl Page {
    fn named(name: &str) -> Self {
        Self::read(&project("docs").join(name))
    }

    fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let mut page = Self { path: path.to_owned(), prose: String::new(), blocks: Vec::new() };
        let mut pieces = text.split("```");
        while let Some(prose) = pieces.next() {
            page.prose += prose;
            let Some(fenced) = pieces.next() else { break };
            let lead = prose.trim_end().lines().last().unwrap_or_default();
            let (language, content) = fenced.split_once('\n').unwrap();
            page.blocks.push(Block { lead: lead.into(), language: language.into(), content: content.into() });
        }
        page
    }

    /// Saves the page's files, runs its commands, and returns each command's name with its result.
    fn follow(&self, site: &Site) -> Results {
        let mut results = Vec::new();
        for block in &self.blocks {
            if let Some(name) = block.file_name().filter(|_| block.language == "diff") {
                site.write(name, block.applied_to(&site.read(name)));
            } else if let Some(name) = block.file_name() {
                site.write(name, &block.content);
            } else if block.language == "sh" {
                for line in block.content.lines() {
                    let arguments = line.strip_prefix("bestand ").unwrap();
                    let name = arguments.split(' ').next().unwrap();
                    results.push((name.to_owned(), site.json(arguments)));
                }
            }
        }
        Results(results)
    }

    /// The rows of all tables whose first columns have these titles.
    #[track_caller]
    fn rows(&self, first_titles: &[&str]) -> Vec<Row> {
        let mut rows = Vec::new();
        for table in self.prose.split("\n\n").filter(|paragraph| paragraph.starts_with('|')) {
            let mut lines = table.lines().map(cells);
            let titles = lines.next().unwrap();
            if titles.starts_with(first_titles) {
                let below_the_rule = lines.skip(1);
                rows.extend(below_the_rule.map(|cells| row(&titles, &cells)));
            }
        }
        assert!(!rows.is_empty(), "{} has no table {first_titles:?}", self.path.display());
        rows
    }

    fn code_spans(&self) -> impl Iterator<Item = &str> {
        self.prose.split('`').skip(1).step_by(2)
    }

    /// The first code span after these words.
    #[track_caller]
    fn code_after(&self, words: &str) -> &str {
        let (_, rest) = self.prose.split_once(words).unwrap();
        rest.split('`').nth(1).unwrap()
    }

    fn links(&self) -> impl Iterator<Item = &str> {
        self.prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap())
    }

    /// The anchors that GitHub gives the headings.
    fn anchors(&self) -> Vec<String> {
        let anchor = |heading: &str| {
            let title = heading.trim_start_matches('#').trim().to_lowercase();
            let kept = title.replace(|letter: char| !letter.is_alphanumeric() && !" -_".contains(letter), "");
            kept.replace(' ', "-")
        };
        self.prose.lines().filter(|line| line.starts_with('#')).map(anchor).collect()
    }
}

struct Results(Vec<(String, Value)>);

impl Results {
    #[track_caller]
    fn of(&self, command: &str) -> Vec<&Value> {
        let found: Vec<_> = self.0.iter().filter(|(name, _)| name == command).map(|(_, result)| result).collect();
        assert!(!found.is_empty(), "the page does not run {command}");
        found
    }

    /// Every working that `explain` gave, with its day.
    fn workings(&self) -> Vec<(&Value, &Value)> {
        let covers = self.of("explain").into_iter().flat_map(|person| list(&person["covers"]));
        let steps = covers.flat_map(|cover| list(&cover["steps"]));
        steps.flat_map(|step| list(&step["workings"]).iter().map(move |working| (&step["date"], working))).collect()
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn cells(line: &str) -> Vec<&str> {
    line.trim_matches('|').split('|').map(|cell| cell.trim().trim_matches('`')).collect()
}

fn row(titles: &[&str], cells: &[&str]) -> Row {
    titles.iter().zip(cells).map(|(title, cell)| (title.to_string(), cell.to_string())).collect()
}

fn csv_rows(text: &str) -> Vec<Row> {
    let mut lines = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let titles = lines.next().unwrap();
    lines.map(|cells| row(&titles, &cells)).collect()
}

/// A number, or the result of a calculation.
#[track_caller]
fn figure(text: &str) -> Decimal {
    let number = text.rsplit(" = ").next().unwrap().replace('−', "-");
    number.parse().unwrap_or_else(|_| panic!("{text:?} is not a figure"))
}

/// The figure must be right to the cent, or to its last place if it has more.
#[track_caller]
fn assert_shows(text: &str, value: Decimal, what: &str) {
    let printed = figure(text);
    let rounded = value.round_dp_with_strategy(printed.scale().max(2), RoundingStrategy::MidpointAwayFromZero);
    assert_eq!(printed, rounded, "{what}: the manual has {text}");
}

/// A pocket calculator for `+ − · /` and brackets.
struct Calculator<'a> {
    rest: &'a str,
    words: &'a Words,
}

impl Calculator<'_> {
    fn work_out(formula: &str, words: &Words) -> Decimal {
        let mut calculator = Calculator { rest: formula, words };
        let value = calculator.sum();
        assert_eq!(calculator.rest, "", "this is left over in {formula}");
        value
    }

    fn takes(&mut self, sign: char) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(sign) else { return false };
        self.rest = rest;
        true
    }

    fn sum(&mut self) -> Decimal {
        let mut value = self.product();
        loop {
            if self.takes('+') {
                value += self.product();
            } else if self.takes('−') {
                value -= self.product();
            } else {
                return value;
            }
        }
    }

    fn product(&mut self) -> Decimal {
        let mut value = self.operand();
        loop {
            if self.takes('·') {
                value *= self.operand();
            } else if self.takes('/') {
                value /= self.operand();
            } else {
                return value;
            }
        }
    }

    fn operand(&mut self) -> Decimal {
        if self.takes('−') {
            return -self.operand();
        }
        if self.takes('(') {
            let value = self.sum();
            assert!(self.takes(')'), "a bracket is still open before {:?}", self.rest);
            return value;
        }
        let text = self.rest.trim_start();
        let end = text.find([' ', '+', '−', '·', '/', ')']).unwrap_or(text.len());
        let (operand, rest) = text.split_at(end);
        self.rest = rest;
        self.words.get(operand).copied().unwrap_or_else(|| figure(operand))
    }
}

fn all_pages() -> Vec<Page> {
    let mut paths = files_below(&project("docs"));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths.push(project("README.md"));
    paths.iter().map(|path| Page::read(path)).collect()
}

/// A folder with the example tariff, and the results of its page.
fn example_tariff() -> (Site, Results) {
    let site = Site::empty();
    let results = Page::named("configuration.md").follow(&site);
    (site, results)
}

/// The folder after the examples of Methods and of Closing, and the results of the latter.
fn example_closing() -> (Site, Results) {
    let (site, _) = example_tariff();
    Page::named("methods.md").follow(&site);
    let results = Page::named("closing.md").follow(&site);
    (site, results)
}

#[test]
fn the_calculations_give_their_results() {
    for name in ["methods.md", "closing.md", "events.md", "reports.md"] {
        let page = Page::named(name);
        let equations = page.code_spans().filter(|span| span.contains(" = "));
        let calculations: Vec<_> = equations.filter(|span| !span.contains(char::is_alphabetic)).collect();
        assert!(!calculations.is_empty(), "{name} has no calculation");
        for calculation in calculations {
            let (formula, _) = calculation.split_once(" = ").unwrap();
            assert_shows(calculation, Calculator::work_out(formula, &Words::new()), name);
        }
    }
}

#[test]
fn the_example_tariff_gives_its_premiums() {
    let (_site, results) = example_tariff();
    let warnings = list(&results.of("check")[0]["warnings"]);
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert!(warnings[0].as_str().unwrap().contains("basic tariff"));

    let quoted = list(&results.of("quote")[0]["ages"]);
    let printed = Page::named("configuration.md").rows(&["age"]);
    assert_eq!(printed.len(), quoted.len());
    for (row, quoted) in printed.iter().zip(quoted) {
        assert_eq!(row["age"], quoted["age"].to_string());
        for (column, cell) in row.iter().filter(|(column, _)| *column != "age") {
            assert_shows(cell, amount(&quoted[column]), column);
        }
    }
}

#[test]
fn the_methods_present_values_are_those_quoted() {
    let (_site, results) = example_tariff();
    let quoted = list(&results.of("quote")[0]["ages"]);
    let printed = Page::named("methods.md").rows(&["x", "a", "A"]);
    assert_eq!(printed.len(), quoted.len());
    for (row, quoted) in printed.iter().zip(quoted.iter().rev()) {
        assert_eq!(row["x"], quoted["age"].to_string());
        assert_shows(&row["a"], amount(&quoted["annuity"]), "annuity");
        assert_shows(&row["A"], amount(&quoted["claims_value"]), "present value of claims");
    }
}

#[test]
fn the_methods_steps_are_those_explained() {
    let (site, _) = example_tariff();
    let page = Page::named("methods.md");
    let results = page.follow(&site);
    let workings = results.workings();
    for row in page.rows(&["On", "Step", "Figures"]) {
        let (day, title) = (row["On"].as_str(), row["Step"].as_str());
        let mut found = workings.clone();
        found.retain(|(on, working)| *on == day && working["title"] == title);
        assert!(!found.is_empty(), "explain has no step {title:?} on {day}");
        for (_, working) in found {
            assert_shows(&row["Figures"], amount(&working["result"]), title);
        }
    }

    let valued = amount(&results.of("value")[0]["total"]["tariff_reserve"]);
    assert_shows(page.code_after("73rd day"), valued, "the reserve between year-ends");
}

#[test]
fn the_events_example_is_held_applied_and_reversed() {
    let (site, _) = example_tariff();
    let page = Page::named("events.md");
    let results = page.follow(&site);
    let valuations = results.of("value");
    let printed = page.rows(&["Log position"]);
    assert_eq!(printed.len(), valuations.len());
    for (row, valuation) in printed.iter().zip(valuations) {
        assert_eq!(row["Log position"], valuation["log_position"].to_string());
        assert_eq!(row["Held events"], valuation["held"].to_string());
        assert_shows(&row["Monthly premium"], amount(&valuation["total"]["monthly_premium"]), &row["Why"]);
    }
}

#[test]
fn the_closings_example_gives_its_movement() {
    let (site, results) = example_closing();
    let mut moved = csv_rows(&site.read("closing-2025/movement.csv"));
    moved.retain(|row| row.iter().any(|(column, cell)| column != "item" && !figure(cell).is_zero()));
    let printed = Page::named("closing.md").rows(&["item", "tariff_reserve"]);
    assert_eq!(printed.len(), moved.len());
    for (row, moved) in printed.iter().zip(&moved) {
        assert_eq!(row["item"], moved["item"]);
        for (column, cell) in row.iter().filter(|(column, _)| *column != "item") {
            assert_shows(cell, figure(&moved[column]), &format!("{column} of {}", row["item"]));
        }
    }

    let notes = results.of("close")[0]["notes"].to_string();
    assert!(notes.contains("[actuals]"), "{notes}");
    assert!(notes.contains("credit_factor"), "{notes}");
}

#[test]
fn the_reports_example_gives_its_gains_and_cash_flows() {
    let (site, _) = example_closing();
    let page = Page::named("reports.md");
    page.follow(&site);
    for (file, titles) in [
        ("gains.csv", ["source", "calculated", "actual", "result"]),
        ("inbv.csv", ["year", "covers", "gross_premiums", "claims"]),
    ] {
        let key = titles[0];
        let written = csv_rows(&site.read(file));
        for row in page.rows(&titles) {
            let written = written.iter().find(|written| written[key] == row[key]).unwrap();
            for (column, cell) in row.iter().filter(|(column, cell)| **cell != written[*column]) {
                assert_shows(cell, figure(&written[column]), &format!("{column} of {} in {file}", row[key]));
            }
        }
    }
}

#[test]
fn the_surcharges_effects_follow_from_their_formulas() {
    let (site, _) = example_closing();
    let effects = csv_rows(&site.read("closing-2025/surcharge.csv"));
    let page = Page::named("closing.md");
    let amounts = page.rows(&["Amount", "What", "Example"]);
    let words: Words = amounts.iter().map(|row| (row["Amount"].clone(), figure(&row["Example"]))).collect();
    for row in page.rows(&["item", "Effect on"]) {
        let item = &row["item"];
        let written = effects.iter().find(|effect| effect["item"] == *item).expect(item);
        assert_shows(&row["Example"], figure(&written["effect"]), item);
        assert_shows(&row["Example"], Calculator::work_out(&row["Formula"], &words), &row["Formula"]);
    }
}

/// The extract's reserves come from a separate model of its tariffs.
#[test]
fn the_migration_finds_both_mistakes_and_seals_a_year() {
    let site = Site::empty();
    let page = Page::named("migration.md");
    let results = page.follow(&site);
    let [first, mended] = results.of("check")[..] else { panic!("the page checks twice") };
    let mut found = list(&first["differences_by_basis"]).to_vec();
    found.retain(|finding| !finding["suspect"].is_null());
    let printed = page.rows(&["field", "tariff", "basis"]);
    assert_eq!(printed.len(), found.len());
    for (row, finding) in printed.iter().zip(&found) {
        for (column, cell) in row {
            assert_eq!(cell, finding[column].to_string().trim_matches('"'), "{column} of {finding}");
        }
    }
    assert_eq!(found[1]["examples"][0]["id"], page.code_after("The examples name"));

    assert_eq!(mended["compared_count"], first["compared_count"]);
    assert_eq!(mended["difference_count"], 0);
    assert_eq!(results.of("close")[1]["verified"], true);
    assert_eq!(results.of("close")[0]["external"][0]["code"], "GPV");
    let movement = csv_rows(&site.read("data/sealed/2025/movement.csv"));
    let opening = movement.iter().find(|row| row["item"] == "opening").unwrap();
    assert_shows(page.code_after("opens with a tariff reserve of"), figure(&opening["tariff_reserve"]), "opening");
}

#[test]
fn the_glossary_has_the_examples_columns_items_and_symbols() {
    let (site, _) = example_tariff();
    let methods = Page::named("methods.md").follow(&site);
    Page::named("closing.md").follow(&site);

    let covers = site.read("closing-2025/covers.csv");
    let movement = csv_rows(&site.read("closing-2025/movement.csv"));
    let mut used: BTreeSet<&str> = covers.lines().next().unwrap().split(',').collect();
    used.extend(movement.iter().map(|row| row["item"].as_str()));
    for (_, working) in methods.workings() {
        used.insert(working["symbol"].as_str().unwrap());
        used.extend(working["inputs"].as_object().unwrap().keys().map(String::as_str));
    }

    let glossary = Page::named("glossary.md");
    let listed: BTreeSet<&str> = glossary.code_spans().collect();
    let missing: Vec<_> = used.difference(&listed).collect();
    assert!(missing.is_empty(), "the glossary lacks {missing:?}");
}

#[test]
fn relative_links_and_anchors_resolve() {
    let mut followed = 0;
    for page in all_pages() {
        for link in page.links().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.path.clone() } else { page.path.parent().unwrap().join(file) };
            assert!(target.exists(), "{}: there is no {link}", page.path.display());
            if !anchor.is_empty() {
                let anchors = Page::read(&target).anchors();
                assert!(anchors.contains(&anchor.to_owned()), "{}: {link} is none of {anchors:?}", page.path.display());
            }
            followed += 1;
        }
    }
    assert!(followed > 20, "only {followed} links were found");
}
