//! Which file may use which.

use std::collections::{BTreeMap, BTreeSet};

use quote::ToTokens;

use crate::assert_none;
use crate::names::{Uses, uses};
use crate::tree::Tree;

/// From the bottom up. A folder may use those before it. These have no I/O, clock or async.
const DOMAIN: &[&str] = &[
    "base",
    "tariff",
    "cover/event",
    "cover/state",
    "cover/observation",
    "cover/books",
    "cover/rules",
    "cover/fold",
    "cover",
    "valuation",
    "explain",
    "closing",
    "review",
    "filings",
    "synthetic",
];

/// The layers above the domain.
const SHELL: &[&str] = &["system", "input", "config", "store", "stream", "report", "jobs", "service", "cli", "lib.rs"];

/// The starts of paths that lead out of a pure calculation.
const IMPURE: &[&str] = &[
    "async",
    "async_nats",
    "axum",
    "chrono::Local",
    "chrono::Utc",
    "dbg",
    "eprint",
    "eprintln",
    "print",
    "println",
    "sled",
    "std::env",
    "std::fs",
    "std::io",
    "std::net",
    "std::os",
    "std::path",
    "std::process",
    "std::thread",
    "std::time",
    "tempfile",
    "tokio",
    "tracing",
];

/// What a folder could reach, since methods and variants go with their types, but must leave to others.
const RESERVED: &[(&str, &[&str])] = &[
    ("cover/rules", &["Booking", "is_watched", "set_next_month", "set_today", "watches"]),
    ("cover/state", &["single_premium", "premium("]),
    ("cover/observation", &["single_premium", "premium("]),
    ("cover/books", &["single_premium", "premium("]),
];

fn layer(file: &str) -> Option<usize> {
    let path = file.strip_prefix("src/")?;
    DOMAIN.iter().chain(SHELL).position(|layer| path == *layer || path.starts_with(&format!("{layer}/")))
}

fn uses_of_higher_layers(tree: &Tree) -> Vec<String> {
    let mut findings = Vec::new();
    for (file, uses) in uses(tree) {
        let Some(own) = layer(&file) else {
            findings.push(format!("{file} belongs to no layer"));
            continue;
        };
        let higher = uses.files.iter().filter(|used| layer(used) > Some(own));
        findings.extend(higher.map(|used| format!("{file} uses {used}")));
    }
    findings
}

fn impurities(tree: &Tree) -> Vec<String> {
    let is_impure =
        |path: &&String| IMPURE.iter().any(|start| *path == start || path.starts_with(&format!("{start}::")));
    let mut findings = Vec::new();
    for (file, uses) in uses(tree) {
        if layer(&file).is_some_and(|layer| layer < DOMAIN.len()) {
            findings.extend(uses.foreign.iter().filter(is_impure).map(|path| format!("{file} uses {path}")));
        }
    }
    findings
}

fn trespasses(tree: &Tree) -> Vec<String> {
    let mut findings = Vec::new();
    for file in tree.files.values() {
        let code: String = file.items.iter().map(|item| item.to_token_stream().to_string()).collect();
        let code = code.replace(" (", "(");
        for (folder, words) in RESERVED {
            if file.path.starts_with(&format!("src/{folder}/")) {
                let used = words.iter().filter(|word| code.contains(*word));
                findings.extend(used.map(|word| format!("{} uses {word}", file.path)));
            }
        }
    }
    findings
}

fn reachable<'a>(from: &str, all: &'a BTreeMap<String, Uses>) -> BTreeSet<&'a String> {
    let mut reached = BTreeSet::new();
    let mut waiting: Vec<_> = all[from].files.iter().collect();
    while let Some(file) = waiting.pop() {
        if reached.insert(file) {
            waiting.extend(&all[file].files);
        }
    }
    reached
}

/// Every use that is part of a circle.
fn circles(tree: &Tree) -> Vec<String> {
    let all = uses(tree);
    let mut findings = Vec::new();
    for (file, uses) in &all {
        let circular = uses.files.iter().filter(|used| reachable(used, &all).contains(file));
        findings.extend(circular.map(|used| format!("{file} uses {used}, which leads back to it")));
    }
    findings
}

#[test]
fn no_layer_uses_a_higher_one() {
    assert_none(&uses_of_higher_layers(&Tree::of_project()));
}

#[test]
fn the_domain_has_no_io_clock_or_async() {
    assert_none(&impurities(&Tree::of_project()));
}

#[test]
fn rules_neither_book_nor_take_shortcuts_and_nothing_below_calls_them() {
    assert_none(&trespasses(&Tree::of_project()));

    let tree = Tree::of_texts(&[
        ("src/lib.rs", "mod cover;"),
        ("src/cover/mod.rs", "mod books; mod rules;"),
        ("src/cover/books/mod.rs", "fn due() { cover.premium(rules); }"),
        ("src/cover/rules/mod.rs", "fn rule() { if cover.is_watched() {} }"),
    ]);
    assert_eq!(trespasses(&tree), ["src/cover/books/mod.rs uses premium(", "src/cover/rules/mod.rs uses is_watched"]);
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    assert_none(&circles(&Tree::of_project()));
}

#[test]
fn faults_are_found_behind_re_exports_and_inside_macros() {
    let tree = Tree::of_texts(&[
        ("src/lib.rs", "mod base; mod loose; mod store;"),
        ("src/loose.rs", ""),
        ("src/base/mod.rs", "use chrono::Utc; pub fn show() { println!(\"{}\", crate::store::open()); }"),
        ("src/store/mod.rs", "mod db; mod log; pub use db::open; pub use log::Log;"),
        ("src/store/db.rs", "use super::Log; pub fn open() {}"),
        ("src/store/log.rs", "pub struct Log; fn again() { super::open() }"),
    ]);
    assert_eq!(
        uses_of_higher_layers(&tree),
        ["src/base/mod.rs uses src/store/db.rs", "src/loose.rs belongs to no layer"]
    );
    assert_eq!(impurities(&tree), ["src/base/mod.rs uses chrono::Utc", "src/base/mod.rs uses println"]);
    assert_eq!(
        circles(&tree),
        [
            "src/store/db.rs uses src/store/log.rs, which leads back to it",
            "src/store/log.rs uses src/store/db.rs, which leads back to it"
        ]
    );
}
