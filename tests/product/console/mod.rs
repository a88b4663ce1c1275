//! The console: in a real browser, and request by request.

mod browser;
mod chromium;
mod demo;
mod signing_in;
mod views;
mod visitor;

use crate::support::{SEAL, Service, Site};

const NIGHTS: &str = "--no-stream --nightly-from 2025-06-01 --nightly-until 2025-06-03";

/// The lifecycle case, with 2024 sealed in English, and the runs of 1 to 3 June 2025.
fn company() -> Site {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    site.ok(&format!("close 2024 --out sealed {SEAL}"));
    site.ok(&format!("serve --until-idle {NIGHTS}"));
    site
}

fn serve(site: &Site) -> Service {
    Service::start(site, NIGHTS)
}

/// `1234567.50` as an English page has it.
fn in_english(amount: &serde_json::Value) -> String {
    let mut text = amount.as_str().unwrap().to_owned();
    let mut end = text.find('.').unwrap();
    while text[..end].trim_start_matches('-').len() > 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

fn in_german(amount: &serde_json::Value) -> String {
    in_english(amount).replace(',', " ").replace('.', ",").replace(' ', ".")
}
