//! What all reports have around their own figures: where those come from, what is missing, and the checks.

use crate::base::money::Cents;
use crate::filings::{Check, Filing, Outcome};
use crate::report::pages::provenance;
use crate::report::{Block, Document, Table, grouped, table};

pub struct Page {
    pub title: String,
    /// The finding and the main figures. The notes follow them.
    pub head: Vec<Block>,
    pub body: Vec<Block>,
}

pub fn framed(page: Page, filing: &Filing) -> Document {
    let as_sealed = if filing.sealed { "As sealed; " } else { "" };
    let subtitle = format!("{as_sealed}{}", provenance(&filing.provenance));
    let mut document = Document { has_contents: true, ..Document::new(page.title, subtitle) };
    let assurance = &filing.assurance;
    let notes = assurance.notes.iter().cloned().map(Block::Warning);
    for block in page.head.into_iter().chain(notes).chain(page.body) {
        document.add(block);
    }
    document.add(heading("Assurance"));
    document.add(Block::Overview(checks(&assurance.checks)));
    for remark in &assurance.remarks {
        document.add(Block::Remark(remark.clone()));
    }
    if !assurance.warnings.is_empty() {
        let warnings = table!("warnings", "Warnings", warning in &assurance.warnings => { warning: warning });
        document.add(Block::appendix("How the files were read", vec![warnings]));
    }
    document
}

pub fn heading(text: &str) -> Block {
    Block::Heading(text.to_owned())
}

/// The table that is the report's CSV file. It is written even without rows.
pub fn row_by_row(table: Table) -> Block {
    Block::appendix("Row by row, as the CSV file has it", vec![table])
}

/// An amount within a sentence.
pub fn euros(amount: Cents) -> String {
    format!("{}\u{a0}€", grouped(amount))
}

fn checks(checks: &[Check]) -> Table {
    table!("checks", "Checks against the closing", check in checks => {
        check: &check.name,
        report: check.report,
        closing: check.closing,
        result: match check.outcome {
            Outcome::Passed => "passed".to_owned(),
            Outcome::Failed => "differs".to_owned(),
            Outcome::Compared => "need not be equal".to_owned(),
            Outcome::NotRun { because } => format!("not run: {because}"),
        },
    })
}
