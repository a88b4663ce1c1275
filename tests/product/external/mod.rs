//! Reserves calculated elsewhere. All blocks are synthetic.

mod refusals;
mod seals;
mod statements;

use crate::support::{SEAL, Site};

const POOL_2024: &str = r#"
[[external]]
code = "POOL"
segment = "care_compulsory"
form_column = "care_compulsory"
closing = 8700.00
movement = { migrated = 8000.00, savings = 500.00, interest = 200.00 }
premiums = { claims = 1400.00, savings = 500.00, administration = 100.00 }
persons = 12
monthly_premiums = 170.00
"#;

const POOL_2025: &str = r#"
[[external]]
code = "POOL"
segment = "care_compulsory"
form_column = "care_compulsory"
closing = 9150.25
movement = { savings = 600.25, interest = 250.00, released = -400.00 }
premiums = { claims = 1479.75, savings = 600.25, administration = 120.00 }
persons = 10
monthly_premiums = 185.50
"#;

/// The lifecycle case's tariffs, and a store whose only person enters after the years that are closed.
fn without_covers() -> Site {
    let site = Site::lifecycle();
    site.write("late.csv", "id,person,cover,type,effective,birth_date,tariff\n1,P,1,entry,2030-01-01,1990-01-01,KV1\n");
    site.ok("import late.csv");
    site
}

fn declare(site: &Site, year: u32, text: &str) {
    site.write(format!("config/years/{year}.toml"), text);
}

fn declare_more(site: &Site, year: u32, text: &str) {
    let path = format!("config/years/{year}.toml");
    let given = if site.path(&path).exists() { site.read(&path) } else { String::new() };
    site.write(path, given + text);
}

#[track_caller]
fn edit(site: &Site, year: u32, old: &str, new: &str) {
    let text = site.read(&format!("config/years/{year}.toml"));
    assert!(text.contains(old), "{old}");
    declare(site, year, &text.replace(old, new));
}
